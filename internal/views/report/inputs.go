package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rarepath/rarepath/results"
)

// inputLines says what was read, in a line for each of the first few inputs.
func inputLines(inputs []results.Input) (lines []string) {
	const most = 6
	for i, in := range inputs {
		if i == most && len(inputs) > most+1 {
			return append(lines, fmt.Sprintf("The report and results.json list %d more inputs.", len(inputs)-most))
		}
		lines = append(lines, inputLine(in))
	}
	return lines
}

func inputLine(in results.Input) string {
	const mostColumns = 5
	var parts []string
	for i, c := range in.Columns {
		if more := len(in.Columns) - i; i == mostColumns && more > 1 {
			parts = append(parts, fmt.Sprintf("%d more columns, to number %d", more, in.Columns[len(in.Columns)-1].Number))
			break
		}
		parts = append(parts, columnText(c))
	}
	if in.FrameTime.Value != 0 {
		parts = append(parts, quantityText(in.FrameTime))
	}
	for _, q := range in.Others {
		parts = append(parts, quantityText(q))
	}
	return oneLine(strings.TrimSuffix(fmt.Sprintf("Read %s from %s: %s", in.Role, fileList(in.Files), strings.Join(parts, "; ")), ": ") + ".")
}

func fileList(files []string) string {
	const most = 3
	if len(files) > most {
		return fmt.Sprintf("%d files, %s to %s", len(files), files[0], files[len(files)-1])
	}
	return strings.Join(files, ", ")
}

func columnText(c results.Column) string {
	text := fmt.Sprintf("%s in column %d", c.Role, c.Number)
	if c.Name != "" {
		text += ` "` + c.Name + `"`
	}
	text += bracketed(c.From)
	if c.Unit != "" {
		text += ", in " + c.Unit + bracketed(c.UnitFrom)
	}
	if c.ConvertedTo != "" {
		text += ", converted to " + c.ConvertedTo
	}
	return text
}

func quantityText(q results.Quantity) string {
	return strings.TrimSpace(fmt.Sprintf("%s %.6g %s", cmp.Or(q.Name, "frame time"), q.Value, q.Unit)) + bracketed(q.From)
}

func bracketed(text string) string {
	if text == "" {
		return ""
	}
	return " (" + text + ")"
}

// A Reading is an input as the page shows it.
type Reading struct {
	Text  string
	Files []string
}

func readings(inputs []results.Input) (all []Reading) {
	for _, in := range inputs {
		all = append(all, Reading{inputLine(in), in.Files})
	}
	return all
}
