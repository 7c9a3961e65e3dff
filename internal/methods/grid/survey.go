package grid

import (
	"math"

	"github.com/rarepath/rarepath/internal/dynamics"
)

// overCurrent averages a quantity over the links, by their dissipation: that is, over the barriers.
func (s *Solution) overCurrent(quantity func(link) float64) (mean float64) {
	for _, l := range s.links {
		if share := l.conductance * s.rise(l) * s.rise(l) / s.Current; share > 1e-9 {
			mean += share * quantity(l)
		}
	}
	return mean
}

// Damping returns the friction over the frequency of the barriers. It is infinite without inertia.
// On a parabola, the mean of |∇q|²/m is ω²/(2π·√3·kT).
func (s *Solution) Damping() float64 {
	switch s.System.Integrator {
	case dynamics.Newtonian:
		return 0
	case dynamics.Langevin:
		friction := s.overCurrent(func(l link) float64 { f, _ := s.System.FrictionAt(s.Nodes[l.from].Point); return f })
		steepness := s.overCurrent(func(l link) float64 { return math.Pow(s.rise(l)/l.length, 2) / s.System.Mass[l.axis] })
		return friction / math.Sqrt(2*math.Pi*math.Sqrt(3)*s.System.KT*steepness)
	}
	return math.Inf(1)
}

// Kramers returns the rate with inertia over the overdamped one. It holds for a
// parabolic barrier, if the friction takes many kT from a particle on each swing.
func (s *Solution) Kramers() float64 { return 1 / (0.5 + math.Sqrt(0.25+math.Pow(s.Damping(), -2))) }

// StepEffect returns about how far, relatively, the time step can take a Brownian rate from the grid's.
func (s *Solution) StepEffect() float64 {
	edges, curvature := s.StepEffects()
	return edges + curvature
}

// StepAllowance is what a check grants for that. A greater effect is itself worth a warning.
func (s *Solution) StepAllowance() float64 {
	const least, mostEffect = 0.01, 0.25
	return least + min(s.StepEffect(), mostEffect)
}

// StepEffects returns the two parts of that, which go as √dt and as dt.
//
// A state that is seen only at frames seems to begin 0.58 steps further in (Siegmund),
// which adds a resistance. And Euler's step widens a well of curvature k by the factor 1 + k·dt/(2mγ).
func (s *Solution) StepEffects() (edges, curvature float64) {
	edges = s.overCurrent(func(l link) float64 {
		if l.to >= 0 {
			return 0
		}
		return 0.5826 * s.Stride(s.Nodes[l.from].Point, l.axis, s.System.FrameTime()) / l.length
	})
	inWell := 0.0
	for i := range s.Nodes {
		if n := &s.Nodes[i]; n.Weight*n.ToA > 1e-6*s.LastInA {
			inWell += n.Weight * n.ToA / s.LastInA * s.stiffness(n)
		}
	}
	return 1.5 * edges, (inWell + s.overCurrent(func(l link) float64 { return s.stiffness(&s.Nodes[l.from]) })) / 4
}

// stiffness sums |k|·dt/(mγ) over the axes.
func (s *Solution) stiffness(n *Node) (sum float64) {
	for axis := range s.dimensions() {
		below, above := s.numberAt(s.neighbour(n.site, 2*axis)), s.numberAt(s.neighbour(n.site, 2*axis+1))
		if below >= 0 && above >= 0 {
			curvature := (s.Nodes[below].Energy - 2*n.Energy + s.Nodes[above].Energy) / (s.size[axis] * s.size[axis])
			sum += math.Abs(curvature) * s.diffusion(n.Point, axis) * s.System.Timestep
		}
	}
	return sum
}

// Contact returns a point at which one step leads from A into B, if that matters beside the way between them.
func (s *Solution) Contact() (point [2]float64, touch bool) {
	direct, heaviest := 0.0, 0.0
	for i := range s.Nodes {
		n := &s.Nodes[i]
		for side := 0; side < s.sides() && n.Region == A; side++ {
			axis, _ := direction(side)
			if next := s.neighbour(n.site, side); s.numberAt(next) < 0 && s.System.Enclosure.Holds(s.point(next)) && s.Locate(s.point(next)) == B {
				if direct += n.Weight * s.diffusion(n.Point, axis) / (s.size[axis] * s.size[axis]); n.Weight > heaviest {
					point, heaviest = n.Point, n.Weight
				}
			}
		}
	}
	return point, direct > s.Current/100
}

// Edges calls back with each node next to a state, and that state.
func (s *Solution) Edges(visit func(n *Node, state Region)) {
	for _, l := range s.links {
		switch l.to {
		case intoA:
			visit(&s.Nodes[l.from], A)
		case intoB:
			visit(&s.Nodes[l.from], B)
		}
	}
}

// Crossings estimates how often, in weight per time, trajectories from A first get to a committor.
// That is at most the current over the committor, and at most the flow over its level surface.
func (s *Solution) Crossings(committor float64) float64 {
	flow, frameTime := 0.0, s.System.FrameTime()
	for _, l := range s.links {
		from, to := s.Nodes[l.from].ToB, 0.0
		if l.to >= 0 {
			to = s.Nodes[l.to].ToB
		} else if l.to == intoB {
			to = 1
		}
		if (from > committor) != (to > committor) {
			at := s.Nodes[l.from].Point
			flow += l.conductance * l.length / s.diffusion(at, l.axis) * s.Stride(at, l.axis, frameTime) / (math.Sqrt(2*math.Pi) * frameTime)
		}
	}
	if s.System.Integrator == dynamics.Newtonian {
		return flow
	}
	return min(flow, s.Current/committor)
}
