package paths

import (
	"cmp"
	"context"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/moves"
	"github.com/rarepath/rarepath/results"
)

// A Cycle is what one cycle did in one ensemble.
type Cycle struct {
	Moved bool // false if the walker had no partner to swap with
	Kind  Kind
	// Outcome is Accepted whenever the cycle ends with another path than it began with.
	Outcome moves.Outcome
	// Path is the rejected trial if there is one, and else the current path. It is valid during the call.
	Path *ensembles.Path
}

// A witness follows a walker through a replay.
type witness struct {
	cycle   Cycle
	changed bool
	before  ensembles.Record
	tell    func(Cycle)
}

func (w *witness) note(kind Kind, outcome moves.Outcome) {
	if !w.changed {
		w.cycle = Cycle{Moved: true, Kind: kind, Outcome: outcome}
	}
	w.changed = w.changed || outcome == moves.Accepted
}

func (w *walker) testify() {
	c := w.witness.cycle
	// A rejected swap may have reversed the path, and infinite swapping may have replaced it.
	if w.witness.changed || w.seat != nil {
		c.Outcome = moves.Accepted
	} else if *w.Record() != w.witness.before {
		c.Kind, c.Outcome = TimeReversal, moves.Accepted
	}
	if c.Path = w.Path(); c.Outcome != moves.Accepted && c.Outcome != moves.NoShootingPoint && c.Kind == Shooting {
		c.Path = w.Trial()
	}
	w.witness.tell(c)
	*w.witness = witness{before: *w.Record(), tell: w.witness.tell}
}

// Replay makes the counted cycles of a run again, one replica after another, and
// tells of each. That is slower than the run, but spares every run the cost of
// keeping its paths. The job has the run's warm-up; effort is what the run chose.
// It returns the paths with which the first replica ends.
func Replay(ctx context.Context, job *Job, effort []int, replicas int, cyclesEach int64, tell func(rung int, c Cycle) error) (last []results.Path, err error) {
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	s, err := begin(ctx, job)
	if err == nil && job.Trials { // they leave the paths as they are
		s.setTrials(make([]int, len(effort)))
	}
	if err == nil {
		err = <-s.walkTo(ctx, *job.Warmup)
	}
	for replica := 0; replica < replicas && err == nil; replica++ {
		job.Control.Report(func() results.Progress {
			return results.Progress{Phase: "writing paths", Done: int64(replica), Total: int64(replicas)}
		})
		for rung, w := range s.walkers[replica] {
			w.effort, w.limit = effort[rung], w.limit+cyclesEach
			w.witness = &witness{tell: func(c Cycle) {
				if err := tell(rung, c); err != nil {
					abort(err)
				}
			}}
		}
		err = <-s.walk(ctx)
	}
	if ctx.Err() != nil || err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	for _, w := range s.walkers[0] {
		last = append(last, Thin(job.Engine.System(), w.ensemble, w.Path(), sampleFrames))
	}
	return last, nil
}
