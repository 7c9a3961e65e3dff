package populations

import (
	"math"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/methods/populations/renewal"
)

// A molecule under a weak thermostat that turns around retraces its way for picoseconds. So on a costly
// engine each visit is made from the one before, as in path sampling: the piece is then a whole visit.
//
// The model needs only what follows each way into a state. So a state has two walkers, one for the visits
// that touch the states below it and one for those above, and neither waits for the rarer side to turn up.
type shooting struct{ subcycles int }

const (
	costlyRoundSteps = 1280
	costlyBlocks     = 4       // of each replica
	longestVisit     = 100_000 // frames
	longestAbsence   = 1000    // steps that a shift waits for the next visit
	stride           = 16      // frames between two looks at the second coordinate
)

func (shooting) sides() int                      { return 2 }
func (shooting) samples() int                    { return costlyBlocks }
func (s shooting) roundFrames() int64            { return max(1, int64(costlyRoundSteps/s.subcycles)) }
func (shooting) firstNeeded(*ensembles.Path) int { return 0 }

// wake leaves a walker without a visit, and with only a frame to shoot from.
func (shooting) wake(w *walker, frames *ensembles.Path, from int) {
	w.enter(frames, from)
	w.Visit.Frames, w.Counted = 0, false
}

func (w *walker) isOnSide(state int) bool { return state >= 0 && (state > w.Visit.State) == w.upper }

// Most of the error comes from the walkers that have seen the fewest events, so the others get only a part of a round.
func (s shooting) plan(walkers []*walker) {
	const lead, part = 8, 8
	frames, fewest := s.roundFrames(), int64(math.MaxInt32)
	for _, w := range walkers {
		if w.Visit.Frames > 0 {
			fewest = min(fewest, w.Events)
		}
	}
	for _, w := range walkers {
		if w.awake && w.Events > 2*fewest+lead {
			w.Granted += max(1, frames/part)
		} else if w.awake {
			w.Granted += frames
		}
	}
}

// The visits of a round are a block.
func (shooting) walk(w *walker) {
	for w.Frames < w.Granted {
		w.move()
	}
	if len(w.Tally) > 0 {
		w.Blocks.Add(w.Tally, renewal.Pool)
		w.Tally = renewal.Tally{}
	}
}

// move shoots or shifts, and counts the visit that it leaves. Shots draw new velocities,
// and work where nothing returns; but in a narrow bin only shifts last long enough to move the solvent.
func (w *walker) move() {
	if w.Visit.Frames == 0 || w.driver.Uniform() < 0.5 {
		w.shoot()
	} else if w.Visit.To != renewal.Escaped { // which has no mirror image, and so is left to the shots
		w.shift()
	}
	v := w.Visit
	if v.Frames == 0 || w.Frames*int64(w.Engine.System().Subcycles) < w.Warmup {
		return
	} else if v.To == renewal.Escaped {
		w.Tally.Add(v, 1)
		return
	}
	// Its mirror image in time is as likely.
	for _, v := range []renewal.Visit{v, {From: v.To, State: v.State, To: v.From, Frames: v.Frames}} {
		if w.isOnSide(v.From) {
			w.Tally.Add(v, 0.5)
		}
	}
}

func (w *walker) shoot() {
	limit, point := longestVisit, w.piece.Frames()-1
	if w.Visit.Frames > 0 {
		limit, point = int(min(float64(w.Visit.Frames)/w.driver.Uniform(), longestVisit)), 1+w.driver.Below(int(w.Visit.Frames))
	}
	w.driver.Redraw(w.spare, w.piece, point, ensembles.Everywhere())
	if from := w.extend(limit); from >= 0 { // nothing comes in at the far end
		w.spare.Reverse()
		if to := w.extend(limit); to != renewal.Unfinished {
			w.take(from, to)
		}
	}
}

// shift runs on to the next visit, which in equilibrium is as likely as this one. If that is long in coming or not
// of its side, it reverses this one instead: the visits before such a failure are the mirror images of those after one.
func (w *walker) shift() {
	exit := w.piece.Frames() - 1
	w.spare.CopyFrom(w.piece, exit, exit)
	if entry, returned := w.awaitReturn(); returned {
		w.spare.CopyFrom(w.spare.Clone(), entry-1, entry)
		if to := w.extend(longestVisit); to >= 0 && w.take(w.stateAt(w.spare, 0), to) {
			return
		}
	}
	w.piece.Reverse()
	w.Visit.From, w.Visit.To = w.Visit.To, w.Visit.From
}

// awaitReturn grows the spare, and returns its first frame in the state. To jump over the state is no return.
func (w *walker) awaitReturn() (frame int, returned bool) {
	path, outside := w.spare, ensembles.Everywhere()
	if side := w.window(); len(w.Grid) == 1 && path.End() < side.Lo {
		outside = ensembles.LeftOf(side.Lo)
	} else if len(w.Grid) == 1 {
		outside = ensembles.RightOf(side.Hi)
	}
	most := 1 + max(4, longestAbsence/w.Engine.System().Subcycles)
	for path.Frames() < most && outside.Holds(path.End()) {
		for frame = w.grow(outside, most); frame < path.Frames(); frame++ {
			if w.isFar(path.Order()[frame]) {
				return 0, false
			}
			if w.stateAt(path, frame) == w.Visit.State {
				return frame, true
			}
		}
	}
	return 0, false
}

// take makes the spare the present visit, if it touches the walker's side.
func (w *walker) take(from, to int) (taken bool) {
	if !w.isOnSide(from) && !w.isOnSide(to) {
		return false
	}
	passed, passes := w.isOnSide(w.Visit.From) != w.isOnSide(w.Visit.To), w.isOnSide(from) != w.isOnSide(to)
	if state := w.Visit.State; passes != passed || state == 0 || (state == w.Grid.Cells()-1 && w.Far == nil) {
		w.Events++
	}
	w.Visit = renewal.Visit{From: from, State: w.Visit.State, To: to, Frames: int64(w.spare.Length())}
	w.piece, w.spare = w.spare, w.piece
	return true
}

// grow adds a segment to the spare, and returns the first new frame.
func (w *walker) grow(window ensembles.Window, most int) (first int) {
	if first = w.spare.Frames(); len(w.Grid) == 2 {
		most = min(most, first+stride)
	}
	w.driver.Grow(w.spare, window, most)
	w.Frames += int64(w.spare.Frames() - first)
	return first
}

// extend grows the spare until it leaves the state, and returns where to. It gives up beyond so many frames in the state.
func (w *walker) extend(limit int) (to int) {
	state, window, path := w.Visit.State, w.window(), w.spare
	most := limit + 1
	if path.Frames() > 1 { // one end is there already
		most++
	}
	for to = state; to == state; {
		if path.Frames() >= most {
			if limit == longestVisit {
				w.Capped++
			}
			return renewal.Unfinished
		}
		var last int
		if last, to = w.firstExit(path, w.grow(window, most)); last < path.Frames()-1 {
			path.CopyFrom(path.Clone(), 0, last)
		}
		if w.isFar(path.End()) {
			return renewal.Escaped
		}
	}
	if !w.receiver(to).awake && w.exits[to] == nil {
		w.exits[to] = path.Blank()
		w.exits[to].CopyFrom(path, path.Frames()-1, path.Frames()-1)
	}
	return to
}
