package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/text/unit"
)

// A Clock says how a column tells the time. The better kinds come first.
type Clock int

// The kinds of clock.
const (
	NamedTime Clock = iota // "time" or "t", with or without a unit
	NearTime               // as "sim_time", or anything in ps
	Counter                // steps or frames
	Rising                 // a first column, whatever its name
	NoClock
)

var (
	nearTime  = regexp.MustCompile(`(^|[^a-z]|sim|md)(times?|zeit|temps|tiempo|tempo)($|[^a-z])|^ts?($|[^a-z0-9])`)
	wallClock = regexp.MustCompile(`elapsed|remaining|wall|cpu|real`)
	counter   = regexp.MustCompile(`^#?((time|md|n|i)[ _]?)?(step|frame|iteration|iter|cycle|snapshot)s?($|[^a-z0-9])`)
)

// Clock says how a column tells the time.
func (t *Table) Clock(column int) Clock {
	name, values := strings.ToLower(strings.TrimPrefix(t.BareName(column), "#")), t.Columns[column]
	kind := t.Unit(column).Kind
	switch {
	case t.isText(column) || (kind != "" && kind != unit.Time):
		return NoClock
	case (name == "time" || name == "t") && advances(values), (name == "time" || t.BareName(column) == "t") && (column == 0 || !advances(t.Columns[0])):
		return NamedTime
	case counter.MatchString(name) && kind == "" && advances(values):
		return Counter
	case (nearTime.MatchString(name) || kind == unit.Time) && !wallClock.MatchString(name) && advances(values):
		return NearTime
	case len(t.Columns) > 1 && column < 2 && advances(values) && (column == 0 || t.isIndex(0) || t.isText(0)):
		return Rising
	}
	return NoClock
}

// TimeColumns lists the columns with the best kind of clock: time beats step, and
// an exact name beats a near one. Row numbers are the last resort.
func (t *Table) TimeColumns() (columns []int) {
	best := NoClock - 1
	for column := range t.Columns {
		switch clock := t.Clock(column); {
		case clock < best:
			best, columns = clock, []int{column}
		case clock == best:
			columns = append(columns, column)
		}
	}
	if len(columns) > 1 && len(t.Columns) > 2 {
		columns = slices.DeleteFunc(columns, func(column int) bool { return column == 0 && t.isIndex(0) })
	}
	return columns
}

// TimeColumn returns the first of [Table.TimeColumns], or −1.
func (t *Table) TimeColumn() int { return append(t.TimeColumns(), -1)[0] }

// advances is true of values that nearly always rise, or that are rounded to repeats and nearly never fall.
func advances(values []float64) bool {
	rises, falls := 0, 0
	for i := 1; i < len(values); i++ {
		if values[i] > values[i-1] {
			rises++
		} else if values[i] < values[i-1] {
			falls++
		}
	}
	return 4*rises >= 3*(len(values)-1) || rises >= 20*falls+5
}
