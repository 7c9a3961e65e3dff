package table

import (
	"cmp"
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
	var held []line
	release := func() error {
		for _, l := range held {
			if strings.Trim(l.text, " \t,;\"") == "" {
				continue
			}
			if err := add(l); err != nil {
				return err
			}
		}
		held = held[:0]
		return nil
	}
	// A spreadsheet's cell may go on over some lines, in quotes.
	const mostLines = 20
	for lines.Next() {
		l := line{lines.Number, strings.Trim(string(lines.Text), " \u00a0\ufeff\x1a\x00"), lines.Ended, lines.Guessed()}
		isOdd := strings.Count(l.text, `"`)%2 == 1
		switch held = append(held, l); {
		case len(held) == 1 && isOdd && openCell.MatchString(l.text) && !l.isComment(), len(held) > 1 && !isOdd && len(held) < mostLines:
			continue
		case len(held) > 1 && isOdd && closedCell.MatchString(l.text):
			for _, next := range held[1:] {
				held[0].text, held[0].ended = held[0].text+" "+next.text, next.ended
			}
			held = held[:1]
		}
		if err := release(); err != nil {
			return err
		}
	}
	return cmp.Or(release(), lines.Err())
}

var (
	openCell   = regexp.MustCompile(`(^|[,;\t])"([^"]|"")*$`)
	closedCell = regexp.MustCompile(`^([^"]|"")*"($|[,;\t])`)
)

var failedCell = regexp.MustCompile(`(^|[,;\t"])#(DIV/0!|N/A|NAME\?|NUM!|REF!|VALUE!)`)

// bare leaves out what a spreadsheet puts before a comment.
func (l line) bare() string { return strings.TrimLeft(l.text, "\t\"") }

func (l line) isComment() bool {
	text := l.bare()
	return (text != "" && strings.IndexByte("#@&%!", text[0]) >= 0 && !failedCell.MatchString(text)) || strings.HasPrefix(text, "//")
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
