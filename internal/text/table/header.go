package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/unit"
)

// A header is what the lines above some rows say of their columns.
type header struct {
	line   int
	source source
	names  []string // one per cell, or nil
	units  []unit.Unit

	title   string
	legends map[int]string
	plumed  map[string]string
}

// A source is the kind of line that names the columns.
type source int

const (
	nowhere source = iota
	aComment
	aRow
	plumedFields
	graceLabels
)

// Some programs turn the commands of an xvg file into comments.
var (
	legend    = regexp.MustCompile(`^[#@\s]+(?:s(\d{1,6})\s+legend|legend\s+string\s+(\d{1,6}))\s+"+(.*?)"`)
	graceText = regexp.MustCompile(`^[#@\s]+(title|[xy]axis)\s+(?:label\s+)?"+(.*?)"`)
)

func readHeader(lines []line, d dialect, width int) header {
	h := header{units: make([]unit.Unit, width), legends: map[int]string{}, plumed: map[string]string{}}
	var others []line
	labels := map[string]string{}
	for _, l := range lines {
		text := l.bare()
		words := strings.Fields(strings.TrimRight(text, `",;`))
		if d.separator != 0 && strings.HasPrefix(text, "#!") {
			words = strings.Fields(strings.Join(d.cells(text, nil), " "))
		}
		switch set, label := legend.FindStringSubmatch(text), graceText.FindStringSubmatch(text); {
		case len(words) > 2 && words[0] == "#!" && words[1] == "FIELDS":
			h.line, h.source, h.names = l.number, plumedFields, words[2:]
		case len(words) > 3 && words[0] == "#!" && words[1] == "SET":
			h.plumed[words[2]] = strings.Join(words[3:], " ")
		case set != nil:
			number, _ := strconv.Atoi(set[1] + set[2]) // the pattern admits only digits
			h.legends[number], h.line = set[3], l.number
		case label != nil:
			labels[label[1]], h.line = label[2], l.number
		case !l.isComment() || strings.IndexByte("#%", text[0]) >= 0:
			others = append(others, l)
		}
	}
	h.title = labels["title"]
	if h.source == nowhere && width > 1 && len(h.legends)+len(labels["xaxis"]+labels["yaxis"]) > 0 {
		h.takeLabels(labels["xaxis"], labels["yaxis"], width)
		// The comments above the labels are mostly the banner of GROMACS.
		others = slices.DeleteFunc(others, func(l line) bool {
			return len(h.legends) > 0 || (l.number < h.line && !beginsAsHeader.MatchString(l.text))
		})
	}
	if h.source != plumedFields {
		h.findNames(others, d, width)
	}
	for i, name := range h.names[:min(width, len(h.names))] {
		if _, u := unit.Split(name); u.Kind != "" || (u.Name != "" && h.units[i].Name == "") {
			h.units[i] = u
		}
	}
	return h
}

var beginsAsHeader = regexp.MustCompile(`(?i)^#?\s*(time|step|frame|\pL)\b`)

// takeLabels names the columns of an xvg file by its legends, or else by its axes.
func (h *header) takeLabels(x, y string, width int) {
	h.source, h.names = graceLabels, make([]string, width)
	if h.names[0] = x; x == "" && len(h.legends) > 0 {
		h.names[0] = "time"
	}
	_, shared := unit.Split(y)
	for i := 1; i < width; i++ {
		h.names[i], h.units[i] = h.legends[i-1], shared
	}
	if h.names[1] == "" {
		h.names[1] = y
	}
}

// findNames takes the nearest line that has a name for each column. A row of units has its names above it.
func (h *header) findNames(lines []line, d dialect, width int) {
	for _, l := range slices.Backward(lines) {
		names := splitNames(l, d, width)
		if names == nil {
			continue
		}
		if h.line, h.source, h.names = l.number, aRow, names; l.isComment() {
			h.source = aComment
		}
		units := make([]unit.Unit, width)
		for i, name := range names {
			inner := name
			if isBracketed(name) {
				inner = name[1 : len(name)-1]
			}
			if units[i] = unit.Parse(inner); units[i].Kind == "" && units[i].Name != "" && inner == name && !plainUnit.MatchString(name) {
				return
			}
		}
		// Names such as "s a" are units only if there are other names.
		if h.units = units; l == lines[0] && !slices.ContainsFunc(names, func(name string) bool { return len(name) > 1 }) {
			h.units = make([]unit.Unit, width)
		}
	}
}

var (
	plainUnit = regexp.MustCompile(`^(1|frames|steps|a\.u\.|%)$`)
	wideGap   = regexp.MustCompile(`\s{2,}|\t`)
	// A bracket, or a slash and a word, belongs to the name before it.
	nameWithUnit = regexp.MustCompile(`"[^"]*"|[^\s(\[]+(?:\s*(?:\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\])|\s+/\s+\S+)*`)
)

func isBracketed(text string) bool {
	return len(text) > 1 && strings.IndexByte("([", text[0]) >= 0 && strings.IndexByte(")]", text[len(text)-1]) >= 0
}

// splitNames tries the ways in which a header may be divided, and returns nil if none gives a name to each column.
func splitNames(l line, d dialect, width int) []string {
	text := l.content()
	if l.isComment() {
		text = strings.TrimLeft(l.bare(), "#% ")
	}
	tabs, commas := dialect{separator: '\t'}, dialect{separator: ','}
	ways := [][]string{d.split(text, nil, width)}
	if d.separator == 0 {
		ways = [][]string{tabs.split(strings.TrimLeft(text, "\t"), nil, width), nameWithUnit.FindAllString(text, -1), ways[0], wideGap.Split(strings.TrimSpace(text), -1)}
		if names := commas.cells(text, nil); !l.isComment() || len(nameWithUnit.FindAllString(strings.Join(names, " "), -1)) == len(names) {
			ways = append(ways, names)
		}
	} else if l.isComment() {
		ways = append(ways, nameWithUnit.FindAllString(text, -1))
	}
	for i, names := range ways {
		if d.separator == 0 && i == 0 && (!strings.Contains(text, "\t") || slices.Contains(names, "")) {
			continue
		}
		if len(names) == width {
			return tidy(names)
		}
	}
	// R, and pandas with tabs or spaces, leave out the name of the row numbers.
	for _, names := range ways {
		if !l.isComment() && len(names) == width-1 && (len(names) > 1 || text[0] == '\t' || text[0] == '"') {
			return append([]string{unnamedIndex}, tidy(names)...)
		}
	}
	return nil
}

const unnamedIndex = "index"

// tidy drops the names that could be taken for the numbers of columns.
func tidy(names []string) []string {
	for i, name := range names {
		if names[i] = strings.Trim(name, `", `); strings.Trim(names[i], "0123456789") == "" {
			names[i] = ""
		}
	}
	return names
}
