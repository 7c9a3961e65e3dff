package grid

import "math"

// A site is the place of a cell in a lattice.
type site [2]int

// A lattice is an even grid of cells, of which the site 0 holds the start.
type lattice struct {
	origin, size [2]float64
	around       [2]int // the cells in a period, or 0
	dimensions   int
}

// newLattice keeps near the given size, but fits whole cells into a period and between walls.
func (p *Problem) newLattice(size [2]float64) lattice {
	l := lattice{origin: p.Start, size: size, dimensions: p.dimensions()}
	for axis := range l.dimensions {
		face, walls := p.Faces[axis], p.System.Enclosure.Axes[axis]
		switch period := p.System.Periodic[axis]; {
		case period != nil && p.Wraps[axis]:
			l.around[axis] = max(3, int(math.Round(period.Width()/size[axis])))
			l.size[axis] = period.Width() / float64(l.around[axis])
		case walls == nil || (face != nil && *face > walls.Lo):
		case !math.IsInf(walls.Width(), 0):
			face, l.size[axis] = &walls.Lo, walls.Width()/math.Ceil(walls.Width()/size[axis])
		case !math.IsInf(walls.Lo, 0):
			face = &walls.Lo
		case !math.IsInf(walls.Hi, 0):
			face = &walls.Hi
		}
		if face != nil {
			l.origin[axis] = *face + l.size[axis]*(math.Floor((p.Start[axis]-*face)/l.size[axis])+0.5)
			if walls != nil && l.origin[axis] > walls.Hi { // the start is on the wall
				l.origin[axis] -= l.size[axis]
			}
		}
	}
	if l.dimensions == 1 {
		l.size[1] = 1
	}
	return l
}

func (l *lattice) point(s site) [2]float64 {
	return [2]float64{l.origin[0] + float64(s[0])*l.size[0], l.origin[1] + float64(s[1])*l.size[1]}
}

func (l *lattice) wrap(s site) site {
	for axis, cells := range l.around {
		if cells > 0 && (s[axis] < 0 || s[axis] >= cells) {
			s[axis] = (s[axis]%cells + cells) % cells
		}
	}
	return s
}

// sides returns the number of neighbours of a cell.
func (l *lattice) sides() int { return 2 * l.dimensions }

func direction(side int) (axis, sign int) { return side / 2, 2*(side%2) - 1 }

func (l *lattice) neighbour(s site, side int) site {
	axis, sign := direction(side)
	s[axis] += sign
	return l.wrap(s)
}

// A box is a rectangle of sites.
type box struct{ first, cells site }

func boxAround(nodes []Node) (b box) {
	for axis := range b.cells {
		lo, hi := 0, 0
		for i := range nodes {
			lo, hi = min(lo, nodes[i].site[axis]), max(hi, nodes[i].site[axis])
		}
		b.first[axis], b.cells[axis] = lo, hi-lo+1
	}
	return b
}

// index numbers the sites by x and then by y, and is −1 outside.
func (b box) index(s site) int {
	column, row := s[0]-b.first[0], s[1]-b.first[1]
	if column < 0 || column >= b.cells[0] || row < 0 || row >= b.cells[1] {
		return -1
	}
	return column*b.cells[1] + row
}
