package pullfiles

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/results"
)

// readLabels returns the name of each pull's pathway, which is empty if it is left out.
func (o *Options) readLabels(pulls []string, result *results.Result) (names []string, err error) {
	var wanted []string
	if o.LabelColumn != "" {
		wanted = []string{o.LabelColumn}
	}
	r, err := readRoster(o.Labels, pulls, "--label-column", wanted)
	if err != nil {
		return nil, err
	}
	column, from, err := r.labelColumn(o.LabelColumn)
	if err != nil {
		return nil, err
	}
	spellings := map[string]string{}
	for _, row := range r.rows {
		text := cell(row.Cells, column)
		if from == restOfLine && text != "" {
			text = strings.Join(row.Cells[column:], " ")
		}
		if text == "" {
			return nil, row.Fault("has no label; write - to leave a pull out")
		}
		name := pathwayName(text)
		if other, ok := spellings[strings.ToLower(name)]; ok && other != name && len(r.Remarks) < mostRemarks {
			r.remark("line %d: %q and %q are taken for two pathways.", row.Line, name, other)
		} else {
			spellings[strings.ToLower(name)] = name
		}
		names = append(names, name)
	}
	r.record(result, "label", []int{column}, from)
	return names, nil
}

const restOfLine = "with the rest of the line"

func (r *roster) labelColumn(name string) (column int, from string, err error) {
	if name != "" {
		column, err = r.column(name)
		return column, "--label-column", err
	}
	candidates, from := r.others(), "the only candidate"
	if named := slices.DeleteFunc(slices.Clone(candidates), func(column int) bool { return !labelName.MatchString(cell(r.header, column)) }); len(named) > 0 {
		candidates, from = named, "its name"
	}
	switch {
	case len(candidates) == 0, r.width == 1 && !r.rows[0].IsNumber(0) && r.namesPull(r.rows[0]) && stem(r.rows[0].Cells[0]) != r.rows[0].Cells[0]:
		return 0, "", errors.New("has no labels beside the names of the pulls")
	case r.IsSpaced() && candidates[0] > r.key && (r.header == nil || candidates[0] == r.width-1):
		if slices.ContainsFunc(r.rows, func(row table.Row) bool { return len(row.Cells) > candidates[0]+1 }) {
			from = restOfLine
			r.remark("the words from column %d on are taken for one label. If they are several columns, give --label-column.", candidates[0]+1)
		}
	case len(candidates) > 1:
		from = "assumed"
		r.remark("column %d is taken for the label, of %d that could be. To choose, give --label-column.", candidates[0]+1, len(candidates))
	}
	return candidates[0], from, nil
}

// pathwayName gives one spelling to accents, to spaces and to whole numbers.
func pathwayName(label string) string {
	if number, err := strconv.ParseFloat(label, 64); err == nil && number == math.Trunc(number) && strings.Contains(label, ".") {
		return strconv.FormatFloat(number, 'g', -1, 64)
	} else if slices.Contains([]string{"-", "–", "—", "−", "crossing"}, strings.ToLower(label)) {
		return ""
	}
	return norm.NFC.String(strings.Join(strings.Fields(label), " "))
}
