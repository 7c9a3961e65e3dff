package dynamics

import (
	"math"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/random"
)

// A Proposer offers another place for a frame, if it has one. Odds is the density
// with which it would offer the way back, over that of this offer.
type Proposer interface {
	Propose(from [2]float64, stream *random.Stream) (to [2]float64, odds float64, ok bool)
}

// Hops is how a driver moves its shooting points.
type Hops struct {
	Proposer
	Share float64 // of the points; the others stay, to explore around the present path
}

// Redraw makes t one frame of source, with velocities from Maxwell's distribution.
//
// It may move the frame too. All of this keeps Boltzmann's distribution, and a frame
// that would leave the window stays as it was, so no acceptance rule changes.
func (d *Driver) Redraw(t, source *ensembles.Path, frame int, within ensembles.Window) {
	e := d.batch.engine
	t.CopyFrom(source, frame, frame)
	frames, s, hopped := store(t), &e.system, false
	switch {
	case !e.HasLanes():
		frames.Replace(0, frames.Frame(0).Redrawn(generator(d.Stream)))
	case s.Sidestep > 0:
		d.sidestep(t)
	case d.Hops != nil && d.Uniform() < d.Hops.Share:
		hopped = d.hop(t)
	}
	kinetic := 0.0
	for axis, speed := range e.thermalSpeed {
		v := speed * d.Normal()
		frames.Room(e.layout.Positions + axis)[0], kinetic = v, kinetic+s.Mass[axis]*v*v/2
	}
	if hopped || s.OrderUsesEnergy() {
		if frames.Order()[0] = s.OrderAt(t.Position(0), kinetic); !within.Holds(t.Start()) {
			t.CopyFrom(source, frame, frame)
		}
	}
}

// Place makes t one frame at a point, with velocities from Maxwell's distribution.
func (d *Driver) Place(t *ensembles.Path, point [2]float64) {
	e, kinetic := d.batch.engine, 0.0
	var values [5]float64
	copy(values[:], point[:e.layout.Positions])
	for axis, speed := range e.thermalSpeed {
		v := speed * d.Normal()
		values[e.layout.Positions+axis], kinetic = v, kinetic+e.system.Mass[axis]*v*v/2
	}
	values[e.layout.Order] = e.system.OrderAt(point, kinetic)
	store(t).Resize(0)
	store(t).Append(values[:]...)
}

// hop makes one step of Metropolis and Hastings.
func (d *Driver) hop(t *ensembles.Path) (moved bool) {
	s, here := &d.batch.engine.system, t.Position(0)
	to, odds, ok := d.Hops.Propose(here, d.Stream)
	if !ok || !s.Enclosure.Holds(to) || !(d.Uniform() < odds*math.Exp((s.Energy(here)-s.Energy(to))/s.KT)) {
		return false
	}
	for axis := range s.Mass {
		store(t).Column(axis)[0] = to[axis]
	}
	return true
}

// sidestep makes Metropolis steps along the axis that the order parameter does
// not see. Like new velocities they keep Boltzmann's distribution, so no
// acceptance rule changes; but they can hop over a barrier between two channels.
func (d *Driver) sidestep(t *ensembles.Path) {
	const tries = 2
	s, axis := &d.batch.engine.system, 0
	if s.Order.DependsOn(0) {
		axis = 1
	}
	here := t.Position(0)
	energy, _ := s.At(here)
	for range tries {
		trial := here
		trial[axis] += s.Sidestep * (2*d.Uniform() - 1)
		if trialEnergy, _ := s.At(trial); d.Uniform() < math.Exp((energy-trialEnergy)/s.KT) && s.Enclosure.Holds(trial) {
			here, energy = trial, trialEnergy
		}
	}
	store(t).Column(axis)[0] = here[axis]
}
