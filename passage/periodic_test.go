package passage_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/passage"
	"github.com/rarepath/rarepath/populations"
	"github.com/rarepath/rarepath/timeseries"
)

// walk goes round a circle, and is turned by so many degrees.
func walk(turn float64) []timeseries.Series {
	random, angle, angles := rand.New(rand.NewPCG(1, 2)), 0.0, make([]float64, 5000)
	for i := range angles {
		angle += 25 * random.NormFloat64()
		angles[i] = math.Remainder(angle+turn, 360)
	}
	return []timeseries.Series{{FrameTime: 1, Coordinates: [][]float64{angles}, Periods: []configs.Interval{{-180, 180}}}}
}

func TestTurningTheCircleChangesNothing(t *testing.T) {
	figures := func(turn float64, a, b configs.Interval, edges ...float64) [3]float64 {
		first, err := passage.Analyze(walk(turn), passage.Options{StateA: configs.Box{a}, StateB: configs.Box{b}, Bins: [][]float64{edges}})
		if err != nil {
			t.Fatal(err)
		}
		second, err := populations.Analyze(t.Context(), walk(turn), populations.Options{Bound: configs.Box{a}, Absorbing: configs.Box{b}, Bins: [][]float64{edges}, Points: 16})
		if err != nil {
			t.Fatal(err)
		}
		return [3]float64{first.Estimates.MFPTAB.Value, first.Estimates.MedianFPTBA.Value, second.Estimates.TauOff.Value}
	}
	want := figures(0, configs.Interval{-30, 30}, configs.Interval{100, 140}, -90, 60)
	for _, got := range [][3]float64{
		figures(180, configs.Interval{150, 210}, configs.Interval{-80, -40}, -120, 0, 90),
		figures(180, configs.Interval{150, -150}, configs.Interval{280, 320}, 90, -120, 0),
		figures(60, configs.Interval{30, 90}, configs.Interval{160, -160}, -30, 120, 240),
	} {
		for i := range got {
			if !(math.Abs(got[i]/want[i]-1) < 1e-6) {
				t.Errorf("got %v, want %v", got, want)
			}
		}
	}
}
