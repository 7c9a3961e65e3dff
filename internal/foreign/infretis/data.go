package infretis

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/internal/text/textfile"
)

// The maximum has five decimals.
const rounding = 1e-5

// An entry is a line of a data file.
type entry struct {
	line, index        int // the index counts the paths from 0
	number             int64
	frames             int
	highest            float64
	kind               ensembles.PathType // of a partial path
	fractions, weights []float64          // by ensemble
}

// A reader goes through a data file.
type reader struct {
	path string
	layout
	ladder *ensembles.Ladder
	origin string // of the interfaces

	cutOff  bool
	numbers []float64
}

// each calls visit for every path. The entry is valid only during the call.
func (r *reader) each(ctx context.Context, visit func(*entry)) error {
	file, err := textfile.Open(r.path)
	if err != nil {
		return &configs.Error{Where: r.path, Err: err}
	}
	defer file.Close()
	var fields [][]byte
	var e entry
	lines := textfile.NewLines(file)
	for lines.Next() {
		if fields = textfile.Cells(fields[:0], lines.Text); len(fields) == 0 || fields[0][0] == '#' || (e.index == 0 && textfile.IsTitle(fields)) {
			continue
		}
		switch err := r.parse(fields, &e); {
		case err != nil && isHeader(lines.Text):
		case !lines.Ended && (err != nil || isCutShort(fields[len(fields)-1])):
			r.cutOff = true
		case err != nil:
			return &configs.Error{Where: fmt.Sprintf("%s:%d", r.path, lines.Number), Err: err}
		case e.index%4096 == 0 && ctx.Err() != nil:
			return ctx.Err()
		default:
			e.line = lines.Number
			visit(&e)
			e.index++
		}
	}
	if err := lines.Err(); errors.Is(err, io.ErrUnexpectedEOF) {
		r.cutOff = true
	} else if err != nil {
		return &configs.Error{Where: r.path, Err: err}
	}
	return nil
}

// isCutShort relies on each weight having a decimal point, or being "----".
func isCutShort(field []byte) bool {
	_, err := strconv.Atoi(string(field))
	return err == nil
}

func (r *reader) parse(fields [][]byte, e *entry) error {
	n, leading := len(r.ladder.Ensembles), r.leading()
	if len(fields) != leading+2*n {
		return fmt.Errorf("has %d columns, but the %d interfaces of %s make %d", len(fields), n, r.origin, leading+2*n)
	}
	r.numbers = r.numbers[:0]
	for column, field := range fields {
		var number float64
		var err error
		if r.partial && column == typeColumn {
			if e.kind = pathType(field); e.kind == ensembles.PathTypes {
				return fmt.Errorf("column %d is %.30q, not one of the types LML, LMR, RML and RMR", column+1, field)
			}
		} else if string(field) != none {
			number, err = strconv.ParseFloat(string(field), 64)
		}
		signed := highestColumn <= column && column < leading
		if err != nil || !(math.Abs(number) < 1e18) || (number < 0 && !signed) || (column == framesColumn && number < 2) {
			return fmt.Errorf("column %d is %.30q, which is no number that belongs there", column+1, field)
		}
		r.numbers = append(r.numbers, number)
	}
	e.number, e.frames, e.highest = int64(r.numbers[numberColumn]), int(r.numbers[framesColumn]), r.numbers[highestColumn]
	e.fractions, e.weights = r.numbers[leading:leading+n], r.numbers[leading+n:]
	for rung, ensemble := range r.ladder.Ensembles {
		if e.fractions[rung] > 0 && (e.weights[rung] == 0 || (rung > 0 && e.highest < ensemble.Interface()-rounding)) {
			return fmt.Errorf("the path counts in %s, but has no weight there or does not reach %g; do the interfaces of %s fit the run?", ensemble.Name(), ensemble.Interface(), r.origin)
		}
	}
	return nil
}

func pathType(field []byte) (t ensembles.PathType) {
	for t < ensembles.PathTypes && t.String() != string(field) {
		t++
	}
	return t
}

func count(data *ledger.Data, e *entry) {
	ladder := data.Ladder
	reached := ladder.Reached(e.highest)
	for rung, ledger := range data.Ledgers[0] {
		path := ensembles.Record{Type: ensembles.RMR, Length: e.frames - 2}
		if e.fractions[rung] > 0 {
			if path.Weight = e.weights[rung]; rung > 0 {
				path.Reached, path.Highest = max(reached, rung-1), e.highest
				if path.Type = e.kind; !ladder.Partial {
					path.Type = ensembles.TypeOf(true, path.Reached == len(ladder.Interfaces)-1)
				}
			}
			ledger.Count(&path, e.fractions[rung])
		}
		ledger.EndCycle(&path)
	}
}
