package formula

import "slices"

// energyName is a third variable of the formulas that tell states apart, unless the user has given it a meaning.
const energyName = "energy"

func (s Scope) stateResolver() *resolver {
	if s.Defines(energyName) {
		return newResolver(s, "x", "y")
	}
	return newResolver(s, "x", "y", energyName)
}

// ParseWithEnergy is Parse for a formula that may use the total energy too.
func (s Scope) ParseWithEnergy(source string) (*Function, error) {
	return newFunction(s.stateResolver(), source)
}

// ParseCondition reads a condition on x, y and the energy. Its value is 1 where it holds, and else 0.
func (s Scope) ParseCondition(source string) (*Function, error) {
	names := s.stateResolver()
	names.isCondition = true
	return newFunction(names, source)
}

// UsesEnergy reports whether the formula needs the energy. If so, EmitValue takes it as a third row.
func (f *Function) UsesEnergy() bool { return f.usesEnergy }

// Value is At without the gradient, and with the energy.
func (f *Function) Value(point [2]float64, energy float64) float64 {
	if last := f.value.node; last != nil && last.id >= smallGraph {
		return f.valueOfLarge(point, energy)
	}
	var room [smallGraph]float64
	return f.value.in(f.graph.evaluateUpTo(room[:0], f.value.node, point[0], point[1], energy))
}

// Room that is not needed would still be cleared, on the stacks of hundreds of walkers.
const smallGraph = 16

//go:noinline
func (f *Function) valueOfLarge(point [2]float64, energy float64) float64 {
	var room [128]float64
	return f.value.in(f.graph.evaluateUpTo(room[:0], f.value.node, point[0], point[1], energy))
}

func isVelocity(name string) bool {
	return slices.Contains([]string{"v", "vx", "vy", "v_x", "v_y", "p", "px", "py", "p_x", "p_y", "xdot", "ydot", "velocity", "momentum"}, name)
}
