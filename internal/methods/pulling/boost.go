package pulling

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/md"
	"github.com/rarepath/rarepath/internal/methods/pulling/work"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/internal/numeric/spline"
	"github.com/rarepath/rarepath/internal/numeric/vec"
	"github.com/rarepath/rarepath/potentials"
	"github.com/rarepath/rarepath/results"
)

// Boosting counts the transitions on each pathway's line at several high
// temperatures. The free energy and the friction stay as they were measured.
type Boosting struct {
	*work.Analysis
	Model  results.RateModel // without its time step
	Steps  int64             // for each rate of each pathway
	Seed   int64
	Kernel vec.Kernel

	Control *methods.Control[Boosts]

	lines []*Line
	heats []heat
}

// Boosts is the state of boosting. The names of its fields are part of the checkpoint format.
type Boosts struct {
	// Basis is the numbers that the runs follow from. They are void if those change.
	Basis []float64
	Runs  []*md.State
}

// A heat is one run of plain dynamics.
type heat struct {
	*md.Job
	pathway int
	way     Way
}

// The runs lower the barrier to these shares of at most coldestBarrier kT. The
// coldest, where transitions are rare and tell most, gets most of the steps.
var schedule = []struct{ barrier, steps float64 }{{1, 0.55}, {5.0 / 6, 0.2}, {4.0 / 6, 0.15}, {0.5, 0.1}}

const coldestBarrier = 6

func (b *Boosting) line(p *work.Profile) *Line { return NewLine(&b.Model, b.X, p.Cumulant, p.Friction) }

// CheckCores returns an [*estimate.Error] unless both cores hold a part of the pull.
func CheckCores(cores []float64, from, to float64) error {
	if len(cores) != 2 || !(min(from, to) < cores[0] && cores[0] < cores[1] && cores[1] < max(from, to)) {
		return estimate.Fault("cores", "must be two increasing numbers between the ends of the pull, %g and %g", from, to)
	}
	return nil
}

// AddRates makes the runs, and adds the rates to a result that has the profiles.
func (b *Boosting) AddRates(ctx context.Context, result *results.Result) error {
	if err := b.plan(); err != nil {
		return err
	}
	boosts, err := b.run(ctx)
	if err != nil {
		return err
	}
	return b.report(boosts, result)
}

// plan chooses the time step and the temperatures. An error is an [*estimate.Error].
func (b *Boosting) plan() error {
	if err := CheckCores(b.Model.Cores[:], b.X[0], b.X[len(b.X)-1]); err != nil {
		return err
	}
	b.Model.Timestep = math.Inf(1)
	for _, profile := range b.All.Pathways {
		line := b.line(profile)
		b.lines, b.Model.Timestep = append(b.lines, line), min(b.Model.Timestep, line.timestep(&b.Model, b.KT))
	}
	if !(b.Model.Timestep > 0) || math.IsInf(b.Model.Timestep, 1) {
		return estimate.Fault("cores", "rates need a friction, but the pulls are too short, or their work does not scatter")
	}
	seeds := random.New(b.Seed, random.Pulling, 0, 1)
	for pathway, line := range b.lines {
		for _, way := range []Way{Off, On} {
			coldest := max(b.KT, line.barrier(&b.Model, way)/coldestBarrier)
			for _, stage := range schedule {
				job, err := b.job(line, way, coldest/stage.barrier, int64(stage.steps*float64(b.Steps)))
				if err != nil {
					return err
				}
				job.Seed = int64(seeds.Bits())
				b.heats = append(b.heats, heat{job, pathway, way})
			}
		}
	}
	return nil
}

func (b *Boosting) job(line *Line, way Way, kT float64, steps int64) (*md.Job, error) {
	const replicas = 128
	m, walls := &b.Model, ensembles.Window{Lo: line.X[0], Hi: line.X[len(line.X)-1]}
	source, interfaces, start := line.Setup(m, way)
	order, errOrder := formula.Scope{}.Parse(source)
	energy, err := spline.Through(line.X, line.Energy)
	system := dynamics.System{
		Terms: []potentials.Potential{energy}, Order: order, Integrator: dynamics.Brownian, KT: kT, Friction: m.Friction,
		Timestep: m.Timestep, Subcycles: 1, Mass: []float64{m.Mass}, Enclosure: dynamics.Enclosure{Axes: [2]*ensembles.Window{&walls}},
	}
	if m.Integrator == string(configs.Langevin) {
		system.Integrator = dynamics.Langevin
	}
	if m.Friction == 0 && err == nil {
		logarithms := slices.Clone(line.Friction)
		for i, friction := range logarithms {
			logarithms[i] = math.Log(friction)
		}
		system.LogFriction, err = spline.Through(line.X, logarithms)
	}
	// The warm-up lasts as long as diffusion across the line, or else as the velocity takes to settle.
	friction := floats.Sum(line.Friction) / float64(len(line.X))
	warmup := max(walls.Width()*walls.Width()*m.Mass*friction/(2*kT), 10/friction) / m.Timestep
	return &md.Job{
		Engine: dynamics.New(system, b.Kernel), Ladder: ensembles.NewLadder(ensembles.Plan{Interfaces: interfaces}), Start: []float64{start},
		Replicas: replicas, Steps: max(steps, 1), Warmup: int64(min(warmup, float64(steps)/replicas)) + 1,
	}, errors.Join(err, errOrder)
}

func (b *Boosting) basis() []float64 {
	basis := []float64{b.Model.Cores[0], b.Model.Cores[1], float64(b.Steps)}
	for _, line := range b.lines {
		basis = slices.Concat(basis, line.Energy, line.Friction)
	}
	return basis
}

// run makes the runs that its control has not restored. It leaves its state with the control, and returns it.
func (b *Boosting) run(ctx context.Context) (*Boosts, error) {
	c, state := b.Control, b.Control.Restored
	if state == nil || !slices.Equal(state.Basis, b.basis()) || len(state.Runs) > len(b.heats) {
		state = &Boosts{Basis: b.basis()}
	}
	for i, h := range b.heats {
		h.Control = &methods.Control[md.State]{Threads: c.Threads, SaveInterval: c.SaveInterval, Keep: func(run *md.State) {
			if run == nil { // a round was cut short
				c.Keep(nil)
				return
			}
			run.Shorten()
			state.Runs = slices.Replace(state.Runs, i, min(i+1, len(state.Runs)), run)
			c.Keep(state)
		}}
		if i < len(state.Runs) {
			h.Control.Restored = state.Runs[i]
		}
		// A checkpoint holds all pulls too, so it is not written after each short run.
		h.Control.Store = func() error {
			if c.SaveIsDue() || ctx.Err() != nil || i == len(b.heats)-1 {
				return c.Save(state)
			}
			return nil
		}
		h.Control.Progress = func(results.Progress) {
			c.Report(func() results.Progress {
				return results.Progress{Phase: "boosting", Done: int64(i), Total: int64(len(b.heats))}
			})
		}
		h.Control.Progress(results.Progress{})
		if err := md.Run(ctx, h.Job); err != nil {
			return nil, fmt.Errorf("on the profile of a pathway: %w", err)
		}
	}
	return state, nil
}
