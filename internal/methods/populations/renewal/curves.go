package renewal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/results"
)

// Curves is the population of each state at even steps of time.
type Curves struct {
	Step    float64
	ByState [][]float64
}

// Solve returns the populations at every time point. An error is an [*estimate.Error] or the context's.
func (d *Data) Solve(ctx context.Context) (*Curves, error) {
	if err := d.prepare(); err != nil {
		return nil, err
	}
	curves, _, err := d.solve(ctx)
	return curves, err
}

// solve also returns the most time points that are cheap.
func (d *Data) solve(ctx context.Context) (c *Curves, cheapPoints int, err error) {
	const cheapWork, fewestPoints, usualPoints = 2e8, 64, 1 << 15
	m := d.ledger.newModel(d.Grid.Cells(), slices.Repeat([]float64{1}, len(d.Samples)), true)
	reach := m.newTransform(d.decay, 2, 1).reach
	cheapPoints = min(max(cheapWork/(len(m.entries)*(reach*reach+16)), fewestPoints), usualPoints)
	frames := math.Round(d.Until / d.FrameTime)
	if d.Until == 0 {
		if frames, err = d.settlingTime(ctx, m); err != nil {
			return nil, 0, err
		}
	}
	stride := math.Ceil(max(frames, 1) / float64(cmp.Or(d.Points, cheapPoints)))
	points := max(2, int(math.Ceil(frames/stride)))
	byState, err := m.newTransform(d.decay, points, stride).populations(ctx, points)
	return &Curves{stride * d.FrameTime, byState}, cheapPoints, err
}

// settlingTime returns the frames after which the bound population is near its end.
func (d *Data) settlingTime(ctx context.Context, m *model) (float64, error) {
	if decay := sumOver(d.decay.initial, m.frames(d.decay)); decay > 0 {
		return math.Ceil(8 * decay), nil
	}
	const points, longest = 32, 1e15
	allowed := make([]bool, m.states)
	for state := range allowed {
		allowed[state] = !d.decay.reflecting[state]
	}
	end := m.weightOf(d.decay.initial) / m.weightOf(allowed)
	for stride := 1.0; ; stride *= 2 {
		curves, err := m.newTransform(d.decay, points, stride).populations(ctx, points)
		if err != nil || stride > longest || boundAt(curves, d.decay.initial, points/2)-end <= 0.05*(1-end)+1e-6 {
			return points * stride, err
		}
	}
}

func boundAt(curves [][]float64, bound []bool, point int) (sum float64) {
	for state, curve := range curves {
		if bound[state] {
			sum += curve[point]
		}
	}
	return sum
}

// addCurves keeps points that are evenly spaced in the logarithm of time. Their errors come from a coarser solution.
func (d *Data) addCurves(ctx context.Context, result *results.Result) error {
	const kept, draws = 160, 32
	c, cheapPoints, err := d.solve(ctx)
	if err != nil {
		return err
	}
	p, everywhere := result.Populations, slices.Repeat([]bool{true}, len(c.ByState))
	p.Points, p.Step = len(c.ByState[0]), c.Step
	for point := range p.Points {
		p.ConservationError = max(p.ConservationError, math.Abs(boundAt(c.ByState, everywhere, point)-1))
		p.BoundIntegral += c.Step * boundAt(c.ByState, d.decay.initial, point)
	}
	coarsePoints := min(p.Points, max(32, cheapPoints/64))
	coarseness := float64(p.Points-1) / float64(coarsePoints-1)
	b := estimate.NewBootstrap(len(d.Samples), draws, func(multiplicity []float64) [][]float64 {
		m := d.ledger.newModel(len(everywhere), multiplicity, true)
		curves, _ := m.newTransform(d.decay, coarsePoints, coarseness*c.Step/d.FrameTime).populations(ctx, coarsePoints) // the context is asked below
		return curves
	})
	points := []int{0}
	for _, point := range floats.LogSpan(make([]float64, kept), 1, float64(p.Points-1)) {
		points = append(points, int(math.Round(point)))
	}
	curve := func(region []bool) (curve []results.Point) {
		for _, point := range slices.Compact(slices.Clone(points)) {
			coarse := min(int(math.Ceil(float64(point)/coarseness)), coarsePoints-1)
			spread := b.Estimate(func(curves [][]float64) float64 { return boundAt(curves, region, coarse) })
			value := boundAt(c.ByState, region, point)
			if 0 < value && value < spread.Value { // a state that is still filling has the same relative error
				spread.Stderr *= value / spread.Value
			}
			estimate.AddPoint(&curve, float64(point)*c.Step, results.Estimate{Value: value, Stderr: spread.Stderr})
		}
		return curve
	}
	for state := range everywhere {
		only := make([]bool, len(everywhere))
		if only[state] = true; d.visits[state] > 0 || d.decay.absorbing[state] {
			result.Profiles.Populations = append(result.Profiles.Populations, results.Curve{Name: d.name(state), Points: curve(only)})
		}
	}
	result.Profiles.BoundPopulation = curve(d.decay.initial)
	return ctx.Err()
}
