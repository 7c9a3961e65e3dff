package md

import (
	"fmt"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/results"
)

func jackknife(tallies []Tally) estimate.Jackknife[Tally] {
	return estimate.NewJackknife(tallies, poolTallies, func(t Tally) Tally { return t })
}

func (t Tally) transitions() float64 { return t.Crossings[len(t.Crossings)-1] }

func (job *Job) estimates(j estimate.Jackknife[Tally]) results.Estimates {
	dt := job.Engine.System().FrameTime()
	time := func(t Tally) float64 { return dt * (t.InA + t.Beyond) }
	e := results.Estimates{
		Rate:                j.Positive(func(t Tally) float64 { return t.transitions() / time(t) }),
		Flux:                j.Positive(func(t Tally) float64 { return t.Crossings[0] / time(t) }),
		CrossingProbability: j.Positive(func(t Tally) float64 { return t.transitions() / t.Crossings[0] }),
		MFPT:                j.Positive(func(t Tally) float64 { return time(t) / t.transitions() }),
		Tau0Minus:           j.Positive(func(t Tally) float64 { return dt * t.InA / t.Crossings[0] }),
		Tau0Plus:            j.Positive(func(t Tally) float64 { return dt * t.Beyond / t.Crossings[0] }),
		TransitionTime:      j.Positive(func(t Tally) float64 { return dt * t.TransitionTime / t.transitions() }),
	}
	if reference := job.Ladder.Reference; reference != nil {
		e.Permeability = j.Positive(func(t Tally) float64 { return reference.Width() * t.transitions() / (dt * t.InReference) })
	}
	if job.Ladder.Reference != nil || job.Ladder.LeftBoundary != nil {
		e.Xi = j.Positive(func(t Tally) float64 { return t.Crossings[0] / (t.Crossings[0] + t.LeftExits) })
	}
	return e
}

// Analyze pools the replicas of runs that differ in their seeds.
func Analyze(job *Job, states []*State, result *results.Result) error {
	var tallies []Tally
	var pieces []*ensembles.Path
	for _, state := range states {
		for _, paused := range state.Replicas {
			piece, ok := job.Engine.Load(paused.Piece, paused.HeldPiece)
			if !ok || len(paused.Tally.Crossings) != len(job.Ladder.Interfaces) {
				return methods.ErrMisfit
			}
			if result.Cost.Steps += paused.Steps; state.Reached > job.Warmup {
				tallies, pieces = append(tallies, samples(paused.Tally, paused.Blocks)...), append(pieces, piece)
			}
		}
	}
	if tallies == nil {
		return nil
	}
	j := jackknife(tallies)
	result.Estimates, result.Sampling = job.estimates(j), results.Sampling{Replicas: len(pieces), Transitions: int64(j.All.transitions())}
	if len(tallies) > len(pieces) {
		result.Sampling.Blocks = len(tallies)
	}
	for i, position := range job.Ladder.Interfaces {
		crossing := j.Positive(func(t Tally) float64 { return t.Crossings[i] / t.Crossings[0] })
		result.Interfaces = append(result.Interfaces, results.Interface{Position: position, CrossingProbability: crossing})
		estimate.AddPoint(&result.Profiles.Crossing, position, crossing)
	}
	result.Warnings = append(result.Warnings, job.warnings(j.All, result)...)
	_, err := job.Engine.Inspect(pieces)
	return err
}

func (job *Job) warnings(total Tally, result *results.Result) (warnings []string) {
	const fewTransitions = 30
	system, e := job.Engine.System(), &result.Estimates
	time := system.FrameTime() * (total.InA + total.Beyond)
	switch n := total.transitions(); {
	case n == 0:
		warnings = append(warnings, fmt.Sprintf("No transition was seen, so the rate is unknown; with 95 %% confidence it is below %.2g. "+
			"Raise md.steps, or use path sampling.", 3/time))
	case n < fewTransitions:
		warnings = append(warnings, fmt.Sprintf("Only %.0f transitions were seen, so the error bars are rough. Raise md.steps, or use path sampling.", n))
	case job.TargetError > 0 && e.Rate.RelativeError() > job.TargetError && result.Cost.Steps >= job.Steps:
		warnings = append(warnings, "The run used up md.steps short of paths.target_error.")
	}
	if max(result.Sampling.Replicas, result.Sampling.Blocks) < 2 {
		warnings = append(warnings, "The errors are unknown, since they come from the spread of the replicas. Raise paths.replicas.")
	}
	if slow := max(e.TransitionTime.Value, e.Tau0Minus.Value); float64(job.Warmup)*system.Timestep < 3*slow {
		warnings = append(warnings, fmt.Sprintf("The warm-up is short beside a single visit or transition. Set md.warmup to %.2g or more.", 10*slow/system.Timestep))
	}
	return warnings
}
