package table

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/rarepath/rarepath/internal/text/unit"
)

const numpyMagic = "\x93NUMPY"

var errDamaged = errors.New("this NumPy file is damaged or cut short")

// readNumPy takes the first axis for the rows. It checks the header before it reads any number.
// With mayTurn, the longer axis is taken for the rows.
func readNumPy(file *bufio.Reader, limit int, mayTurn bool) (*Table, error) {
	h, err := readNumPyHeader(file)
	if err != nil {
		return nil, err
	}
	fields, names, err := numPyFields(h.Descr.Type)
	if err != nil {
		return nil, err
	}
	shape := append(slices.DeleteFunc(slices.Clone(h.Descr.Shape), func(n int) bool { return n == 1 }), 1, 1)
	rows, columns := shape[0], shape[1]
	switch {
	case len(shape) > 4 || (names != nil && columns != 1):
		return nil, fmt.Errorf("holds an array of shape %v; it must be frames, or frames by columns", h.Descr.Shape)
	case rows < 1 || columns < 1:
		return nil, errors.New("holds an empty array")
	case rows > limit/columns/len(fields):
		return nil, fmt.Errorf("has %d rows of %d numbers, which is more than the limit of %d numbers; save fewer rows or columns", rows, columns*len(fields), limit)
	}
	byColumn, turned := h.Descr.Fortran, mayTurn && columns > rows
	if turned {
		rows, columns, byColumn = columns, rows, !byColumn
	}
	columns *= len(fields)
	t := &Table{Names: names, Columns: make([][]float64, columns), about: make([]about, columns), isBinary: true}
	for i := range rows * columns {
		column := i % columns
		if byColumn && names == nil {
			column = i / rows
		}
		value, err := fields[column%len(fields)].read(file)
		if err != nil {
			return nil, errDamaged
		}
		t.Columns[column] = append(t.Columns[column], value)
	}
	if turned && (!slices.IsSorted(t.Columns[0]) || t.Columns[0][0] == t.Columns[0][rows-1]) {
		return nil, fmt.Errorf("has %d rows and %d columns; save it with one row per frame", columns, rows)
	} else if turned {
		t.Remarks = []string{fmt.Sprintf("its %d rows are taken for the columns, since they are few and the first rises.", columns)}
	}
	for column, name := range names {
		_, t.about[column].unit = unit.Split(name)
	}
	t.Lines = make([]int, rows)
	for row := range t.Lines {
		t.Lines[row] = row + 1
	}
	return t, nil
}

func readNumPyHeader(file *bufio.Reader) (h npy.Header, err error) {
	defer func() {
		if recover() != nil { // the library trusts the header
			err = errDamaged
		}
	}()
	const version, length = 6, 8 // where these stand
	start := make([]byte, length+4)
	if _, err := io.ReadFull(file, start); err != nil {
		return h, errDamaged
	}
	if start[version] == 3 { // differs only in that names may be UTF-8
		start[version] = 2
	}
	if start[version] == 2 && binary.LittleEndian.Uint32(start[length:]) > 1<<20 {
		return h, errDamaged
	}
	r, err := npy.NewReader(io.MultiReader(bytes.NewReader(start), file))
	if err != nil {
		return h, errDamaged
	}
	return r.Header, nil
}

// A numPyField is the type of a number, such as '<f8'.
type numPyField struct {
	bigEndian bool
	kind      byte
	size      int
}

const numPyType = `'([<>|=])(f[48]|[iu][1248]|b1)'`

var (
	plainType  = regexp.MustCompile(`^()` + numPyType + `$`)
	namedType  = regexp.MustCompile(`\('([^']*)', ` + numPyType + `\)`)
	recordType = regexp.MustCompile(`^\[(` + namedType.String() + `(, )?)+\]$`)
)

// numPyFields returns one field, or those of a record with their names.
func numPyFields(description string) (fields []numPyField, names []string, err error) {
	matches, isRecord := plainType.FindAllStringSubmatch(description, -1), recordType.MatchString(description)
	if isRecord {
		matches = namedType.FindAllStringSubmatch(description, -1)
	} else if matches == nil {
		return nil, nil, fmt.Errorf("holds NumPy's type %.40s; save it with .astype(float)", description)
	}
	for _, match := range matches {
		size, _ := strconv.Atoi(match[3][1:]) // the pattern admits only a digit
		if fields = append(fields, numPyField{match[2] == ">", match[3][0], size}); isRecord {
			names = append(names, match[1])
		}
	}
	return fields, names, nil
}

// read decodes one number, since the library would hold the whole array several times over.
func (f numPyField) read(file *bufio.Reader) (float64, error) {
	raw, err := file.Peek(f.size)
	if err != nil {
		return 0, err
	}
	var bits uint64
	for i, b := range raw {
		if f.bigEndian {
			i = f.size - 1 - i
		}
		bits |= uint64(b) << (8 * i)
	}
	_, err = file.Discard(f.size)
	switch spare := 64 - 8*f.size; {
	case f.kind == 'f' && f.size == 8:
		return math.Float64frombits(bits), err
	case f.kind == 'f':
		return float64(math.Float32frombits(uint32(bits))), err
	case f.kind == 'i':
		return float64(int64(bits) << spare >> spare), err
	}
	return float64(bits), err
}
