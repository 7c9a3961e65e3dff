package pullfiles

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/estimate/inputs"
	"github.com/rarepath/rarepath/results"
)

// mostRemarks keeps a flaw that all files have from burying the result.
const mostRemarks = 12

// about puts a file's name before a remark.
func about(path, remark string) string {
	if strings.HasPrefix(remark, "line ") || strings.HasPrefix(remark, "row ") {
		return path + ", " + remark
	}
	return path + ": " + remark
}

// readAll reads the first file before the others, which follow its choices.
func (o *Options) readAll(paths []string, choose func(*reading) error, result *results.Result) (traces []*trace, err error) {
	traces, faults := make([]*trace, len(paths)), make([]error, len(paths))
	if traces[0], err = o.readTrace(paths[0], choose, nil); err != nil {
		return nil, err
	}
	var group errgroup.Group
	group.SetLimit(o.Threads)
	for i := 1; i < len(paths); i++ {
		group.Go(func() error {
			traces[i], faults[i] = o.readTrace(paths[i], choose, traces[0])
			return nil
		})
	}
	if err := cmp.Or(group.Wait(), cmp.Or(faults...)); err != nil {
		return nil, err
	}
	var doubts, remarks []string
	said := map[string]bool{}
	for _, t := range traces {
		inputs.Add(result, t.input)
		for _, doubt := range t.doubts {
			if !said[doubt] {
				doubts, said[doubt] = append(doubts, about(t.path, doubt)), true
			}
		}
		for _, remark := range t.remarks {
			remarks = append(remarks, about(t.path, remark))
		}
	}
	result.Warnings = slices.Concat(result.Warnings, firstFew(doubts), firstFew(remarks))
	return traces, nil
}

func firstFew(warnings []string) []string {
	if more := len(warnings) - mostRemarks; more > 1 {
		return append(warnings[:mostRemarks], fmt.Sprintf("The files give %d more such warnings.", more))
	}
	return warnings
}

// checkRepeats refuses a file that is given twice, and warns of a copy. It compares only pulls whose forces have one sum.
func checkRepeats(traces []*trace, result *results.Result) error {
	bySum, warned := map[float64][]os.FileInfo{}, false
	firsts := map[float64]*trace{}
	for _, t := range traces {
		sum := floats.Sum(t.columns[0])
		if info, err := os.Stat(t.path); err == nil {
			if slices.ContainsFunc(bySum[sum], func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
				return estimate.Fault("", "%s is given twice, which would hide a part of the spread", t.path)
			}
			bySum[sum] = append(bySum[sum], info)
		}
		if first := firsts[sum]; first == nil {
			firsts[sum] = t
		} else if !warned && slices.Equal(first.columns[0], t.columns[0]) {
			result.Warnings, warned = append(result.Warnings, fmt.Sprintf("%s has the same forces as %s. A copy hides a part of the spread.", t.path, first.path)), true
		}
	}
	return nil
}
