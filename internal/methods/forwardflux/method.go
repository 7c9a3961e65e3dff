package forwardflux

import (
	"context"
	"errors"
	"fmt"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/exact"
	"github.com/rarepath/rarepath/internal/methods/paths"
	"github.com/rarepath/rarepath/results"
)

// Method is forward flux sampling.
var Method = methods.Definition[sampled]{
	Names: []configs.Method{configs.FFS}, Coordinates: methods.AlongInterfaces, Places: true,
	Keys: methods.Keys{Free: []string{"paths.cycles", "paths.target_error"}, Size: []string{"paths.replicas", "paths.warmup"}},
	Open: func(m *methods.Model, session *methods.Session, state *sampled) (methods.Method[sampled], error) {
		return &method{m, session, state}, refuse(m)
	},
}

type sampled struct {
	Pilot      *paths.State
	PilotSteps int64
	Trees      *State
}

type method struct {
	model   *methods.Model
	session *methods.Session
	state   *sampled
}

// refuse finds what the settings alone do not tell.
func refuse(m *methods.Model) error {
	s, system := &m.Settings, m.Engine.System()
	if axis := m.EndlessAxis(system); axis >= 0 {
		return s.Fault("method", fmt.Errorf(`"ffs" runs plain dynamics in A, which has no end here, since %c is periodic but the order parameter is not; `+
			"end A with paths.left_boundary, or give A and B as [states] for both ways round", "xy"[axis]))
	}
	if g, err := m.Grid(context.Background()); err == nil && g.Wells().TooDeep() {
		well := g.Wells()[0]
		return s.Fault("method", fmt.Errorf(`the trials of "ffs" would linger for about %.0e frames in the well near %s; use "repptis" or "reactive-flux"`,
			well.Stay, system.Describe(well.Bottom.Point)))
	}
	return nil
}

// Since a trial takes no memory, it may be so many times as long as a path.
const patience = 100

func newJob(m *methods.Model) *job {
	s, p, nearA := &m.Settings, &m.Settings.Paths, m.Plan()
	nearA.Interfaces = p.Interfaces[:2]
	return &job{
		engine: m.Engine, levels: p.Interfaces, nearA: ensembles.NewLadder(nearA), start: s.Dynamics.Start, seed: s.Seed, mostFrames: patience * p.MaxLength,
		replicas: p.Replicas, cycles: p.Cycles, warmup: p.Warmup, targetError: p.TargetError,
	}
}

func (m *method) Sample(ctx context.Context) error {
	s := &m.model.Settings
	if noisy, err := m.model.Engine.HasNoise(ctx, s.Dynamics.Start, m.model.Between().Hi); err != nil {
		return err
	} else if !noisy {
		return s.Fault("method", errors.New(`"ffs" needs noise, but the engine makes the same trajectory from a frame each time; use "retis"`))
	}
	if s.Paths.Placement == configs.Auto {
		choice, steps, err := paths.Place(ctx, m.model, methods.ControlOf(m.session, &m.state.Pilot))
		if err != nil {
			return err
		}
		m.state.Pilot, m.state.PilotSteps = nil, steps
		m.session.Note(choice)
	}
	return newJob(m.model).run(ctx, methods.ControlOf(m.session, &m.state.Trees))
}

func (m *method) Analyze(ctx context.Context, runs []*sampled, result *results.Result) error {
	states := methods.Collect(runs, func(s *sampled) *State { return s.Trees })
	if err := newJob(m.model).analyze(states, result); err != nil || result.Sampling.Cycles == 0 {
		return err
	}
	for _, run := range runs {
		result.Cost.PilotSteps += run.PilotSteps
	}
	result.Cost.Steps += result.Cost.PilotSteps
	for i := 0; i < len(result.Interfaces) && m.model.Field != nil; i++ {
		result.Interfaces[i].Committor = m.model.Field.Committor(result.Interfaces[i].Position)
	}
	exact.AddBeside(ctx, m.model, result)
	return nil
}
