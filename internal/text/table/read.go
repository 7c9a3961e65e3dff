package table

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/text/textfile"
)

// ReadFile is Read for a file, which may also be a NumPy array. Its errors leave naming the file to the caller.
func ReadFile(path string) (*Table, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	switch head, _ := file.Peek(len(numpyMagic)); {
	case string(head) == numpyMagic:
		return readNumPy(file.Reader, maxNumbers, true)
	case strings.HasPrefix(string(head), "PK\x03\x04"):
		return nil, errors.New("is a zip archive, as .xlsx and .npz files are; save the table as CSV or .npy")
	}
	return Read(file)
}

// Read reads a table. A fault in the text is an [*Error].
func Read(text io.Reader) (*Table, error) {
	r := reader{Table: Table{Plumed: map[string]string{}}}
	err := eachLine(text, r.add)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err, r.Remarks = nil, append(r.Remarks, "the packed file is cut short, so only its first part is used.")
	}
	if err == nil && r.width == 0 {
		err = r.settle(1)
	}
	switch {
	case err != nil:
		return nil, err
	case r.Lines == nil:
		return nil, &Error{0, "has no rows of numbers"}
	}
	r.finish()
	return &r.Table, nil
}

type reader struct {
	Table
	layout
	// waiting holds the opening lines until the layout is known, and then those since the last row.
	waiting []line
	top     header
	slots   []int  // the column of each cell
	absent  []int  // the columns that the latest header lacks
	sets    []int  // the rows that follow an &
	short   *Error // of a row that is cut off, unless another follows
	// decimals is the number in the last cell of every row so far, or −1 if they differ.
	decimals int
	row      []string
}

func (r *reader) add(l line) error {
	if r.width > 0 {
		return r.take(l)
	}
	const enough = 64
	if r.waiting = append(r.waiting, l); len(r.waiting) >= 2*enough && len(r.waiting)&(len(r.waiting)-1) == 0 { // at each doubling
		return r.settle(enough)
	}
	return nil
}

// settle reads the opening lines, if so many of them hold numbers.
func (r *reader) settle(atLeast int) error {
	found, ok := findLayout(r.waiting, atLeast)
	if !ok {
		return nil
	}
	above, rows := r.waiting[:found.first], r.waiting[found.first:]
	r.layout, r.waiting = found, nil
	r.begin(above)
	for _, l := range rows {
		if err := r.take(l); err != nil {
			return err
		}
	}
	return nil
}

// begin makes the columns.
func (r *reader) begin(above []line) {
	r.top = readHeader(above, r.dialect, r.width)
	if r.top.names != nil && len(r.top.names) != r.width {
		r.remark(r.top.line, "names %d columns, but the rows have %d, so the names are not used", len(r.top.names), r.width)
		r.top.names = nil
	}
	r.Names, r.Title, r.Plumed = slices.Clone(r.top.names), r.top.title, r.top.plumed
	for i, u := range r.top.units {
		r.Columns, r.about, r.slots = append(r.Columns, nil), append(r.about, about{unit: u}), append(r.slots, i)
	}
	for _, l := range above {
		r.Preamble = append(r.Preamble, l.text)
		isLabel := l.number == r.top.line || legend.MatchString(l.text) || graceText.MatchString(l.text)
		if l.guessed && isLabel && textfile.MayBeGarbled(l.text) {
			r.remark(l.number, "%s", textfile.Garbled(l.text))
		}
		if cells := r.split(l.content(), nil, 0); l.number == r.top.line && !l.isComment() && slices.ContainsFunc(cells, isNumber) && isText(cells[0]) {
			r.remark(l.number, "holds numbers, but is taken for the header")
		}
	}
}

func (r *reader) remark(line int, format string, args ...any) {
	const most = 5
	if len(r.Remarks) < most {
		r.Remarks = append(r.Remarks, fmt.Sprintf("line %d: ", line)+fmt.Sprintf(format, args...)+".")
	}
}

func (r *reader) take(l line) error {
	if l.isComment() {
		r.waiting = append(r.waiting, l)
		return nil
	}
	if at := strings.Index(l.text, "#! FIELDS"); at > 0 { // a restart has appended to half a line
		r.short = &Error{l.number, "is cut off"}
		r.waiting = append(r.waiting, line{number: l.number, text: l.text[at:]})
		return nil
	}
	text := l.content()
	if r.row = r.split(text, r.row[:0], r.width); r.separator == 0 && len(r.row) < r.width && strings.Count(text, "\t") == r.width-1 {
		r.row = (&dialect{separator: '\t'}).cells(text, r.row[:0])
	}
	if len(r.row) == 0 || (!isNumber(r.row[0]) && !r.isRow(r.row)) {
		r.waiting = append(r.waiting, l)
		return nil
	}
	if err := r.resume(); err != nil {
		return err
	}
	switch cells := len(r.row); {
	case cells < r.needed:
		r.short = r.wrongWidth(l)
		return nil
	case cells > r.width && !r.text[r.width-1]:
		return r.wrongWidth(l)
	case !l.ended && r.endsInMidNumber():
		r.short = &Error{l.number, "is cut off"}
		return nil
	case (len(r.Lines)+1)*len(r.Columns) > maxNumbers:
		return &Error{l.number, fmt.Sprintf("the table has more than the limit of %d numbers", maxNumbers)}
	}
	return r.store(l)
}

