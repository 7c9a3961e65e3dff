// Package series holds what the analyses of users' time series share.
package series

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/estimate/inputs"
	"github.com/rarepath/rarepath/results"
	"github.com/rarepath/rarepath/timeseries"
)

// Begin checks that some series belong together, and returns a result that describes them. An error is a [*configs.Error].
func Begin(method string, all []timeseries.Series) (*results.Result, error) {
	if len(all) == 0 {
		return nil, &configs.Error{Err: errors.New("there is no series to analyse")}
	}
	r := &results.Result{Format: results.Format, Method: method, Source: &results.Source{Kind: "time series"}, Warnings: []string{}}
	warned := map[string]bool{}
	for i, s := range all {
		if err := check(s, all[0]); err != nil {
			return nil, &configs.Error{Where: s.Name, Err: err}
		}
		if r.Sampling.Frames += int64(len(s.Coordinates[0])); i > 0 && s.Input.Files != nil && s.Name == all[i-1].Name {
			continue // another trajectory of the same file
		}
		if r.Source.Files = append(r.Source.Files, s.Name); s.Input.Files != nil {
			inputs.Add(r, s.Input)
		}
		for _, warning := range s.Warnings {
			if !warned[warning] {
				warned[warning], r.Warnings = true, append(r.Warnings, warning)
			}
		}
	}
	if most := 10; len(r.Warnings) > most+1 {
		r.Warnings = append(r.Warnings[:most], fmt.Sprintf("There are %d more such warnings about the files.", len(r.Warnings)-most))
	}
	r.Sampling.FrameTime, r.Sampling.Blocks = all[0].FrameTime, Blocks
	return r, nil
}

func check(s, first timeseries.Series) error {
	switch c := s.Coordinates; {
	case len(c) != 1 && len(c) != 2, len(c) != len(first.Coordinates):
		return fmt.Errorf("has %d coordinates; all series need the same number, which is one or two", len(c))
	case len(c[0]) < 2 || len(c[0]) != len(c[len(c)-1]):
		return errors.New("needs at least two frames, and as many of each coordinate")
	case floats.HasNaN(c[0]) || floats.HasNaN(c[len(c)-1]):
		return errors.New("has a gap: a value is not a number")
	case !(s.FrameTime > 0) || math.IsInf(s.FrameTime, 1):
		return errors.New("the frame time must be a positive number")
	case math.Abs(s.FrameTime/first.FrameTime-1) > 0.01:
		return fmt.Errorf("has a time step of %.6g, but %s has %.6g", s.FrameTime, first.Name, first.FrameTime)
	}
	return nil
}

// CheckBins requires a list of edges for each coordinate. An error is an [*estimate.Error].
func CheckBins(all []timeseries.Series, edges [][]float64) error {
	if dimensions := len(all[0].Coordinates); len(edges) != dimensions {
		return estimate.Fault("bins", "needs one list of edges per coordinate, and so %d", dimensions)
	}
	return nil
}

// Blocks is the number of parts whose spread gives the error bars.
const Blocks = 32

// Deal yields the block of each of the items in one of so many series. Many series
// go whole. Few are each cut into stretches, so that every block has a part of all.
func Deal(series, of, items int) iter.Seq2[int, int] {
	return func(yield func(item, block int) bool) {
		for item := range items {
			block := series % Blocks
			if of < Blocks {
				block = (series + item*Blocks/items) % Blocks
			}
			if !yield(item, block) {
				return
			}
		}
	}
}

// EvenEdges divides the range of a coordinate into so many bins.
func EvenEdges(all []timeseries.Series, axis, count int) []float64 {
	lo, hi := extent(all, axis)
	return slices.Compact(floats.Span(make([]float64, count+1), lo, hi)[1:count])
}

func extent(all []timeseries.Series, axis int) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, s := range all {
		lo, hi = min(lo, slices.Min(s.Coordinates[axis])), max(hi, slices.Max(s.Coordinates[axis]))
	}
	return lo, hi
}

// Ranges says where the data lie, which shows a wrong column or unit at a glance.
func Ranges(all []timeseries.Series) string {
	var ranges []string
	for axis := range all[0].Coordinates {
		lo, hi := extent(all, axis)
		ranges = append(ranges, fmt.Sprintf("from %.4g to %.4g", lo, hi))
	}
	text := "the data go " + strings.Join(ranges, " and ")
	for _, c := range all[0].Input.Columns {
		if c.Role == "coordinate" && c.From == "assumed" {
			text += fmt.Sprintf(" in column %s, which --column can change", strings.TrimSuffix(fmt.Sprintf("%d %q", c.Number, c.Name), ` ""`))
		}
	}
	return text
}

// Blame turns an [*estimate.Error] into a [*configs.Error] whose key is the option.
func Blame(err error) error {
	if fault, ok := errors.AsType[*estimate.Error](err); ok {
		return &configs.Error{Key: fault.Option, Err: errors.New(fault.Problem)}
	}
	return err
}
