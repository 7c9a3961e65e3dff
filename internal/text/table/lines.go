package table

import (
	"io"
	"regexp"
	"strings"

	"github.com/rarepath/rarepath/internal/text/textfile"
)

// A line is one that is not blank.
type line struct {
	number int
	text   string
	// ended is false for a last line without a line end.
	ended bool
	// guessed says that the file is no Unicode, so far.
	guessed bool
}

func eachLine(r io.Reader, add func(line) error) error {
	lines := textfile.NewLines(r)
	for lines.Next() {
		text := strings.Trim(string(lines.Text), " \u00a0\ufeff\x1a\x00")
		if strings.Trim(text, " \t,;\"") == "" {
			continue
		}
		if err := add(line{lines.Number, text, lines.Ended, lines.Guessed()}); err != nil {
			return err
		}
	}
	return lines.Err()
}

var failedCell = regexp.MustCompile(`(^|[,;\t"])#(DIV/0!|N/A|NAME\?|NUM!|REF!|VALUE!)`)

// bare leaves out what a spreadsheet puts before a comment.
func (l line) bare() string { return strings.TrimLeft(l.text, "\t\"") }

func (l line) isComment() bool {
	text := l.bare()
	return (strings.IndexByte("#@&%!", text[0]) >= 0 && !failedCell.MatchString(text)) || strings.HasPrefix(text, "//")
}

// content leaves out a comment at the end of the line, but not a # in a cell of text.
func (l line) content() string {
	before, after, found := strings.Cut(l.text, "#")
	if !found || failedCell.MatchString(l.text) {
		return l.text
	}
	lastCell := strings.TrimSpace(before[strings.LastIndexAny(before, ",;\t")+1:])
	if len(lastCell) < len(strings.TrimSpace(before)) && isWord(strings.TrimLeft(lastCell, `"`)) && strings.ContainsAny(after, ",;\t") {
		return l.text
	}
	return before
}

var word = regexp.MustCompile(`^\pL\pL`)

// isWord tells a label from a mistyped number.
func isWord(cell string) bool { return isText(cell) && word.MatchString(cell) }