func (r *reader) wrongWidth(l line) *Error {
	since := 0
	if r.Starts != nil {
		since = r.Starts[len(r.Starts)-1]
	}
	if since >= len(r.Lines) {
		return &Error{l.number, fmt.Sprintf("has %d cells, but the table has %d columns", len(r.row), r.width)}
	}
	return &Error{l.number, fmt.Sprintf("has %d numbers, but line %d has %d", len(r.row), r.Lines[since], r.width)}
}

func decimalsOf(cell string) int {
	if point := strings.LastIndexAny(cell, ".,"); point >= 0 {
		return len(cell) - point
	}
	return 0
}

// endsInMidNumber goes by the format, if a program has written all rows alike.
func (r *reader) endsInMidNumber() bool {
	const enough = 10
	last := r.row[len(r.row)-1]
	value, ok := parse(last)
	if r.text[r.width-1] || r.needed < r.width {
		return false
	}
	return (!ok && strings.Trim(last, "0123456789+-.eE") == "") ||
		(len(r.Lines) >= enough && (last == "" || (isFinite(value) && decimalsOf(last) < r.decimals)))
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func (r *reader) store(l line) error {
	for i, column := range r.slots {
		value, ok := math.NaN(), true
		if i < len(r.row) {
			value, ok = parse(r.row[i])
		}
		if !ok && r.about[column].flaw == nil {
			r.spoil(column, &Error{l.number, notNumber(r.row[i])})
		} else if !math.IsNaN(value) {
			if err := r.note(r.row[i]); err != nil {
				return &Error{l.number, err.Error()}
			}
		}
		r.Columns[column] = append(r.Columns[column], value)
	}
	for _, column := range r.absent {
		r.Columns[column] = append(r.Columns[column], math.NaN())
	}
	if decimals := decimalsOf(r.row[len(r.row)-1]); r.Lines == nil {
		r.decimals = decimals
	} else if decimals != r.decimals {
		r.decimals = -1
	}
	r.Lines = append(r.Lines, l.number)
	return nil
}

// spoil notes a flaw in the next row of a column, unless it has an earlier one.
func (r *reader) spoil(column int, flaw error) {
	if a := &r.about[column]; a.flaw == nil {
		a.flaw, a.flawRow = flaw, len(r.Lines)
	}
}

// resume deals with what has come since the last row.
func (r *reader) resume() error {
	if len(r.waiting) == 0 && r.short == nil {
		return nil
	}
	between := r.waiting
	r.waiting = r.waiting[:0]
	h := readHeader(between, r.dialect, len(r.row))
	renewed := r.isHeader(h)
	newSet := slices.ContainsFunc(between, func(l line) bool { return l.text[0] == '&' })
	if r.short != nil && !renewed && !newSet {
		return r.short
	}
	r.dropShort()
	for _, l := range between {
		if !l.isComment() && !renewed && !slices.Contains(r.Preamble, l.text) {
			cells := append(r.cells(l.content(), nil), "")
			return &Error{l.number, notNumber(cells[max(0, slices.IndexFunc(cells, isText))])}
		}
	}
	if newSet {
		r.sets = append(r.sets, len(r.Lines))
	}
	if renewed || newSet {
		r.Starts = append(r.Starts, len(r.Lines))
	}
	for key, value := range h.plumed {
		if earlier, ok := r.Plumed[key]; ok && earlier != value {
			r.remark(h.line, "this header sets %s to %s, where an earlier one has %s; the later is used", key, value, earlier)
		}
	}
	if maps.Copy(r.Plumed, h.plumed); renewed {
		return r.follow(h)
	}
	return nil
}

func (r *reader) dropShort() {
	if r.short != nil {
		r.remark(r.short.Line, "is cut off, and is left out")
		r.short = nil
	}
}

func (r *reader) finish() {
	if i := slices.IndexFunc(r.waiting, func(l line) bool { return !l.isComment() && !slices.Contains(r.Preamble, l.text) }); i >= 0 {
		r.remark(r.waiting[i].number, "%.40q is no row of numbers, so the table ends above it", r.waiting[i].text)
	}
	r.dropShort()
	r.alignSets()
	isVoid := func(column int) bool { return r.Name(column) == "" && r.about[column].flaw == nil && r.isText(column) }
	for len(r.Columns) > 1 && isVoid(len(r.Columns)-1) {
		r.remove(len(r.Columns) - 1)
	}
	for len(r.Columns) > 1 && isVoid(0) {
		r.remove(0)
	}
	// A nameless first column is the index of a data frame: its row numbers, or else times or positions.
	if len(r.Columns) > 1 && r.top.names != nil && r.Names[0] == "" && r.top.source != graceLabels {
		if isWhole(r.Columns[0]) || r.isText(0) {
			r.remove(0)
		} else {
			r.unnamed = 1
		}
	}
	if r.Name(0) == unnamedIndex && !isWhole(r.Columns[0]) {
		r.Names[0] = ""
	}
}
