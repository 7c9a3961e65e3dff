package grid

import (
	"context"
	"math"
)

// A Disc is a part of the plane.
type Disc struct {
	Centre [2]float64
	Radius float64
}

func (d Disc) distance(point [2]float64) float64 {
	return math.Hypot(point[0]-d.Centre[0], point[1]-d.Centre[1])
}

// exits calls back with each place where transitions leave A: how many kT it lies above the lowest of the edge, and its share.
func (s *Solution) exits(visit func(height, share float64)) {
	lowest := math.Inf(1)
	s.Edges(func(n *Node, state Region) {
		if state == A {
			lowest = min(lowest, n.Energy)
		}
	})
	for _, l := range s.links {
		if l.to == intoA {
			visit(s.Nodes[l.from].Energy-lowest, l.conductance*s.rise(l)/s.Current)
		}
	}
}

// ExitHeight returns the mean height of those places.
func (s *Solution) ExitHeight() (mean float64) {
	s.exits(func(height, share float64) { mean += height * share })
	return mean
}

// HiddenExits returns the share of the transitions that leave A where plain dynamics hardly gets, or 0 if that is negligible.
func (s *Solution) HiddenExits() (hidden float64) {
	const seldom, negligible = 6, 0.03 // kT, and a share
	s.exits(func(height, share float64) {
		if height > seldom {
			hidden += share
		}
	})
	if hidden < negligible {
		return 0
	}
	return hidden
}

// CoreOfA looks at an A whose edge cuts through the channel, so that getting to the exit is a rare event of its own.
// It returns a disc around the start to which A can shrink with at most a relative change of the rate, if there is one.
func (s *Solution) CoreOfA(ctx context.Context, change float64) (core Disc, ok bool) {
	const rare, rim = 4, 1.5 // kT
	if s.dimensions() < 2 || s.System.Periodic[0] != nil || s.System.Periodic[1] != nil || (s.ExitHeight() < rare && s.HiddenExits() == 0) {
		return core, false
	}
	core = Disc{s.Start, math.Inf(1)}
	floor := s.System.Energy(s.Start) / s.System.KT
	for i := range s.Nodes {
		if n := &s.Nodes[i]; n.Energy > floor+rim {
			core.Radius = min(core.Radius, core.distance(n.Point))
		}
	}
	shrunk := *s.Problem
	shrunk.Locate = func(point [2]float64) Region {
		if region := s.Locate(point); region != A || core.distance(point) < core.Radius {
			return region
		}
		return Between
	}
	solved, err := shrunk.Solve(ctx, 0)
	return core, err == nil && len(solved.wells) <= len(s.wells) && math.Abs(solved.Rate()/s.Rate()-1) < change+solved.RateError()+s.RateError()
}
