package pullfiles

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/estimate/inputs"
	"github.com/rarepath/rarepath/internal/text/spelling"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/results"
)

// A roster is a sheet with a row for each pull.
type roster struct {
	*table.Sheet
	path   string
	pulls  []string
	width  int      // that of most rows
	header []string // nil if there is none
	rows   []table.Row
	// key is the column that says which pull a row is for, or −1, and keyFrom how it does.
	key     int
	keyFrom string
}

var (
	keyName   = regexp.MustCompile(`(?i)^(((force|pull)[ _]?)?files?([ _]?name)?|name|datei|(pull|run|replica|rep|traj|trajectory|sim|simulation)([ _]?(id|n[or]\.?|number|name|index))?|id|index|idx|n[or]\.?|#|unnamed: ?\d+)$`)
	labelName = regexp.MustCompile(`(?i)^(pathway|label|cluster|class|group|route|channel|path)s?([ _]?(id|label|name))?$`)
)

// readRoster never takes one of the wanted columns for the key. The flag is the one that chooses them.
func readRoster(path string, pulls []string, flag string, wanted []string) (*roster, error) {
	sheet, err := table.ReadSheet(path)
	if err != nil {
		return nil, err
	}
	r, widths := &roster{Sheet: sheet, path: path, pulls: pulls, key: -1}, map[int]int{}
	if first := r.Rows[0]; len(r.Rows) == 1 && len(first.Cells) == len(pulls) { // a list on one line
		r.Rows = nil
		for i := range first.Cells {
			r.Rows = append(r.Rows, table.Row{Line: first.Line, Cells: first.Cells[i : i+1]})
		}
	}
	for _, row := range r.Rows {
		if widths[len(row.Cells)]++; widths[len(row.Cells)] >= widths[r.width] {
			r.width = len(row.Cells)
		}
	}
	r.takeHeader()
	if err := r.matchFiles(); err != nil || r.rows != nil {
		return r, err
	}
	r.trim()
	if err := r.matchMarks(flag, wanted); err != nil || r.rows != nil {
		return r, err
	}
	return r, r.matchOrder()
}

func (r *roster) remark(format string, args ...any) {
	r.Remarks = append(r.Remarks, fmt.Sprintf(format, args...))
}

func cell(cells []string, column int) string {
	if column < len(cells) {
		return cells[column]
	}
	return ""
}

// isHeader is true of a row with a usual name for a column, or with text above numbers, or with a data frame's numbers of columns.
func (r *roster) isHeader(row table.Row, below []table.Row) bool {
	counts, overNumbers := len(below) >= len(r.pulls) && len(row.Cells) > 1, false
	for column, text := range row.Cells {
		recurs := func(other table.Row) bool {
			return cell(other.Cells, column) == text && !slices.Equal(other.Cells, row.Cells)
		}
		if (keyName.MatchString(text) || labelName.MatchString(text)) && !slices.ContainsFunc(below, recurs) && (len(row.Cells) > 1 || len(below) >= len(r.pulls)) {
			return true
		}
		counts = counts && text == strconv.Itoa(column)
		overNumbers = overNumbers || (!row.IsNumber(column) && below[len(below)/2].IsNumber(column))
	}
	hasNumbers := slices.ContainsFunc(r.columns(), row.IsNumber)
	return (counts && len(below) == len(r.pulls)) || (row.Cells[0] == "" && cell(below[0].Cells, 0) != "") || (overNumbers && !hasNumbers && len(below) >= len(r.pulls) && !r.namesPull(row))
}

func (r *roster) namesPull(row table.Row) bool {
	name := stem(row.Cells[0])
	return slices.ContainsFunc(r.pulls, func(pull string) bool { return stem(pull) == name })
}

func (r *roster) columns() (all []int) {
	for column := range r.width {
		all = append(all, column)
	}
	return all
}

// takeHeader looks among the first few rows, and then at the comment above them.
func (r *roster) takeHeader() {
	const mostAbove = 6
	for i, row := range r.Rows[:min(mostAbove, len(r.Rows)-1)] {
		// R leaves out the name of the first column.
		lacking := r.width - len(row.Cells)
		if (lacking == 0 || (lacking == 1 && r.width > 2) || (lacking == 1 && labelName.MatchString(row.Cells[0]))) && r.isHeader(row, r.Rows[i+1:]) {
			r.header = append(make([]string, lacking), row.Cells...)
			r.Rows = slices.DeleteFunc(r.Rows[i+1:], func(other table.Row) bool { return slices.Equal(other.Cells, row.Cells) })
			return
		} else if lacking == 0 && r.width > 1 && !slices.Contains(row.Cells, "") {
			break
		}
	}
	if len(r.Comment) == r.width {
		r.header = r.Comment
	}
}

