package infretis

import "context"

// The choices for paths whose numbers come again.
const (
	KeepAll  = "all"  // they are of several runs
	KeepLast = "last" // a restart has gone back
)

// repeats finds the path numbers that come more than once.
type repeats struct {
	seen      map[int64]uint64 // a bit per number
	again     map[int64]int    // how often a number comes again
	firstLine int
}

func newRepeats() *repeats { return &repeats{seen: map[int64]uint64{}, again: map[int64]int{}} }

func (r *repeats) note(e *entry) {
	bit := uint64(1) << (e.number % 64)
	if r.seen[e.number/64]&bit != 0 {
		if r.again[e.number]++; r.firstLine == 0 {
			r.firstLine = e.line
		}
	}
	r.seen[e.number/64] |= bit
}

// isSuperseded takes the paths once more, in order.
func (r *repeats) isSuperseded(e *entry) bool {
	if r.again[e.number] == 0 {
		return false
	}
	r.again[e.number]--
	return true
}

// startOver reports whether the numbers go back to the beginning of the file, and stand for other paths then.
// A restart goes back only to its last restart.toml, and a run from the first step writes a new file.
func (r *repeats) startOver(ctx context.Context, file *reader) (bool, error) {
	type shape struct {
		frames  int
		highest float64
	}
	first, earliest, others := map[int64]shape{}, -1, 0
	err := file.each(ctx, func(e *entry) {
		if earlier, known := first[e.number]; known && earlier != (shape{e.frames, e.highest}) {
			others++
		} else if !known && r.again[e.number] > 0 {
			if first[e.number] = (shape{e.frames, e.highest}); earliest < 0 {
				earliest = e.index
			}
		}
	})
	// One path per ensemble is alive at a time, and so the lines are out of order by about that many.
	alive := len(file.ladder.Ensembles)
	return earliest <= 2*alive && others > 2*alive, err
}
