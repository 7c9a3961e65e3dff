package timeseries

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/internal/text/table"
)

// A piece is the rows of one trajectory, and the time from one to the next.
type piece struct {
	rows []int
	step float64
}

// divide follows the time through restarts, and finds its step.
func (f *file) divide() (pieces []piece, err error) {
	if f.time < 0 || (f.FrameTime != 0 && !f.showsRestarts()) {
		return []piece{{f.allRows(), cmp.Or(f.FrameTime, 1)}}, nil
	}
	runs, err := f.runs()
	if err != nil {
		return nil, err
	}
	for _, rows := range runs {
		found := []piece{{rows, f.FrameTime}}
		if f.FrameTime == 0 {
			if found, err = f.even(rows); err != nil {
				return nil, err
			}
		}
		pieces = append(pieces, found...)
	}
	for _, p := range pieces[1:] {
		if math.Abs(p.step/pieces[0].step-1) > 0.01 {
			return nil, f.Fault(p.rows[0], "from here on the time step is %.6g, where it was %.6g; split the file here", p.step, pieces[0].step)
		}
	}
	if len(pieces) > 1 {
		f.remark(pieces[1].rows[0], "the time starts over or jumps, so the file is taken for %d separate trajectories", len(pieces))
	}
	return pieces, nil
}

// showsRestarts reports whether times that are not needed for the frame time are sound enough to go by.
func (f *file) showsRestarts() bool {
	times, falls := f.times(), 0
	for row := 1; row < len(times); row++ {
		if times[row] < times[row-1] {
			falls++
		}
	}
	return !slices.ContainsFunc(times, isMissing) && (f.Clock(f.time) == table.Rising || 4*falls < len(times))
}

func (f *file) times() []float64 { return f.Table.Columns[f.time] }

func (f *file) allRows() []int {
	rows := make([]int, len(f.Lines))
	for row := range rows {
		rows[row] = row
	}
	return rows
}

func (f *file) remark(row int, format string, args ...any) {
	f.Remarks = append(f.Remarks, f.Place(row)+": "+fmt.Sprintf(format, args...)+".")
}

func (f *file) followsHeader(row int) bool {
	_, found := slices.BinarySearch(f.Starts, row)
	return found
}

// sameFrame reports whether two rows have the same coordinates.
func (f *file) sameFrame(a, b int) bool {
	return !slices.ContainsFunc(f.coordinates, func(column int) bool { return f.Table.Columns[column][a] != f.Table.Columns[column][b] })
}

// runs lets a restart replace the rows from its time on. A time that goes back to the
// beginning starts another run, unless the rows show that it is the same one.
func (f *file) runs() (runs [][]int, err error) {
	times, dropped, first := f.times(), 0, 0
	var rows []int
	for row, time := range times {
		if last := len(rows) - 1; last >= 0 && (time < times[rows[last]] || (time == times[rows[last]] && f.followsHeader(row))) {
			keep, _ := slices.BinarySearchFunc(rows, time, func(row int, time float64) int { return cmp.Compare(times[row], time) })
			startsOver := keep <= 1 && !(time >= times[rows[0]] && f.repeats(rows[keep:], row))
			if startsOver && (last == 0 || row == len(times)-1) && !f.followsHeader(row) {
				return nil, f.Fault(row, "the time goes from %g to %g, so rows are out of order; sort them by time", times[rows[last]], time)
			}
			if startsOver && last > 0 {
				runs, rows = append(runs, rows), nil
			} else {
				if startsOver { // a lone row is no trajectory
					keep = 0
				}
				rows, dropped, first = rows[:keep], dropped+len(rows)-keep, cmp.Or(first, row)
			}
		}
		rows = append(rows, row)
	}
	if len(rows) > 1 {
		runs = append(runs, rows)
	} else if dropped, first = dropped+1, cmp.Or(first, rows[0]); runs == nil {
		return nil, f.Fault(first, "the time does not advance; give --time-column or --frame-time")
	}
	if dropped > 0 {
		f.remark(first, "the time goes back, as after a restart. The later rows are used, and the earlier are left out: %d in all", dropped)
	}
	return runs, nil
}

// repeats reports whether the rows from one on are copies of some earlier ones.
func (f *file) repeats(earlier []int, from int) bool {
	for i, row := range earlier[:min(len(earlier), len(f.Lines)-from)] {
		if !f.sameFrame(row, from+i) {
			return false
		}
	}
	return true
}

