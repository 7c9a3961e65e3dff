package dynamics

import (
	"math"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// A Field is an order parameter that is looked up. It takes wrapped positions, and gives NaN for NaN.
type Field interface {
	At(x, y float64) (value, downX, downY float64)
	EmitValue(p *vec.Program, position []*vec.Row, dst *vec.Row)
}

// States are two conditions that decide where a path ends, whatever the order
// parameter says. That is set just left of the edges in A, at their right end in
// B, and held between them elsewhere. So the methods still see only one number.
type States struct {
	A, B  *formula.Function
	Edges ensembles.Window
}

// UseEnergy reports whether a state depends on the energy.
func (s *States) UseEnergy() bool { return s != nil && (s.A.UsesEnergy() || s.B.UsesEnergy()) }

func (s *States) inA() float64     { return s.Edges.Lo - s.Edges.Width()/100 }
func (s *States) beforeB() float64 { return math.Nextafter(s.Edges.Hi, s.Edges.Lo) }

func (s *States) hold(order float64, inA, inB bool) float64 {
	switch {
	case inA:
		return s.inA()
	case inB:
		return s.Edges.Hi
	}
	return min(max(order, s.Edges.Lo), s.beforeB())
}

// OrderUsesEnergy reports whether new velocities can change the order parameter.
func (s *System) OrderUsesEnergy() bool {
	return s.States.UseEnergy() || (s.Order != nil && s.Order.UsesEnergy())
}

// OrderAxis returns the coordinate that is the order parameter, if one is.
func (s *System) OrderAxis() (axis int, ok bool) {
	if s.States != nil || s.Order == nil {
		return 0, false
	}
	return s.Order.Axis()
}

// Guide returns the order parameter of a particle at rest as if there were no states, and minus its gradient.
func (s *System) Guide(point [2]float64) (value float64, down [2]float64) {
	if s.States != nil {
		point = s.Wrap(point)
	}
	if s.Field != nil {
		value, down[0], down[1] = s.Field.At(point[0], point[1])
	} else if value, down[0], down[1] = s.Order.At(point[0], point[1]); s.Order.UsesEnergy() {
		value = s.Order.Value(point, s.Energy(point))
	}
	return value, down
}

// OrderAt returns the order parameter of a particle with some kinetic energy.
func (s *System) OrderAt(point [2]float64, kinetic float64) (order float64) {
	if s.States == nil {
		return s.Order.Value(point, 0)
	}
	point, energy := s.Wrap(point), kinetic
	if s.OrderUsesEnergy() {
		energy += s.Energy(point)
	}
	inA, inB := s.States.A.Value(point, energy) > 0, s.States.B.Value(point, energy) > 0
	switch {
	case inA || inB:
	case s.Field != nil:
		order, _, _ = s.Field.At(point[0], point[1])
	default:
		order = s.Order.Value(point, energy)
	}
	return s.States.hold(order, inA, inB)
}

// emitOrder appends OrderAt. Velocity is empty without inertia.
func (s *System) emitOrder(p *vec.Program, position, velocity []*vec.Row, dst *vec.Row) {
	if s.States == nil {
		s.Order.EmitValue(p, position, dst)
		return
	}
	position, release := s.emitWrap(p, position)
	defer release()
	variables, holds := []*vec.Row{position[0], p.Constant(0), p.Borrow()}, p.Borrow()
	defer p.Release(variables[2], holds)
	if copy(variables, position); s.OrderUsesEnergy() {
		s.emitEnergy(p, position, variables[2])
		for axis, v := range velocity {
			p.Product(holds, v, v, s.Mass[axis]/2, 0)
			p.Sum(variables[2], variables[2], holds, 1, 1, 0)
		}
	}
	states, zero := s.States, p.Constant(0)
	if s.Field != nil {
		s.Field.EmitValue(p, position, dst)
	} else {
		s.Order.EmitValue(p, variables, dst)
	}
	// A field lies in [0, 1) already. Each comparison lets NaN through.
	if s.Field == nil || states.Edges.Lo > 0 || states.Edges.Hi < 1 {
		p.IfLess(dst, dst, p.Constant(states.Edges.Lo), zero, dst, 0, states.Edges.Lo, 1, 0)
		p.IfLess(dst, p.Constant(states.beforeB()), dst, zero, dst, 0, states.beforeB(), 1, 0)
	}
	states.B.EmitValue(p, variables, holds)
	p.IfLess(dst, zero, holds, zero, dst, 0, states.Edges.Hi, 1, 0)
	states.A.EmitValue(p, variables, holds)
	p.IfLess(dst, zero, holds, zero, dst, 0, states.inA(), 1, 0)
}
