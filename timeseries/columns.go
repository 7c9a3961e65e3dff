package timeseries

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/numeric/period"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/internal/text/unit"
	"github.com/rarepath/rarepath/results"
)

func (f *file) record(role string, column int, from string) {
	c := results.Column{Role: role, Number: f.Number(column), Name: f.Name(column), From: from, Unit: f.Unit(column).Name}
	if c.Unit != "" {
		c.UnitFrom = "the header"
	}
	f.input.Columns = append(f.input.Columns, c)
}

// chooseTime also looks up the coordinates that were asked for, since those cannot be the time.
func (f *file) chooseTime() (err error) {
	for _, name := range f.Options.Columns {
		column, err := f.Column(name)
		if err != nil {
			return err
		}
		f.coordinates = append(f.coordinates, column)
	}
	candidates, from := f.TimeColumns(), "its name"
	if slices.Equal(candidates, []int{0}) && f.Clock(0) == table.Rising && f.Name(1) == "" && f.isBookkeeping(1) {
		candidates = append(candidates, 1) // steps and times, without names
	}
	if f.time = append(candidates, -1)[0]; f.Options.TimeColumn != "" {
		if f.time, err = f.Column(f.Options.TimeColumn); err != nil {
			return err
		}
		candidates, from = nil, "--time-column"
	}
	if slices.Contains(f.coordinates, f.time) || (len(f.Table.Columns) == 1 && f.coordinates == nil) {
		f.time = -1
	}
	switch {
	case f.FrameTime != 0:
		f.input.FrameTime.From = "--frame-time"
		return nil
	case f.time < 0:
		f.input.FrameTime = results.Quantity{Unit: "frames", From: "assumed"}
		f.warn("No column of times was found, so times are counted in rows. Give --time-column or --frame-time.")
		return nil
	case len(candidates) > 1:
		f.warn("Column %s is taken for the time, of %s. To choose, give --time-column.", f.Describe(f.time), f.Describe(candidates...))
	}
	f.input.FrameTime = results.Quantity{Unit: f.Unit(f.time).Name, From: "the time column"}
	switch clock := f.Clock(f.time); {
	case candidates == nil:
	case clock == table.Counter:
		f.warn("Column %s counts steps or frames, so the times are in those. For real times, give --frame-time.", f.Describe(f.time))
	case clock == table.Rising:
		if from = "it rises"; f.Name(f.time) != "" {
			f.warn("Column %s is taken for the time only because it rises. To be sure, give --time-column or --frame-time.", f.Describe(f.time))
		}
	}
	f.record("time", f.time, from)
	return nil
}

func (f *file) chooseCoordinates() error {
	for _, column := range f.coordinates {
		f.record("coordinate", column, "--column")
	}
	if f.coordinates != nil {
		return nil
	}
	others := slices.DeleteFunc(f.Data(), func(column int) bool { return column == f.time })
	if values := slices.DeleteFunc(slices.Clone(others), f.isBookkeeping); len(values) > 0 {
		others = values
	}
	if len(others) == 0 {
		return cmp.Or(f.Check(f.Where(func(int) bool { return true })...), errors.New("has no column of numbers beside the time"))
	}
	column, from := others[0], "the only other"
	if len(others) > 1 {
		from = "assumed"
		if name := f.earlier("coordinate", 0).Name; name != "" && slices.Contains(f.Names, name) {
			column = slices.Index(f.Names, name)
		}
		f.warn("Column %s is taken for the coordinate, of %s. To choose, give --column.", f.Describe(column), f.Describe(others...))
	} else if len(f.Table.Columns) == 1 {
		from = "the only one"
	}
	f.coordinates = []int{column}
	f.record("coordinate", column, from)
	return nil
}

// isBookkeeping is true of a further column of steps or times.
func (f *file) isBookkeeping(column int) bool {
	return f.Clock(column) <= table.Counter || (f.Name(column) == "" && len(f.Table.Columns) > 2 && ticks(f.Table.Columns[column]))
}

// ticks is true of many values that rise by even steps.
func ticks(values []float64) bool {
	const many = 20
	if len(values) < many {
		return false
	}
	steps := differences(values)
	return slices.Min(steps) > 0 && slices.Max(steps) < 1.2*slices.Min(steps)
}

