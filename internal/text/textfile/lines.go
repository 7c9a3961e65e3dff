package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
)

// Lines reads a text of any size, a line at a time.
type Lines struct {
	// Text is valid until the next call of Next.
	Text   []byte
	Number int
	// Ended is false for a last line without a line end.
	Ended bool

	reader     *bufio.Reader
	normalizer *normalizer
	err        error
}

// NewLines decodes as NewReader does.
func NewLines(r io.Reader) *Lines {
	const longestLine = 1 << 20
	n := new(normalizer)
	return &Lines{reader: bufio.NewReaderSize(newReader(r, n), longestLine), normalizer: n}
}

// Guessed reports whether the text so far, or a little further, is no Unicode.
func (l *Lines) Guessed() bool { return l.normalizer.guessed }

// Next reports whether there is another line.
func (l *Lines) Next() bool {
	if l.err != nil {
		return false
	}
	l.Text, l.err = l.reader.ReadSlice('\n')
	if l.Ended = l.err == nil; l.Ended {
		l.Text = l.Text[:len(l.Text)-1]
	} else if len(l.Text) == 0 || errors.Is(l.err, bufio.ErrBufferFull) {
		return false
	}
	l.Number++
	return true
}

// Err returns what ended the lines, unless that was the end of the text. For a
// packed file that is cut short it is [io.ErrUnexpectedEOF].
func (l *Lines) Err() error {
	switch {
	case errors.Is(l.err, bufio.ErrBufferFull):
		return fmt.Errorf("line %d: is longer than the limit of 1 MB; is this a text file?", l.Number+1)
	case errors.Is(l.err, io.EOF):
		return nil
	}
	return Cause(l.err)
}

// Fields appends the words of a line, as parts of it.
func Fields(fields [][]byte, line []byte) [][]byte {
	for i := 0; i < len(line); i++ {
		first := i
		for i < len(line) && line[i] > ' ' {
			i++
		}
		if i > first {
			fields = append(fields, line[first:i])
		}
	}
	return fields
}

// Decimal is strconv.ParseFloat, several times as fast for plain decimals. With
// more than 15 digits it may be off in the last bit.
func Decimal(field []byte) (float64, error) {
	const mostDigits = 19
	text, sign := field, 1.0
	if len(text) > 0 && text[0] == '-' {
		text, sign = text[1:], -1
	}
	var mantissa uint64
	point := -1
	for i, c := range text {
		switch {
		case c-'0' <= 9:
			mantissa = 10*mantissa + uint64(c-'0')
		case c == '.' && point < 0:
			point = i
		default:
			return strconv.ParseFloat(string(field), 64)
		}
	}
	if point < 1 || len(text) > mostDigits+3 || (len(text) > mostDigits+1 && !bytes.HasPrefix(text, []byte("0.0"))) {
		return strconv.ParseFloat(string(field), 64)
	}
	return sign * float64(mantissa) / math.Pow10(len(text)-1-point), nil
}
