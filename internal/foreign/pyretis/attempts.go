package pyretis

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/rarepath/rarepath/internal/text/textfile"
)

// An attempt is a line of pathensemble.txt. Unless it is accepted, it describes the rejected trial.
type attempt struct {
	line               int
	cycle              int64
	acceptances        int64 // so far
	start, middle, end byte
	frames             int // with both ends
	status             [3]byte
	move               [2]byte
	highest, weight    float64
}

func (a *attempt) accepted() bool { return string(a.status[:]) == "ACC" }

// isPossible is false for what only a first path may be.
func (a *attempt) isPossible() bool {
	return a.frames >= 2 && 0 < a.weight && a.weight < math.MaxFloat64 && !math.IsNaN(a.highest)
}

// The columns that are used.
const (
	cycleColumn, acceptancesColumn         = 0, 1
	startColumn, middleColumn, endColumn   = 3, 4, 5
	framesColumn, statusColumn, moveColumn = 6, 7, 8
	highestColumn, weightColumn            = 10, 16
)

// Versions before wire fencing leave out the last column, the weight.
const allColumns = weightColumn + 1

// An attemptReader reads pathensemble.txt.
type attemptReader struct {
	*cursor
	columns, lastWidth int // of the line before
	acceptances        int64
	cutOff             bool
	gaps               gapRule
}

// next returns the next attempt that is not void, or io.EOF.
func (r *attemptReader) next() (a attempt, err error) {
	for r.Next() {
		r.fields = textfile.Cells(r.fields[:0], r.Text)
		if len(r.fields) == 0 || r.fields[0][0] == '#' || (r.columns == 0 && textfile.IsTitle(r.fields)) {
			continue
		}
		if !r.Ended && (len(r.fields) < r.columns || len(r.fields[len(r.fields)-1]) < r.lastWidth) {
			r.cutOff = true
			break
		}
		fields := r.fields
		joined := r.columns > 0 && len(fields) > r.columns // a restart has written on where a crash cut a line
		if joined {
			fields = fields[len(fields)-r.columns:]
		}
		if a, err = parseAttempt(fields, r.columns); err != nil {
			return a, r.fault(r.Number, "%v", err)
		}
		if r.previous != math.MinInt64 && a.cycle > r.previous+1 {
			if problem := r.judgeGap(&a); problem != "" {
				return a, r.fault(r.Number, "cycle %d follows cycle %d%s", a.cycle, r.previous, problem)
			}
		}
		if r.columns, r.lastWidth, r.acceptances, a.line = len(fields), len(fields[len(fields)-1]), a.acceptances, r.Number; r.admit(a.cycle) {
			return a, nil
		}
	}
	return a, r.end()
}

// A gapRule is what the input says of cycles without a line.
type gapRule struct {
	silent  bool // an ensemble that sits out a cycle writes nothing
	thinned bool // only some cycles are written
}

// judgeGap returns nothing if the cycles that are left out before an attempt were null moves.
func (r *attemptReader) judgeGap(a *attempt) (problem string) {
	const longestRest = 1_000_000
	expected := r.acceptances
	if a.accepted() {
		expected++
	}
	switch {
	case r.gaps.thinned:
		return ", since the input's pathensemble-file is not 1; every cycle must be there, since a rejection repeats the path before it"
	case a.cycle-r.previous <= longestRest && (r.gaps.silent || (r.acceptances > 0 && a.acceptances == expected)):
		return ""
	}
	return "; every cycle must be there, since a rejection repeats the path before it. Only null moves may be left out, with nullmoves = False"
}

func parseAttempt(f [][]byte, columns int) (a attempt, err error) {
	if len(f) != columns && (columns != 0 || len(f) < allColumns-1 || len(f) > allColumns) {
		return a, fmt.Errorf("has %d columns, not %d", len(f), cmp.Or(columns, allColumns))
	}
	number := func(column int) float64 {
		value, failure := textfile.Decimal(f[column])
		if failure != nil && err == nil {
			err = fmt.Errorf("column %d is %.30q, not a number", column+1, f[column])
		}
		return value
	}
	cycle, frames := number(cycleColumn), number(framesColumn)
	a = attempt{
		cycle: int64(cycle), frames: int(frames), start: f[startColumn][0], middle: f[middleColumn][0], end: f[endColumn][0],
		highest: number(highestColumn), weight: 1,
	}
	if a.acceptances, _ = strconv.ParseInt(string(f[acceptancesColumn]), 10, 64); len(f) == allColumns { // that count is only a check
		a.weight = number(weightColumn)
	}
	copy(a.status[:], f[statusColumn])
	copy(a.move[:], f[moveColumn])
	switch {
	case err != nil:
	case !(0 <= cycle && cycle < 1e15) || len(f[statusColumn]) != len(a.status):
		err = fmt.Errorf("%.30q and %.30q are not a cycle and a status such as ACC", f[cycleColumn], f[statusColumn])
	case a.accepted() && !(0 <= frames && frames < 1e12):
		err = fmt.Errorf("an accepted path cannot have %.30s frames", f[framesColumn])
	}
	return a, err
}
