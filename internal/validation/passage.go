package validation

import (
	"fmt"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/weightedensemble"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/passage"
	"github.com/rarepath/rarepath/results"
	"github.com/rarepath/rarepath/timeseries"
)

// wellsReference holds the mean and the quartiles, from A to B and back.
var wellsReference = [2]struct {
	name      string
	mean      float64
	quartiles [3]float64
}{{"A to B", 31384, [3]float64{9075, 21810, 43505}}, {"B to A", 3701, [3]float64{1030, 2550, 5145}}}

// brownianWell has a barrier of 10 kT.
const brownianWell = "double-well dynamics.integrator=brownian dynamics.friction=1 dynamics.timestep=0.004 dynamics.subcycles=4 dynamics.temperature=0.1 " +
	"paths.interfaces=[-0.9,-0.75,-0.6,-0.45,-0.3,-0.1,0.2,0.9] "

func passageCases() []Case {
	return []Case{
		{Name: "monte-carlo-wells/weighted-ensemble", run: precisely("monte-carlo-wells", wellsChecks)},
		{Name: "monte-carlo-wells/30-events", Quick: true, run: fewEvents},
		{Name: "brownian-well/weighted-ensemble", Quick: true, run: threeRoutes},
	}
}

func wellsChecks(r *results.Result) (checks []Check) {
	for i, d := range []results.Direction{r.Passage.AB, r.Passage.BA} {
		want := wellsReference[i]
		checks = append(checks, compare("mean, "+want.name, d.Labelled.Mean, figure{want.mean}).atError(0.03))
		for q, quartile := range want.quartiles {
			checks = append(checks, compare(fmt.Sprintf("quartile %d", q+1), d.Labelled.Quantiles[q+1].Estimate, figure{quartile}).atError(0.03).within(0.1))
		}
		checks = append(checks, compare("mean of the Markov model", d.Markov.Mean, figure{want.mean}).by(Tabled).atError(0))
	}
	return append(checks, vanishes("total weight − 1", r.Passage.WeightError, 1e-12))
}

// plainSwarm returns plain dynamics that reads x.
func plainSwarm(words string, coordinates func(*configs.Settings) methods.Coordinates) (*methods.Model, *dynamics.Swarm, error) {
	settings, err := Settings(words)
	if err != nil {
		return nil, nil, err
	}
	m, err := methods.Build(settings, coordinates)
	if err != nil {
		return nil, nil, err
	}
	x, err := formula.Scope{}.Parse("x")
	return m, m.Engine.NewSwarm([]*formula.Function{x}), err
}

// fewEvents stops a plain trajectory at its thirtieth passage. Fifteen each way fix
// a time to 1/√15 at best, so each figure must agree within an error of twice that.
func fewEvents(*runner) (checks []Check, err error) {
	m, swarm, err := plainSwarm("monte-carlo-wells", weightedensemble.Coordinates)
	if err != nil {
		return nil, err
	}
	w, stream := &m.Settings.WeightedEnsemble, random.New(1, random.Plain, 0, 0)
	walker, xs := []dynamics.Particle{swarm.Place(m.Settings.Dynamics.Start, nil, stream)}, []float64(nil)
	for events := 0; events < 30 && err == nil; err = swarm.Advance(walker, stream) {
		x := walker[0].Coordinates[0]
		if xs = append(xs, x); (events%2 == 0 && x >= w.StateB[0][0]) || (events%2 == 1 && x < w.StateA[0][1]) {
			events++
		}
	}
	if err != nil {
		return nil, err
	}
	r, err := passage.Analyze([]timeseries.Series{{FrameTime: 5, Coordinates: [][]float64{xs}}}, passage.Options{StateA: w.StateA, StateB: w.StateB, Bins: w.Bins})
	if err != nil {
		return nil, err
	}
	for i, d := range []results.Direction{r.Passage.AB, r.Passage.BA} {
		want := wellsReference[i]
		checks = append(checks, compare("mean, "+want.name, d.Labelled.Mean, figure{want.mean}).atError(0.5))
		for q, quartile := range want.quartiles {
			ours := d.Labelled.Quantiles[q+1].Estimate
			checks = append(checks, compare(fmt.Sprintf("quartile %d", q+1), ours, figure{quartile}).atError(0.5),
				compare("  over the mean", results.Estimate{Value: ours.Value / d.Labelled.Mean.Value}, figure{quartile / want.mean}).atError(0).by(Tabled))
		}
	}
	return checks, nil
}

func threeRoutes(r *runner) ([]Check, error) {
	paths, checks, err := r.refine(brownianWell+"paths.cycles=2e4", func(r *results.Result) []Check {
		return []Check{compare("rate by RETIS", r.Estimates.Rate, figureOf(r.Exact.Rate)).atError(0.02)}
	})
	if err != nil {
		return nil, err
	}
	_, more, err := r.refine(brownianWell+"method=weighted-ensemble weighted_ensemble.iterations=3e4 weighted_ensemble.warmup=500", func(r *results.Result) []Check {
		return []Check{compare("rate by weighted ensemble", r.Estimates.Rate, figureOf(paths.Exact.Rate)).atError(0.02)}
	})
	return append(checks, more...), err
}
