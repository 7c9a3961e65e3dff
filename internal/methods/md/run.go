// Package md finds the rate by counting the transitions of plain dynamics.
package md

import (
	"context"
	"math"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/results"
)

// A Job is a run to be made.
type Job struct {
	Engine *dynamics.Engine
	Ladder *ensembles.Ladder // for its interfaces, left boundary and reference interval
	Start  []float64
	Seed   int64

	Replicas    int
	Steps       int64 // summed over replicas
	Warmup      int64 // steps per replica
	TargetError float64

	Control *methods.Control[State]
}

// A State is a run between two rounds. Its field names are part of the checkpoint format.
type State struct {
	Reached  int64 // the steps that every replica has made at least
	NextLook int64 // at the error
	Replicas []Paused
}

// Paused is a walker between two pieces.
type Paused struct {
	Steps               int64
	Piece, Exit         [][]float64
	HeldPiece, HeldExit *dynamics.Held
	Excursion           Excursion
	Tally               Tally
	Blocks              estimate.Blocks[Tally] // in its place, on a costly engine
	Random              random.State
}

// Shorten drops the frames before the present. They only serve to draw the walkers.
func (s *State) Shorten() {
	for _, paused := range s.Replicas {
		for c, column := range paused.Piece {
			paused.Piece[c] = []float64{column[len(column)-1]}
		}
	}
}

type run struct {
	*Job
	crew              *dynamics.Crew
	streams           []*random.Stream
	walkers           []*Walker
	stepsBefore       []int64
	reached, nextLook int64
	pace              *methods.Pace
}

// Run simulates until the job is done or the context ends, and leaves its state with the control.
func Run(ctx context.Context, job *Job) error {
	r := &run{Job: job, streams: random.Streams(job.Seed, random.Plain, job.Replicas), stepsBefore: make([]int64, job.Replicas)}
	r.crew, r.nextLook = job.Engine.NewCrew(job.Control.Threads, r.streams), 2*job.Warmup
	r.pace = methods.NewPace(job.Engine, 1<<24)
	for _, driver := range r.crew.Drivers {
		r.walkers = append(r.walkers, NewWalker(job.Engine, job.Ladder, driver, job.Start))
	}
	if err := r.restore(job.Control.Restored); err != nil {
		return err
	}
	if job.Engine.IsCostly() {
		return job.Control.Repeat(ctx, r.costlyRound, r.state, r.progress)
	}
	return job.Control.Repeat(ctx, r.round, r.state, r.progress)
}

func (r *run) progress() results.Progress {
	if r.TargetError == 0 {
		return results.Progress{Phase: "sampling", Done: r.reached, Total: r.ceiling(), Rate: r.rate()}
	} else if r.reached <= r.Warmup {
		return results.Progress{Phase: "warming up", Done: r.reached}
	}
	counted := results.Progress{Phase: "sampling", Done: r.reached - r.Warmup, Total: r.ceiling() - r.Warmup, Rate: r.rate()}
	return methods.Towards(r.TargetError, r.nextLook-r.Warmup, counted)
}

func (job *Job) ceiling() int64 {
	return job.Warmup + (job.Steps+int64(job.Replicas)-1)/int64(job.Replicas)
}

// round takes each walker to the end of the first piece beyond a goal, so its
// frames do not depend on how the run is cut into rounds.
func (r *run) round(ctx context.Context) (done bool, err error) {
	goal := min(r.reached+max(1, r.pace.Next()/int64(r.Replicas)), r.ceiling())
	switch {
	case r.reached < r.Warmup:
		goal = min(goal, r.Warmup)
	case r.isOnTarget():
		return true, nil
	case r.TargetError > 0:
		goal = min(goal, r.nextLook)
	}
	err = r.crew.Each(ctx, func(i int) {
		w := r.walkers[i]
		for r.stepsBefore[i]+w.driver.Steps() < goal {
			w.advance(pieceFrames)
		}
		if goal <= r.Warmup {
			w.TakeTally()
		}
	})
	r.reached = max(r.reached, goal)
	return r.reached >= r.ceiling(), err
}

// isOnTarget looks at the error if that is due, and otherwise plans the next look.
func (r *run) isOnTarget() bool {
	if r.TargetError > 0 && r.reached >= r.nextLook && r.rate().RelativeError() <= r.TargetError {
		return true
	}
	for r.TargetError > 0 && r.nextLook <= r.reached {
		r.nextLook += r.nextLook/2 + 1
	}
	return false
}

// samples are the units of the error bars.
func samples(whole Tally, blocks estimate.Blocks[Tally]) []Tally {
	if blocks.Sums == nil {
		return []Tally{whole}
	}
	return blocks.Sums
}

func (r *run) rate() results.Estimate {
	var tallies []Tally
	for _, w := range r.walkers {
		tallies = append(tallies, samples(w.tally, w.blocks)...)
	}
	if rate := r.estimates(jackknife(tallies)).Rate; rate.Known() {
		return rate
	}
	return results.Estimate{Stderr: math.NaN()}
}

func (r *run) state() *State {
	state := &State{Reached: r.reached, NextLook: r.nextLook}
	for i, w := range r.walkers {
		paused := w.Pause(r.Engine.HasLanes()) // the frames of any other engine may be large
		paused.Steps, paused.Random = r.stepsBefore[i]+w.driver.Steps(), r.streams[i].State()
		state.Replicas = append(state.Replicas, paused)
	}
	return state
}

func (r *run) restore(state *State) error {
	if state == nil {
		return nil
	}
	if len(state.Replicas) != r.Replicas {
		return methods.ErrMisfit
	}
	r.reached, r.nextLook = state.Reached, state.NextLook
	for i, paused := range state.Replicas {
		if !r.walkers[i].Restore(r.Engine, &paused) {
			return methods.ErrMisfit
		}
		r.stepsBefore[i] = paused.Steps
		r.streams[i].Restore(paused.Random)
	}
	return nil
}
