package dynamics

import (
	"math"
	"slices"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/potentials"
)

// An Integrator is a kind of dynamics.
type Integrator int

// The integrators.
const (
	// Langevin is the BAOAB splitting of Leimkuhler and Matthews.
	Langevin Integrator = iota
	// Brownian is the Euler step x += F·dt/(mγ) + √(2kT·dt/(mγ))·N(0,1).
	Brownian
	// Newtonian is velocity Verlet: BAOAB without friction.
	Newtonian
	// Metropolis tries a uniform step along every axis at once.
	Metropolis
	// Own is a program's own engine, of which nothing more is known.
	Own
)

// A System is what is simulated.
type System struct {
	Terms []potentials.Potential // they add up
	// Order or else Field gives the order parameter. With States it is held to their Edges; see OrderAt.
	Order      *formula.Function
	Field      Field
	States     *States
	Integrator Integrator
	KT         float64
	Friction   float64 // per unit time
	// LogFriction, if not nil, gives the logarithm of a friction that varies, in place of an energy.
	LogFriction potentials.Potential
	TrialStep   float64 // the furthest that Metropolis moves along an axis
	Enclosure   Enclosure
	Timestep    float64
	Subcycles   int       // steps from one frame to the next
	Mass        []float64 // one per dimension; 1 for each coordinate of an Own engine
	// Periodic holds, for each periodic axis, the interval into which the
	// potential's argument is wrapped. Frames keep the unwrapped position.
	Periodic [2]*ensembles.Window
	// Sidestep is how far Redraw may move a frame along the one axis that Order does not depend on.
	Sidestep float64
	// Hops, if not nil, lets Redraw move a frame anywhere.
	Hops *Hops
}

// At sums the terms of the potential.
func (s *System) At(point [2]float64) (energy float64, force [2]float64) {
	point = s.Wrap(point)
	for _, term := range s.Terms {
		v, forceX, forceY := term.At(point[0], point[1])
		energy, force[0], force[1] = energy+v, force[0]+forceX, force[1]+forceY
	}
	return energy, force
}

// Energy is At without the force.
func (s *System) Energy(point [2]float64) (energy float64) {
	point = s.Wrap(point)
	for _, term := range s.Terms {
		if f, ok := term.(*formula.Function); ok {
			energy += f.Value(point, 0)
		} else {
			part, _, _ := term.At(point[0], point[1])
			energy += part
		}
	}
	return energy
}

// Wrap returns the image of a point within the periods.
func (s *System) Wrap(point [2]float64) [2]float64 {
	for axis, cell := range s.Periodic {
		if cell != nil {
			point[axis] -= cell.Width() * math.Floor((point[axis]-cell.Lo)/cell.Width())
		}
	}
	return point
}

// HasLandscape reports whether the potential, the masses and the friction are known.
func (s *System) HasLandscape() bool { return s.Integrator != Own }

// HasVelocities reports whether the dynamics are known to be inertial.
func (s *System) HasVelocities() bool { return s.Integrator == Langevin || s.Integrator == Newtonian }

// FrameTime returns the time from one frame to the next.
func (s *System) FrameTime() float64 { return s.Timestep * float64(s.Subcycles) }

// Feels reports whether the potential may depend on an axis.
func (s *System) Feels(axis int) bool {
	if !s.HasLandscape() {
		return axis < len(s.Mass)
	}
	return axis < len(s.Mass) && slices.ContainsFunc(s.Terms, func(term potentials.Potential) bool {
		known, ok := term.(interface{ DependsOn(axis int) bool })
		return !ok || known.DependsOn(axis)
	})
}
