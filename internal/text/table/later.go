package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rarepath/rarepath/internal/text/unit"
)

// isHeader tells a later header from a comment that happens to have a word for each column.
func (r *reader) isHeader(h header) bool {
	shared := 0
	for _, name := range h.names {
		if name != "" && r.columnNamed(name, nil) >= 0 {
			shared++
		}
	}
	switch h.source {
	case aComment:
		return shared >= min(2, len(h.names))
	case aRow:
		return shared > 0
	}
	return h.source != nowhere
}

// columnNamed passes over the columns that are taken. It returns −1 if there is none.
func (r *reader) columnNamed(name string, taken []int) int {
	for column := range r.Names {
		if r.Names[column] == name && !slices.Contains(taken, column) {
			return column
		}
	}
	bare, _ := unit.Split(name)
	return append(r.Where(func(c int) bool { return r.Names != nil && r.BareName(c) == bare && !slices.Contains(taken, c) }), -1)[0]
}

// follow matches the columns below a later header to those above it, by their names.
func (r *reader) follow(h header) error {
	if slices.Equal(h.names, r.top.names) && slices.Equal(h.units, r.top.units) && slices.IsSorted(r.slots) && r.absent == nil {
		return nil
	}
	if r.Names == nil && len(h.names) == r.width {
		return nil
	} else if r.Names == nil {
		return &Error{h.line, fmt.Sprintf("names %d columns, but the rows above have %d", len(h.names), r.width)}
	}
	before := r.slots
	r.slots = nil
	for i, name := range h.names {
		column := r.columnNamed(name, r.slots)
		// Legends often name the run, not the quantity.
		if column < 0 && h.source == graceLabels && len(h.names) == len(before) && !slices.Contains(h.names, r.Names[before[i]]) && !slices.Contains(r.slots, before[i]) {
			if column = before[i]; name != "" && r.Names[column] != "" {
				r.remark(h.line, "column %d is now called %q, and is taken to continue %q", i+1, name, r.Names[column])
			}
		}
		if column < 0 {
			if column = len(r.Columns); (column+1)*len(r.Lines) > maxNumbers {
				return &Error{h.line, fmt.Sprintf("the table has more than the limit of %d numbers", maxNumbers)}
			}
			r.Names, r.Columns = append(r.Names, name), append(r.Columns, slices.Repeat([]float64{math.NaN()}, len(r.Lines)))
			r.about = append(r.about, about{flaw: &Error{h.line, fmt.Sprintf("the column %q begins only here; split the file at this header", name)}})
		}
		if r.slots = append(r.slots, column); i < len(h.units) && h.units[i].Name != "" && r.Unit(column).Name != "" && h.units[i] != r.Unit(column) {
			r.spoil(column, &Error{h.line, fmt.Sprintf("the unit of column %s changes from %s to %s; split the file at this header", r.label(column), r.Unit(column).Name, h.units[i].Name)})
		}
	}
	r.absent = r.Where(func(column int) bool { return !slices.Contains(r.slots, column) })
	for _, column := range r.absent {
		r.spoil(column, &Error{h.line, fmt.Sprintf("this header has no column %q; split the file here", r.Names[column])})
	}
	if !slices.Equal(before, r.slots) {
		r.remark(h.line, "the header changes, so the columns are matched by their names")
	}
	r.width, r.needed, r.text, r.decimals = len(h.names), 0, make([]bool, len(h.names)), -1
	for i := range r.text {
		if r.text[i] = i < len(r.row) && isText(r.row[i]); !r.text[i] {
			r.needed = i + 1
		}
	}
	return nil
}

// alignSets puts the data sets of an xvg file side by side, if each has the first column of the first.
func (r *reader) alignSets() {
	if r.sets == nil || len(r.Columns) < 2 || r.absent != nil {
		return
	}
	x, rows, width, count := r.Columns[0], r.sets[0], len(r.Columns), len(r.sets)+1
	aligned := len(x) == count*rows
	for k, start := range r.sets {
		aligned = aligned && start == (k+1)*rows && slices.Equal(x[start:start+rows], x[:rows])
	}
	// With more legends than columns, they name the sets.
	if !aligned && len(r.top.legends) >= width && rows < len(x) && x[rows] <= x[rows-1] {
		r.remark(r.Lines[rows], "here begin other data sets, with other values in the first column; only the first set is used")
		for column := range r.Columns {
			if r.Columns[column] = r.Columns[column][:rows]; r.about[column].flawRow >= rows {
				r.about[column].flaw = nil
			}
		}
		r.Lines, r.Starts = r.Lines[:rows], slices.DeleteFunc(r.Starts, func(row int) bool { return row >= rows })
	}
	if !aligned {
		return
	}
	if r.Names == nil {
		r.Names = make([]string, width)
	}
	for k, start := range r.sets {
		for column := 1; column < width; column++ {
			name := fmt.Sprintf("set %d", k+2)
			if column > 1 {
				name += fmt.Sprintf(", column %d", column+1)
			} else {
				name = cmp.Or(r.top.legends[k+1], name)
			}
			r.Names, r.Columns, r.about = append(r.Names, name), append(r.Columns, r.Columns[column][start:start+rows]), append(r.about, r.about[column])
		}
	}
	for column := range width {
		r.Columns[column] = r.Columns[column][:rows:rows]
	}
	r.Lines, r.Starts = r.Lines[:rows], slices.DeleteFunc(r.Starts, func(row int) bool { return row >= rows })
}
