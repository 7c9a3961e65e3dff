package textfile

import (
	"bytes"
	"regexp"
)

var otherGap = regexp.MustCompile(`;|[^,\s"]"?\s+"?[^,\s"]`)

// Cells is Fields for a long row of a program's output, which a spreadsheet may have saved
// with quotes, commas, semicolons or decimal commas. It may change the line.
func Cells(fields [][]byte, line []byte) [][]byte {
	if !bytes.ContainsAny(line, `,;"`) {
		return Fields(fields, line)
	}
	line = bytes.TrimRight(line, ",; \t")
	// Commas separate the cells only if nothing else does. With decimal points they may mark thousands, and so stay.
	pointed, spaced := bytes.IndexByte(line, '.') >= 0, otherGap.Match(line)
	for i, c := range line {
		switch {
		case c == ';' || c == '"' || (c == ',' && !spaced):
			line[i] = ' '
		case c == ',' && !pointed:
			line[i] = '.'
		}
	}
	return Fields(fields, line)
}

// IsTitle reports whether the cells of such a row hold no more than one number, and do not begin with it.
func IsTitle(cells [][]byte) bool {
	numbers := 0
	for i, cell := range cells {
		if _, err := Decimal(cell); err == nil {
			if numbers++; i == 0 || numbers > 1 {
				return false
			}
		}
	}
	return true
}
