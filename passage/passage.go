// Package passage finds the distributions of the first passage times between two
// states, from plain trajectories that may hold only a few passages.
//
// It implements the history-labelled analysis of Suárez, Pratt, Chong and
// Zuckerman, "Estimating first-passage time distributions from weighted ensemble
// simulations and non-Markovian analyses".
package passage

import (
	"cmp"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/estimate/bins"
	"github.com/rarepath/rarepath/internal/estimate/series"
	"github.com/rarepath/rarepath/internal/methods/weightedensemble/firstpassage"
	"github.com/rarepath/rarepath/results"
	"github.com/rarepath/rarepath/timeseries"
)

// Options say what to find.
type Options struct {
	// StateA and StateB may wrap round a periodic coordinate, and so may the bins.
	StateA, StateB configs.Box
	// Bins are the increasing edges along each coordinate, to which those of the
	// states are added. Nil divides the range of the data evenly.
	Bins [][]float64
	// Lag is the number of frames from the start of a counted transition to its end; 0 for 1.
	Lag int
}

// Analyze returns the estimates, with the counted passages beside them. An error is a [*configs.Error].
func Analyze(all []timeseries.Series, o Options) (*results.Result, error) {
	result, err := series.Begin("passage", all)
	if err != nil {
		return nil, err
	}
	if err := o.analyze(all, result); err != nil {
		return nil, series.Blame(err)
	}
	return result, nil
}

func (o Options) analyze(all []timeseries.Series, result *results.Result) error {
	dimensions, lag := len(all[0].Coordinates), cmp.Or(o.Lag, 1)
	u, err := series.Unroll(all, o.Bins, []bins.Region{{Option: "state_a", Box: o.StateA}, {Option: "state_b", Box: o.StateB}}, result)
	if err != nil {
		return err
	}
	if o.Bins = u.Edges; o.Bins == nil {
		for axis := range dimensions {
			o.Bins = append(o.Bins, series.EvenEdges(u.Series, axis, 20/dimensions))
		}
	}
	if err := series.CheckBins(all, o.Bins); err != nil {
		return err
	} else if lag < 0 || !slices.ContainsFunc(all, func(s timeseries.Series) bool { return len(s.Coordinates[0]) > lag }) {
		return estimate.Fault("lag", "must be positive, and shorter than the longest series")
	}
	space, err := firstpassage.NewSpace(o.Bins, u.Regions[0].Box, u.Regions[1].Box)
	if err != nil {
		return err
	}
	d := firstpassage.Data{Space: space, Turns: u.Turns, LagTime: float64(lag) * result.Sampling.FrameTime, Remedy: "More or longer trajectories are needed."}
	for range series.Blocks {
		d.Samples = append(d.Samples, space.NewCounts())
	}
	var passages firstpassage.Passages
	var visited [firstpassage.Unlabelled + 1]bool
	for i, s := range u.Series {
		trace := space.Trace(s.Coordinates)
		for frame, block := range series.Deal(i, len(all), len(trace)-lag) {
			d.Samples[block].Add(trace[frame], trace[frame+lag], 1)
		}
		for _, place := range trace {
			visited[place.Label] = true
		}
		passages.Add(trace)
	}
	if missed := slices.Index(visited[:firstpassage.Unlabelled], false); missed >= 0 {
		return estimate.Fault([]string{"state_a", "state_b"}[missed], "is never visited; %s", series.Ranges(all))
	}
	d.Analyze(result)
	passages.Report(result.Sampling.FrameTime, result)
	return nil
}
