package dynamics

import (
	"math"

	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// emitFirstEnergy readies the lanes for trials, which then keep the energy up to date.
func (in *integrator) emitFirstEnergy(s *System) {
	if s.Integrator == Metropolis {
		s.emitEnergy(in.program, in.phase[:len(s.Mass)], in.energy)
	}
}

// emitTrial appends a uniform step that is taken with probability min(1, exp(−ΔV/kT)).
// One that ends behind a wall, or where the energy is not defined, is never taken.
func (in *integrator) emitTrial(s *System, here []*vec.Row) {
	p := in.program
	random, energy := borrow(p, 2*len(here)), p.Borrow()
	for _, bits := range random {
		p.Random(bits, in.noise[0], in.noise[1])
	}
	trial, allowed := random[:len(here)], random[len(here)]
	for axis, x := range trial {
		p.Uniform(x, x)
		p.Sum(x, here[axis], x, 1, 2*s.TrialStep, 0)
	}
	s.emitEnergy(p, trial, energy)
	p.Exponential(allowed, allowed)
	p.Sum(allowed, in.energy, allowed, 1, s.KT, 0)
	p.Call(func(lanes int) {
		for i := range lanes {
			point := [2]float64{trial[0][i], trial[len(trial)-1][i]}
			if energy[i] < allowed[i] && energy[i] > -math.MaxFloat64 && s.Enclosure.Holds(point) {
				in.energy[i] = energy[i]
				for axis, x := range trial {
					here[axis][i] = x[i]
				}
			}
		}
	})
	p.Release(append(random, energy)...)
}
