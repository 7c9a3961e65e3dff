package pulling

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"golang.org/x/sync/errgroup"

	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/gromacs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/results"
)

// A Course is what a molecule's structure makes of the settings. The names of its fields are part of the checkpoint format.
type Course struct{ From, To, Velocity, Mass float64 }

func checkMolecule(m *methods.Model) error {
	p := &m.Settings.Pulling
	measure, isOne := m.Molecule.Coordinates[0].Only()
	switch own := m.Molecule.OwnPull; {
	case !isOne || measure.Kind != formula.Distance:
		return estimate.Fault("along", `must be one distance, such as "distance(1, 2)", since that is what GROMACS can constrain`)
	case p.Velocity == 0:
		return estimate.Fault("velocity", "is missing; give it in nm/ps")
	case p.To == nil && (own == nil || own.Velocity*own.Duration == 0):
		return estimate.Fault("to", "is missing; give the distance at which each pull ends, in nm")
	}
	return nil
}

// chart needs a molecule that is launched. GROMACS's time step is fixed, so the velocity gives way to make whole steps of each interval.
func (m *method) chart() (*Course, error) {
	p, molecule := &m.settings.Pulling, m.model.Molecule
	c := &Course{From: molecule.First().Coordinates[0], Mass: (&gromacs.Constraint{Ends: molecule.Ends()}).ReducedMass()}
	if p.To != nil {
		c.To = *p.To
	} else {
		c.To = c.From + molecule.OwnPull.Velocity*molecule.OwnPull.Duration
	}
	steps := (c.To - c.From) / (p.Velocity * molecule.Timestep)
	switch {
	case !(steps > 0):
		return nil, estimate.Fault("to", "is %g, but pulls at %g nm/ps lead away from that, since the structure is at %.4g", c.To, p.Velocity, c.From)
	case steps > math.MaxInt32/2 || *p.Warmup > math.MaxInt32:
		return nil, estimate.Fault("velocity", "is so low, or the warm-up so long, that a pull would never end")
	case c.To >= molecule.LongestPull() || c.To <= 0:
		return nil, estimate.Fault("to", "is %.4g, but in this box a distance can be pulled only from 0 to %.4g nm", c.To, molecule.LongestPull())
	}
	whole := math.Max(1, math.Round(steps/float64(p.Points))) * float64(p.Points)
	c.Velocity = p.Velocity * steps / whole * (1 + 1e-12) // lest rounding add a step
	return c, nil
}

func (m *method) steer(c *Course) error {
	m.course, m.job.Constraint.From, m.job.Constraint.To, m.job.Constraint.Speed = c, c.From, c.To, c.Velocity
	return m.checkRange()
}

// Workload implements methods.Costed.
func (m *method) Workload() (methods.Workload, error) {
	course, err := m.chart()
	if state := m.state.Pulls; state != nil && state.Course != nil { // another machine may round the start otherwise
		course, err = state.Course, nil
	}
	if err == nil {
		err = m.steer(course)
	}
	c, pulls := m.job.Constraint, float64(m.job.Pulls)
	if err != nil {
		return methods.Workload{}, err
	}
	steps := float64(c.Intervals) * float64(c.StepsPerInterval(m.job.Engine.System()))
	return methods.Workload{
		Steps: pulls * (steps + float64(c.Warmup)), Segments: 4 * pulls, Unbroken: steps + float64(c.Warmup), Abreast: m.job.Pulls, More: "pulling.pulls",
		What: fmt.Sprintf("%d pulls of %.4g ps", m.job.Pulls, steps*m.settings.Dynamics.Timestep),
	}, nil
}

func (m *method) pullMolecule(ctx context.Context) error {
	job, c, control := m.job, m.job.Constraint, m.job.Control
	state := control.Restored
	if state == nil {
		state = &State{Course: m.course}
		m.session.Note(fmt.Sprintf("Each pull goes from %.4g nm, as in the structure, to %.4g nm at %.4g nm/ps.", c.From, c.To, c.Speed))
	}
	puller, err := m.model.Molecule.NewPuller(ctx, &gromacs.Constraint{
		Ends: m.model.Molecule.Ends(), Velocity: c.Speed, Warmup: int(c.Warmup), Stride: int(c.StepsPerInterval(job.Engine.System())), Intervals: c.Intervals,
	})
	if err != nil {
		return err
	}
	round := func(ctx context.Context) (bool, error) {
		done := len(state.Pulls)
		made := make([]dynamics.Pull, max(0, min(control.Threads, job.Pulls-done)))
		group, together := errgroup.WithContext(ctx)
		for i := range made {
			stream := random.New(job.Seed, random.Pulling, done+i, 0)
			group.Go(func() (err error) {
				made[i], err = pullOnce(together, puller, rand.New(rand.NewPCG(stream.Bits(), stream.Bits())))
				return err
			})
		}
		err := group.Wait()
		for i := 0; i < len(made) && made[i].Force != nil; i++ {
			state.Pulls = append(state.Pulls, made[i])
		}
		if ctx.Err() != nil { // what is under way is dropped, and the rest saved
			return false, nil
		} else if err != nil {
			return false, cmp.Or(control.Save(state), err)
		}
		return len(state.Pulls) >= job.Pulls, nil
	}
	return control.Repeat(ctx, round, func() *State { return state }, func() results.Progress {
		return results.Progress{Phase: "pulling", Done: int64(len(state.Pulls)), Total: int64(job.Pulls)}
	})
}

func pullOnce(ctx context.Context, puller *gromacs.Puller, noise *rand.Rand) (pull dynamics.Pull, err error) {
	forces, places, err := puller.Pull(ctx, noise)
	for i := 0; i < len(forces) && err == nil; i++ {
		if pull.Force = append(pull.Force, float32(forces[i])); len(places[i].Coordinates) == 2 {
			pull.Free = append(pull.Free, float32(places[i].Coordinates[1]))
		}
	}
	return pull, err
}
