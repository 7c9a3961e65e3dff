package populations

import (
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/methods/populations/renewal"
)

// In equilibrium, what comes into a state is the mirror image in time of what goes out.
// So a walker that turns around at each exit begins its visits as a long trajectory does.
type turning struct{}

func (turning) sides() int         { return 1 }
func (turning) samples() int       { return 1 }
func (turning) roundFrames() int64 { return 2048 }
func (turning) plan([]*walker)     {}

func (t turning) walk(w *walker) {
	for goal := w.Frames + t.roundFrames(); w.Frames < goal; {
		w.advance(int(goal - w.Frames))
	}
}

func (turning) wake(w *walker, frames *ensembles.Path, from int) { w.enter(frames, from) }

func (turning) firstNeeded(piece *ensembles.Path) int { return piece.Frames() - 1 }

// advance grows at most so many frames, and less if the visit ends.
func (w *walker) advance(frames int) {
	state, window := w.Visit.State, w.window()
	if len(w.Grid) == 2 {
		frames = min(frames, 63) // the engine watches one coordinate, so what follows an exit along the other is wasted
	}
	w.spare.CopyFrom(w.piece, w.piece.Frames()-1, w.piece.Frames()-1)
	w.piece, w.spare = w.spare, w.piece
	w.driver.Grow(w.piece, window, frames+1)
	last, to := w.firstExit(w.piece, 1)
	w.Frames += int64(last)
	w.Visit.Frames += int64(last)
	if to == state && window.Holds(w.piece.End()) {
		return
	}
	w.Visit.Frames--
	if to == state {
		w.depart()
		return
	}
	if w.Visit.To = to; w.Counted {
		w.Tally.Add(w.Visit, 1)
	}
	w.spare.CopyFrom(w.piece, last-1, last)
	if !w.receiver(to).awake && w.exits[to] == nil && !w.isFar(w.piece.End()) {
		w.exits[to] = w.spare.Clone()
	}
	w.spare.Reverse()
	w.enter(w.spare, to)
}

// depart ends a visit at the far end. Its mirror image would leave as it came, so the same entry follows.
func (w *walker) depart() {
	switch {
	case !w.Counted:
	case w.Radial:
		system := w.Engine.System()
		friction, _ := system.FrictionAt(w.piece.Position(w.piece.Frames() - 1))
		bulk := renewal.Bulk{Edge: w.Grid.Side(w.Visit.State, 0).Lo, Diffusion: system.FrameTime() * system.KT / (system.Mass[0] * friction)}
		w.Tally.AddDeparture(w.Visit, w.piece.End(), bulk)
	default:
		w.Visit.To = renewal.Escaped
		w.Tally.Add(w.Visit, 1)
	}
	w.enter(w.entry, w.Visit.From)
}
