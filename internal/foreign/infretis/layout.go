package infretis

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/textfile"
	"github.com/rarepath/rarepath/results"
)

// Each line of a data file is a path: its number, frames and maximum, for a partial
// path its minimum and type, then its fraction in each ensemble, then its weight in each.
const (
	numberColumn = iota
	framesColumn
	highestColumn
	lowestColumn
	typeColumn
)

const none = "----"

// A layout is what the beginning of a data file tells.
type layout struct {
	headed     bool      // whether it has the header of infretis, which inftools leaves out
	dashes     bool      // whether a path has "----" for some ensemble
	columns    int       // of the first path
	partial    bool      // whether that has a type
	interfaces []float64 // from the line "#intf:" of inftools
}

func readLayout(path string) (l layout) {
	file, err := textfile.Open(path)
	if err != nil {
		return l
	}
	defer file.Close()
	for lines := textfile.NewLines(file); lines.Number < 100 && l.columns == 0 && lines.Next(); {
		text, fields := string(lines.Text), textfile.Cells(nil, lines.Text)
		l.headed = l.headed || isHeader(lines.Text)
		if list, found := strings.CutPrefix(strings.Trim(text, "\",;\t "), "#intf:"); found {
			l.interfaces = numberList(list)
		}
		if len(fields) <= typeColumn {
			continue
		}
		if _, err := strconv.ParseFloat(string(fields[numberColumn]), 64); err == nil {
			l.columns, l.partial = len(fields), bytes.ContainsAny(fields[typeColumn], "LMR")
			l.dashes = slices.ContainsFunc(fields, func(field []byte) bool { return string(field) == none })
		}
	}
	return l
}

func isHeader(line []byte) bool { return bytes.Contains(line, []byte("max OP")) }

// numberList returns nil unless the text is interfaces.
func numberList(text string) (levels []float64) {
	for word := range strings.SplitSeq(text, ",") {
		level, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil {
			return nil
		}
		levels = append(levels, level)
	}
	if checkInterfaces(levels) != nil {
		return nil
	}
	return levels
}

// IsData reports whether a file begins as a data file does.
func IsData(path string) bool {
	l := readLayout(path)
	return l.headed || l.dashes || l.interfaces != nil
}

// leading returns the number of columns before the fractions.
func (l layout) leading() int {
	if l.partial {
		return typeColumn + 1
	}
	return highestColumn + 1
}

func (l layout) fits(s *setup) bool {
	return l.columns == l.leading()+2*len(s.interfaces) && (l.interfaces == nil || slices.Equal(l.interfaces, s.interfaces))
}

// used describes the columns of a file with so many ensembles.
func (l layout) used(ensembles int) []results.Column {
	columns := []results.Column{{Role: "length", Number: framesColumn + 1, Unit: "frames"}, {Role: "maximum", Number: highestColumn + 1}}
	if l.partial {
		columns = append(columns, results.Column{Role: "type", Number: typeColumn + 1})
	}
	return append(columns, results.Column{Role: "first fraction", Number: l.leading() + 1}, results.Column{Role: "first weight", Number: l.leading() + ensembles + 1})
}
