package pathstats

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/foreign/frametime"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/results"
)

// Header names the columns.
var Header = []string{"ensemble", "type", "weight", "tau_first", "tau_middle", "tau_last"}

// The places in Header.
const ensembleColumn, typeColumn, weightColumn, firstTime = 0, 1, 2, 3

const frames = "frames"

// A sheet has its header's row, and the columns of Header. One that is missing has the number 0.
type sheet struct {
	*table.Sheet
	header  int
	columns []results.Column
	doubts  []string
}

var (
	withUnit = regexp.MustCompile(`^(.*?)\s*(?:\((.*)\)|\[(.*)\]|/\s*(\S+)|\sin\s+(\S+))$`)
	plain    = strings.NewReplacer(" ", "_", "-", "_", "\u00a0", "_", "τ", "tau")
)

// findColumn prefers the exact name to one that is spelled otherwise, or has a unit.
func findColumn(cells []string, name string) (found results.Column, rivals int) {
	for _, exact := range []bool{true, false} {
		for i, cell := range cells {
			bare, unit := cell, ""
			if match := withUnit.FindStringSubmatch(cell); match != nil {
				bare, unit = match[1], strings.Join(match[2:], "")
			}
			switch {
			case cell != name && (exact || !strings.EqualFold(plain.Replace(bare), name)):
			case found.Number > 0:
				rivals++
			case exact:
				found = results.Column{Role: name, Number: i + 1}
			default:
				found = results.Column{Role: name, Number: i + 1, Name: cell, Unit: unit}
			}
		}
		if found.Number > 0 {
			break
		}
	}
	return found, rivals
}

// open takes for the header the first row with the most of its names, if those are at least half.
func open(path string) (s sheet, ok bool) {
	var err error
	if s.Sheet, err = table.ReadSheet(path); err != nil {
		return s, false
	}
	most := 0
	for i, row := range s.Rows[:min(len(s.Rows), 20)] {
		candidate, names := sheet{Sheet: s.Sheet, header: i}, 0
		for _, name := range Header {
			column, rivals := findColumn(row.Cells, name)
			if candidate.columns, names = append(candidate.columns, column), names+min(column.Number, 1); rivals > 0 {
				candidate.doubts = append(candidate.doubts, fmt.Sprintf("Several columns are named %s, and the first, column %d, is used. Rename the others.", name, column.Number))
			}
		}
		if names > most {
			s, most = candidate, names
		}
	}
	return s, 2*most >= len(Header)
}

// IsTable reports whether a file has the header, or much of it.
func IsTable(path string) bool {
	_, ok := open(path)
	return ok
}

func (s sheet) cell(row table.Row, column int) string {
	if i := s.columns[column].Number - 1; i < len(row.Cells) {
		return row.Cells[i]
	}
	return ""
}

// isUnits is for the row below the header, which then has neither a digit nor a path type.
func (s sheet) isUnits(row table.Row) bool {
	for column := range Header {
		if cell := s.cell(row, column); column != weightColumn && (strings.ContainsAny(cell, "0123456789") || pathType(cell) >= 0) {
			return false
		}
	}
	return true
}

// body checks the header, takes the units of the times, and returns the rows below.
func (s sheet) body() ([]table.Row, error) {
	header, rows := s.Rows[s.header], s.Rows[s.header+1:]
	var missing []string
	for i, column := range s.columns {
		if column.Number == 0 {
			missing = append(missing, Header[i])
		}
	}
	if missing != nil {
		return nil, header.Fault("the header lacks %s; a table of partial-path statistics has the columns %s", strings.Join(missing, " and "), strings.Join(Header, ", "))
	}
	units := header
	if len(rows) > 0 && s.isUnits(rows[0]) {
		units, rows = rows[0], rows[1:]
	}
	for i := range s.columns {
		column := &s.columns[i]
		if i < firstTime {
			column.Unit = ""
			continue
		}
		source := header
		if column.UnitFrom = "the header"; column.Unit == "" && units.Line != header.Line {
			source, column.Unit, column.UnitFrom = units, strings.Trim(s.cell(units, i), "[]() "), "the row of units"
		}
		switch unit := strings.NewReplacer("us", "µs", "μ", "µ").Replace(strings.ToLower(column.Unit)); {
		case slices.Contains([]string{"", "-", "–", "unit", "units"}, unit):
			column.Unit, column.UnitFrom = frames, ""
		case slices.Contains([]string{frames, "frame", "phase points", "phasepoints"}, unit):
			column.Unit = frames
		default:
			if _, known := frametime.Factor(unit, unit); !known {
				return nil, source.Fault("%s is in %.30q, but must be in frames, or in fs, ps, ns, µs or s", Header[i], column.Unit)
			}
			column.Unit = unit
		}
		if first := s.columns[firstTime].Unit; (first == frames) != (column.Unit == frames) {
			return nil, source.Fault("%s is in %s, but %s is in %s; give all times in frames, or all with a unit", Header[firstTime], first, Header[i], column.Unit)
		} else if first != column.Unit {
			column.ConvertedTo = first
		}
	}
	return slices.DeleteFunc(slices.Clone(rows), func(row table.Row) bool {
		return slices.Equal(row.Cells, header.Cells) || slices.Equal(row.Cells, units.Cells)
	}), nil
}
