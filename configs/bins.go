package configs

import (
	"cmp"
	"math"
	"slices"
)

// A Box is a region: one interval for each coordinate, with its lower end and without its upper one.
type Box []Interval

// The bins and the boxes are checked with the analysis that takes them.

func (c *checker) coordinates(key string, formulas *[]string) {
	if *formulas == nil {
		c.needsAtoms(key, c.Paths.Order)
		*formulas = []string{cmp.Or(c.Paths.Order, "x")}
	}
	c.require(len(*formulas) == 1 || len(*formulas) == 2, key, "must be one formula or two")
}

// withoutInfiniteEnds drops the edges that only say that the outer bins have no end.
func withoutInfiniteEnds(bins [][]float64) [][]float64 {
	bins = slices.Clone(bins)
	for axis, edges := range bins {
		if len(edges) > 1 && math.IsInf(edges[0], -1) {
			edges = edges[1:]
		}
		if last := len(edges) - 1; last >= 0 && math.IsInf(edges[last], 1) {
			edges = edges[:last]
		}
		bins[axis] = edges
	}
	return bins
}
