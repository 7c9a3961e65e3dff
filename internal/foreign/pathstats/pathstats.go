// Package pathstats reads and writes the table of partial-path statistics: for
// each ensemble and path type a weight, and the mean frames before the first
// crossing of the middle interface, up to the last, and after it.
package pathstats

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/analysis"
	"github.com/rarepath/rarepath/analysis/markov"
	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/foreign/frametime"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/results"
)

// Rows returns the table of a result with its header, or nil if it has no partial paths or not their frames.
func Rows(r *results.Result) [][]string {
	rows := [][]string{Header}
	for _, e := range r.Ensembles {
		for _, t := range e.Types {
			if t.Frames == nil {
				return nil
			}
			rows = append(rows, []string{strings.Trim(e.Name, "[]'"), t.Name, table.Cell(t.Weight), table.Cell(t.Frames[0]), table.Cell(t.Frames[1]), table.Cell(t.Frames[2])})
		}
	}
	return rows
}

type entry struct {
	rung  int
	class ensembles.PathType
	paths markov.Paths
}

var ensembleName = regexp.MustCompile(`^\[?(\d{1,3})\s*(\+[-−]|±|[-−])'?\]?$`)

var total = regexp.MustCompile(`(?i)^(totals?|sum):?$`)

// pathType returns −1 for anything else.
func pathType(name string) ensembles.PathType {
	for t := range ensembles.PathTypes {
		if strings.EqualFold(t.String(), name) {
			return t
		}
	}
	return -1
}

// entry gives the times in the unit of the first.
func (s sheet) entry(row table.Row) (e entry, err error) {
	var numbers [4]float64
	for i := range numbers {
		column := s.columns[weightColumn+i]
		if i > 0 && numbers[0] == 0 { // the mean of no paths may be anything
			continue
		} else if numbers[i], err = s.Number(row, column.Number-1); err != nil {
			return e, err
		} else if !(0 <= numbers[i] && numbers[i] <= math.MaxFloat64) {
			return e, row.Fault("%s must be a number that is not negative", column.Role)
		}
		factor, _ := frametime.Factor(column.Unit, column.ConvertedTo)
		numbers[i] *= factor
	}
	name := ensembleName.FindStringSubmatch(s.cell(row, ensembleColumn))
	e.paths, e.class = markov.Paths{Weight: numbers[0], First: numbers[1], Middle: numbers[2], Last: numbers[3]}, pathType(s.cell(row, typeColumn))
	if name != nil {
		if e.rung, _ = strconv.Atoi(name[1]); name[2] != "-" && name[2] != "−" { // the pattern allows only digits
			e.rung++
		} else if e.rung > 0 {
			name = nil
		}
	}
	if name == nil || e.class < 0 {
		return e, row.Fault("must name an ensemble, such as 0- or 1+-, and one of the types LML, LMR, RML and RMR")
	}
	return e, nil
}

func (s sheet) entries() (entries []entry, rungs int, err error) {
	rows, err := s.body()
	if err != nil {
		return nil, 0, err
	}
	for _, row := range rows {
		if total.MatchString(s.cell(row, ensembleColumn)) {
			continue
		}
		e, err := s.entry(row)
		if err != nil {
			return nil, 0, err
		} else if slices.ContainsFunc(entries, func(other entry) bool { return other.rung == e.rung && other.class == e.class }) {
			return nil, 0, row.Fault("repeats an ensemble and type")
		}
		entries, rungs = append(entries, e), max(rungs, e.rung+1)
	}
	for rung := range max(rungs, 2) {
		if !slices.ContainsFunc(entries, func(e entry) bool { return e.rung == rung && e.paths.Weight > 0 }) {
			return nil, 0, fmt.Errorf("has no paths of the ensemble %s", []string{"0-", fmt.Sprint(rung-1, "+-")}[min(rung, 1)])
		}
	}
	return entries, rungs, nil
}

// Analyze reads a file for which IsTable holds. A frame time of 0 leaves the times in frames. An error is a [*configs.Error].
func Analyze(path string, frameTime float64, result *results.Result) error {
	s, _ := open(path)
	entries, rungs, err := s.entries()
	if err != nil {
		return &configs.Error{Where: path, Err: err}
	}
	// Times that have a unit are turned into frames, of 1 in that unit if nothing says otherwise.
	step, unit, perFrame := results.Quantity{Value: cmp.Or(frameTime, 1), From: "--frame-time"}, s.columns[firstTime].Unit, 1.0
	if unit != frames {
		step.Unit, perFrame = unit, step.Value
	}
	if frameTime == 0 {
		step.From = "assumed"
	}
	totals, interfaces := make([]markov.Ensemble, rungs), make([]float64, rungs)
	for _, e := range entries {
		e.paths.First, e.paths.Middle, e.paths.Last = e.paths.First/perFrame, e.paths.Middle/perFrame, e.paths.Last/perFrame
		totals[e.rung][e.class], interfaces[e.rung] = e.paths, float64(e.rung) // the table does not say where they are
	}
	found, err := analysis.FromPartialPaths(interfaces, step.Value, totals)
	if err != nil {
		return &configs.Error{Where: path, Err: err}
	}
	*result = *found
	result.Source.Files, result.Warnings[0] = []string{path}, result.Warnings[0]+" The interfaces go by their numbers."
	result.Inputs = []results.Input{{Role: "path statistics", Files: []string{path}, Columns: s.columns, FrameTime: step}}
	for _, remark := range s.Remarks {
		result.Warnings = append(result.Warnings, path+": "+remark)
	}
	switch result.Warnings = append(result.Warnings, s.doubts...); {
	case unit == frames && frameTime == 0:
		result.Units = frames
		result.Warnings = append(result.Warnings, "Times are in frames. Give the time from one frame to the next with --frame-time.")
	case unit != frames && frameTime != 0:
		result.Warnings = append(result.Warnings, fmt.Sprintf("The times of the table are in %s already, so --frame-time does not change the estimates.", unit))
	}
	return nil
}
