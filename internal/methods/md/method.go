package md

import (
	"context"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/exact"
	"github.com/rarepath/rarepath/results"
)

// Method is plain dynamics, with counting.
var Method = methods.Definition[sampled]{
	Names: []configs.Method{configs.MD}, Coordinates: methods.AlongInterfaces,
	Keys: methods.Keys{Free: []string{"md.steps", "paths.target_error"}, Size: []string{"md.warmup", "paths.replicas"}},
	Open: func(m *methods.Model, session *methods.Session, state *sampled) (methods.Method[sampled], error) {
		return &method{m, session, state}, nil
	},
}

type sampled struct{ Plain *State }

type method struct {
	model   *methods.Model
	session *methods.Session
	state   *sampled
}

// NewJob returns the job of a model, without its control.
func NewJob(m *methods.Model) *Job {
	s := &m.Settings
	job := &Job{
		Engine: m.Engine, Ladder: ensembles.NewLadder(m.Plan()), Start: s.Dynamics.Start, Seed: s.Seed,
		Replicas: s.Paths.Replicas, Steps: s.MD.Steps, Warmup: s.MD.Warmup, TargetError: s.Paths.TargetError,
	}
	if round := job.costlyFrames() * s.Dynamics.Subcycles; m.Engine.IsCostly() {
		job.Warmup = (job.Warmup + int64(round) - 1) / int64(round) * int64(round)
	}
	return job
}

func (m *method) Sample(ctx context.Context) error {
	job := NewJob(m.model)
	job.Control = methods.ControlOf(m.session, &m.state.Plain)
	return Run(ctx, job)
}

func (m *method) Analyze(ctx context.Context, runs []*sampled, result *results.Result) error {
	err := Analyze(NewJob(m.model), methods.Collect(runs, func(s *sampled) *State { return s.Plain }), result)
	exact.AddBeside(ctx, m.model, result)
	return err
}