// even finds the step of some rows, whose times never fall. They may be divided where a restart has lost rows.
func (f *file) even(rows []int) (pieces []piece, err error) {
	const tolerance = 0.1 // for times that were printed with few digits
	if step := roundedStep(pick(f.times(), rows, 1)); step > 0 {
		f.remark(rows[0], "from here on the times are rounded. They fit an even step of %.6g; if that is wrong, give --frame-time", step)
		return []piece{{rows, step}}, nil
	}
	if rows, err = f.withoutRepeats(rows); err != nil {
		return nil, err
	}
	times, begin := pick(f.times(), rows, 1), 0
	steps := differences(times)
	usual := slices.Sorted(slices.Values(steps))[len(steps)/2]
	end := func(last int) {
		if last > begin {
			pieces = append(pieces, piece{rows[begin : last+1], (times[last] - times[begin]) / float64(last-begin)})
		}
		begin = last + 1
	}
	for i, step := range steps {
		if math.Abs(step/usual-1) <= tolerance {
			continue
		}
		from := fmt.Sprintf("the time goes from %g to %g", times[i], times[i+1])
		switch frames := math.Round(step / usual); {
		case f.followsHeader(rows[i+1]):
			end(i)
		case i > 0 && f.followsHeader(rows[i]):
			return nil, f.Fault(rows[i], "from here on the time step is %.6g, where it is mostly %.6g; split the file here", step, usual)
		case frames > 1 && math.Abs(step/usual-frames) <= tolerance:
			return nil, f.Fault(rows[i+1], "%s, a gap of %g missing frames; split the file there", from, frames-1)
		default:
			return nil, f.Fault(rows[i+1], "the time steps are uneven: %s, where the usual step is %.6g; if they are only rounded, give --frame-time", from, usual)
		}
	}
	end(len(steps))
	return pieces, nil
}

// withoutRepeats keeps the last of the rows that have one time, if they are copies or few.
func (f *file) withoutRepeats(rows []int) (kept []int, err error) {
	times, first, differing := f.times(), 0, 0
	for i, row := range rows {
		if i+1 == len(rows) || times[rows[i+1]] != times[row] {
			kept = append(kept, row)
		} else if first = cmp.Or(first, rows[i+1]); !f.sameFrame(row, rows[i+1]) {
			differing++
		}
	}
	if len(kept) < 2 || differing > 1+len(rows)/20 {
		return nil, f.Fault(first, "the time stays at %g, and many more are repeated; if they are only rounded, give --frame-time", times[first])
	}
	if first > 0 {
		f.remark(first, "the time is repeated. The later rows are used, and the earlier are left out: %d in all", len(rows)-len(kept))
	}
	return kept, nil
}

func differences(times []float64) []float64 {
	steps := make([]float64, len(times)-1)
	for i := range steps {
		steps[i] = times[i+1] - times[i]
	}
	return steps
}

// roundedStep returns the step of times that are often uneven, but lie on a straight line within their last digit. Otherwise it is 0.
func roundedStep(times []float64) float64 {
	const fewest, late = 20, 100
	n := len(times)
	if n < fewest || times[0] == times[n-1] || !(isOftenUneven(times) || isOftenUneven(times[max(0, n-late):])) {
		return 0
	}
	frames := make([]float64, n)
	for i := range frames {
		frames[i] = float64(i)
	}
	start, step := stat.LinearRegression(frames, times, nil, false)
	digit := max(lastDigit(times[max(0, n-late):]), math.Abs(times[n-1])*0x1p-23) // the latter for single precision
	var below, above float64
	for i, time := range times {
		off := time - start - step*float64(i)
		below, above = min(below, off), max(above, off)
	}
	if above-below > 1.3*digit || 5*digit > times[n-1]-times[0] {
		return 0
	}
	for digits := range 15 { // the roundest step that fits
		if round, _ := strconv.ParseFloat(strconv.FormatFloat(step, 'e', digits, 64), 64); math.Abs(round-step)*float64(n) <= digit/2 {
			return round
		}
	}
	return step
}

func isOftenUneven(times []float64) bool {
	steps := differences(times)
	usual := slices.Sorted(slices.Values(steps))[len(steps)/2]
	uneven := slices.DeleteFunc(steps, func(step float64) bool { return math.Abs(step-usual) <= 0.1*usual })
	return len(uneven) > 2 && 20*len(uneven) >= len(times)
}

// lastDigit returns the largest power of ten of which all times are multiples.
func lastDigit(times []float64) float64 {
	for power := 9; power > -15; power-- {
		digit := math.Pow10(power)
		if math.Abs(times[len(times)-1]) >= digit && !slices.ContainsFunc(times, func(t float64) bool { return math.Abs(math.Remainder(t, digit)) > 1e-6*digit }) {
			return digit
		}
	}
	return 0
}
