package series

import (
	"fmt"
	"math"
	"slices"

	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/estimate/bins"
	"github.com/rarepath/rarepath/internal/numeric/period"
	"github.com/rarepath/rarepath/results"
	"github.com/rarepath/rarepath/timeseries"
)

// Unrolled is some series with their bins and regions, after each periodic coordinate has been cut open.
type Unrolled struct {
	Series  []timeseries.Series
	Edges   [][]float64
	Regions []bins.Region
	Turns   bins.Turns
}

// Unroll lets bins and regions wrap round the periodic coordinates. An error is an [*estimate.Error].
func Unroll(all []timeseries.Series, edges [][]float64, regions []bins.Region, result *results.Result) (u Unrolled, err error) {
	periods := Periods(all)
	for axis := range all[0].Coordinates {
		if periods[axis] == nil {
			if err := checkStraight(all, axis, regions, result); err != nil {
				return u, err
			}
		}
	}
	if u.Turns, u.Edges, u.Regions, err = bins.Unroll(periods, edges, regions); err != nil {
		return u, err
	}
	for _, s := range all {
		s.Coordinates = slices.Clone(s.Coordinates)
		for axis, values := range s.Coordinates {
			if turn := u.Turns[axis]; turn != nil {
				s.Coordinates[axis] = wrapped(values, *periods[axis], *turn)
			}
		}
		u.Series = append(u.Series, s)
	}
	return u, nil
}

// wrapped leaves a value on its side of the cut if it is beyond the period only by rounding, as 3.141593 is.
func wrapped(values []float64, p, turn period.Period) []float64 {
	values = slices.Clone(values)
	for i, x := range values {
		if slack := 2e-3 * p.Width(); turn != p || x < p.Lo-slack || x > p.Hi+slack {
			values[i] = turn.Wrap(x)
		}
	}
	return values
}

// Periods returns the finite periods that any of the series has.
func Periods(all []timeseries.Series) (periods bins.Turns) {
	for _, s := range all {
		for axis, ends := range s.Periods[:min(len(s.Periods), len(s.Coordinates), len(periods))] {
			if len(ends) == 2 && ends[0] < ends[1] && !math.IsInf(ends[1]-ends[0], 0) && periods[axis] == nil {
				periods[axis] = &period.Period{Lo: ends[0], Hi: ends[1]}
			}
		}
	}
	return periods
}

// checkStraight looks for regions that are meant to wrap round a coordinate whose period is not known.
func checkStraight(all []timeseries.Series, axis int, regions []bins.Region, result *results.Result) error {
	angle := likelyPeriod(all, axis)
	for _, r := range regions {
		if axis >= len(r.Box) || len(r.Box[axis]) != 2 {
			continue
		}
		lo, hi := r.Box[axis][0], r.Box[axis][1]
		if lo > hi {
			return estimate.Fault(r.Option, "LO must be below HI, unless the coordinate is periodic; then give --period, as in --period -180:180")
		}
		if angle != nil && hi-lo < angle.Width() && (lo < angle.Lo-0.01 || hi > angle.Hi+0.01) {
			result.Warnings = append(result.Warnings, fmt.Sprintf("The coordinate jumps as an angle does, but has no period, so the state %g:%g is cut off where the data end. "+
				"To let it wrap round, give --period %.6g:%.6g.", lo, hi, angle.Lo, angle.Hi))
		}
	}
	return nil
}

// likelyPeriod returns the range of an angle, if the data stay in it and jump across its ends.
func likelyPeriod(all []timeseries.Series, axis int) *period.Period {
	if axis < len(all[0].Periods) && all[0].Periods[axis] != nil {
		return nil
	}
	lo, hi := extent(all, axis)
	jump := 0.0
	for _, s := range all {
		for frame, x := range s.Coordinates[axis][1:] {
			jump = max(jump, math.Abs(x-s.Coordinates[axis][frame]))
		}
	}
	for _, p := range []period.Period{{Lo: -math.Pi, Hi: math.Pi}, {Hi: 2 * math.Pi}, {Lo: -180, Hi: 180}, {Hi: 360}} {
		if lo > p.Lo-0.01 && hi < p.Hi+0.01 && jump > 0.8*p.Width() {
			return &p
		}
	}
	return nil
}
