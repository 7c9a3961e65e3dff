package ledger

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/results"
)

// A toy draws independent records of full paths. A path crosses each further
// interface with a fixed chance, and is 10 frames long per interface crossed.
type toy struct {
	rng     *rand.Rand
	advance func(replica, cycle, level int) float64
	repeats int // cycles for which each path is kept
}

const toyLevels = 3

func (y toy) draw(e *ensembles.Ensemble, replica, cycle int) ensembles.Record {
	if e.InA() {
		return ensembles.Record{Type: ensembles.RMR, Length: 1 + y.rng.IntN(9), Weight: 1}
	}
	for {
		r := ensembles.Record{Reached: e.Index, Weight: 1}
		for r.Reached < toyLevels && y.rng.Float64() < y.advance(replica, cycle, r.Reached) {
			r.Reached++
		}
		r.Length = 10 * (r.Reached + 1)
		if e.Index != 1 {
			return r
		}
		// [1+] is sampled in proportion to length, as by wire fencing.
		if r.Weight = float64(r.Length); y.rng.Float64()*10*(toyLevels+1) < r.Weight {
			return r
		}
	}
}

func (y toy) analyze(replicas, cycles int) *results.Result {
	d := Data{Ladder: ensembles.NewLadder(ensembles.Plan{Interfaces: []float64{0, 1, 2, 3}}), FrameTime: 0.5}
	for replica := range replicas {
		var ledgers []*Ledger
		for _, e := range d.Ladder.Ensembles {
			ledger := NewLedger(e, replicas)
			var r ensembles.Record
			for cycle := range cycles {
				if cycle%y.repeats == 0 {
					r = y.draw(e, replica, cycle)
				}
				ledger.Count(&r, 1)
				ledger.EndCycle(&r)
			}
			ledgers = append(ledgers, ledger)
		}
		d.Ledgers = append(d.Ledgers, ledgers)
	}
	result := new(results.Result)
	d.Analyze(result)
	return result
}

func newToy(advance func(replica, cycle, level int) float64) toy {
	return toy{rng: rand.New(rand.NewPCG(1, 2)), advance: advance, repeats: 1}
}

func always(p float64) func(int, int, int) float64 { return func(int, int, int) float64 { return p } }

func TestWHAMFindsTheToysKinetics(t *testing.T) {
	const p = 0.4
	result := newToy(always(p)).analyze(64, 4000)
	e, beyond := result.Estimates, 5*(1+p+p*p+p*p*p)
	for _, c := range []struct {
		name string
		got  results.Estimate
		want float64
	}{
		{"P", e.CrossingProbability, p * p * p},
		{"the product", e.CrossingProbabilityProduct, p * p * p},
		{"P(λ₂)", result.Interfaces[2].CrossingProbability, p * p},
		{"the weighted local probability", *result.Ensembles[2].PCross, p},
		{"τ[0-]", e.Tau0Minus, 2.5},
		{"τ[0+]", e.Tau0Plus, beyond},
		{"the rate", e.Rate, p * p * p / (2.5 + beyond)},
		{"the passage time", e.MFPT, (2.5 + beyond) / (p * p * p)},
	} {
		if !(math.Abs(c.got.Value-c.want) < 4*c.got.Stderr && c.got.RelativeError() < 0.01) {
			t.Errorf("%s is %v, want %v", c.name, c.got, c.want)
		}
	}
	if e.CrossingProbability.Stderr >= e.CrossingProbabilityProduct.Stderr || len(result.Warnings) > 0 {
		t.Errorf("WHAM gives %v and the product %v; warnings: %q", e.CrossingProbability, e.CrossingProbabilityProduct, result.Warnings)
	}
}

func TestErrorBarsFollowTheBinomialLawHoweverTheCyclesAreDivided(t *testing.T) {
	if testing.Short() {
		t.Skip("statistical")
	}
	const p, cycles, runs = 0.4, 20_000, 40
	for _, replicas := range []int{1, 5, 50} {
		for _, repeats := range []int{1, 10} {
			y := newToy(always(p))
			y.repeats = repeats
			variance, inefficiency := 0.0, 0.0
			for range runs {
				row := y.analyze(replicas, cycles/replicas).Ensembles[1]
				variance, inefficiency = variance+row.PCross.Stderr*row.PCross.Stderr/runs, inefficiency+*row.Inefficiency/runs
			}
			// The mean of 40 variances of 30 or more degrees of freedom is good to 4 %.
			if ratio := variance / (p * (1 - p) * float64(repeats) / cycles); math.Abs(ratio-1) > 0.16 {
				t.Errorf("%d replicas, %d repeats: the variance is %.2f of the binomial one", replicas, repeats, ratio)
			}
			if math.Abs(inefficiency/float64(repeats)-1) > 0.25 {
				t.Errorf("%d replicas, %d repeats: inefficiency %.2f", replicas, repeats, inefficiency)
			}
		}
	}
}

func TestWarnings(t *testing.T) {
	either := func(condition bool, a, b float64) float64 { return map[bool]float64{true: a, false: b}[condition] }
	for _, c := range []struct {
		want    string
		known   bool
		advance func(replica, cycle, level int) float64
	}{
		{"No path of [1+] got from the interface at 1 to that at 2. Add an interface near 1.5", false,
			func(_, _, level int) float64 { return either(level == 1, 0, 0.4) }},
		{"of the paths of [2+] get from the interface at 2 to that at 3", true,
			func(_, _, level int) float64 { return either(level == 2, 0.01, 0.4) }},
		{"have not converged", true, func(replica, _, _ int) float64 { return either(replica%2 == 0, 0.1, 0.8) }},
		{"raise paths.warmup", true, func(_, cycle, _ int) float64 { return either(cycle < 100, 0.6, 0.4) }},
	} {
		result := newToy(c.advance).analyze(32, 500)
		if !strings.Contains(strings.Join(result.Warnings, "\n"), c.want) || result.Estimates.Rate.Known() != c.known {
			t.Errorf("want %q, got the rate %v and %q", c.want, result.Estimates.Rate, result.Warnings)
		}
	}
}

func TestLedgerKeepsItsBlocksInOrderOfTime(t *testing.T) {
	ledger := NewLedger(ensembles.NewLadder(ensembles.Plan{Interfaces: []float64{0, 1}}).Ensembles[0], 64)
	for cycle := range 1000 {
		r := &ensembles.Record{Length: cycle, Weight: 1}
		ledger.Count(r, 1)
		ledger.EndCycle(r)
	}
	first := 0.0
	for i, block := range ledger.Blocks {
		if want := block.Cycles * (first + (block.Cycles-1)/2); block.from(0).Length != want {
			t.Errorf("block %d sums to %v, want %v", i, block.from(0).Length, want)
		}
		first += block.Cycles
	}
	if first != 1000 || len(ledger.Blocks) != 16 {
		t.Errorf("%v cycles in %d blocks", first, len(ledger.Blocks))
	}
}