// matchFiles looks for a column with the paths of the force files, or else their names.
func (r *roster) matchFiles() (err error) {
	for _, spelled := range []func(string) string{cleaned, stem} {
		pulls := map[string]int{}
		for i, path := range r.pulls {
			pulls[spelled(path)] = i
		}
		for column := 0; column < r.width && r.width > 1 && len(pulls) == len(r.pulls); column++ {
			// A number is no name, unless it comes first.
			if column > 0 && len(r.Rows) > 0 && r.Rows[len(r.Rows)/2].IsNumber(column) {
				continue
			}
			rows, fault := r.rowsNaming(column, func(text string) (int, bool) { i, ok := pulls[spelled(text)]; return i, ok })
			if err = cmp.Or(err, fault); rows != nil {
				r.rows, r.key, r.keyFrom = rows, column, "it names the force files"
				return nil
			}
		}
	}
	return err
}

// rowsNaming returns nil unless each pull has one row. That is a fault if some have a row by name.
func (r *roster) rowsNaming(column int, pullOf func(string) (int, bool)) (rows []table.Row, err error) {
	rows, named := make([]table.Row, len(r.pulls)), false
	for _, row := range r.Rows {
		pull, ok := pullOf(cell(row.Cells, column))
		if !ok {
			continue
		} else if rows[pull].Cells != nil && err == nil {
			err = row.Fault("names %s again, after line %d", r.pulls[pull], rows[pull].Line)
		}
		rows[pull], named = row, named || !row.IsNumber(column)
	}
	if lone := slices.IndexFunc(rows, func(row table.Row) bool { return row.Cells == nil }); lone >= 0 && err == nil {
		err = fmt.Errorf("has no row for %s", r.pulls[lone])
	}
	if err == nil {
		return rows, nil
	} else if !named {
		return nil, nil
	}
	return nil, err
}

// trim drops titles, units and footnotes, as long as there are rows to spare.
func (r *roster) trim() {
	for _, atEnd := range []bool{false, true} {
		for len(r.Rows) > len(r.pulls) {
			row, rest := r.Rows[0], r.Rows[1:]
			if atEnd {
				row, rest = r.Rows[len(rest)], r.Rows[:len(rest)]
			}
			hasNumber := func(row table.Row) bool { return slices.ContainsFunc(r.columns(), row.IsNumber) }
			if hasNumber(row) == hasNumber(rest[len(rest)/2]) && len(row.Cells) == r.width {
				break
			}
			r.leaveOut(row)
			r.Rows = rest
		}
	}
}

func (r *roster) leaveOut(row table.Row) {
	r.remark("line %d: %.40q is not taken for the row of a pull.", row.Line, strings.Join(row.Cells, " "))
}

// keyCells returns the cells of a column, if they are all different, and are all text or all whole numbers.
func (r *roster) keyCells(column int) (cells []string, numbered bool) {
	seen := map[string]bool{}
	for i, row := range r.Rows {
		text := cell(row.Cells, column)
		if number, err := strconv.ParseFloat(text, 64); err == nil { // NumPy writes whole numbers with decimals too
			text = strconv.FormatFloat(number, 'f', -1, 64)
		}
		if i == 0 {
			numbered = row.IsNumber(column)
		}
		if seen[text] || numbered != row.IsNumber(column) || numbered != isDigits(text) {
			return nil, false
		}
		cells, seen[text] = append(cells, text), true
	}
	return cells, numbered
}

func countsRows(cells []string) bool {
	for i, text := range cells {
		if text != strconv.Itoa(i+slices.Index([]string{"0", "1"}, cells[0])) {
			return false
		}
	}
	return true
}

