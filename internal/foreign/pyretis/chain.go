package pyretis

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/results"
)

// A chain is the files of one ensemble, and what the last reading of them found.
type chain struct {
	attempts journal
	orders   *journal // nil if they are not needed, or of no use
	rung     int
	gaps     gapRule
	// sparseOrders says that the input has order.txt written for only some cycles.
	sparseOrders bool

	last                int64 // the last whole cycle
	loaded              int64 // the cycles that a first path took up which does not count
	rested, longestRest int64 // the cycles without a line: in all, and in a row
	weighted            bool  // whether the file has weights
	surprised           bool
	cutOff              bool
	missing             *int64 // a cycle whose new path is not in order.txt
	outcomes            []outcome
}

type outcome struct {
	move   [2]byte
	status [3]byte
	count  int64
}

// A reading counts the cycles from first to last of a chain.
type reading struct {
	*chain
	ladder      *ensembles.Ladder
	ensemble    *ensembles.Ensemble
	ledger      *ledger.Ledger
	first, stop int64

	lines  attemptReader
	blocks *blockReader // nil without orders

	path   ensembles.Record
	counts bool // whether path was made by the dynamics
	shot   bool // whether a shooting move has been accepted since the first path
}

func (r *reading) read(ctx context.Context) (err error) {
	r.last, r.loaded, r.rested, r.longestRest, r.missing, r.outcomes, r.lines.gaps = -1, 0, 0, 0, nil, nil, r.gaps
	if r.lines.cursor, err = r.attempts.open(); err != nil {
		return err
	}
	defer r.lines.file.Close()
	if r.orders != nil {
		r.blocks = &blockReader{block: block{cycle: -1}}
		if r.blocks.cursor, err = r.orders.open(); err != nil {
			return err
		}
		defer r.blocks.file.Close()
	}
	err = r.count(ctx)
	r.weighted = r.lines.columns == allColumns
	// The rest may hold a restart that makes a part of this void, and with it any fault.
	for ctx.Err() == nil {
		if _, end := r.lines.next(); end != nil {
			break
		}
		r.cutOff = true
	}
	for r.blocks != nil && ctx.Err() == nil && r.blocks.next() == nil {
		continue
	}
	r.surprised, r.cutOff = r.lines.surprised || (r.blocks != nil && r.blocks.surprised), r.cutOff || r.lines.cutOff
	if err == nil || errors.Is(err, io.EOF) || r.surprised {
		return ctx.Err()
	}
	return err
}

func (r *reading) count(ctx context.Context) error {
	for r.last < r.stop {
		a, err := r.lines.next()
		if err == nil && r.last >= 0 && a.cycle > r.last+1 {
			if r.restUntil(min(a.cycle-1, r.stop)); r.last == r.stop {
				r.cutOff = true
				return nil
			}
		}
		if err == nil && a.accepted() {
			err = r.accept(&a)
		}
		if err != nil {
			return err
		} else if r.lines.Number%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if r.endCycle(a.cycle); a.cycle >= r.first {
			r.tally(&a)
		}
	}
	return nil
}

// restUntil counts the null moves that have no line.
func (r *reading) restUntil(cycle int64) {
	r.rested, r.longestRest = r.rested+cycle-r.last, max(r.longestRest, cycle-r.last)
	for r.last < cycle {
		r.endCycle(r.last + 1)
	}
}

// mayRestUntil reports whether the ensemble may well have sat out the cycles after its last line.
func (r *reading) mayRestUntil(cycle int64) bool {
	return r.last >= 0 && !r.cutOff && (r.gaps.silent || r.rested > 0) && cycle-r.last <= 2*r.longestRest+2
}

func (r *reading) endCycle(cycle int64) {
	if r.last = cycle; cycle < r.first {
		return
	}
	if r.counts {
		r.ledger.Count(&r.path, 1)
	} else {
		r.loaded++
	}
	r.ledger.EndCycle(&r.path)
}

func (r *reading) tally(a *attempt) {
	i := slices.IndexFunc(r.outcomes, func(o outcome) bool { return o.move == a.move && o.status == a.status })
	if i < 0 {
		i, r.outcomes = len(r.outcomes), append(r.outcomes, outcome{move: a.move, status: a.status})
	}
	r.outcomes[i].count++
}

// isMember reports whether an accepted path belongs to the ensemble.
func (r *reading) isMember(a *attempt) bool {
	e, levels := r.ensemble, r.ladder.Interfaces
	isSide := func(letter byte) bool { return letter == 'L' || letter == 'R' }
	crosses := a.highest >= e.Interface()-1e-6*(levels[len(levels)-1]-levels[0]) && (r.shot || a.middle != '*')
	return a.isPossible() && isSide(a.start) && isSide(a.end) && (e.InA() || crosses)
}

