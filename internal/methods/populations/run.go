// Package populations runs the short trajectories of population dynamics: each
// begins as it enters a state, and ends as it leaves.
package populations

import (
	"context"
	"slices"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/populations/renewal"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/results"
)

// A Job is a run to be made. The engine's order parameter is the first coordinate.
type Job struct {
	Engine      *dynamics.Engine
	Coordinates []*formula.Function
	*renewal.Study
	Far   *float64
	Start []float64
	Seed  int64

	Replicas int
	Steps    int64 // per state, summed over replicas
	Warmup   int64 // per walker

	Control *methods.Control[State]
}

// A State is a run between two rounds. The names of its fields, and of theirs, are part of the checkpoint format.
type State struct {
	Rounds  int64
	Walkers []Paused // by replica, side and state
}

// Paused is a walker between two rounds.
type Paused struct {
	Account
	Piece, Entry         [][]float64 // nil until the state is reached
	HeldPiece, HeldEntry *dynamics.Held
	Random               random.State
}

// walkersEach is the number in a replica.
func (job *Job) walkersEach() int { return job.gait().sides() * job.Grid.Cells() }

type run struct {
	*Job
	crew    *dynamics.Crew
	streams []*random.Stream
	walkers []*walker
	rounds  int64
}

// Check finds what would keep a job from running. An error is an [*estimate.Error].
func (job *Job) Check() error {
	const mostWalkers = 200_000
	if job.Replicas*job.Grid.Cells() > mostWalkers {
		return estimate.Fault("replicas", "times the number of bins is above the limit of %d", mostWalkers)
	}
	if job.isFar(job.Engine.AtRest(job.Start).End()) {
		return estimate.Fault("far", "must lie beyond dynamics.start")
	}
	return nil
}

// Run samples until the job is done or the context ends, and leaves its state with the control.
func Run(ctx context.Context, job *Job) error {
	r, cells, each := &run{Job: job}, job.Grid.Cells(), job.walkersEach()
	for i := range job.Replicas * each {
		r.streams = append(r.streams, random.New(job.Seed, random.Visiting, i/cells, i%cells))
	}
	r.crew, r.walkers = job.Engine.NewCrew(job.Control.Threads, r.streams), make([]*walker, len(r.streams))
	for i, driver := range r.crew.Drivers {
		r.walkers[i] = &walker{
			Job: job, driver: driver, Account: Account{Visit: renewal.Visit{State: i % cells}, Tally: renewal.Tally{}},
			exits: map[int]*ensembles.Path{}, neighbours: r.walkers[i-i%each:][:each], upper: i%each >= cells,
		}
	}
	if job.Control.Restored == nil {
		r.begin()
	} else if err := r.restore(job.Control.Restored); err != nil {
		return err
	}
	return job.Control.Repeat(ctx, r.round, r.state, func() results.Progress {
		return results.Progress{Phase: "sampling", Done: r.rounds, Total: r.lastRound()}
	})
}

func (r *run) begin() {
	start := r.stateAt(r.Engine.AtRest(r.Start), 0)
	if r.gait().sides() == 2 && start < r.Grid.Cells()-1 { // it has states above it
		start += r.Grid.Cells()
	}
	for i := start; i < len(r.walkers); i += r.walkersEach() {
		first := r.Engine.NewPath()
		r.walkers[i].driver.Redraw(first, r.Engine.AtRest(r.Start), 0, ensembles.Everywhere())
		r.gait().wake(r.walkers[i], first, nowhere)
	}
}

// lastRound allows a round per edge for the walkers to spread.
func (job *Job) lastRound() int64 {
	rounds := (job.Warmup+job.Steps/int64(job.Replicas))/(job.gait().roundFrames()*int64(job.Engine.System().Subcycles)) + 1
	for _, edges := range job.Grid {
		rounds += int64(len(edges))
	}
	return rounds
}

func (r *run) round(ctx context.Context) (done bool, err error) {
	if r.rounds >= r.lastRound() {
		return true, nil
	}
	gait := r.gait()
	for replica := range slices.Chunk(r.walkers, r.walkersEach()) {
		gait.plan(replica)
	}
	err = r.crew.Each(ctx, func(i int) {
		if r.walkers[i].awake {
			gait.walk(r.walkers[i])
		}
	})
	for _, w := range r.walkers {
		for state, frames := range w.exits {
			if neighbour := w.receiver(state); !neighbour.awake {
				gait.wake(neighbour, frames, w.Visit.State)
			}
		}
		clear(w.exits)
	}
	r.rounds++
	return r.rounds >= r.lastRound(), err
}

func (r *run) state() *State {
	state := &State{Rounds: r.rounds}
	for i, w := range r.walkers {
		paused := Paused{Account: w.Account, Random: r.streams[i].State()}
		if w.awake {
			w.spare.CopyFrom(w.piece, r.gait().firstNeeded(w.piece), w.piece.Frames()-1)
			paused.Piece, paused.HeldPiece = dynamics.Save(w.spare)
			paused.Entry, paused.HeldEntry = dynamics.Save(w.entry)
		}
		state.Walkers = append(state.Walkers, paused)
	}
	return state
}

func (r *run) restore(state *State) error {
	if len(state.Walkers) != len(r.walkers) || !r.fits(state) {
		return methods.ErrMisfit
	}
	r.rounds = state.Rounds
	for i, paused := range state.Walkers {
		w := r.walkers[i]
		if r.streams[i].Restore(paused.Random); paused.Piece == nil {
			continue
		}
		var hasPiece, hasEntry bool
		w.piece, hasPiece = r.Engine.Load(paused.Piece, paused.HeldPiece)
		if w.entry, hasEntry = r.Engine.Load(paused.Entry, paused.HeldEntry); !hasPiece || !hasEntry {
			return methods.ErrMisfit
		}
		if paused.Tally == nil {
			paused.Tally = w.Tally
		}
		w.Account, w.spare, w.awake = paused.Account, w.piece.Blank(), true
	}
	return nil
}
