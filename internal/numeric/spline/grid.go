package spline

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/internal/numeric/period"
)

const fewestKnots = 4

// closeAxis ends a periodic axis with the image of its first knot, which the table may or may not have.
func closeAxis(knots []float64, period *period.Period) (axis, error) {
	if period == nil {
		return newAxis(knots, false), nil
	}
	last := len(knots) - 1
	spacing, image := knots[last]-knots[last-1], knots[0]+period.Width()
	switch gap := image - knots[last]; {
	case math.Abs(gap) < 0.05*spacing:
		knots = knots[:last]
	case gap < 0 || gap > 1.5*max(spacing, knots[1]-knots[0]):
		return axis{}, fmt.Errorf("runs from %g to %g, which does not make one period of %g", knots[0], knots[last], period.Width())
	}
	return newAxis(append(slices.Clone(knots), image), true), nil
}

// A grid holds the points of a source. A place is the indices of a point's knots.
type grid struct {
	*Source
	first       int         // the row at which it begins
	coordinates [][]float64 // by row, from the first on
	periodic    [2]bool
	knots       [][]float64
	rows        map[[2]int]int
	values      map[[2]int]float64 // of the points that are sampled
}

func (g *grid) place(row int) (place [2]int) {
	for i, values := range g.coordinates {
		place[i], _ = slices.BinarySearch(g.knots[i], values[row-g.first])
	}
	return place
}

func (g *grid) describe(place [2]int) string {
	var parts []string
	for i, knots := range g.knots {
		parts = append(parts, fmt.Sprintf("%c = %g", "xy"[i], knots[place[i]]))
	}
	return strings.Join(parts, ", ")
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func (g *grid) read(periods [2]*period.Period) error {
	last := len(g.Chosen) - 1
	if g.first = g.lastGrid(g.Chosen[:last]...); g.first > 0 {
		g.Remarks = append(g.Remarks, g.Place(g.first)+": the grid begins again, and only this last one is used.")
	}
	for i, column := range g.Chosen[:last] {
		values := slices.Clone(g.Columns[column][g.first:])
		if row := slices.IndexFunc(values, func(x float64) bool { return !isFinite(x) }); row >= 0 {
			return g.Fault(g.first+row, "%c is missing or not finite", "xy"[i])
		}
		floats.Scale(g.Scales[i], values)
		g.coordinates, g.knots, g.periodic[i] = append(g.coordinates, values), append(g.knots, distinct(values)), periods[i] != nil
		if len(g.knots[i]) < fewestKnots {
			return fmt.Errorf("needs at least %d values of %c, but has %d", fewestKnots, "xy"[i], len(g.knots[i]))
		}
	}
	if err := g.readValues(); err != nil {
		return err
	}
	for i := range g.knots {
		if err := g.checkSpacing(i); err != nil {
			return err
		}
	}
	if points := g.size(0) * g.size(1); points > 5*len(g.rows) {
		return fmt.Errorf("is no grid: it has %d values of x and %d of y, but only %d rows", g.size(0), g.size(1), len(g.rows))
	} else if points == len(g.rows) {
		if err := g.checkOrder(); err != nil {
			return err
		}
	}
	return g.mend()
}

func (g *grid) readValues() error {
	last := len(g.Chosen) - 1
	g.rows, g.values = map[[2]int]int{}, map[[2]int]float64{}
	for row := g.first; row < len(g.Lines); row++ {
		place, value := g.place(row), g.Columns[g.Chosen[last]][row]
		if earlier, repeated := g.rows[place]; repeated {
			return g.Fault(row, "repeats the point %s of %s", g.describe(place), g.Place(earlier))
		}
		switch g.rows[place] = row; {
		case !isSampled(value):
		case g.Quantity == Energy:
			g.values[place] = g.Scales[last] * value
		case value > 0:
			g.values[place] = math.Log(g.Scales[last] * value)
		default:
			return g.Fault(row, "the friction must be positive, not %g", value)
		}
	}
	return nil
}

// checkSpacing tells a hole in an even grid from a grid that is meant to be uneven.
func (g *grid) checkSpacing(i int) error {
	knots := g.knots[i]
	widths := newAxis(knots, false).widths
	typical, even, hole := slices.Sorted(slices.Values(widths))[len(widths)/2], 0, -1
	for cell, width := range widths {
		switch steps := math.Round(width / typical); {
		case math.Abs(width/typical-steps) > 0.1 || steps == 0:
			return nil
		case steps == 1:
			even++
		case hole < 0:
			hole = cell
		}
	}
	if hole >= 0 && len(widths)-even <= max(1, len(widths)/10) {
		return g.Fault(g.first+slices.Index(g.coordinates[i], knots[hole+1]),
			"there is a hole between %c = %g and %g, in a grid of spacing %.4g", "xy"[i], knots[hole], knots[hole+1], typical)
	}
	return nil
}

// checkOrder allows each coordinate to rise or fall, and either to change fastest.
func (g *grid) checkOrder() error {
	var position [2]int // of the first row, from which each coordinate moves away
	for i, knots := range g.knots {
		if 2*g.place(g.first)[i] >= len(knots) {
			position[i] = len(knots) - 1
		}
	}
	fast := 0
	if g.place(g.first)[0] == g.place(g.first + 1)[0] {
		fast = 1
	}
	for row := range len(g.rows) {
		var steps, due [2]int
		steps[fast], steps[1-fast] = row%len(g.knots[fast]), row/len(g.knots[fast])
		for i := range due {
			due[i] = max(position[i]-steps[i], steps[i]-position[i])
		}
		if place := g.place(g.first + row); place != due {
			return g.Fault(g.first+row, "the point %s is out of order; %s was due", g.describe(place), g.describe(due))
		}
	}
	return nil
}

// energies lists the values at the knots of the axes, by x and then by y.
func (g *grid) energies(axes []axis) (values []float64) {
	indices := [2][]int{{0}, {0}}
	for i, a := range axes {
		for k := 1; k < len(a.knots); k++ {
			indices[i] = append(indices[i], k)
		}
		if a.periodic {
			indices[i][len(a.knots)-1] = 0
		}
	}
	for _, i := range indices[0] {
		for _, j := range indices[1] {
			values = append(values, g.values[[2]int{i, j}])
		}
	}
	return values
}
