package populations

import (
	"fmt"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/populations/renewal"
)

// A molecule under a weak thermostat that turns around retraces its way for picoseconds. So on a costly
// engine each visit is shot from the one before, as in path sampling: the piece is then a whole visit.

const (
	costlyRoundSteps = 1280
	costlyBlocks     = 4       // of each replica
	longestVisit     = 100_000 // frames
)

// shoot makes one move, and counts the visit that it leaves.
func (w *walker) shoot() {
	limit, point := longestVisit, w.piece.Frames()-1
	if w.Visit.Frames > 0 {
		limit, point = int(min(float64(w.Visit.Frames)/w.driver.Uniform(), longestVisit)), 1+w.driver.Below(int(w.Visit.Frames))
	}
	w.driver.Redraw(w.spare, w.piece, point, ensembles.Everywhere())
	visit := renewal.Visit{State: w.Visit.State, To: renewal.Unfinished}
	if visit.From = w.extend(limit); visit.From >= 0 { // nothing comes in at the far end
		w.spare.Reverse()
		visit.To = w.extend(limit)
	}
	if visit.To != renewal.Unfinished {
		visit.Frames = int64(w.spare.Length())
		w.Visit, w.piece, w.spare = visit, w.spare, w.piece
	}
	switch v := w.Visit; {
	case v.Frames == 0 || w.Frames*int64(w.Engine.System().Subcycles) < w.Warmup:
	case v.To == renewal.Escaped:
		w.Tally.Add(v, 1)
	default: // its mirror image in time is as likely
		w.Tally.Add(v, 0.5)
		w.Tally.Add(renewal.Visit{From: v.To, State: v.State, To: v.From, Frames: v.Frames}, 0.5)
	}
}

// extend grows the spare until it leaves the state, and returns where to. It gives up beyond so many frames in the state.
func (w *walker) extend(limit int) (to int) {
	const stride = 16 // between two looks at the second coordinate
	state, window, path := w.Visit.State, w.window(), w.spare
	most := limit + 1
	if path.Frames() > 1 { // one end is there already
		most++
	}
	for to = state; to == state; {
		first, goal := path.Frames(), most
		if len(w.Grid) == 2 {
			goal = min(most, first+stride)
		}
		if first >= most {
			if limit == longestVisit {
				w.Capped++
			}
			return renewal.Unfinished
		}
		w.driver.Grow(path, window, goal)
		w.Frames += int64(path.Frames() - first)
		var last int
		if last, to = w.firstExit(path, first); last < path.Frames()-1 {
			path.CopyFrom(path.Clone(), 0, last)
		}
		if w.Far != nil && path.End() >= *w.Far {
			return renewal.Escaped
		}
	}
	if !w.neighbours[to].awake && w.exits[to] == nil {
		w.exits[to] = path.Blank()
		w.exits[to].CopyFrom(path, path.Frames()-1, path.Frames()-1)
	}
	return to
}

// Workload implements methods.Costed.
func (m *method) Workload() (methods.Workload, error) {
	const usualSegment = 100 // steps
	job := m.job
	steps := float64(job.Grid.Cells()) * float64(job.Steps+job.Warmup*int64(job.Replicas))
	return methods.Workload{
		Steps: steps, Segments: steps / usualSegment, Abreast: job.Replicas * job.Grid.Cells(), More: "populations.replicas",
		What: fmt.Sprintf("%d states", job.Grid.Cells()),
	}, job.Check()
}
