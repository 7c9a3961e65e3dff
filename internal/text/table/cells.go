package table

import (
	"bufio"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/textfile"
)

// A Sheet is a small table that holds words as well as numbers.
type Sheet struct {
	Rows []Row
	// Comment is the cells of the comment just above the first row, which may name the columns.
	Comment []string
	// Remarks are as those of a [Table].
	Remarks []string
	dialect dialect
}

// A Row is the cells of a line that is neither blank nor a comment.
type Row struct {
	Line     int
	Cells    []string
	isBinary bool
}

var endComment = regexp.MustCompile(`\s#\s.*`)

// ReadSheet reads a sheet, which may be a NumPy array. Its errors leave naming the file to the caller.
func ReadSheet(path string) (*Sheet, error) {
	const mostBytes = 64 << 20
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if head, _ := file.Peek(len(numpyMagic)); string(head) == numpyMagic {
		return numPySheet(file.Reader)
	}
	whole, guessed, err := textfile.DecodeFrom(file, mostBytes)
	if err != nil {
		return nil, err
	}
	s, texts, comment := new(Sheet), []string(nil), ""
	err = eachLine(strings.NewReader(whole), func(l line) error {
		if l.isComment() && texts == nil {
			comment = strings.TrimPrefix(strings.TrimLeft(l.bare(), "#%! "), "FIELDS")
		} else if !l.isComment() {
			s.Rows, texts = append(s.Rows, Row{Line: l.number}), append(texts, endComment.ReplaceAllString(l.text, ""))
			if guessed && s.Remarks == nil && textfile.MayBeGarbled(l.text) {
				s.Remarks = []string{fmt.Sprintf("line %d: %s.", l.number, textfile.Garbled(l.text))}
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	} else if texts == nil {
		return nil, &Error{0, "has no rows"}
	}
	middle := texts[len(texts)/2] // the first and the last row may be a title and a remark
	s.dialect = detect(middle)
	// Where tabs separate the cells, words may have spaces between them.
	if tabs := (dialect{separator: '\t'}); s.IsSpaced() && strings.Contains(middle, "\t") && !slices.ContainsFunc(texts, isAligned) {
		s.dialect = tabs
	}
	s.Comment = s.dialect.split(comment, nil, 0)
	for i, text := range texts {
		s.Rows[i].Cells = s.dialect.split(text, nil, 1)
	}
	return s, nil
}

// isAligned is true of a row in which white space of any kind separates numbers or aligns cells.
func isAligned(row string) bool {
	return strings.Contains(strings.TrimRight(row, "\t"), "\t\t") || slices.ContainsFunc(strings.Split(row, "\t"), func(cell string) bool {
		words := strings.Fields(cell)
		return len(words) > 1 && (isNumber(words[0]) || strings.Contains(words[0], "."))
	})
}

func numPySheet(file *bufio.Reader) (*Sheet, error) {
	const mostNumbers = 10_000_000
	t, err := readNumPy(file, mostNumbers, false)
	if err != nil {
		return nil, err
	}
	s := &Sheet{Comment: t.Names}
	for i, number := range t.Lines {
		row := Row{Line: number, isBinary: true}
		for _, column := range t.Columns {
			row.Cells = append(row.Cells, strconv.FormatFloat(column[i], 'g', -1, 64))
		}
		s.Rows = append(s.Rows, row)
	}
	return s, nil
}

// IsSpaced reports whether any white space separates the cells.
func (s *Sheet) IsSpaced() bool { return s.dialect.separator == 0 }

// IsNumber reports whether the row has a number in a column.
func (r Row) IsNumber(column int) bool { return column < len(r.Cells) && isNumber(r.Cells[column]) }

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
	if r.isBinary {
		return &Error{0, fmt.Sprintf("row %d: ", r.Line) + fmt.Sprintf(format, args...)}
	}
	return &Error{r.Line, fmt.Sprintf(format, args...)}
}
