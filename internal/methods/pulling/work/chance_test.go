package work

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

var gridSeeds = flag.Int("grid", 0, "cluster this many new sets of features for each size, and print how often the number of pathways is right")

// A cloud turns independent normal numbers into the features of a pull.
type cloud struct {
	name     string
	pathways int
	shape    func(pull int, features []float64)
}

func lanes(count int, distance float64) cloud {
	return cloud{fmt.Sprintf("%d pathways %g apart", count, distance), count, func(pull int, f []float64) { f[0] += distance * float64(pull%count) }}
}

var noises = []cloud{
	{"independent noise", 1, func(int, []float64) {}},
	{"correlated noise", 1, func(_ int, f []float64) {
		for i := 1; i < len(f); i++ {
			f[i] = 0.9*f[i-1] + math.Sqrt(1-0.9*0.9)*f[i]
		}
	}},
	{"noise of unequal scales", 1, func(_ int, f []float64) {
		for i := range f {
			f[i] *= math.Pow(1000, float64(i)/float64(len(f)))
		}
	}},
}

func (c cloud) timesRight(t *testing.T, rng *rand.Rand, sets, pulls, count int) (right int) {
	t.Helper()
	for range sets {
		features := make(Features, pulls)
		for pull := range features {
			values := make([]float64, count)
			for i := range values {
				values[i] = rng.NormFloat64()
			}
			c.shape(pull, values)
			features[pull] = [][]float64{values}
		}
		found, err := features.ByCluster(0)
		if err != nil {
			t.Fatal(err)
		}
		if len(found.Names) == c.pathways {
			right++
		}
	}
	return right
}

func TestFewPullsGiveTheRightNumberOfPathways(t *testing.T) {
	if testing.Short() {
		t.Skip("statistical")
	}
	rng := rand.New(rand.NewPCG(5, 6))
	for _, c := range noises {
		if right := c.timesRight(t, rng, 50, 10, 2) + c.timesRight(t, rng, 50, 18, 100); right < 95 {
			t.Errorf("%s is one pathway in %d of 100 sets", c.name, right)
		}
	}
	if right := lanes(2, 10).timesRight(t, rng, 3, 18, 10); right < 3 {
		t.Errorf("two pathways are found in %d of 3 sets", right)
	}
}

func TestGridOfSizes(t *testing.T) {
	if *gridSeeds == 0 {
		t.Skip("needs -grid")
	}
	rng := rand.New(rand.NewPCG(rand.Uint64(), rand.Uint64()))
	for _, c := range append(noises, lanes(2, 6), lanes(2, 10), lanes(3, 10)) {
		sets := *gridSeeds
		if c.pathways > 1 { // these need all the draws of the rotation test
			sets = max(1, sets/10)
		}
		for _, count := range []int{2, 10, 100} {
			row := fmt.Sprintf("%s, %d features:", c.name, count)
			for _, pulls := range []int{10, 14, 18, 30, 50, 150} {
				row += fmt.Sprintf("  %d pulls %.1f %%", pulls, 100*float64(c.timesRight(t, rng, sets, pulls, count))/float64(sets))
			}
			t.Log(row)
		}
	}
}
