// Package nullable lets JSON hold numbers that may be unknown.
package nullable

import "math"

// Of is nil unless x is finite, since JSON has neither NaN nor infinity.
func Of(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}
