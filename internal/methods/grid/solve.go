package grid

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/rarepath/rarepath/internal/numeric/band"
)

// A Node stands for the cell around a point.
type Node struct {
	Point  [2]float64
	Region Region  // A or Between
	Energy float64 // in kT
	Weight float64 // Boltzmann's, with 1 at the lowest node
	// ToA and ToB are the chances of getting to each state first. Each keeps its digits when it is tiny.
	ToA, ToB float64
	// Dissipation is the node's part of Σ conductance·(ΔToB)². It is large on the barriers, and sums to the current.
	Dissipation float64
	// WellCurrent is the node's part of the current into and out of wells, and also sums to the current if there
	// are any. It marks all their barriers, even one across which ToB hardly changes.
	WellCurrent float64
	// Well is the number, from 1, of the well in whose core the node lies, or 0.
	Well int

	site site
}

// A Solution is the Smoluchowski equation in finite volumes: a network whose
// conductances are D·exp(−V/kT) at the faces between cells.
type Solution struct {
	*Problem
	*basin
	// Current is the weight that goes from A to B per time, and LastInA that of all that was last in A.
	Current, LastInA float64
	// Coarser is the solution on larger cells, whose difference stands in for the error.
	Coarser *Solution

	box     box
	rulers  [2]ruler
	numbers []int32 // of the nodes, by place in the box; −1 for none
	links   []link
	wells   Wells
}

// A link leads from a node to a later one, or to the edge of a state.
type link struct {
	from, to    int // to is intoA or intoB at an edge
	axis        int
	length      float64
	conductance float64
}

const intoA, intoB = -1, -2

// Rate is that of transition path theory.
func (s *Solution) Rate() float64 { return s.Current / s.LastInA }

// RateError is its relative change from the coarser grid.
func (s *Solution) RateError() float64 { return math.Abs(s.Coarser.Rate()/s.Rate() - 1) }

// CellSize returns the sides of a cell. In one dimension the second is 1.
func (s *Solution) CellSize() [2]float64 { return s.size }

// Extent returns the least and the greatest coordinate of the nodes along an axis.
func (s *Solution) Extent(axis int) (lo, hi float64) {
	lo = s.point(s.box.first)[axis]
	return lo, lo + float64(s.box.cells[axis]-1)*s.size[axis]
}

// Solve uses so many cells along each axis or, for 0, as many as make the rate good to about 1 %.
// An error is [ErrNoWay], [ErrOpen], an [*OverlapError], a [*ContactError] or the context's.
func (p *Problem) Solve(ctx context.Context, cells int) (*Solution, error) {
	extent, err := p.measure(ctx, 1)
	if errors.Is(err, ErrNoWay) { // B may be narrower than a step
		extent, err = p.measure(ctx, 0.125)
	}
	if err != nil {
		return nil, err
	}
	count, most := float64(cells), float64(cells)
	switch {
	case p.dimensions() == 1:
		count, most = 2048, 40_000
	case cells == 0:
		count, most = 100, 290
	}
	// A grid that misses a small state or a narrow gap is passed over.
	coarse, _ := p.solveOn(ctx, extent, count/math.Sqrt2)
	for ; ; count *= math.Sqrt2 {
		fine, err := p.solveOn(ctx, extent, count)
		last := count*math.Sqrt2 > most
		if err == nil {
			if fine.Coarser = cmp.Or(coarse, fine); last || (coarse != nil && fine.RateError() < 0.01) {
				return fine, nil
			}
			fine.Coarser = nil
		} else if last || !errors.Is(err, ErrNoWay) {
			return nil, err
		}
		coarse = fine
	}
}

func (p *Problem) solveOn(ctx context.Context, extent [2]float64, cells float64) (*Solution, error) {
	b, err := p.flood(p.newLattice([2]float64{extent[0] / cells, extent[1] / cells}), 2*int(math.Pow(cells+4, float64(p.dimensions()))))
	if err != nil {
		return nil, err
	}
	s := &Solution{Problem: p, basin: b, box: boxAround(b.Nodes)}
	s.rulers = [2]ruler{s.rulerAlong(0), s.rulerAlong(1)}
	s.number()
	s.connect()
	if err := s.solve(ctx); err != nil {
		return nil, err
	} else if at, touch := s.Contact(); touch && !(s.Current > 0) {
		return nil, &ContactError{at}
	} else if !(s.Current > 0) {
		return nil, ErrNoWay
	}
	return s, nil
}

