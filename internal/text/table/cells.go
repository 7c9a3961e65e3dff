package table

import (
	"fmt"
	"strings"

	"github.com/rarepath/rarepath/internal/text/textfile"
)

// A Sheet is a small table that holds words as well as numbers.
type Sheet struct {
	Rows []Row
	// Remarks are as those of a [Table].
	Remarks []string
	dialect dialect
}

// A Row is the cells of a line that is neither blank nor a comment.
type Row struct {
	Line  int
	Cells []string
}

// ReadSheet reads a sheet. Its errors leave naming the file to the caller.
func ReadSheet(path string) (*Sheet, error) {
	const mostBytes = 64 << 20
	whole, guessed, err := textfile.Decode(path, mostBytes)
	if err != nil {
		return nil, err
	}
	s, texts := new(Sheet), []string(nil)
	err = eachLine(strings.NewReader(whole), func(l line) error {
		if !l.isComment() {
			s.Rows, texts = append(s.Rows, Row{Line: l.number}), append(texts, l.text)
			if guessed && s.Remarks == nil && textfile.MayBeGarbled(l.text) {
				s.Remarks = []string{fmt.Sprintf("line %d: %s.", l.number, textfile.Garbled(l.text))}
			}
		}
		return nil
	})
	if err == nil && texts == nil {
		return nil, &Error{0, "has no rows"}
	}
	for i, text := range texts {
		if i == 0 { // the first and the last row may be a title and a remark
			s.dialect = detect(texts[len(texts)/2])
		}
		s.Rows[i].Cells = s.dialect.split(text, nil, 0)
	}
	return s, err
}

// Number reads a cell. An empty one is NaN.
func (s *Sheet) Number(row Row, column int) (float64, error) {
	if column >= len(row.Cells) {
		return 0, row.Fault("has only %d cells", len(row.Cells))
	}
	value, err := s.dialect.number(row.Cells[column])
	if err != nil {
		return 0, row.Fault("%v", err)
	}
	return value, nil
}

// Fault returns an [*Error] for the row.
func (r Row) Fault(format string, args ...any) error {
	return &Error{r.Line, fmt.Sprintf(format, args...)}
}
