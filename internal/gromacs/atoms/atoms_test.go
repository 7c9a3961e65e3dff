package atoms

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/rarepath/rarepath/internal/numeric/formula"
)

var boxes = map[string]Box{
	"brick":        {Edges: [3]r3.Vec{{X: 2}, {Y: 3}, {Z: 5}}},
	"dodecahedron": {Edges: [3]r3.Vec{{X: 4}, {Y: 4}, {X: 2, Y: 2, Z: 2.828}}},
	"octahedron":   {Edges: [3]r3.Vec{{X: 3}, {X: 1, Y: 2.828}, {X: -1, Y: 1.414, Z: 2.449}}},
	"long, skewed": {Edges: [3]r3.Vec{{X: 9}, {X: 4.4, Y: 2}, {X: -4, Y: 1, Z: 2}}},
	"slab":         {Edges: [3]r3.Vec{{X: 3}, {X: 1.5, Y: 2.6}, {Z: 2}}, Slab: true},
}

func anywhere(random *rand.Rand, reach float64) r3.Vec {
	return r3.Scale(reach, r3.Vec{X: 2*random.Float64() - 1, Y: 2*random.Float64() - 1, Z: 2*random.Float64() - 1})
}

func (b *Box) image(v r3.Vec, i, j, k int) r3.Vec {
	for axis, times := range []int{i, j, k}[:b.periodicEdges()] {
		v = r3.Add(v, r3.Scale(float64(times), b.Edges[axis]))
	}
	return v
}

func TestBetweenFindsTheNearestOfAllImages(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, box := range boxes {
		for range 200 {
			from, to, nearest := anywhere(random, 3), anywhere(random, 3), math.Inf(1)
			for n := range 15 * 15 * 15 {
				nearest = min(nearest, r3.Norm(r3.Sub(box.image(to, n%15-7, n/15%15-7, n/225-7), from)))
			}
			if got := r3.Norm(box.Between(from, to)); math.Abs(got-nearest) > 1e-12 {
				t.Fatalf("%s: from %v to %v it is %g, not %g", name, from, to, nearest, got)
			}
		}
	}
}

func TestMeasuresDoNotMindTheImages(t *testing.T) {
	// The bond from 2 to 3 lies along z, and seen along it, atom 4 is turned 60° clockwise from atom 1.
	whole := []r3.Vec{{X: 0.1}, {}, {Z: 0.15}, {X: 0.05, Y: 0.05 * math.Sqrt(3), Z: 0.15}}
	masses, random := []float64{1, 1, 2, 4}, rand.New(rand.NewPCG(2, 2))
	index, _ := ParseIndex("[ Last-Two ] ; a comment\n3\n 4\n[ first ]\n1 2\n")
	for source, want := range map[string]float64{
		"distance(2, 3)": 0.15, "angle(1, 2, 3)": math.Pi / 2, "angle(2, 1, 3)": math.Atan(1.5), "dihedral(1, 2, 3, 4)": math.Pi / 3, "dihedral(4, 3, 2, 1)": math.Pi / 3,
		"z(3, 2)": 0.15, "x('last-two', FIRST)": 0.2/6 - 0.05, "distance(first, 2)": 0.05,
	} {
		f, err := formula.Scope{}.ParseMeasured(source, false)
		sites := Sites{}
		if err != nil || sites.Add(f.Measures[0], masses, index) != nil {
			t.Fatal(source, err)
		}
		for name, box := range boxes {
			shift, broken := anywhere(random, 1), make([]r3.Vec, len(whole))
			for i, position := range whole {
				broken[i] = box.image(r3.Add(position, shift), random.IntN(5)-2, random.IntN(5)-2, random.IntN(5)-2)
			}
			if got := sites.Read(f.Measures[0], &box, broken); math.Abs(got-want) > 1e-12 {
				t.Errorf("%s in the %s is %g, not %g", source, name, got, want)
			}
		}
	}
}

func TestTheCentreOfAGroupWiderThanHalfTheBox(t *testing.T) {
	box, g := boxes["brick"], &Group{Atoms: []int{0, 1, 2, 3, 4}, Shares: []float64{0.2, 0.2, 0.2, 0.2, 0.2}}
	var positions []r3.Vec
	for _, z := range []float64{-1.7, -0.3, 0.2, 0.5, 1.8} {
		positions = append(positions, box.Wrap(r3.Vec{X: 1, Y: 1, Z: z}))
	}
	if got := box.Wrap(box.Centre(g, positions)).Z; math.Abs(got-0.1) > 1e-12 {
		t.Errorf("the centre is at %g", got)
	}
}

func TestFaultsOfSites(t *testing.T) {
	index, _ := ParseIndex("[ twin ]\n1\n[ twin ]\n2\n[ none ]\n[ far ]\n1 9\n[ ghosts ]\n3 3")
	for source, want := range map[string]string{
		"z(4)": "there is no atom 4; the system has the atoms 1 to 3", "z(far)": `no atom 9, which the group "far" names`, "z(twin)": "two different groups",
		"z(none)": "is empty", "z(twins)": `no group "twins"`, "z(ghosts)": "has no mass",
	} {
		f, _ := formula.Scope{}.ParseMeasured(source, false)
		if err := (Sites{}).Add(f.Measures[0], []float64{1, 1, 0}, index); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", source, err, want)
		}
	}
	if _, err := ParseIndex("[ a ]\n1 2\n3 x\n"); err == nil || !strings.Contains(err.Error(), "line 3") {
		t.Errorf("got %v", err)
	}
}