// number orders the nodes so that neighbours get numbers close together: along the
// short or the periodic axis first, and round a second period from both ends at once.
func (s *Solution) number() {
	slow := 0
	if s.dimensions() == 2 && s.around[1] == 0 && (s.around[0] > 0 || s.box.cells[1] > s.box.cells[0]) {
		slow = 1
	}
	line := func(n Node) int {
		if cells := s.around[slow]; cells > 0 {
			return min(2*n.site[slow], 2*(cells-n.site[slow])-1)
		}
		return n.site[slow]
	}
	slices.SortFunc(s.Nodes, func(a, b Node) int { return cmp.Or(line(a)-line(b), a.site[1-slow]-b.site[1-slow]) })
	s.numbers = slices.Repeat([]int32{-1}, s.box.cells[0]*s.box.cells[1])
	for i := range s.Nodes {
		n := &s.Nodes[i]
		s.numbers[s.box.index(n.site)], n.Weight = int32(i), math.Exp(s.Lowest-n.Energy)
	}
}

func (s *Solution) dimensions() int { return s.lattice.dimensions }

func (s *Solution) numberAt(at site) int {
	if index := s.box.index(at); index >= 0 {
		return int(s.numbers[index])
	}
	return -1
}

// connect links the cells between A and B. A link into either state ends at its
// edge, not at the next cell, so that slanted edges have no steps.
func (s *Solution) connect() {
	for i, n := range s.Nodes {
		for side := 0; side < s.sides() && n.Region == Between; side++ {
			axis, sign := direction(side)
			next, l := n.Point, link{from: i, to: s.numberAt(s.neighbour(n.site, side)), axis: axis, length: s.size[axis]}
			next[axis] += float64(sign) * l.length
			switch {
			case l.to >= 0 && s.Nodes[l.to].Region == A, l.to < 0 && s.Locate(next) == A:
				l.to = intoA
			case l.to < 0 && s.Locate(next) == B:
				l.to = intoB
			case l.to < i:
				continue
			}
			if l.to < 0 {
				l.length *= s.shareBetween(n.Point, next)
			}
			middle := n.Point
			middle[axis] += float64(sign) * l.length / 2
			l.conductance = s.diffusion(middle, axis) * math.Exp(s.Lowest-s.energyAt(middle)) / (l.length * s.size[axis])
			s.links = append(s.links, l)
		}
	}
}

// shareBetween returns how much of the way from a point to one in a state lies outside that.
func (s *Solution) shareBetween(from, to [2]float64) float64 {
	lo, hi := 0.0, 1.0
	for range 20 {
		if middle := (lo + hi) / 2; s.Locate([2]float64{from[0] + middle*(to[0]-from[0]), from[1] + middle*(to[1]-from[1])}) == Between {
			lo = middle
		} else {
			hi = middle
		}
	}
	return hi
}

func (s *Solution) solve(ctx context.Context) error {
	var inner []band.Link
	toA, toB, loss := make([]float64, len(s.Nodes)), make([]float64, len(s.Nodes)), make([]float64, len(s.Nodes))
	for _, l := range s.links {
		switch l.to {
		case intoA:
			toA[l.from], loss[l.from] = toA[l.from]+l.conductance, loss[l.from]+l.conductance
		case intoB:
			toB[l.from], loss[l.from] = toB[l.from]+l.conductance, loss[l.from]+l.conductance
		default:
			inner = append(inner, band.Link{From: l.from, To: l.to, Weight: l.conductance}, band.Link{From: l.to, To: l.from, Weight: l.conductance})
		}
	}
	times := make([]float64, len(s.Nodes))
	for i := range s.Nodes {
		times[i] = s.Nodes[i].Weight
	}
	if err := band.Of(len(s.Nodes), inner).Solve(ctx, loss, toA, toB, times); err != nil {
		return err
	}
	for i := range s.Nodes {
		n := &s.Nodes[i]
		if n.ToA, n.ToB = toA[i], toB[i]; n.Region == A {
			n.ToA = 1
		}
		s.LastInA += n.Weight * n.ToA
	}
	for _, l := range s.links {
		rise := s.rise(l)
		if heat := l.conductance * rise * rise; l.to < 0 {
			s.Nodes[l.from].Dissipation += heat
		} else {
			s.Nodes[l.from].Dissipation += heat / 2
			s.Nodes[l.to].Dissipation += heat / 2
		}
		if l.to == intoA {
			s.Current += l.conductance * rise
		}
	}
	if s.Current > 0 {
		s.findWells(times)
	}
	if s.wells != nil {
		s.markWellCurrents(times)
	}
	return nil
}

// rise returns the size of the change of the committor along a link.
func (s *Solution) rise(l link) float64 {
	switch from := &s.Nodes[l.from]; {
	case l.to == intoA:
		return from.ToB
	case l.to == intoB:
		return from.ToA
	case from.ToB < from.ToA:
		return math.Abs(from.ToB - s.Nodes[l.to].ToB)
	default:
		return math.Abs(from.ToA - s.Nodes[l.to].ToA)
	}
}

// Logit returns ln(q/(1 − q)) for the committor q. It is infinite where only one state can be reached.
func (n *Node) Logit() float64 { return math.Log(n.ToB) - math.Log(n.ToA) }
