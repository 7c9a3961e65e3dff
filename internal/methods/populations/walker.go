package populations

import (
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods/populations/renewal"
)

// A gait is how walkers get from one visit to the next: by turning around, or on a costly engine by shots and shifts.
type gait interface {
	// sides is the number of walkers that a state has in each replica, and samples that of a replica's independent parts.
	sides() int
	samples() int
	// A state gets its walker from the first exit into it, after the round of that
	// exit. So that this does not depend on the length of a run, rounds are all alike.
	roundFrames() int64
	// plan shares out a round among the walkers of a replica, and walk makes that of one.
	plan(replica []*walker)
	walk(w *walker)
	// wake gives a walker the frames with which its state is first entered.
	wake(w *walker, frames *ensembles.Path, from int)
	// firstNeeded is the frame of a piece from which on a checkpoint must hold it.
	firstNeeded(piece *ensembles.Path) int
}

func (job *Job) gait() gait {
	if job.Engine.IsCostly() {
		return shooting{subcycles: job.Engine.System().Subcycles}
	}
	return turning{}
}

// A walker makes one visit after another to a single state.
type walker struct {
	*Job
	driver *dynamics.Driver

	awake        bool            // whether the state has been reached; changes between rounds only
	piece, spare *ensembles.Path // the last frame of piece is the present
	entry        *ensembles.Path // the two frames with which the visit began
	Account

	// exits holds the first of this round into each state that has no walker yet.
	exits      map[int]*ensembles.Path
	neighbours []*walker // of its replica, by side and state
	upper      bool      // its side, on a costly engine
}

// receiver is the walker for what goes from this state to another.
func (w *walker) receiver(to int) *walker {
	if w.gait().sides() == 2 && w.Visit.State > to {
		to += w.Grid.Cells()
	}
	return w.neighbours[to]
}

// An Account is what a walker has counted. The names of its fields are part of the checkpoint format.
type Account struct {
	Visit   renewal.Visit // the one under way
	Counted bool          // whether that began after the warm-up
	Frames  int64
	Capped  int64 // shots that were given up as too long
	Tally   renewal.Tally
	Blocks  estimate.Blocks[renewal.Tally] // in its place, on a costly engine

	// On a costly engine: the frames that it may have made, and how often it has changed between
	// visits that pass through and visits that turn back. In a state with one way out, each new visit is an event.
	Granted, Events int64
}

// enter begins a visit with the two frames around its first step.
func (w *walker) enter(frames *ensembles.Path, from int) {
	if !w.awake {
		w.awake, w.piece, w.spare, w.entry = true, frames.Blank(), frames.Blank(), frames.Blank()
	}
	w.piece.CopyFrom(frames, 0, frames.Frames()-1)
	if frames != w.entry {
		w.entry.CopyFrom(frames, 0, frames.Frames()-1)
	}
	w.Visit.From, w.Visit.To, w.Visit.Frames = from, renewal.Unfinished, 1
	w.Counted = from != nowhere && w.Frames*int64(w.Engine.System().Subcycles) >= w.Warmup
}

// nowhere is where the very first visit comes from.
const nowhere = -1

// window is the part of the first coordinate in which a visit goes on.
func (w *walker) window() ensembles.Window {
	window := w.Grid.Side(w.Visit.State, 0)
	if w.Far != nil {
		window.Hi = min(window.Hi, *w.Far)
	}
	return window
}

func (job *Job) isFar(order float64) bool { return job.Far != nil && order >= *job.Far }

// firstExit returns the first frame from one on that is in another state and that state, or else the last frame and the walker's own.
func (w *walker) firstExit(path *ensembles.Path, from int) (frame, state int) {
	last := path.Frames() - 1
	if len(w.Grid) == 1 {
		return last, w.stateAt(path, last)
	}
	for frame = from; ; frame++ {
		if state = w.stateAt(path, frame); state != w.Visit.State || frame == last {
			return frame, state
		}
	}
}

func (job *Job) stateAt(path *ensembles.Path, frame int) int {
	coordinates := [2]float64{path.Order()[frame]}
	if len(job.Grid) == 2 {
		point := path.Position(frame)
		if axis, isAxis := job.Coordinates[1].Axis(); isAxis {
			coordinates[1] = point[axis]
		} else {
			coordinates[1], _, _ = job.Coordinates[1].At(point[0], point[1])
		}
	}
	return job.Grid.Cell(coordinates)
}
