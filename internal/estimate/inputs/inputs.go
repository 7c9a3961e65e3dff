// Package inputs keeps a result's record of what was read.
package inputs

import (
	"math"
	"slices"

	"github.com/rarepath/rarepath/results"
)

// Add records an input. Its files join those of an earlier one that was read alike.
func Add(r *results.Result, in results.Input) {
	if i := slices.IndexFunc(r.Inputs, func(earlier results.Input) bool { return alike(earlier, in) }); i >= 0 {
		r.Inputs[i].Files = append(r.Inputs[i].Files, in.Files...)
		return
	}
	in.Files = append([]string{}, in.Files...)
	r.Inputs = append(r.Inputs, in)
}

func alike(a, b results.Input) bool {
	return a.Role == b.Role && slices.Equal(a.Columns, b.Columns) && same(a.FrameTime, b.FrameTime) && slices.EqualFunc(a.Others, b.Others, same)
}

// same allows for numbers that were printed with few digits.
func same(a, b results.Quantity) bool {
	near := math.Abs(a.Value-b.Value) <= 1e-4*math.Abs(a.Value)
	a.Value = b.Value
	return near && a == b
}
