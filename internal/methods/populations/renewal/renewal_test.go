package renewal

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate/bins"
)

// A chain that leaves state 0 with the chance a per frame, and state 1 with b, has
// geometric visits, and relaxes as (1 − a − b)ᵗ.
func TestPopulationsOfATwoStateChain(t *testing.T) {
	const a, b = 0.05, 0.2
	visits := Tally{}
	for n := range int64(1000) {
		visits.Add(Visit{From: 1, State: 0, To: 1, Frames: n + 1}, a*math.Pow(1-a, float64(n)))
		visits.Add(Visit{From: 0, State: 1, To: 0, Frames: n + 1}, b*math.Pow(1-b, float64(n)))
	}
	study, err := NewStudy(bins.Grid{{0}}, Options{Bound: configs.Box{{math.Inf(-1), 0}}, Until: 20_000, Points: 20_000})
	if err != nil {
		t.Fatal(err)
	}
	curves, err := (&Data{Study: study, Samples: []Tally{visits}, FrameTime: 1}).Solve(t.Context())
	if err != nil || len(curves.ByState[0]) != 20_000 {
		t.Fatal(err)
	}
	for time, got := range curves.ByState[0] {
		if want := (b + a*math.Pow(1-a-b, float64(time))) / (a + b); math.Abs(got-want) > 1e-7 || math.Abs(got+curves.ByState[1][time]-1) > 1e-10 {
			t.Fatalf("P(%d) is %.12g and %.12g, want %.12g and the rest", time, got, curves.ByState[1][time], want)
		}
	}
}

// Of four visits one ends after 2 frames, one is lost from sight after 3, and two
// end after 4 and 10. The last two must share the weight of the lost one.
func TestUnfinishedVisitsCountForTheLongerOnes(t *testing.T) {
	k := newKernel([]record{{2, 1, 0, 1}, {3, Unfinished, 0, 1}, {4, 1, 0, 1}, {10, 1, 0, 1}}, []float64{1}, false)
	if want := 2*0.25 + (4+10)*0.375; math.Abs(k.frames()-want) > 1e-12 {
		t.Errorf("the mean is %v, want %v", k.frames(), want)
	}
}

// The mean time between two ends of a walk is also counted directly.
func TestSidesServeWhereFramesJumpOverManyBins(t *testing.T) {
	grid := bins.Grid{floats.Span(make([]float64, 80), -1, 1)}
	random, tally, visit := rand.New(rand.NewPCG(1, 2)), Tally{}, Visit{From: -1}
	var x, inside, pending, waited, total float64
	for range 400_000 {
		x = 0.9*x + 0.25*random.NormFloat64()
		if cell := grid.Cell([2]float64{x}); cell != visit.State {
			if visit.To = cell; visit.From >= 0 {
				tally.Add(visit, 1)
			}
			visit = Visit{From: visit.State, State: cell}
		}
		if visit.Frames++; x >= 1 {
			total, inside, pending, waited = total+waited, inside+pending, 0, 0
		} else {
			if x < -1 {
				pending++
			}
			waited += pending
		}
	}
	l := newLedger([]Tally{tally}, grid)
	e := experiment{make([]bool, 81), make([]bool, 81), make([]bool, 81)}
	e.initial[0], e.absorbing[80] = true, true
	got, want := floats.Sum(l.newModel(81, []float64{1}, false).frames(e)), total/inside
	if l.bySide == nil || math.Abs(got/want-1) > 0.05 { // some 3000 passages give 2 %
		t.Errorf("got %v, want %v; by sides: %v", got, want, l.bySide != nil)
	}
}
