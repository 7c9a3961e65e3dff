// Package spline makes a smooth potential of a table of free energies.
//
// It is the natural cubic spline in one dimension and the tensor product of two
// in two, so the force and its slope are continuous.
package spline

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/interp"

	"github.com/rarepath/rarepath/internal/numeric/period"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// An axis is the increasing knots of one coordinate. A periodic one ends with the image of its first.
type axis struct {
	knots    []float64
	periodic bool
	density  float64 // cells per length
	widths   []float64
}

func newAxis(knots []float64, periodic bool) axis {
	a := axis{knots: knots, periodic: periodic, density: float64(len(knots)-1) / (knots[len(knots)-1] - knots[0])}
	for i := 1; i < len(knots); i++ {
		a.widths = append(a.widths, knots[i]-knots[i-1])
	}
	return a
}

// locate returns the cell of x and the distance from its knot. The cells at the
// ends reach one width further, so that the last frame of a path may overshoot;
// beyond that the distance is NaN.
func (a *axis) locate(x float64) (cell int, offset float64) {
	last := len(a.widths) - 1
	first, end := a.knots[0], a.knots[last+1]
	if a.periodic && (x < first || x > end) {
		x -= (end - first) * math.Floor((x-first)/(end-first))
	}
	if !(first-a.widths[0] <= x && x <= end+a.widths[last]) {
		return 0, math.NaN()
	}
	cell = min(max(int((x-first)*a.density), 0), last)
	if (x < a.knots[cell] && cell > 0) || (x > a.knots[cell+1] && cell < last) { // an uneven grid
		cell, _ = slices.BinarySearch(a.knots, x)
		cell = min(max(cell-1, 0), last)
	}
	return cell, x - a.knots[cell]
}

// A cubic has its coefficients from the lowest power on.
type cubic [4]float64

func (c *cubic) at(t float64) float64    { return c[0] + t*(c[1]+t*(c[2]+t*c[3])) }
func (c *cubic) slope(t float64) float64 { return c[1] + t*(2*c[2]+3*t*c[3]) }

// fit returns the spline through values at the knots, one cubic per cell.
func (a *axis) fit(values []float64) ([]cubic, error) {
	knots, extended, cells := a.knots, values, len(a.widths)
	if a.periodic {
		// An end's influence falls to 0.27 of itself per knot, so a natural spline
		// through this many more knots is the periodic one to the last digit.
		const padding = 30
		knots, extended = nil, nil
		for i := -padding; i <= cells+padding; i++ {
			turns := math.Floor(float64(i) / float64(cells))
			k := i - cells*int(turns)
			knots, extended = append(knots, a.knots[k]+turns*(a.knots[cells]-a.knots[0])), append(extended, values[k])
		}
	}
	var curve interp.NaturalCubic
	if err := curve.Fit(knots, extended); err != nil {
		return nil, err
	}
	cubics := make([]cubic, cells)
	for i, h := range a.widths {
		left, right, chord := curve.PredictDerivative(a.knots[i]), curve.PredictDerivative(a.knots[i+1]), (values[i+1]-values[i])/h
		cubics[i] = cubic{values[i], left, (3*chord - 2*left - right) / h, (left + right - 2*chord) / (h * h)}
	}
	return cubics, nil
}

// A Potential is the spline of a table. Outside the table it is NaN.
type Potential struct {
	// Source is nil unless it was read from a file.
	Source *Source

	axes    []axis
	curve   []cubic    // in one dimension
	patches [][4]cubic // in two, by x cell and then y cell: for each power of y, a cubic in x
}

// newPotential takes the energies by x and then by y.
func newPotential(axes []axis, energies []float64) (*Potential, error) {
	p := &Potential{axes: axes}
	var err error
	if len(axes) == 1 {
		p.curve, err = axes[0].fit(energies)
		return p, err
	}
	var alongY [][]cubic
	for row := range slices.Chunk(energies, len(axes[1].knots)) {
		cubics, err := axes[1].fit(row)
		if err != nil {
			return nil, err
		}
		alongY = append(alongY, cubics)
	}
	cellsY, coefficients := len(axes[1].widths), make([]float64, len(alongY))
	p.patches = make([][4]cubic, len(axes[0].widths)*cellsY)
	for j := range cellsY {
		for power := range 4 {
			for i := range alongY {
				coefficients[i] = alongY[i][j][power]
			}
			cubics, err := axes[0].fit(coefficients)
			if err != nil {
				return nil, err
			}
			for i, c := range cubics {
				p.patches[i*cellsY+j][power] = c
			}
		}
	}
	return p, nil
}

// At implements potentials.Potential.
func (p *Potential) At(x, y float64) (energy, forceX, forceY float64) {
	i, t := p.axes[0].locate(x)
	if p.patches == nil {
		return p.curve[i].at(t), -p.curve[i].slope(t), 0
	}
	j, u := p.axes[1].locate(y)
	var values, slopes cubic
	patch := &p.patches[i*len(p.axes[1].widths)+j]
	for power := range patch {
		values[power], slopes[power] = patch[power].at(t), patch[power].slope(t)
	}
	return values.at(u), -slopes.at(u), -values.slope(u)
}

// EmitForce appends the force to a program. Each lane needs coefficients of its
// own, and a plain loop fetches them as fast as vector gathers do.
func (p *Potential) EmitForce(program *vec.Program, position, force []*vec.Row) {
	x, forceX := position[0], force[0]
	if p.patches != nil {
		program.Call(func(lanes int) {
			for i := range lanes {
				_, forceX[i], force[1][i] = p.At(x[i], position[1][i])
			}
		})
		return
	}
	program.Call(func(lanes int) {
		for i := range lanes {
			cell, t := p.axes[0].locate(x[i])
			forceX[i] = -p.curve[cell].slope(t)
		}
	})
	if len(force) == 2 {
		program.Copy(force[1], program.Constant(0))
	}
}

// DependsOn reports whether the table has an axis.
func (p *Potential) DependsOn(axis int) bool { return axis < len(p.axes) }

// Period returns the period of an axis, or nil.
func (p *Potential) Period(axis int) *period.Period {
	if axis >= len(p.axes) || !p.axes[axis].periodic {
		return nil
	}
	knots := p.axes[axis].knots
	return &period.Period{Lo: knots[0], Hi: knots[len(knots)-1]}
}

// Edge says what the table covers, if a point is near its edge or beyond.
func (p *Potential) Edge(point [2]float64) string {
	var ranges []string
	near := false
	for i, a := range p.axes {
		lo, hi := a.knots[0], a.knots[len(a.knots)-1]
		near = near || (!a.periodic && math.Abs(point[i]-(lo+hi)/2) > 0.45*(hi-lo))
		ranges = append(ranges, fmt.Sprintf("%c from %g to %g", "xy"[i], lo, hi))
	}
	if !near {
		return ""
	}
	return "it covers " + strings.Join(ranges, " and ")
}

// Through returns the spline through values at increasing knots.
func Through(knots, values []float64) (*Potential, error) {
	return newPotential([]axis{newAxis(knots, false)}, values)
}
