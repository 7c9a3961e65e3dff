package weightedensemble

import (
	"fmt"
	"math"
	"slices"

	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/weightedensemble/firstpassage"
	"github.com/rarepath/rarepath/results"
)

func (job *Job) data(states ...*State) *firstpassage.Data {
	d := &firstpassage.Data{Turns: job.Turns,
		Space: job.Space, LagTime: job.Engine.System().FrameTime(),
		Remedy: "Raise weighted_ensemble.iterations, or add bins where the potential is steep.",
	}
	for _, state := range states {
		for _, r := range state.Replicas {
			if job.Engine.IsCostly() { // it has too few replicas
				for blocks := range slices.Chunk(r.Blocks, 1+len(r.Blocks)/(mostBlocks-1)) {
					d.Samples = append(d.Samples, firstpassage.Pool(blocks...))
				}
			} else if len(r.Blocks) > 0 {
				d.Samples = append(d.Samples, firstpassage.Pool(r.Blocks...))
			}
		}
	}
	return d
}

func (job *Job) progress(state *State, end int64) results.Progress {
	p := results.Progress{Phase: "sampling", Done: state.Iteration, Total: end}
	if d := job.data(state); d.Samples != nil {
		mean := d.Mean()
		p.Rate = results.Estimate{Value: 1 / mean.Value, Stderr: mean.RelativeError() / mean.Value}
	}
	return p
}

// Analyze pools the replicas of runs that differ in their seeds.
func Analyze(job *Job, states []*State, result *results.Result) error {
	var halves [][2]firstpassage.Counts
	var points [][2]float64
	var weightError float64
	for _, state := range states {
		if !job.fits(state) {
			return methods.ErrMisfit
		}
		result.Sampling.Iterations += max(0, state.Iteration-state.Warmup) * int64(len(state.Replicas))
		for _, r := range state.Replicas {
			result.Sampling.Replicas += min(len(r.Blocks), 1)
			result.Cost.Steps, weightError = result.Cost.Steps+r.Frames*int64(job.Engine.System().Subcycles), max(weightError, r.WeightError)
			if middle := len(r.Blocks) / 2; middle > 0 {
				halves = append(halves, [2]firstpassage.Counts{firstpassage.Pool(r.Blocks[:middle]...), firstpassage.Pool(r.Blocks[middle:]...)})
			}
			for _, w := range r.Walkers {
				points = append(points, [2]float64(w.Phase[:]))
			}
		}
	}
	d := job.data(states...)
	if d.Samples == nil {
		return nil
	}
	d.Analyze(result)
	n := &result.Sampling
	if result.Passage.WeightError, n.Warmup = weightError, job.Warmup; len(d.Samples) > n.Replicas {
		n.Blocks = len(d.Samples)
	}
	if halves != nil {
		const largeDrift = 3.5 // in standard errors
		if drift := d.Drift(halves); math.Abs(drift.Value) > largeDrift*drift.Stderr {
			result.Warnings = append(result.Warnings, fmt.Sprintf("The late half of the run gives %.3g times the mean passage time of the early half. "+
				"The weights have not settled: raise weighted_ensemble.warmup.", math.Exp(drift.Value)))
		}
	}
	warnings, err := job.Engine.Review(points)
	result.Warnings = append(result.Warnings, warnings...)
	return err
}
