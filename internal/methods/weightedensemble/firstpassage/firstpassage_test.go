package firstpassage

import (
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/numeric/band"
	"github.com/rarepath/rarepath/results"
)

func threeCells(t *testing.T) *Space {
	t.Helper()
	s, err := NewSpace([][]float64{{}}, configs.Box{{math.Inf(-1), 1}}, configs.Box{{2, math.Inf(1)}})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestPairsTakeTheLabelOfTheirEarlierFrame(t *testing.T) {
	s := threeCells(t)
	trace, counts := s.Trace([][]float64{{1.5, 0, 0, 2, 2, 2}}), s.NewCounts()
	for frame := range len(trace) - 2 {
		counts.Add(trace[frame], trace[frame+2], 1)
	}
	inA, inB, want := Place{0, A}, Place{2, B}, s.NewCounts()
	want.Add(inA, inB, 2)
	if want.Add(inB, inB, 1); trace[0].Label != Unlabelled || !reflect.DeepEqual(counts, want) {
		t.Errorf("%v gives %v, want %v", trace, counts, want)
	}
}

// Two stages in a row, each left with a chance p per frame, take longer than n
// frames with the chance (1 − p)ⁿ + np(1 − p)ⁿ⁻¹.
func TestDistributionOfTwoStages(t *testing.T) {
	const p = 0.001
	s := threeCells(t)
	counts, places := s.NewCounts(), []Place{{0, A}, {1, A}, {2, B}, {0, A}}
	for i, place := range places[:3] {
		counts.Add(place, place, 1-p)
		counts.Add(place, places[i+1], p)
	}
	var result results.Result
	(&Data{Space: s, Samples: []Counts{counts, counts}, LagTime: 1}).Analyze(&result)
	if ab, ba := result.Estimates.MFPTAB.Value, result.Estimates.MFPTBA.Value; math.Abs(ab*p-2) > 1e-9 || math.Abs(ba*p-1) > 1e-9 {
		t.Errorf("the means are %v and %v", ab, ba)
	}
	for _, q := range result.Passage.AB.Labelled.Quantiles {
		n := q.Estimate.Value
		if arrived := 1 - math.Pow(1-p, n) - n*p*math.Pow(1-p, n-1); !(math.Abs(arrived-q.At) < p) {
			t.Errorf("the quantile %v is at %v, where %v have arrived", q.At, n, arrived)
		}
	}
}

func TestReductionGivesTheFiguresOfTheWholeMatrix(t *testing.T) {
	const nodes = 150
	l := &leg{ending: make([]float64, nodes), entry: make([]float64, nodes)}
	l.entry[10], l.ending[nodes-1] = 1, 0.3
	for i := range nodes {
		if l.links = append(l.links, band.Link{From: i, To: max(i-1, 0), Weight: 0.31}); i > 0 {
			l.links = append(l.links, band.Link{From: i, To: i, Weight: 0.39})
		} else {
			l.links[0].Weight = 0.7
		}
		if i+1 < nodes {
			l.links = append(l.links, band.Link{From: i, To: i + 1, Weight: 0.3})
		}
	}
	edges := []float64{1e3, 1e4, 1e5, 1e6}
	got, ok := l.quickFigures(l.mean(), edges)
	want := l.distribution().figures(l.mean(), edges)
	if !ok || !floats.EqualApprox(got.quantiles, want.quantiles, 1e-6) || !floats.EqualApprox(got.cumulative, want.cumulative, 1e-6) {
		t.Errorf("got %v (%v), want %v", got, ok, want)
	}
}
