package bins

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/numeric/period"
)

// Turns holds, for each periodic coordinate, the one turn of it that the bins divide. It is nil for the others.
type Turns [2]*period.Period

// Wrap brings a point into the turns.
func (t Turns) Wrap(point [2]float64) [2]float64 {
	for axis, turn := range t {
		if turn != nil {
			point[axis] = turn.Wrap(point[axis])
		}
	}
	return point
}

// Rename gives the outer cells their ends, in a name from [Grid.Name].
func (t Turns) Rename(name string) string {
	sides := strings.Split(name, " × ")
	for axis, side := range sides {
		if turn := t[axis]; turn != nil {
			sides[axis] = strings.NewReplacer("(-∞", fmt.Sprintf("[%.5g", turn.Lo), "∞", fmt.Sprintf("%.5g", turn.Hi)).Replace(side)
		}
	}
	return strings.Join(sides, " × ")
}

// Unroll cuts each periodic coordinate open where no region or bin crosses, which is at the
// ends of its period if it can be. It returns the edges and regions as they lie in the turns
// that begin there. An error is an [*estimate.Error].
func Unroll(periods Turns, edges [][]float64, regions []Region) (turns Turns, _ [][]float64, _ []Region, err error) {
	edges, regions = slices.Clone(edges), slices.Clone(regions)
	for i := range regions {
		regions[i].Box = slices.Clone(regions[i].Box)
	}
	for axis, p := range periods {
		if p == nil {
			continue
		}
		c := circle{Period: *p}
		if axis < len(edges) {
			c.edges = &edges[axis]
		}
		for _, r := range regions {
			if axis < len(r.Box) && len(r.Box[axis]) == 2 {
				c.arcs = append(c.arcs, &r.Box[axis])
			}
		}
		if turns[axis] = c.unroll(); turns[axis] == nil {
			return turns, nil, nil, estimate.Fault(regions[0].Option, "overlaps the other states all the way round coordinate %d; leave one of its values outside them", axis+1)
		}
	}
	return turns, edges, regions, nil
}

// A circle is a periodic coordinate, with the edges and the sides of the regions along it.
type circle struct {
	period.Period
	edges *[]float64
	arcs  []*configs.Interval
}

// slack lets 3.1416 stand for π.
func (c *circle) slack() float64 { return 1e-4 * c.Width() }

// crosses reports whether the way from one value up to another passes the end of the period, in at most one turn.
func (c *circle) crosses(from, to float64) bool {
	isOutside := func(x float64) bool { return !math.IsInf(x, 0) && (x < c.Lo-c.slack() || x > c.Hi+c.slack()) }
	if math.IsInf(from, 0) || math.IsInf(to, 0) {
		return false
	}
	return from > to || ((isOutside(from) || isOutside(to)) && to-from <= c.Width()+c.slack())
}

// rising returns the edges with a turn added from where they fall, if they then rise through at most one turn.
func (c *circle) rising() (edges []float64, crosses bool) {
	if c.edges == nil || len(*c.edges) == 0 {
		return nil, false
	}
	edges = slices.Clone(*c.edges)
	for i := 1; i < len(edges); i++ {
		if edges[i] < edges[i-1] {
			edges[i], crosses = edges[i]+c.Width(), true
		}
	}
	if first, last := edges[0], edges[len(edges)-1]; slices.IsSorted(edges) && last-first <= c.Width()+c.slack() {
		return edges, crosses || c.crosses(first, last)
	}
	return *c.edges, false
}

// unroll returns nil if every cut would divide a region.
func (c *circle) unroll() *period.Period {
	edges, binsCross := c.rising()
	if !binsCross && !slices.ContainsFunc(c.arcs, func(arc *configs.Interval) bool { return c.crosses((*arc)[0], (*arc)[1]) }) {
		return &c.Period
	}
	var cuts []float64
	var arcs []*configs.Interval
	for _, arc := range c.arcs {
		from, to := (*arc)[0], (*arc)[1]
		if !c.crosses(from, to) {
			from, to = max(from, c.Lo), min(to, c.Hi)
		}
		if *arc = (configs.Interval{math.Inf(-1), math.Inf(1)}); to-from < c.Width()-c.slack() {
			*arc, arcs, cuts = configs.Interval{from, to}, append(arcs, arc), append(cuts, c.Wrap(from), c.Wrap(to))
		}
	}
	if !binsCross {
		edges = slices.DeleteFunc(slices.Clone(edges), func(edge float64) bool { return edge < c.Lo-c.slack() || edge > c.Hi+c.slack() })
	}
	for _, edge := range edges { // one that all but meets the end of a region would leave a sliver
		if !slices.ContainsFunc(cuts, func(cut float64) bool { return c.isNear(cut, edge) }) {
			cuts = append(cuts, c.Wrap(edge))
		}
	}
	slices.Sort(cuts)
	for _, cut := range cuts {
		turn := period.Period{Lo: cut, Hi: cut + c.Width()}
		if !slices.ContainsFunc(arcs, func(arc *configs.Interval) bool {
			return !c.isNear((*arc)[1], cut) && c.place((*arc)[0], turn) > c.place((*arc)[1], turn)
		}) {
			c.move(turn, cuts, arcs)
			return &turn
		}
	}
	return nil
}

func (c *circle) isNear(a, b float64) bool {
	return math.Abs(math.Remainder(a-b, c.Width())) <= c.slack()
}

// place returns the image of an edge in a turn, which is −∞ at its beginning.
func (c *circle) place(edge float64, turn period.Period) float64 {
	if c.isNear(edge, turn.Lo) {
		return math.Inf(-1)
	}
	return turn.Wrap(c.Wrap(edge))
}

func (c *circle) move(turn period.Period, cuts []float64, arcs []*configs.Interval) {
	for _, arc := range arcs {
		if *arc = (configs.Interval{c.place((*arc)[0], turn), c.place((*arc)[1], turn)}); math.IsInf((*arc)[1], -1) {
			(*arc)[1] = math.Inf(1)
		}
	}
	if c.edges == nil {
		return
	}
	*c.edges = []float64{}
	for _, cut := range cuts {
		*c.edges = append(*c.edges, c.place(cut, turn))
	}
	*c.edges = slices.Compact(slices.Sorted(slices.Values(*c.edges)))
}
