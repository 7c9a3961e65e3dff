// Package populations finds the population of each state against time, and the
// time constants of binding and unbinding, from many short trajectories.
//
// It implements Kasahara, Okabe, Chang, Mori and Matubayasi, "A theory of
// state-to-state transitions based on the framework of classical reaction dynamics".
package populations

import (
	"context"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/estimate/bins"
	"github.com/rarepath/rarepath/internal/estimate/series"
	"github.com/rarepath/rarepath/internal/methods/populations/renewal"
	"github.com/rarepath/rarepath/results"
	"github.com/rarepath/rarepath/timeseries"
)

// Options say what to find. Those that [configs.Visits] has too mean the same.
type Options struct {
	// Bins are the increasing edges along each coordinate, to which those of the boxes are added. Each bin is a state.
	Bins                                             [][]float64
	Bound, Absorbing, Reflecting, Complete, Reactive configs.Box
	// Open makes a visit to the last state that is unfinished when its series ends an escape.
	Open bool
	// Radial implies Open, but lets such a visit come back as free diffusion in three dimensions would.
	Radial bool
	Until  float64
	Points int
}

// Analyze returns the time constants, and the populations at times that are evenly
// spaced in their logarithm. An error is a [*configs.Error] or the context's.
func Analyze(ctx context.Context, all []timeseries.Series, o Options) (*results.Result, error) {
	d, result, err := o.count(all)
	if err == nil {
		err = d.Analyze(ctx, result)
	}
	if err != nil {
		return nil, series.Blame(err)
	}
	return result, nil
}

// Solve returns the population of each state at every time point, from 0 on and a
// step apart. An error is a [*configs.Error] or the context's.
func Solve(ctx context.Context, all []timeseries.Series, o Options) (byState [][]float64, step float64, err error) {
	d, _, err := o.count(all)
	var curves *renewal.Curves
	if err == nil {
		curves, err = d.Solve(ctx)
	}
	if err != nil {
		return nil, 0, series.Blame(err)
	}
	return curves.ByState, curves.Step, nil
}

func (o Options) count(all []timeseries.Series) (*renewal.Data, *results.Result, error) {
	result, err := series.Begin("populations", all)
	if err != nil {
		return nil, nil, err
	}
	if err := series.CheckBins(all, o.Bins); err != nil {
		return nil, nil, err
	}
	options := renewal.Options{
		Bound: o.Bound, Absorbing: o.Absorbing, Reflecting: o.Reflecting, Complete: o.Complete, Reactive: o.Reactive,
		Open: o.Open || o.Radial, Radial: o.Radial, Until: o.Until, Points: o.Points,
	}
	u, err := series.Unroll(all, o.Bins, options.Regions(), result)
	if err != nil {
		return nil, nil, err
	}
	if given := series.Periods(all)[0]; options.Open && given != nil && *given != *u.Turns[0] {
		return nil, nil, estimate.Fault("open", "needs a last bin, which bins or states that wrap round do not leave; make a region absorbing")
	}
	for i, box := range []*configs.Box{&options.Bound, &options.Absorbing, &options.Reflecting, &options.Complete, &options.Reactive} {
		*box = u.Regions[i].Box
	}
	grid, err := bins.New(u.Edges, u.Regions...)
	if err != nil {
		return nil, nil, err
	}
	d := &renewal.Data{Turns: u.Turns, FrameTime: result.Sampling.FrameTime, Remedy: "More or longer trajectories are needed; " + series.Ranges(all) + "."}
	if d.Study, err = renewal.NewStudy(grid, options); err != nil {
		return nil, nil, err
	}
	d.Samples = tally(u.Series, d.Study)
	return d, result, nil
}
