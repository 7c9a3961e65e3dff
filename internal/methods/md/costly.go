package md

import (
	"context"
	"fmt"

	"github.com/rarepath/rarepath/internal/methods"
)

// costlySteps is a round of a costly engine: long beside the start of a segment, and short beside the time between checkpoints.
const costlySteps = 2560

func (job *Job) costlyFrames() int { return max(1, costlySteps/job.Engine.System().Subcycles) }

// costlyRound takes all walkers equally far, so that no core waits, and counts the round as a unit of their blocks.
func (r *run) costlyRound(ctx context.Context) (done bool, err error) {
	counts := r.reached >= r.Warmup
	if r.reached >= r.ceiling() || (counts && r.isOnTarget()) {
		return true, nil
	}
	frames := r.costlyFrames()
	err = r.crew.Each(ctx, func(i int) {
		w := r.walkers[i]
		if r.reached == 0 { // so that the replicas part at once
			w.redraw()
		}
		for left := frames; left > 0; {
			left -= w.advance(left + 1)
		}
		if tally := w.TakeTally(); counts {
			w.blocks.Add(tally, poolTallies)
		}
	})
	r.reached += int64(frames * r.Engine.System().Subcycles)
	return r.reached >= r.ceiling(), err
}

// Workload implements methods.Costed.
func (m *method) Workload() (methods.Workload, error) {
	const usualSteps = 1e6
	job := NewJob(m.model)
	counted := float64(job.Steps)
	if job.TargetError > 0 {
		counted = min(counted, usualSteps)
	}
	steps := counted + float64(job.Warmup)*float64(job.Replicas)
	return methods.Workload{
		Steps: steps, Segments: steps / costlySteps, Abreast: job.Replicas, More: "paths.replicas", What: fmt.Sprintf("%.3g ps", counted*m.model.Settings.Dynamics.Timestep),
	}, nil
}
