package populations

import (
	"context"
	"fmt"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate/bins"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/populations/renewal"
	"github.com/rarepath/rarepath/results"
)

// Method is population dynamics.
var Method = methods.Definition[sampled]{
	Names: []configs.Method{configs.Populations}, Coordinates: Coordinates, Open: open,
	Keys: methods.Keys{
		Free: []string{
			"populations.steps", "populations.bound", "populations.absorbing", "populations.reflecting",
			"populations.complete", "populations.reactive", "populations.until", "populations.points",
		},
		Size: []string{"populations.replicas", "populations.warmup"},
	},
}

// Coordinates are those of the bins.
func Coordinates(s *configs.Settings) methods.Coordinates {
	return methods.Coordinates{Key: "populations.coordinates", Formulas: s.Populations.Coordinates, Levels: s.Populations.Bins[0]}
}

type sampled struct{ Visits *State }

type method struct {
	job     *Job
	session *methods.Session
	state   *sampled
}

func open(m *methods.Model, session *methods.Session, state *sampled) (methods.Method[sampled], error) {
	s, p := &m.Settings, &m.Settings.Populations
	grid, err := bins.New(p.Bins)
	if err != nil {
		return nil, err
	}
	study, err := renewal.NewStudy(grid, renewal.Options{
		Bound: p.Bound, Absorbing: p.Absorbing, Reflecting: p.Reflecting, Complete: p.Complete, Reactive: p.Reactive,
		Open: p.Far != nil, Radial: p.Radial, Until: p.Until, Points: p.Points,
	})
	if err != nil {
		return nil, err
	}
	job := &Job{
		Engine: m.Engine, Coordinates: m.Coordinates, Study: study, Far: p.Far, Start: s.Dynamics.Start, Seed: s.Seed,
		Replicas: p.Replicas, Steps: p.Steps, Warmup: *p.Warmup,
	}
	return &method{job, session, state}, job.Check()
}

func (m *method) Sample(ctx context.Context) error {
	m.job.Control = methods.ControlOf(m.session, &m.state.Visits)
	return Run(ctx, m.job)
}

func (m *method) Analyze(ctx context.Context, runs []*sampled, result *results.Result) error {
	if ctx.Err() != nil { // a stopped run still gets its estimates
		ctx = context.WithoutCancel(ctx)
	}
	return Analyze(ctx, m.job, methods.Collect(runs, func(s *sampled) *State { return s.Visits }), result)
}

// Workload implements methods.Costed.
func (m *method) Workload() (methods.Workload, error) {
	const usualSegment = 200 // steps
	job := m.job
	steps := float64(job.Grid.Cells()*job.Replicas) * float64(job.lastRound()*job.gait().roundFrames()) * float64(job.Engine.System().Subcycles)
	return methods.Workload{
		Steps: steps, Segments: steps / usualSegment, Abreast: job.Replicas * job.Grid.Cells(), More: "populations.replicas",
		What: fmt.Sprintf("%d states", job.Grid.Cells()),
	}, job.Check()
}