// accept makes an attempt's path the current one.
//
// A loaded first path does not count, and a kicked one only if it belongs to the ensemble.
// Until an ensemble has shot a path of its own, a swap may bring it another's first path.
func (r *reading) accept(a *attempt) error {
	switch string(a.move[:]) {
	case "ld":
		r.counts, r.shot = false, false
	case "re", "is": // a restart may write the present path again
		r.shot = r.shot && r.counts
	case "ki":
		r.counts, r.shot = true, false
	case "00", "tr", "mr": // these keep a path what it is
		r.counts = r.counts || r.last < 0
	case "s+", "s-":
		r.counts = true
	default:
		r.counts, r.shot = true, true
	}
	e, levels := r.ensemble, r.ladder.Interfaces
	switch {
	case !r.counts:
		return nil
	case r.isMember(a):
	case !r.shot:
		r.counts = false
		return nil
	case !a.isPossible():
		return r.lines.fault(a.line, "an accepted path must have at least 2 frames, a positive weight and a maximum")
	default:
		return r.lines.fault(a.line, "this accepted path does not belong to %s, whose interface is at %g; do the interfaces of the input file fit the run?", e.Name(), e.Interface())
	}
	// The maximum is rounded, so the letters and the ensemble overrule it.
	reached := min(max(r.ladder.Reached(a.highest), e.Index), len(levels)-2)
	if e.Kind == ensembles.Plus && (a.end == 'R' || a.start == 'R') {
		reached++
	}
	r.path = ensembles.Record{
		Type: ensembles.TypeOf(a.start == 'L', a.end == 'R'), Reached: reached, Weight: a.weight, Length: a.frames - 2, Highest: a.highest,
	}
	if r.blocks == nil || r.missing != nil {
		return nil
	}
	return r.addFrames(a)
}

func (r *reading) addFrames(a *attempt) error {
	for r.blocks.cycle < a.cycle {
		if err := r.blocks.next(); errors.Is(err, io.EOF) && r.sparseOrders {
			r.missing = new(a.cycle)
			return nil
		} else if err != nil {
			r.cutOff = true
			return err
		}
	}
	switch frames := len(r.blocks.orders); {
	case r.blocks.cycle > a.cycle:
		r.missing = new(a.cycle)
		return nil
	case frames < a.frames && r.blocks.ended:
		r.cutOff = true
		return io.EOF
	case frames != a.frames:
		return r.blocks.fault(r.blocks.line, "cycle %d has %d frames here, but %d in line %d of pathensemble.txt", a.cycle, frames, a.frames, a.line)
	}
	interior := r.blocks.orders[1 : a.frames-1]
	if r.ensemble.InA() {
		for _, order := range interior {
			if r.ladder.Reference.Holds(order) {
				r.path.Reference++
			}
		}
		return nil
	}
	left := ensembles.LeftOf(r.ensemble.Interface())
	for r.path.First < len(interior) && left.Holds(interior[r.path.First]) == (a.start == 'L') {
		r.path.First++
	}
	for r.path.First+r.path.Last < len(interior) && left.Holds(interior[len(interior)-1-r.path.Last]) == (a.end == 'L') {
		r.path.Last++
	}
	return nil
}

type namedMove struct{ name, code string }

// namedMoves ends with those that stand in for shooting, of which the summary shows the last.
func namedMoves() []namedMove {
	named := []namedMove{{"mirror", "mr"}, {"target-swap", "ts"}}
	for _, kind := range moveCodes {
		named = append(named, namedMove{kind.name.String(), kind.code})
	}
	return append(named, namedMove{"stone-skipping", "ss"}, namedMove{"web-throwing", "wt"})
}

// moves keeps the program's own codes for the rejections.
func (c *chain) moves() (table []results.Move) {
	for _, kind := range namedMoves() {
		row := results.Move{Name: kind.name, Rejections: []results.Rejection{}}
		for _, o := range c.outcomes {
			if string(o.move[:]) != kind.code {
				continue
			}
			if row.Attempted += o.count; string(o.status[:]) == "ACC" {
				row.Accepted = o.count
			} else {
				row.Rejections = append(row.Rejections, results.Rejection{Reason: string(o.status[:]), Count: o.count})
			}
		}
		if row.Attempted > 0 {
			table = append(table, row)
		}
	}
	return table
}
