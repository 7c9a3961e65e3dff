package populations

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/populations/renewal"
	"github.com/rarepath/rarepath/results"
)

func (job *Job) fits(state *State) bool {
	cells := job.Grid.Cells()
	for i, w := range state.Walkers {
		strays := func(v renewal.Visit) bool {
			return v.State != i%cells || v.From < 0 || v.From >= cells || v.To < renewal.Escaped || v.To >= cells || v.Frames < 0
		}
		for v := range renewal.Pool(append([]renewal.Tally{w.Tally}, w.Blocks.Sums...)...) {
			if strays(v) {
				return false
			}
		}
		if w.Visit.State != i%cells || (w.Counted && strays(w.Visit)) {
			return false
		}
	}
	return len(state.Walkers)%job.walkersEach() == 0
}

// Analyze pools the replicas of runs that differ in their seeds.
func Analyze(ctx context.Context, job *Job, states []*State, result *results.Result) error {
	system := job.Engine.System()
	d := renewal.Data{Study: job.Study, FrameTime: system.FrameTime(), Remedy: "Raise populations.steps.", Sparse: job.Engine.IsCostly()}
	var points [][2]float64
	replicas, capped := 0, int64(0)
	for _, state := range states {
		if !job.fits(state) {
			return methods.ErrMisfit
		}
		for walkers := range slices.Chunk(state.Walkers, job.walkersEach()) {
			var samples []renewal.Tally
			for range job.gait().samples() {
				samples = append(samples, renewal.Tally{})
			}
			for _, w := range walkers {
				result.Cost.Steps, capped = result.Cost.Steps+w.Frames*int64(system.Subcycles), capped+w.Capped
				if maps.Copy(samples[0], w.Tally); w.Counted {
					samples[0].Add(w.Visit, 1)
				}
				for block, sum := range w.Blocks.Sums {
					at := block * len(samples) / len(w.Blocks.Sums)
					samples[at] = renewal.Pool(samples[at], sum)
				}
				if piece, ok := job.Engine.Load(w.Piece, w.HeldPiece); ok {
					points = append(points, piece.Position(0))
				}
			}
			d.Samples, replicas = append(d.Samples, samples...), replicas+1
		}
	}
	warnings, err := job.Engine.Review(points)
	if err != nil || d.Samples == nil {
		return err
	}
	if job.Engine.IsCostly() {
		warnings = append(warnings, `A molecule's solvent may change more slowly than the error bars show. Check the time with method = "retis" or "md".`)
	}
	if capped > 0 {
		warnings = append(warnings, fmt.Sprintf("%d visits were given up after %d frames, which makes all times too short. Divide the widest or deepest bins.", capped, longestVisit))
	}
	if result.Sampling.Replicas, result.Warnings = replicas, append(result.Warnings, warnings...); len(d.Samples) > replicas {
		result.Sampling.Blocks = len(d.Samples)
	}
	return d.Analyze(ctx, result)
}
