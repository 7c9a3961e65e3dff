package paths

import (
	"context"
	"fmt"
	"math"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/results"
)

// thinnedJob returns the run with every second inner interface left out, whose
// paths remember twice as far, or nil if there is to be none.
func (m *method) thinnedJob() *Job {
	thinned, p := *m.model, &m.model.Settings.Paths
	last := len(p.Interfaces) - 1
	if !*p.MemoryCheck || last == 1 || !m.isPartial() {
		return nil
	}
	t := &thinned.Settings.Paths
	t.Interfaces, t.Move, t.Warmup, t.Effort = nil, []configs.Move{p.Move[0]}, nil, nil
	for i := 0; i < last; i += 2 {
		t.Interfaces, t.Move = append(t.Interfaces, p.Interfaces[i]), append(t.Move, p.Move[(i+1)%len(p.Move)])
	}
	if len(p.Move) == 1 {
		t.Move = p.Move
	}
	// Other random numbers make the two rates independent.
	t.Interfaces, thinned.Settings.Seed = append(t.Interfaces, p.Interfaces[last]), ^thinned.Settings.Seed
	job, _ := NewJob(&thinned) // it can fault only the probe, which Open has checked
	job.Control = methods.ControlOf(m.session, &m.state.Thinned)
	if report := job.Control.Progress; report != nil {
		job.Control.Progress = func(p results.Progress) {
			p.Phase, p.Rate = "memory check: "+p.Phase, results.Estimate{}
			report(p)
		}
	}
	return job
}

// announceMemoryCheck keeps a forecast from passing for that of the whole run.
func announceMemoryCheck(report func(results.Progress)) func(results.Progress) {
	if report == nil {
		return nil
	}
	return func(p results.Progress) {
		if p.Remaining > 0 {
			p.Detail = "a memory check follows"
		}
		report(p)
	}
}

func (m *method) sampleThinned(ctx context.Context) error {
	if job := m.thinnedJob(); job != nil {
		if err := Run(ctx, job); !isUnreachable(err) {
			return err
		}
	}
	return nil
}

func (m *method) addMemoryError(ctx context.Context, runs []*sampled, result *results.Result) {
	job := m.thinnedJob()
	if job == nil {
		return
	}
	var thinned results.Result
	err := Analyze(job, methods.Collect(runs, func(s *sampled) *State { return s.Thinned.ifWalking() }), &thinned)
	result.Cost.PilotSteps += thinned.Cost.Steps
	ours, theirs := result.Estimates.Rate, thinned.Estimates.Rate
	ratio := ours.Value / theirs.Value
	change := results.Estimate{Value: ratio - 1, Stderr: ratio * math.Hypot(ours.RelativeError(), theirs.RelativeError())}
	switch result.Estimates.MemoryError = change; {
	case ctx.Err() != nil && (err != nil || !change.Known()):
		result.Estimates.MemoryError.Value = math.NaN()
		result.Warnings = append(result.Warnings, "The memory error is unknown, because the run was stopped before it had checked that.")
	case err != nil || !change.Known():
		result.Estimates.MemoryError.Value = math.NaN()
		result.Warnings = append(result.Warnings, "The memory error is unknown, because the run with every second interface left out gave no rate. Add interfaces, or raise paths.cycles.")
	case math.Abs(change.Value) > 3*change.Stderr:
		result.Warnings = append(result.Warnings, fmt.Sprintf("With every second interface left out the rate is %v, so partial paths forget something that matters. "+
			`Use fewer interfaces, or method = "retis".`, theirs))
	}
}
