package paths

import (
	"slices"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/results"
)

// An outcome is what one or more runs of a job have left.
type outcome struct {
	job    *Job
	paths  [][]*ensembles.Path // by rung and replica
	counts []Counts            // by rung
}

// Analyze pools the replicas of runs that differ in their seeds. Runs that have
// counted nothing are left out; if all are, the result gets no estimates.
func Analyze(job *Job, states []*State, result *results.Result) error {
	rungs := len(job.Ladder.Ensembles)
	o := outcome{job: job, paths: make([][]*ensembles.Path, rungs), counts: make([]Counts, rungs)}
	data, atlases := job.newData(), []*ledger.Atlas(nil)
	for _, state := range states {
		paths, err := state.paths(job)
		if err != nil {
			return err
		}
		result.Cost.Steps += state.steps()
		if !state.Counting {
			continue
		}
		for r, replica := range state.Replicas {
			o.add(data, replica, paths[r])
		}
		if state.Atlas != nil {
			atlases = append(atlases, state.Atlas)
		}
		if n := &result.Sampling; n.Effort == nil || state.Since < n.Warmup {
			n.Warmup, n.Effort, n.Trials = state.Since, state.Effort, state.Trials
		}
	}
	if data.Cycles() == 0 {
		return nil
	}
	if atlases != nil {
		data.Atlas = ledger.JoinAtlases(atlases)
	}
	result.Sampling.Cycles, result.Sampling.Replicas = data.Cycles(), len(data.Ledgers)
	if job.Engine.IsCostly() {
		result.Sampling.Blocks = data.ChooseBlocks()
	}
	if job.hasHorizon() { // the paths tell nothing of what lies beyond
		data.Surveys, data.Atlas = nil, nil
	}
	if data.Analyze(result); job.hasHorizon() {
		job.lookBeyond(result)
	}
	result.Profiles.Paths = o.samplePaths()
	return o.review(data, result)
}

// lookBeyond moves what the last trials have found from the horizon to B, and leaves out what would need whole paths.
func (job *Job) lookBeyond(result *results.Result) {
	last := len(result.Interfaces) - 1
	result.Interfaces[last].Position, result.Estimates.TransitionTime = job.EdgeB, results.Estimate{}
	curve := slices.DeleteFunc(result.Profiles.Crossing, func(p results.Point) bool { return p.At > result.Interfaces[last-1].Position })
	estimate.AddPoint(&curve, job.EdgeB, result.Interfaces[last].CrossingProbability)
	result.Profiles.Crossing = curve
}

func (o *outcome) add(data *ledger.Data, replica Replica, paths []*ensembles.Path) {
	var ledgers []*ledger.Ledger
	var surveys []ledger.Survey
	for rung := range replica.Walkers {
		w := &replica.Walkers[rung]
		ledgers, surveys, o.paths[rung] = append(ledgers, w.Ledger), append(surveys, w.Survey), append(o.paths[rung], paths[rung])
		o.counts[rung].add(&w.Counts)
	}
	data.Ledgers, data.Surveys = append(data.Ledgers, ledgers), append(data.Surveys, surveys)
}

func (state *State) steps() int64 {
	steps := state.Steps
	for _, replica := range state.Replicas {
		for i := range replica.Walkers {
			steps += replica.Walkers[i].Steps
		}
	}
	return steps
}

func (job *Job) newData() *ledger.Data {
	system := job.Engine.System()
	return &ledger.Data{Ladder: job.Ladder, FrameTime: system.FrameTime(), KT: system.KT, Reversible: true, Trials: job.Trials, Channels: job.Channels, Endless: job.Endless}
}

// sampleFrames is the most that a result keeps of a path.
const sampleFrames = 400

// samplePaths returns the last paths of the first few replicas.
func (o *outcome) samplePaths() (sample []results.Path) {
	const pathsEach = 4
	for rung, ensemble := range o.job.Ladder.Ensembles {
		for _, path := range o.paths[rung][:min(pathsEach, len(o.paths[rung]))] {
			sample = append(sample, Thin(o.job.Engine.System(), ensemble, path, sampleFrames))
		}
	}
	return sample
}
