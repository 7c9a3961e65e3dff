package moves

import "github.com/rarepath/rarepath/ensembles"

// Shifting goes on from a path of [0-] to the next visit to A that the dynamics
// bring, like the minus move of Swenson and Bolhuis. In equilibrium each visit is as likely
// as the one before, so no test is needed. Unlike a shot it never goes back in time, which
// lets the surroundings of a molecule change as fast as they can.
type Shifting struct {
	// Turn is the order parameter beyond which it does not wait for a return. What would
	// come back from there is the mirror image in time of what goes there.
	Turn float64
}

// Name returns "shifting".
func (Shifting) Name() string { return "shifting" }

// shotShare of the moves are shots, which alone change the energy if there is no thermostat.
const shotShare = 0.1

// Attempt makes one move.
func (m Shifting) Attempt(w *Walker) Outcome {
	old, ensemble := w.Path(), w.Ensemble()
	if ensemble.Kind != ensembles.Minus || w.Uniform() < shotShare {
		return Shooting{}.Attempt(w)
	}
	exit, outside := old.Frames()-1, ensembles.Window{Lo: ensemble.Interface(), Hi: m.Turn}
	w.Trial().CopyFrom(old, exit, exit)
	if !w.GrowForward(outside, w.MaxLength()) {
		return MaxLength
	}
	if w.SwapSpare(); outside.Side(w.Spare().End()) == ensembles.Left {
		entry := w.Spare().Frames() - 1
		w.Trial().CopyFrom(w.Spare(), entry-1, entry)
	} else {
		w.Trial().CopyFrom(old, exit-1, exit)
		w.Trial().Reverse()
	}
	if !w.GrowForward(ensemble.Window, w.MaxLength()) {
		return MaxLength
	}
	return w.Accept()
}
