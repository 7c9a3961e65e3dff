package paths

import (
	"context"
	"errors"
	"slices"

	"github.com/rarepath/rarepath/internal/methods/reactiveflux"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/checks"
	"github.com/rarepath/rarepath/internal/methods/exact"
	"github.com/rarepath/rarepath/results"
)

// Method is path sampling, with full paths or partial ones.
var Method = methods.Definition[sampled]{
	Names:       []configs.Method{configs.RETIS, configs.TIS, configs.InfRETIS, configs.PPTIS, configs.REPPTIS, configs.Automatic},
	Coordinates: methods.AlongInterfaces, Places: true,
	Keys: methods.Keys{
		Free: []string{"paths.cycles", "paths.target_error"},
		Size: []string{"paths.replicas", "paths.warmup", "paths.effort", "paths.memory_check"},
	},
	Open: func(m *methods.Model, session *methods.Session, state *sampled) (methods.Method[sampled], error) {
		_, err := m.Formula("paths.probe.formula", m.Settings.Paths.Probe.Formula)
		return &method{m, session, state}, err
	},
}

type sampled struct {
	PilotSteps     int64
	Paths, Thinned *State
}

type method struct {
	model   *methods.Model
	session *methods.Session
	state   *sampled
}

func (m *method) isPartial() bool {
	return m.model.Settings.Method == configs.PPTIS || m.model.Settings.Method == configs.REPPTIS
}

func (m *method) Sample(ctx context.Context) (err error) {
	if err := m.checkNoise(ctx); err != nil {
		return err
	}
	foreseen := m.session.Notice != nil && checks.Lingering(ctx, m.model) != "" // and told already
	choices, err := Choose(ctx, m.model)
	if err != nil {
		return err
	}
	if m.state.Paths == nil { // a resumed run has its note
		m.session.Note(choices)
	}
	p, control := &m.model.Settings.Paths, methods.ControlOf(m.session, &m.state.Paths)
	if m.isPartial() && *p.MemoryCheck {
		control.Progress = announceMemoryCheck(control.Progress)
	} else if !m.isPartial() && m.session.Notice != nil && !foreseen {
		control.Progress = watchForLingering(m.model.Engine, m.session.Notice, control.Progress)
	}
	if p.Placement == configs.Auto {
		if m.state.PilotSteps, err = PlaceInterfaces(ctx, m.model, control); err != nil {
			return err
		}
		control.Restored = nil
		control.Hold(nil) // all that the pilot has found is in the settings now
	}
	job, err := NewJob(m.model)
	if err != nil {
		return err
	}
	job.Camera = m.camera(ctx)
	job.Control, control.Keep = control, func(state *State) {
		if m.state.Paths = state; state != nil && state.Counting {
			// An effort that was chosen is chosen again from the same warm-up.
			if p.Warmup = new(state.Since); p.Effort == nil && slices.Max(state.Effort) == 1 {
				p.Effort = []int{1}
			}
		}
	}
	if err := Run(ctx, job); err != nil {
		return err
	}
	return m.sampleThinned(ctx)
}

// checkNoise tries a program's own engine, of which the settings cannot tell whether web throwing would ever change a subpath.
func (m *method) checkNoise(ctx context.Context) error {
	s := &m.model.Settings
	if !slices.Contains(s.Paths.Move, configs.WebThrowing) || m.isPartial() || m.model.Engine.IsCostly() {
		return nil
	}
	noisy, err := m.model.Engine.HasNoise(ctx, s.Dynamics.Start, m.model.Between().Hi)
	if err == nil && !noisy {
		return s.Fault("paths.move", errors.New(`"web-throwing" needs noise, but the engine makes the same trajectory from a frame each time; use "stone-skipping" or "wire-fencing"`))
	}
	return err
}

func (m *method) Analyze(ctx context.Context, runs []*sampled, result *results.Result) error {
	states := methods.Collect(runs, func(s *sampled) *State { return s.Paths.ifWalking() })
	if states == nil {
		return nil
	}
	job, err := NewJob(m.model)
	if err == nil {
		err = Analyze(job, states, result)
	}
	if err != nil || result.Sampling.Cycles == 0 {
		return err
	}
	for _, run := range runs {
		result.Cost.PilotSteps += run.PilotSteps
	}
	m.addMemoryError(ctx, runs, result)
	result.Cost.Steps += result.Cost.PilotSteps
	for i := 0; i < len(result.Interfaces) && m.model.Field != nil; i++ {
		result.Interfaces[i].Committor = m.model.Field.Committor(result.Interfaces[i].Position)
	}
	reactiveflux.CorrectCommittor(context.WithoutCancel(ctx), m.model, m.session.Threads, result)
	exact.AddBeside(ctx, m.model, result)
	return nil
}

// PlaceInterfaces writes the interfaces that a pilot run chooses into the settings, and returns the steps that it took.
func PlaceInterfaces(ctx context.Context, m *methods.Model, c *methods.Control[State]) (steps int64, err error) {
	job, err := NewJob(m)
	if err != nil {
		return 0, err
	}
	job.Control = c
	levels, steps, err := place(ctx, *job)
	if err != nil {
		return steps, err
	}
	p := &m.Settings.Paths
	if edgeB := levels[len(levels)-1]; p.Cap != nil && p.Move[0] == configs.WireFencing {
		levels = slices.DeleteFunc(levels, func(level float64) bool { return *p.Cap <= level && level < edgeB })
	}
	p.Interfaces, p.Placement = levels, configs.Manual
	return steps, nil
}
