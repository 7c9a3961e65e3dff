package dynamics

import (
	"math"
	"slices"

	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// FrictionAt returns the friction γ at a point, and −∇ ln γ.
func (s *System) FrictionAt(point [2]float64) (friction float64, falloff [2]float64) {
	if s.LogFriction == nil {
		return s.Friction, falloff
	}
	point = s.Wrap(point)
	friction, falloff[0], falloff[1] = s.LogFriction.At(point[0], point[1])
	return math.Exp(friction), falloff
}

// emitLogFriction appends ln γ and, unless falloff is nil, −∇ ln γ.
func (s *System) emitLogFriction(p *vec.Program, position []*vec.Row, dst *vec.Row, falloff []*vec.Row) {
	position, release := s.emitWrap(p, position)
	defer release()
	if emitValue(p, s.LogFriction, position, dst); falloff != nil {
		emitTerm(p, s.LogFriction, position, falloff)
	}
}

func borrow(p *vec.Program, n int) (rows []*vec.Row) {
	for range n {
		rows = append(rows, p.Borrow())
	}
	return rows
}

// emitVaryingBrownian appends Milstein's step. With g = −∇ ln γ and the plain noise
// n = √(2kT·dt/(mγ))·N, it is x += (F + kT·g/2)·dt/(mγ) + n·(1 + g·n/4).
// Its mean has the drift kT·g, without which walkers would pile up where the friction
// is high. Euler's step has that too, but is so far from reversible that it biases path sampling.
func (in *integrator) emitVaryingBrownian(s *System, here, force, noise []*vec.Row) {
	p := in.program
	root, stretch, falloff, kicks := p.Borrow(), p.Borrow(), borrow(p, len(here)), borrow(p, len(here)) // root is 1/√γ
	s.emitLogFriction(p, here, root, falloff)
	p.Affine(root, root, -0.5, 0)
	p.Exp(root, root)
	p.Copy(stretch, p.Constant(1))
	for axis, g := range falloff {
		mobility := s.Timestep / s.Mass[axis]
		p.Product(kicks[axis], noise[axis], root, math.Sqrt(2*s.KT*mobility), 0)
		p.Sum(force[axis], force[axis], g, mobility, mobility*s.KT/2, 0)
		p.Product(g, g, kicks[axis], 0.25, 0)
		p.Sum(stretch, stretch, g, 1, 1, 0)
	}
	p.Product(root, root, root, 1, 0)
	for axis, kick := range kicks {
		p.Product(kick, kick, stretch, 1, 0)
		p.Product(force[axis], force[axis], root, 1, 0)
		p.Sum(kick, kick, force[axis], 1, 1, 0)
		p.Sum(here[axis], here[axis], kick, 1, 1, 0)
	}
	p.Release(slices.Concat(falloff, kicks, []*vec.Row{root, stretch})...)
}

// emitVaryingLangevin is BAOAB with the friction read between the two drifts.
// Read anywhere else, it would depend on the velocity that it damps.
func (in *integrator) emitVaryingLangevin(s *System, here, force, noise, velocityBefore, owed []*vec.Row) {
	p, velocity := in.program, in.phase[len(here):]
	damping, spread := p.Borrow(), p.Borrow()
	for axis, v := range velocity {
		p.Product(spread, force[axis], owed[axis], 1, 0)
		p.Sum(v, v, spread, 1, 1, 0)
		p.Copy(velocityBefore[axis], v)
		p.Sum(v, v, force[axis], 1, s.halfKick(axis), 0)
		p.Sum(here[axis], here[axis], v, 1, s.Timestep/2, 0)
	}
	s.emitLogFriction(p, here, damping, nil)
	p.Exp(damping, damping)
	p.Affine(damping, damping, -s.Timestep, 0)
	p.Exp(damping, damping)
	p.Product(spread, damping, damping, -1, 1)
	p.Sqrt(spread, spread)
	for axis, v := range velocity {
		p.Product(force[axis], spread, noise[axis], math.Sqrt(s.KT/s.Mass[axis]), 0)
		p.Product(v, v, damping, 1, 0)
		p.Sum(v, v, force[axis], 1, 1, 0)
		p.Sum(here[axis], here[axis], v, 1, s.Timestep/2, 0)
	}
	p.Release(damping, spread)
}
