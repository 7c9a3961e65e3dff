// Package table reads columns of numbers as people and programs save them:
// plain, CSV, GROMACS xvg, PLUMED and NumPy.
package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/spelling"
	"github.com/rarepath/rarepath/internal/text/unit"
)

// maxNumbers is far above real use.
const maxNumbers = 200_000_000

// A Table is columns of equal length. A cell without a number is NaN, so [Table.Check] the columns that you use.
type Table struct {
	Names   []string // one per column, as the file gives them, or nil if it gives none
	Columns [][]float64
	Lines   []int // the line of each row; in a NumPy file, its number
	// Starts are the rows that follow a later header, or begin a later data set.
	Starts []int
	// Plumed holds the names and values of the "#! SET" lines.
	Plumed map[string]string
	// Title is that of an xvg file, and Preamble all the lines above the first row.
	Title    string
	Preamble []string
	// Remarks are sentences on what was mended or left out, to follow the file's name in a warning.
	Remarks []string

	about    []about // by column
	unnamed  int     // 1 if the first column is a data frame's index, which has no number
	isBinary bool
}

// about is what is known of a column beside its name and numbers.
type about struct {
	unit unit.Unit
	// flaw says why the first cell that is neither a number nor empty, in flawRow, is NaN.
	flaw    error
	flawRow int
}

// An Error is a fault in one line, or with Line 0 in the whole file.
type Error struct {
	Line    int
	Problem string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Problem
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Problem)
}

// Place names a row, as in "line 7".
func (t *Table) Place(row int) string {
	if t.isBinary {
		return fmt.Sprintf("row %d", t.Lines[row])
	}
	return fmt.Sprintf("line %d", t.Lines[row])
}

// Fault returns an [*Error] for a row.
func (t *Table) Fault(row int, format string, args ...any) error {
	if t.isBinary {
		return &Error{0, t.Place(row) + ": " + fmt.Sprintf(format, args...)}
	}
	return &Error{t.Lines[row], fmt.Sprintf(format, args...)}
}

// Check refuses the first row in which one of the columns has text, or which a later header leaves without one of them.
func (t *Table) Check(columns ...int) (err error) {
	first := math.MaxInt
	for _, column := range columns {
		if a := t.about[column]; a.flaw != nil && a.flawRow < first {
			err, first = a.flaw, a.flawRow
		}
	}
	return err
}

// Name returns the name of a column with its unit, or nothing.
func (t *Table) Name(column int) string {
	if t.Names == nil {
		return ""
	}
	return t.Names[column]
}

// BareName is Name without the unit.
func (t *Table) BareName(column int) string {
	name, _ := unit.Split(t.Name(column))
	return name
}

// Unit returns the unit that a column's name, a row of units or the label of an axis gives.
func (t *Table) Unit(column int) unit.Unit { return t.about[column].unit }

// Number returns the number by which [Table.Column] finds a column.
func (t *Table) Number(column int) int { return column + 1 - t.unnamed }

// Describe names some columns, as in `2 "d", 3 "e"`.
func (t *Table) Describe(columns ...int) string {
	const most = 8
	var parts []string
	for _, column := range columns[:min(most, len(columns))] {
		parts = append(parts, strings.TrimSuffix(fmt.Sprintf(`%d "%.60s"`, t.Number(column), t.Name(column)), ` ""`))
	}
	if len(columns) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(columns)-most))
	}
	return strings.Join(parts, ", ")
}

// Column finds a column by its name or by its number, counted from 1. An exact name
// beats one in another case, and that beats one without its unit.
func (t *Table) Column(nameOrNumber string) (int, error) {
	for _, matches := range []func(column int) bool{
		func(c int) bool { return t.Name(c) == nameOrNumber },
		func(c int) bool { return strings.EqualFold(t.Name(c), nameOrNumber) },
		func(c int) bool { return t.BareName(c) == nameOrNumber },
		func(c int) bool { return strings.EqualFold(t.BareName(c), nameOrNumber) },
	} {
		found := t.Where(matches)
		if nameOrNumber == "" || found == nil {
			continue
		}
		if slices.ContainsFunc(found[1:], func(c int) bool { return !slices.Equal(t.Columns[c], t.Columns[found[0]]) }) {
			return 0, fmt.Errorf("%q may be any of the columns %s; give its number", nameOrNumber, t.Describe(found...))
		}
		return found[0], nil
	}
	number, err := strconv.Atoi(nameOrNumber)
	switch last := t.Number(len(t.Columns) - 1); {
	case err == nil && t.Number(0) <= number && number <= last:
		return number - t.Number(0), nil
	case err == nil || t.Names == nil:
		return 0, fmt.Errorf("there is no column %q; give a number from 1 to %d", nameOrNumber, last)
	}
	return 0, fmt.Errorf("there is no column %q (%s)", nameOrNumber, spelling.Hint(nameOrNumber, t.Names))
}

// Where lists the columns that meet a condition.
func (t *Table) Where(meets func(column int) bool) (columns []int) {
	for column := range t.Columns {
		if meets(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// Data lists the columns from which a default may be taken: all but text, empty ones and row numbers.
func (t *Table) Data() []int {
	return t.Where(func(column int) bool { return !t.isIndex(column) && !t.isText(column) })
}

func (t *Table) isText(column int) bool {
	return !slices.ContainsFunc(t.Columns[column], func(x float64) bool { return !math.IsNaN(x) })
}

var indexName = regexp.MustCompile(`(?i)^(unnamed: ?\d+(\.\d+)?|index|idx|level_0|row(_?(nr|id|number))?|id|n[or]\.?|#|bin|i)$`)

func (t *Table) isIndex(column int) bool {
	return len(t.Columns) > 1 && indexName.MatchString(t.Name(column)) && isWhole(t.Columns[column]) && advances(t.Columns[column])
}

func isWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
}

// remove drops a column.
func (t *Table) remove(column int) {
	t.Columns, t.about = slices.Delete(t.Columns, column, column+1), slices.Delete(t.about, column, column+1)
	if t.Names != nil {
		t.Names = slices.Delete(t.Names, column, column+1)
	}
}

// label names a column in a message.
func (t *Table) label(column int) string {
	return cmp.Or(t.Name(column), strconv.Itoa(t.Number(column)))
}
