package pulling

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/results"
)

// Up a constant slope F from a wall at 0, the time from a to b is Γ/F·[kT/F·e^(Fx/kT) − x] between them.
func TestOverdampedRateOnASlope(t *testing.T) {
	const slope, kT, drag = 3, 0.8, 10
	m, x := &results.RateModel{Mass: 2, Friction: drag / 2, Cores: [2]float64{0.333, 0.666}}, floats.Span(make([]float64, 101), 0, 1)
	line := NewLine(m, x, floats.ScaleTo(make([]float64, len(x)), slope, x), x)
	for way, force := range []float64{Off: slope, On: -slope} {
		from, to := m.Cores[0], m.Cores[1]
		if Way(way) == On {
			from, to = 1-to, 1-from
		}
		time := drag / force * (kT/force*(math.Exp(force*to/kT)-math.Exp(force*from/kT)) - (to - from))
		if got := line.overdampedRate(m, Way(way), kT); math.Abs(got*time-1) > 1e-3 {
			t.Errorf("k_%v is %v, want %v", Way(way), got, 1/time)
		}
	}
}

func TestALineRisesWhicheverWayItWasPulled(t *testing.T) {
	line := NewLine(&results.RateModel{Mass: 1}, []float64{3, 2, 1}, []float64{0, 5, 7}, []float64{4, 6, 8})
	if !slices.Equal(slices.Concat(line.X, line.Energy, line.Friction), []float64{1, 2, 3, 7, 5, 0, 8, 6, 4}) {
		t.Errorf("got %+v", line)
	}
}
