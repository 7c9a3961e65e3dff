package grid

import "math"

// A ruler finds the column, or the row, of a box that a coordinate lies in.
type ruler struct {
	scale, offset float64
	cells         float64
	around, first float64 // the cells in a period, or 0, and the site with which the box begins
}

func (s *Solution) rulerAlong(axis int) ruler {
	if axis >= s.dimensions() {
		return ruler{cells: 1}
	}
	first := float64(s.box.first[axis])
	return ruler{
		scale: 1 / s.size[axis], offset: 0.5 - first - s.origin[axis]/s.size[axis], cells: float64(s.box.cells[axis]),
		around: float64(s.around[axis]), first: first,
	}
}

// cell returns −1 outside the box.
func (r *ruler) cell(x float64) int {
	place := x*r.scale + r.offset
	if r.around > 0 {
		place -= r.around * math.Floor((place+r.first)/r.around)
	}
	if 0 <= place && place < r.cells {
		return int(place)
	}
	return -1
}

// NodeAt returns the number of the node whose cell holds a point, or −1.
func (s *Solution) NodeAt(point [2]float64) int {
	var node [1]int32
	s.NodesAt(node[:], point[:1], point[1:])
	return int(node[0])
}

// NodesAt is NodeAt for as many points as there is room for. In one dimension, ys may be any finite numbers.
func (s *Solution) NodesAt(nodes []int32, xs, ys []float64) {
	across, up, rows := &s.rulers[0], &s.rulers[1], s.box.cells[1]
	for i := range nodes {
		if column, row := across.cell(xs[i]), up.cell(ys[i]); column|row >= 0 {
			nodes[i] = s.numbers[column*rows+row]
		} else {
			nodes[i] = -1
		}
	}
}
