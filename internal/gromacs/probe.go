package gromacs

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/rarepath/rarepath/internal/gromacs/mdp"
	"github.com/rarepath/rarepath/internal/gromacs/trr"
)

// anyWarnings serves parameters that we have changed, after grompp has passed the user's.
const anyWarnings = 100

// A Reversal is the outcome of running forward and back.
type Reversal struct {
	Steps int
	// Miss is the furthest that an atom ends from its start, and Excursion the furthest that one had got, in nm.
	Miss, Excursion float64
}

// ReversalTolerance is a Miss that rounding, the constraints and the neighbour lists explain.
const ReversalTolerance = 1e-3

// TestReversal does what a path sampler does to turn a trajectory round, without the thermostat and the barostat.
// Now and then rounding puts a pair within the cut-off on one way only, and chaos magnifies that
// tenfold beyond the usual. A fault shows every time, so a miss is tried again, and the best of three counts.
func (s *System) TestReversal(ctx context.Context, steps int) (best Reversal, err error) {
	const tries = 3
	best.Miss = math.Inf(1)
	for try := uint64(0); try < tries && best.Miss > ReversalTolerance; try++ {
		r, err := s.reverse(ctx, steps, try, nil)
		if err != nil {
			return r, err
		} else if r.Miss < best.Miss {
			best = r
		}
	}
	return best, nil
}

// reverse puts some settings on top of ours.
func (s *System) reverse(ctx context.Context, steps int, seed uint64, settings []mdp.Setting) (r Reversal, err error) {
	const longest, fewestSteps = 0.4, 20 // chaos would spoil more than so many ps
	r.Steps = min(steps, max(int(math.Round(longest/s.Timestep)), fewestSteps))
	parameters := s.parameters.With(
		mdp.Setting{Name: "tcoupl", Value: "no"}, mdp.Setting{Name: "pcoupl", Value: "no"}, mdp.Setting{Name: "comm-mode", Value: "none"},
		mdp.Setting{Name: "nstlist", Value: "1"}) // an older list may miss a pair on one way only
	if parameters.Is("integrator", "sd") {
		parameters = parameters.With(mdp.Setting{Name: "integrator", Value: "md"})
	}
	leg := func(from *trr.State, how Stored) (*trr.State, error) {
		steps := r.Steps
		if !how.Own {
			steps = fewestSteps
		}
		input, err := s.grompp(ctx, parameters.With(output(steps, 1, s.leapFrog)...).With(settings...), s.index, s.startFrom(from, how), anyWarnings)
		if err != nil {
			return nil, err
		}
		return s.lastFrame(ctx, input, steps)
	}
	// The first leg leaves velocities that keep to the constraints, whatever the settings.
	states := []*trr.State{s.first}
	for _, how := range []Stored{{Seed: [2]uint64{seed}}, {Own: true}, {Own: true, Flipped: true}} {
		state, err := leg(states[len(states)-1], how)
		if err != nil {
			return r, err
		}
		states = append(states, state)
	}
	r.Excursion, r.Miss = s.furthestApart(states[1], states[2]), s.furthestApart(states[1], states[3])
	return r, nil
}

func (s *System) furthestApart(a, b *trr.State) (furthest float64) {
	box := s.boxOf(a)
	for i := range a.Positions {
		furthest = max(furthest, r3.Norm(box.Between(a.Positions[i], b.Positions[i])))
	}
	return furthest
}

// A Speed is what one mdrun takes by the clock.
type Speed struct{ Start, Step time.Duration }

// MeasureSpeed takes about a second.
func (s *System) MeasureSpeed(ctx context.Context) (speed Speed, err error) {
	const atomSteps, fewestSteps, mostSteps = 300_000, 20, 1000
	steps := min(max(atomSteps/len(s.masses), fewestSteps), mostSteps)
	start, seed := s.startFrom(s.first, Stored{}), rand.New(rand.NewPCG(0, 0)).Int64()
	began := time.Now()
	if _, err := s.segments.input(ctx, start, seed); err != nil {
		return speed, err
	}
	speed.Start = time.Since(began)
	input, err := s.grompp(ctx, s.parameters.With(output(steps, 1, s.leapFrog)...), s.index, start, anyWarnings)
	if err != nil {
		return speed, err
	}
	began = time.Now()
	err = s.follow(ctx, input, steps, func(state *trr.State, _ int64) bool {
		if took := time.Since(began); state.Step == 0 {
			speed.Start, began = speed.Start+took, time.Now()
		} else {
			speed.Step = took / time.Duration(steps)
		}
		return state.Step == 0
	}, nil)
	return speed, err
}
