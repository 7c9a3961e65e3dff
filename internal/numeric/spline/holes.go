package spline

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// isSampled is false also for the marks of programs that cannot write infinity.
func isSampled(value float64) bool { return math.Abs(value) < 1e30 && value != 9999999 }

func (g *grid) size(axis int) int {
	if axis >= len(g.knots) {
		return 1
	}
	return len(g.knots[axis])
}

// places lists all points of the grid, in order.
func (g *grid) places() (all [][2]int) {
	for i := range g.size(0) {
		for j := range g.size(1) {
			all = append(all, [2]int{i, j})
		}
	}
	return all
}

func (g *grid) has(place [2]int) bool {
	_, ok := g.values[place]
	return ok
}

// neighbours also reports whether the point lies at an end of an axis that is not periodic.
func (g *grid) neighbours(place [2]int) (near [][2]int, atEdge bool) {
	for axis := range g.knots {
		for _, step := range []int{-1, 1} {
			next := place
			if next[axis] += step; g.periodic[axis] {
				next[axis] = (next[axis] + g.size(axis)) % g.size(axis)
			}
			if next[axis] < 0 || next[axis] == g.size(axis) {
				atEdge = true
			} else {
				near = append(near, next)
			}
		}
	}
	return near, atEdge
}

// patches returns the connected sets of the points that are sampled, or of those that are not.
func (g *grid) patches(sampled bool) (all [][][2]int) {
	seen := map[[2]int]bool{}
	for _, seed := range g.places() {
		if seen[seed] || g.has(seed) != sampled {
			continue
		}
		patch := [][2]int{seed}
		seen[seed] = true
		for i := 0; i < len(patch); i++ {
			near, _ := g.neighbours(patch[i])
			for _, next := range near {
				if !seen[next] && g.has(next) == sampled {
					seen[next], patch = true, append(patch, next)
				}
			}
		}
		all = append(all, patch)
	}
	return all
}

// mend cuts off the unsampled edges of the table, and makes walls of the unsampled points that remain.
func (g *grid) mend() error {
	if len(g.values) == g.size(0)*g.size(1) {
		return nil
	}
	if len(g.values) == 0 {
		return fmt.Errorf("has no finite value of the %s", g.Quantity)
	}
	islands := g.patches(true)
	main := slices.MaxFunc(islands, func(a, b [][2]int) int { return len(a) - len(b) })
	// Stray samples lie about the edges. More than that are another well, and the way there is unknown.
	if strays := len(g.values) - len(main); 5*strays > len(g.values) {
		holes := g.patches(false)
		inner := slices.IndexFunc(holes, func(hole [][2]int) bool { return !g.reachesEdge(hole) })
		return g.holeAt(holes[max(inner, 0)][0])
	}
	if err := g.trim(main); err != nil {
		return err
	}
	return g.fill()
}

func (g *grid) reachesEdge(patch [][2]int) bool {
	return slices.ContainsFunc(patch, func(place [2]int) bool { _, atEdge := g.neighbours(place); return atEdge })
}

func (g *grid) holeAt(place [2]int) error {
	if row, present := g.rows[place]; present {
		return g.Fault(row, "the %s at %s is missing or not finite; fill the hole with a high value", g.Quantity, g.describe(place))
	}
	return fmt.Errorf("has a hole: there is no row for %s", g.describe(place))
}

// trim keeps the smallest grid that holds some points.
func (g *grid) trim(points [][2]int) error {
	var first [2]int
	for axis, knots := range g.knots {
		along := func(a, b [2]int) int { return a[axis] - b[axis] }
		lo, hi := slices.MinFunc(points, along)[axis], slices.MaxFunc(points, along)[axis]
		if g.periodic[axis] || hi-lo+1 == len(knots) {
			continue
		} else if hi-lo+1 < fewestKnots {
			return fmt.Errorf("needs a finite %s at %d values of %c in a row, but has %d", g.Quantity, fewestKnots, "xy"[axis], hi-lo+1)
		}
		first[axis], g.knots[axis] = lo, knots[lo:hi+1]
		g.Remarks = append(g.Remarks, fmt.Sprintf("the edges are not sampled, so only %c from %g to %g is used.", "xy"[axis], knots[lo], knots[hi]))
	}
	values, rows := map[[2]int]float64{}, map[[2]int]int{}
	for _, place := range g.places() {
		old := [2]int{place[0] + first[0], place[1] + first[1]}
		if g.has(old) {
			values[place] = g.values[old]
		}
		if row, present := g.rows[old]; present {
			rows[place] = row
		}
	}
	g.values, g.rows = values, rows
	return nil
}

// fill lets the energy climb into each hole, a layer of points at a time; a sudden jump would make the spline swing.
// It refuses an inner hole in low ground, which no lack of sampling explains.
func (g *grid) fill() error {
	known := slices.Collect(maps.Values(g.values))
	lowest, span := slices.Min(known), slices.Max(known)-slices.Min(known)
	holes, rise := g.patches(false), span/8
	if g.Quantity == Friction {
		rise = 0
	}
	for _, hole := range holes {
		isLow := func(place [2]int) bool {
			return g.highestBeside(place) <= lowest+span/4 && !math.IsInf(g.highestBeside(place), -1)
		}
		if g.Quantity == Energy && !g.reachesEdge(hole) && slices.ContainsFunc(hole, isLow) {
			return g.holeAt(hole[0])
		}
	}
	rest := slices.Concat(holes...)
	if len(rest) > 0 {
		taken := "They are taken for walls, so a rate that leads across them means nothing."
		if g.Quantity == Friction {
			taken = "They get the friction of their neighbours."
		}
		g.Remarks = append(g.Remarks, fmt.Sprintf("%d points are not sampled, the first at %s. %s", len(rest), g.describe(rest[0]), taken))
	}
	for len(rest) > 0 {
		layer := map[[2]int]float64{}
		for _, place := range rest {
			if beside := g.highestBeside(place); !math.IsInf(beside, -1) {
				layer[place] = beside + rise
			}
		}
		maps.Copy(g.values, layer)
		rest = slices.DeleteFunc(rest, g.has)
	}
	return nil
}

func (g *grid) highestBeside(place [2]int) float64 {
	highest := math.Inf(-1)
	near, _ := g.neighbours(place)
	for _, next := range near {
		if g.has(next) {
			highest = max(highest, g.values[next])
		}
	}
	return highest
}