// earlier returns a column of the first file, or zero.
func (f *file) earlier(role string, index int) results.Column {
	if f.first == nil {
		return results.Column{}
	}
	columns := slices.DeleteFunc(slices.Clone(f.first.Columns), func(c results.Column) bool { return c.Role != role })
	return append(columns, results.Column{}, results.Column{})[min(index, len(columns))]
}

func isMissing(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }

// checkValues refuses the first row that lacks a number.
func (f *file) checkValues() error {
	used := slices.Clone(f.coordinates)
	if f.time >= 0 && f.FrameTime == 0 {
		used = append(used, f.time)
	}
	if err := f.Check(used...); err != nil {
		return err
	}
	for row := range f.Lines {
		for _, column := range used {
			switch {
			case !isMissing(f.Table.Columns[column][row]):
			case column == f.time:
				return f.Fault(row, "the time is missing or not finite")
			default:
				return f.Fault(row, "column %s has no finite value; mend the gap, or split the file there", f.Describe(column))
			}
		}
	}
	return nil
}

func (f *file) findPeriods() error {
	if len(f.Periods) > len(f.coordinates) {
		return fmt.Errorf("%d periods were given, but only %d of its columns are coordinates", len(f.Periods), len(f.coordinates))
	}
	f.periods = make([]configs.Interval, len(f.coordinates))
	for axis, column := range f.coordinates {
		ends, from := append(slices.Clone(f.Periods), make([]configs.Interval, len(f.coordinates))...)[axis], "--period"
		if ends == nil {
			p, err := period.Of(f.Table, column, false)
			if err != nil {
				return fmt.Errorf("%w; give --period", err)
			} else if p == nil {
				continue
			}
			ends, from = configs.Interval{p.Lo, p.Hi}, "the header"
		}
		if len(ends) != 2 || !(ends[0] < ends[1]) {
			return errors.New("a period must go from a lower end to a higher one")
		}
		if f.periods[axis] = slices.Clone(ends); !isMissing(ends[1] - ends[0]) {
			name := "period of " + cmp.Or(f.BareName(column), fmt.Sprintf("column %d", f.Number(column)))
			f.input.Others = append(f.input.Others, results.Quantity{Name: name, Value: ends[1] - ends[0], From: from})
		}
	}
	return nil
}

// scales turn a file's units into those of the first file.
type scales struct {
	time        float64
	coordinates []float64
}

func (f *file) matchUnits() scales {
	s := scales{time: 1}
	for i := range f.input.Columns {
		c := &f.input.Columns[i]
		if c.Role == "time" {
			s.time = f.convert(c, f.earlier("time", 0))
			f.input.FrameTime.Unit = cmp.Or(c.ConvertedTo, c.Unit)
			continue
		}
		axis := len(s.coordinates)
		model := f.earlier("coordinate", axis)
		if s.coordinates = append(s.coordinates, f.convert(c, model)); c.ConvertedTo != "" && f.periods[axis] != nil && len(f.Periods) == 0 {
			f.periods[axis] = configs.Interval{f.periods[axis][0] * s.coordinates[axis], f.periods[axis][1] * s.coordinates[axis]}
		}
		if name, _ := unit.Split(model.Name); c.From != "--column" && name != "" && c.Name != "" && name != f.BareName(f.coordinates[axis]) {
			f.warn("The files call their coordinates by different names, such as %q in the first. If they are not the same quantity, give --column.", model.Name)
		}
	}
	return s
}

// convert returns the factor from the unit of a column to that of its model.
func (f *file) convert(c *results.Column, model results.Column) float64 {
	from, to := unit.Parse(c.Unit), unit.Parse(model.Unit)
	switch {
	case from == to || c.Unit == "" || model.Unit == "":
	case from.Kind == to.Kind && from.Size*to.Size > 0:
		c.ConvertedTo = to.Name
		return from.Size / to.Size
	default:
		f.warn("%s: the %s is in %s, but in %s in the first file. The numbers are used as they are.", f.path, c.Role, c.Unit, model.Unit)
	}
	return 1
}
