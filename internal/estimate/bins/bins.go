// Package bins divides one or two coordinates into cells.
package bins

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate"
)

// MostBins is the number that may be asked for, since the analyses multiply dense matrices.
const MostBins = 500

// A Grid holds the increasing edges along each coordinate. The outer cells have
// no end. A value on an edge lies in the cell above it.
type Grid [][]float64

// A Region is a box and the option that gave it. Its box may be nil.
type Region struct {
	Option string
	Box    configs.Box
}

// New checks some edges, and adds the ends of the regions. An error is an [*estimate.Error].
func New(edges [][]float64, regions ...Region) (Grid, error) {
	if len(edges) != 1 && len(edges) != 2 {
		return nil, estimate.Fault("bins", "needs the edges of one coordinate or of two")
	}
	g := make(Grid, len(edges))
	for axis, given := range edges {
		for i, edge := range given {
			if math.IsNaN(edge) {
				return nil, estimate.Fault("bins", "edge number %d is not a number", i+1)
			} else if i > 0 && edge <= given[i-1] {
				return nil, estimate.Fault("bins", "the edges must increase, but number %d is %g", i+1, edge)
			}
		}
		// The outer cells reach to infinity anyway.
		g[axis] = slices.DeleteFunc(slices.Clone(given), func(edge float64) bool { return math.IsInf(edge, 0) })
	}
	asked := 1
	for _, finite := range g {
		asked *= max(1, len(finite)-1)
	}
	if asked > MostBins {
		return nil, estimate.Fault("bins", "has %d bins between its edges; the limit is %d", asked, MostBins)
	}
	for _, r := range regions {
		if err := g.check(r); err != nil {
			return nil, err
		}
		for axis, interval := range r.Box {
			ends := slices.DeleteFunc(slices.Clone(interval), func(end float64) bool { return math.IsInf(end, 0) })
			g[axis] = slices.Compact(slices.Sorted(slices.Values(append(g[axis], ends...))))
		}
	}
	if mostCells := 2 * MostBins; g.Cells() < 2 || g.Cells() > mostCells {
		return nil, estimate.Fault("bins", "makes %d bins, with the outer ones and those of the states; there must be between 2 and %d", g.Cells(), mostCells)
	}
	return g, nil
}

func (g Grid) check(r Region) error {
	if r.Box != nil && len(r.Box) != len(g) {
		return estimate.Fault(r.Option, "needs one interval per coordinate: %d, not %d", len(g), len(r.Box))
	}
	for _, interval := range r.Box {
		if len(interval) != 2 || !(interval[0] < interval[1]) {
			return estimate.Fault(r.Option, "must go from a lower end to a higher one, not %v", interval)
		}
	}
	return nil
}

// Cells returns the number of cells.
func (g Grid) Cells() int {
	cells := 1
	for _, edges := range g {
		cells *= len(edges) + 1
	}
	return cells
}

// Cell returns the number of the cell that holds a point.
func (g Grid) Cell(point [2]float64) (cell int) {
	for axis, edges := range g {
		below, exactlyOn := slices.BinarySearch(edges, point[axis])
		if cell = cell*(len(edges)+1) + below; exactlyOn {
			cell++
		}
	}
	return cell
}

// Side returns the extent of a cell along an axis.
func (g Grid) Side(cell, axis int) ensembles.Window {
	if axis == 0 && len(g) == 2 {
		cell /= len(g[1]) + 1
	}
	edges, side := g[axis], ensembles.Everywhere()
	if cell %= len(edges) + 1; cell > 0 {
		side.Lo = edges[cell-1]
	}
	if cell < len(edges) {
		side.Hi = edges[cell]
	}
	return side
}

// Toward returns the neighbour of a cell on the way to another.
func (g Grid) Toward(cell, other int) int {
	across := len(g[len(g)-1]) + 1
	return cell + across*cmp.Compare(other/across, cell/across) + cmp.Compare(other%across, cell%across)
}

// Name describes a cell, as in "[0.5, 1)".
func (g Grid) Name(cell int) string {
	var sides []string
	for axis := range g {
		side := g.Side(cell, axis)
		sides = append(sides, strings.NewReplacer("[-Inf", "(-∞", "+Inf", "∞").Replace(fmt.Sprintf("[%.5g, %.5g)", side.Lo, side.Hi)))
	}
	return strings.Join(sides, " × ")
}

// Mark tells of each cell whether it is in a region, which must consist of whole cells.
func (g Grid) Mark(r Region) (inside []bool, err error) {
	if err := g.check(r); err != nil {
		return nil, err
	}
	inside = slices.Repeat([]bool{r.Box != nil}, g.Cells())
	for axis, interval := range r.Box {
		for _, end := range interval {
			if !math.IsInf(end, 0) && !slices.Contains(g[axis], end) {
				return nil, estimate.Fault(r.Option, "ends at %g, which is no edge of the bins", end)
			}
		}
		for cell := range inside {
			side := g.Side(cell, axis)
			inside[cell] = inside[cell] && interval[0] <= side.Lo && side.Hi <= interval[1]
		}
	}
	return inside, nil
}

// Overlap returns the first cell that two regions share, or −1.
func Overlap(a, b []bool) int {
	for cell := range a {
		if a[cell] && b[cell] {
			return cell
		}
	}
	return -1
}