// matchMarks looks for a column with what tells the force files apart, such as "run7" or 7 for pullf_07.xvg.
func (r *roster) matchMarks(flag string, wanted []string) (err error) {
	for _, column := range slices.Backward(r.columns()) { // a data frame's row numbers come first, and say least
		name := cell(r.header, column)
		isWanted := func(text string) bool { found, err := r.column(text); return err == nil && found == column }
		if r.width == 1 || !(keyName.MatchString(name) || (column == 0 && !labelName.MatchString(name))) || slices.ContainsFunc(wanted, isWanted) {
			continue
		}
		cells, numbered := r.keyCells(column)
		isNamedKey := keyName.MatchString(name) || (r.header != nil && name == "")
		if cells == nil || (numbered && r.header != nil && !isNamedKey) {
			continue
		}
		partners, lone := pairByName(r.pulls, cells)
		switch {
		case partners != nil:
			r.key, r.keyFrom = column, "it matches the names of the force files"
			for _, partner := range partners {
				r.rows = append(r.rows, r.Rows[partner])
			}
			if numbered && !slices.IsSorted(partners) && countsRows(cells) {
				r.remark("column %d is taken for the numbers in the names of the force files, not for their places in the command. To be sure, begin each row with the name of its file.", column+1)
			}
		case numbered && countsRows(cells):
			r.key, r.keyFrom = column, "it counts the rows"
		case !numbered || isNamedKey:
			return fmt.Errorf("has no row for %s, by the names in column %d", lone, column+1)
		default:
			continue
		}
		if numbered && !isNamedKey && wanted == nil {
			r.remark("column 1 is taken for the number of the pull. If it is more than that, give %s.", flag)
		}
		break
	}
	return nil
}

// matchOrder allows for a header of unknown words, which begins as no other row does.
func (r *roster) matchOrder() error {
	if rows := r.Rows; r.header == nil && len(rows) == len(r.pulls)+1 && !rows[0].IsNumber(0) &&
		!slices.ContainsFunc(rows[1:], func(row table.Row) bool { return row.Cells[0] == rows[0].Cells[0] }) {
		r.leaveOut(rows[0])
		r.header, r.Rows = rows[0].Cells, rows[1:]
	}
	if len(r.Rows) != len(r.pulls) {
		return fmt.Errorf("has %d rows for %d pulls; give one row to each, in their order or after the name of its file", len(r.Rows), len(r.pulls))
	}
	if r.rows = r.Rows; !hasOneOrder(r.pulls) {
		const shown = 4
		r.remark("its rows go to the pulls in the order of the command, which begins %s, though these may be sorted in another way too. "+
			"To be sure, begin each row with the name of its force file.", strings.Join(r.pulls[:min(shown, len(r.pulls))], ", "))
	}
	return nil
}

// column finds one by its number from 1, or by its name.
func (r *roster) column(name string) (int, error) {
	if number, err := strconv.Atoi(name); err == nil && 1 <= number && number <= r.width {
		return number - 1, nil
	} else if column := slices.Index(r.header, name); column >= 0 {
		return column, nil
	} else if column := slices.IndexFunc(r.header, func(text string) bool { return strings.EqualFold(text, name) }); column >= 0 {
		return column, nil
	} else if r.header != nil {
		return 0, fmt.Errorf("there is no column %q (%s)", name, spelling.Hint(name, r.header))
	}
	return 0, fmt.Errorf("there is no column %q; give a number from 1 to %d", name, r.width)
}

// others lists the columns that do not tell the pull.
func (r *roster) others() []int {
	return slices.DeleteFunc(r.columns(), func(column int) bool {
		isEmpty := !slices.ContainsFunc(r.rows, func(row table.Row) bool { return cell(row.Cells, column) != "" })
		name := cell(r.header, column)
		return column == r.key || isEmpty || (r.key >= 0 && (keyName.MatchString(name) || (column == 0 && r.header != nil && name == "")))
	})
}

// record says what was read: some columns, each in a role such as "label".
func (r *roster) record(result *results.Result, role string, columns []int, from string) {
	in := results.Input{Role: role + "s", Files: []string{r.path}}
	if r.key >= 0 {
		in.Columns = []results.Column{{Role: "pull", Number: r.key + 1, Name: cell(r.header, r.key), From: r.keyFrom}}
	} else {
		result.Notes = append(result.Notes, fmt.Sprintf("The rows of %s go to the force files in their order, from %s to %s.", r.path, r.pulls[0], r.pulls[len(r.pulls)-1]))
	}
	for _, column := range columns {
		in.Columns = append(in.Columns, results.Column{Role: role, Number: column + 1, Name: cell(r.header, column), From: from})
	}
	inputs.Add(result, in)
	for _, remark := range r.Remarks {
		result.Warnings = append(result.Warnings, about(r.path, remark))
	}
}
