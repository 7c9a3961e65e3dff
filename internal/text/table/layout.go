package table

import (
	"regexp"
	"slices"
	"strings"
)

// A layout is where the rows begin among the opening lines of a file, and how they are written.
type layout struct {
	dialect
	first int
	// width is the number of cells in a row, of which those beyond the first needed may be left out.
	width, needed int
	// text tells of each cell whether it is text in a usual row.
	text []bool
}

// findLayout goes by a line in the middle of those that hold numbers, since a title
// may hold some too. It reports whether there are at least so many such lines.
func findLayout(opening []line, atLeast int) (l layout, found bool) {
	var numeric, pure []int
	top := 0
	if len(opening) > 1 && isNumbering(opening[0].text, opening[1].text) {
		top = 1
	}
	for i := top; i < len(opening); i++ {
		candidate := opening[i]
		d := detect(candidate.content())
		if cells := d.split(candidate.content(), nil, 0); !candidate.isComment() && slices.ContainsFunc(cells, isNumber) {
			if numeric = append(numeric, i); !slices.ContainsFunc(cells, isText) {
				pure = append(pure, i)
			}
		}
	}
	if len(numeric) < atLeast {
		return l, false
	}
	usual := numeric[len(numeric)/2]
	if pure != nil && (4*len(pure) >= len(numeric) || pure[0] > usual && pure[len(pure)-1] == numeric[len(numeric)-1] && len(pure) > 1) {
		usual = pure[0]
	}
	l.dialect, l.first = detect(opening[usual].content()), usual
	if l.separator == 0 && needsTabs(opening, numeric, opening[usual].content()) {
		l.separator = '\t'
	}
	l.measure(opening[usual].content())
	for i := usual - 1; i >= top; i-- {
		if opening[i].isComment() {
			continue
		}
		if cells := l.split(opening[i].content(), nil, 0); l.isRow(cells) || (i > 0 && l.isSpoiltRow(cells, opening[i-1])) {
			l.first = i
		} else if !slices.ContainsFunc(numeric, func(k int) bool { return k < i && l.fits(opening[k].content()) }) {
			break
		}
	}
	l.measure(opening[l.first].content())
	if cells := l.cells(opening[usual].content(), nil); len(cells) == l.width {
		l.measure(opening[usual].content())
	}
	return l, true
}

// needsTabs reports whether only tabs give some rows equal numbers of cells, as when cells are empty or hold spaces.
func needsTabs(opening []line, rows []int, usual string) bool {
	tabs, differ := strings.Count(usual, "\t"), false
	for k, i := range rows {
		text := opening[i].content()
		if tabs == 0 || strings.Count(text, "\t") != tabs {
			if k < len(rows)-1 && !slices.ContainsFunc(strings.Fields(text), isText) {
				return false
			}
			continue // a title, or a last line that is cut off
		}
		for cell := range strings.SplitSeq(text, "\t") {
			words := strings.Fields(cell)
			if len(words) > 1 && !slices.ContainsFunc(words, isText) {
				return false
			}
		}
		cells := slices.DeleteFunc(strings.Split(text, "\t"), func(cell string) bool { return strings.TrimSpace(cell) == "" })
		words := strings.Fields(text)
		differ = differ || (slices.ContainsFunc(cells, isNumber) && (len(words) != len(cells) || len(words) != len(strings.Fields(usual))))
	}
	return differ
}

// measure takes the shape of the rows from one of them.
func (l *layout) measure(row string) {
	cells := l.cells(row, nil)
	l.width, l.needed, l.text = len(cells), 0, nil
	for i, cell := range cells {
		if l.text = append(l.text, isText(cell)); cell != "" && !l.text[i] {
			l.needed = i + 1
		}
	}
}

// isRow tells a row, even a faulty one, from a title, a header or a line of totals.
func (l *layout) isRow(cells []string) bool {
	if len(cells) == 0 {
		return false
	}
	if !slices.ContainsFunc(cells, isText) {
		return true
	}
	if !l.text[0] && isWord(cells[0]) {
		return false
	}
	for i, cell := range cells[:min(len(cells), l.width)] {
		if !l.text[i] && isNumber(cell) {
			return len(cells) >= l.needed && (len(cells) <= l.width || l.text[l.width-1])
		}
	}
	return false
}

// isSpoiltRow is true of a row with a word in its first cell that cannot be the header, since that stands above it.
func (l *layout) isSpoiltRow(cells []string, above line) bool {
	names := splitNames(above, l.dialect, l.width)
	return len(cells) == l.width && slices.ContainsFunc(cells, isNumber) && !above.isComment() &&
		names != nil && !slices.ContainsFunc(l.cells(above.text, nil), isNumber)
}

// fits reports whether a line has numbers just where a usual row has.
func (l *layout) fits(text string) bool {
	cells := l.cells(text, nil)
	return l.isRow(cells) && len(cells) == l.width && slices.EqualFunc(cells, l.text, func(cell string, text bool) bool { return isText(cell) == text })
}

var numbering = regexp.MustCompile(`^[,;\t]0([,;\t]1([,;\t]2([,;\t]\d+)*)?)?$`)

// isNumbering is true of the header ",0,1" of a data frame whose columns have no names.
func isNumbering(first, second string) bool {
	return numbering.MatchString(first) && second[0] != first[0]
}
