package pullfiles

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/results"
)

// A trace is some columns of a file against the time in ps, which increases.
type trace struct {
	path    string
	time    []float64
	columns [][]float64
	names   []string // of the columns, without units
	step    float64
	// firstPlace and lastPlace name those rows, as in "line 7".
	firstPlace, lastPlace string

	input results.Input
	// remarks say what was mended, and doubts which choices were open, in words that may hold for other files too.
	remarks, doubts []string
}

func (t *trace) end() float64 { return t.time[len(t.time)-1] }

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// readTrace takes the columns that choose uses. An error is a [*configs.Error].
func (o *Options) readTrace(path string, choose func(*reading) error, first *trace) (t *trace, err error) {
	r := &reading{trace: &trace{path: path, input: results.Input{Files: []string{path}}}, options: o, first: first}
	if r.Table, err = table.ReadFile(path); err == nil {
		r.remarks, err = r.Remarks, choose(r)
	}
	if err == nil {
		err = r.take()
	}
	if err != nil {
		return nil, &configs.Error{Where: path, Err: err}
	}
	return r.trace, nil
}

func (r *reading) take() error {
	if err := r.Check(r.used...); err != nil {
		return err
	}
	rows, err := r.liveRows(r.Columns[r.used[0]])
	if err != nil {
		return err
	}
	taken := make([][]float64, len(r.used))
	for _, row := range rows {
		for i, column := range r.used {
			value := r.scales[i] * r.Columns[column][row]
			if taken[i] = append(taken[i], value); !isFinite(value) {
				return r.Fault(row, "a value is missing or not finite")
			}
		}
	}
	r.time, r.columns, r.firstPlace, r.lastPlace = taken[0], taken[1:], r.Place(rows[0]), r.Place(rows[len(rows)-1])
	for _, column := range r.used[1:] {
		r.names = append(r.names, r.BareName(column))
	}
	return r.findGaps(rows)
}

// liveRows lets a row replace all earlier ones from its time on, as after a restart.
func (r *reading) liveRows(times []float64) (rows []int, err error) {
	dropped, first := 0, 0
	for row, time := range times {
		if !isFinite(time) {
			return nil, r.Fault(row, "the time is missing or not finite")
		}
		for ; len(rows) > 0 && times[rows[len(rows)-1]] >= time; dropped++ {
			if rows = rows[:len(rows)-1]; dropped == 0 {
				first = row
			}
		}
		if rows = append(rows, row); len(rows) == 1 && row > 1 {
			if r.TimeColumn() < 0 {
				return nil, errors.New("has no column of rising times, by which to match its rows with those of other files")
			}
			return nil, r.Fault(row, "the time starts over; give each pull a file of its own")
		}
	}
	if dropped > 0 {
		r.remarks = append(r.remarks, fmt.Sprintf("%s: the time does not advance. Of the %d repeated rows, the later ones are used.", r.Place(first), dropped))
	}
	return rows, nil
}

func (r *reading) findGaps(rows []int) error {
	const mostMissing = 0.01
	t := r.trace
	if len(t.time) < 3 {
		return errors.New("has fewer than three rows")
	}
	steps := make([]float64, len(t.time)-1)
	for i := range steps {
		steps[i] = t.time[i+1] - t.time[i]
	}
	t.step = slices.Sorted(slices.Values(steps))[(len(steps)-1)/2]
	t.input.FrameTime = results.Quantity{Value: t.step, Unit: picosecond.Name, From: "the time column"}
	missing, first := 0.0, 0
	for i, step := range slices.Backward(steps) {
		if skipped := math.Round(step/t.step) - 1; skipped > 0 {
			missing, first = missing+skipped, i
		}
	}
	gap := fmt.Sprintf("%s: the time jumps from %.10g to %.10g ps, and %g rows are missing in all", r.Place(rows[first+1]), t.time[first], t.time[first+1], missing)
	if missing > max(2, mostMissing*float64(len(steps))) {
		return errors.New(gap + "; the work done in so long a gap is unknown")
	} else if missing > 0 {
		t.remarks = append(t.remarks, gap+". Straight lines bridge the gaps.")
	}
	return nil
}

// sample interpolates a list of the trace's at increasing times.
func (t *trace) sample(values, times []float64) []float64 {
	sampled, i := make([]float64, len(times)), 1
	for k, time := range times {
		for i < len(t.time)-1 && t.time[i] < time {
			i++
		}
		share := (time - t.time[i-1]) / (t.time[i] - t.time[i-1])
		sampled[k] = (1-share)*values[i-1] + share*values[i]
	}
	return sampled
}

// work integrates the first column by the trapezoid rule.
func (t *trace) work(velocity float64) []float64 {
	force, sums := t.columns[0], make([]float64, len(t.time))
	for i := 1; i < len(sums); i++ {
		sums[i] = sums[i-1] + velocity*(t.time[i]-t.time[i-1])*(force[i-1]+force[i])/2
	}
	return sums
}

// follows reports whether the first column moves along with the pull, as a position does.
func (t *trace) follows(velocity float64) bool {
	const slack = 0.3 // of the length of the pull
	values := t.columns[0]
	for i, value := range values {
		if math.Abs(value-values[0]-velocity*(t.time[i]-t.time[0])) > slack*math.Abs(velocity)*(t.end()-t.time[0]) {
			return false
		}
	}
	return true
}
