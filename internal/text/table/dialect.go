package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// A dialect is how a file separates and spells its numbers.
type dialect struct {
	separator          rune // 0 for white space
	sawPoint, sawComma bool // as the decimal sign
}

var quotedText = regexp.MustCompile(`"[^"]*"`)

// detect goes by one row. A comma inside the numbers of a row of several words is a decimal comma.
func detect(row string) dialect {
	row = quotedText.ReplaceAllString(row, "0")
	words := strings.Fields(row)
	separates := func(word string) bool {
		return strings.Contains(word, ",") && (word[0] == ',' || word[len(word)-1] == ',' || !isNumber(word))
	}
	switch {
	case strings.Contains(row, "\t") && !slices.ContainsFunc(strings.Split(row, "\t"), hasSeparatorAtEnd):
		return dialect{}
	case strings.Contains(row, ";"):
		return dialect{separator: ';'}
	case strings.Contains(row, "|"):
		return dialect{separator: '|'}
	case strings.Contains(row, ",") && (len(words) == 1 || slices.ContainsFunc(words, separates)):
		return dialect{separator: ','}
	}
	return dialect{}
}

// hasSeparatorAtEnd is true of the parts of a row whose tabs only align it.
func hasSeparatorAtEnd(part string) bool {
	part = strings.TrimSpace(part)
	first, _, isRow := strings.Cut(strings.NewReplacer(";", ",", "|", ",").Replace(part), ",")
	return strings.Trim(part, ",;|") != part || (isRow && isNumber(first) && !isNumber(part))
}

var quotedWords = regexp.MustCompile(`"[^"]*"|\S+`)

// cells appends the cells of a row.
func (d *dialect) cells(row string, cells []string) []string {
	switch quoted := strings.Contains(row, `"`); {
	case d.separator == 0 && quoted:
		cells = append(cells, quotedWords.FindAllString(row, -1)...)
	case d.separator == 0:
		return slices.AppendSeq(cells, strings.FieldsSeq(row))
	case quoted:
		reader := csv.NewReader(strings.NewReader(row))
		reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = d.separator, true, d.separator != '\t'
		record, _ := reader.Read() // lazy quotes leave nothing to fail in one line
		cells = append(cells, record...)
	default:
		cells = slices.AppendSeq(cells, strings.SplitSeq(row, string(d.separator)))
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(strings.Trim(strings.TrimSpace(cell), `"`))
	}
	return cells
}

// split is cells without empty ones beyond the first keep.
func (d *dialect) split(row string, cells []string, keep int) []string {
	cells = d.cells(row, cells)
	for len(cells) > keep && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// Fortran writes 1.0D+03; typesetting programs write a long minus.
var respell = strings.NewReplacer("D", "e", "d", "e", "−", "-", ",", ".", "∞", "inf")

// grouped matches the numbers whose marks for thousands cannot be taken for a decimal sign.
var grouped = regexp.MustCompile(`^([-+]?\d{1,3})(?:((?:,\d{3})+)(\.\d+)|((?:\.\d{3})+)(,\d+)|((?:['’\x{a0}\x{202f}]\d{3})+)([.,]\d+)?)$`)

func ungrouped(cell string) string {
	match := grouped.FindStringSubmatch(cell)
	if match == nil {
		return cell
	}
	digits := strings.FieldsFunc(match[2]+match[4]+match[6], func(r rune) bool { return r < '0' || r > '9' })
	return match[1] + strings.Join(digits, "") + match[3] + match[5] + match[7]
}

var missing = []string{"", "na", "n/a", "<na>", "-nan", "-nan(ind)", "null", "none"}

// parse reads a cell. One that is marked as missing is NaN.
func parse(cell string) (value float64, ok bool) {
	value, err := strconv.ParseFloat(cell, 64)
	if err == nil {
		return value, true
	}
	if slices.ContainsFunc(missing, func(word string) bool { return strings.EqualFold(word, cell) }) {
		return math.NaN(), true
	}
	if value, err = strconv.ParseFloat(respell.Replace(ungrouped(width.Fold.String(cell))), 64); err != nil {
		return math.NaN(), false
	}
	return value, true
}

func isNumber(cell string) bool {
	value, _ := parse(cell)
	return !math.IsNaN(value)
}

func isText(cell string) bool {
	_, ok := parse(cell)
	return !ok
}

func notNumber(cell string) string {
	if failedCell.MatchString(cell) {
		return "has a cell that a spreadsheet could not compute"
	}
	return fmt.Sprintf("%.40q is not a number", cell)
}

// note keeps track of the decimal sign of the numbers.
func (d *dialect) note(number string) error {
	point, comma := strings.LastIndexByte(number, '.'), strings.LastIndexByte(number, ',')
	d.sawPoint, d.sawComma = d.sawPoint || point > comma, d.sawComma || comma > point
	if d.sawPoint && d.sawComma {
		return errors.New("the numbers have both decimal points and commas, so one may mark thousands; write them all as 1234.5")
	}
	return nil
}

func (d *dialect) number(cell string) (float64, error) {
	value, ok := parse(cell)
	if !ok {
		return 0, errors.New(notNumber(cell))
	}
	return value, d.note(cell)
}
