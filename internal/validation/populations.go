package validation

import (
	"fmt"
	"math"
	"slices"

	"github.com/rarepath/rarepath/internal/methods/populations"

	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate/bins"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/results"
)

// closedWell is a tilted double well with a barrier of about 3 kT.
const closedWell = "double-well method=populations potential.formula=x^4-2*x^2+0.1*x dynamics.integrator=brownian dynamics.friction=1 dynamics.temperature=0.35 " +
	"dynamics.timestep=0.001 populations.bins=[-0.6,0,0.6] populations.bound=[-inf,0] populations.warmup=4000 populations.steps=5e6 "

func populationCases() []Case {
	return []Case{
		{Name: "ion-pair/populations", run: precisely("ion-pair", func(r *results.Result) []Check {
			return []Check{
				compare("τ_off", r.Estimates.TauOff, figure{59.56}).atError(0.025).within(0.1),
				compare("k_on", r.Estimates.KOn, figure{31.72}).atError(0.025).within(0.15), conservation(r),
			}
		})},
		{Name: "closed-well/populations", Quick: true, run: relaxation},
		{Name: "closed-well/populations/absorbing", Quick: true, run: precisely(closedWell+"populations.absorbing=[0.6,inf] populations.until=600", func(r *results.Result) []Check {
			// A sum over steps counts the first point in full, where an integral would count half of it.
			integral := r.Populations.BoundIntegral - (r.Populations.Step-r.Sampling.FrameTime)/2
			return []Check{compare("∫P_B dt, against the linear solve", results.Estimate{Value: integral}, figure{r.Estimates.TauOff.Value}).atError(0).within(1e-4), conservation(r)}
		})},
	}
}

func conservation(r *results.Result) Check {
	return vanishes("total population − 1", r.Populations.ConservationError, 1e-10)
}

// relaxation follows many particles that start in equilibrium within the bound states.
func relaxation(r *runner) ([]Check, error) {
	const frameTime, frames = 0.25, 32
	m, swarm, err := plainSwarm(closedWell+"dynamics.subcycles=250", populations.Coordinates)
	if err != nil {
		return nil, err
	}
	stream, system, grid := random.New(1, random.Plain, 0, 0), m.Engine.System(), bins.Grid(m.Settings.Populations.Bins)
	var particles []dynamics.Particle
	for len(particles) < int(40_000/(r.slack*r.slack)) {
		const floor = -1.2 // below every energy
		x := -2 * stream.Uniform()
		if energy, _ := system.At([2]float64{x}); stream.Uniform() < math.Exp((floor-energy)/system.KT) {
			particles = append(particles, swarm.Place([]float64{x}, nil, stream))
		}
	}
	counted := make([][]float64, frames+1) // by frame and state
	for frame := 1; frame <= frames && r.ctx.Err() == nil; frame++ {
		if counted[frame], err = make([]float64, grid.Cells()), swarm.Advance(particles, stream); err != nil {
			return nil, err
		}
		for _, p := range particles {
			counted[frame][grid.Cell(p.Coordinates)] += 1 / float64(len(particles))
		}
	}
	return precisely(closedWell+"populations.until=10", func(r *results.Result) (checks []Check) {
		for _, frame := range []int{2, 8, frames} {
			for state, share := range counted[frame] {
				time := frameTime * float64(frame)
				plain := figure{share, math.Sqrt(share * (1 - share) / float64(len(particles)))}
				checks = append(checks, compare(fmt.Sprintf("P(%g) in %s", time, grid.Name(state)), valueAt(r.Profiles.Populations[state].Points, time), plain).atError(0.03))
			}
		}
		return append(checks, conservation(r))
	})(r)
}

// valueAt interpolates a curve.
func valueAt(curve []results.Point, at float64) results.Estimate {
	i := slices.IndexFunc(curve[1:], func(p results.Point) bool { return p.At >= at-1e-9 }) + 1
	before, after := curve[i-1], curve[i]
	share := (at - before.At) / (after.At - before.At)
	return results.Estimate{Value: (1-share)*before.Estimate.Value + share*after.Estimate.Value, Stderr: after.Estimate.Stderr}
}
