package simulation

import (
	"math"
	"testing"
)

// The well is tilted, so that a profile taken the wrong way round would show.
func TestPullingAtANegativeVelocity(t *testing.T) {
	statistical(t)
	const friction = 2
	energy := func(x float64) float64 { return math.Pow(x*x-1, 2) + 0.2*x }
	r := mustRun(t, typed(t, "method=pulling potential.formula=(x^2-1)^2+0.2*x dynamics.integrator=brownian dynamics.temperature=0.25 dynamics.friction=2 "+
		"dynamics.timestep=0.005 dynamics.start=[1.3] pulling.to=-1.3 pulling.velocity=-0.05 pulling.pulls=2000 pulling.warmup=0"), Options{})
	drop := r.Estimates.DeltaG
	drop.Value = -drop.Value
	expectAgreement(t, "−ΔG", drop, energy(1.3)-energy(-1.3), 0.05)
	expectAgreement(t, "the friction", r.Profiles.Work[0].Friction[100], friction, 0.1)
}
