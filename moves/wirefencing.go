package moves

import (
	"iter"

	"github.com/rarepath/rarepath/ensembles"
)

// WireFencing moves along a chain of short subpaths inside a fence, and extends
// only the last to a full path (Zhang, Riccardi and van Erp). It serves the
// ensembles [i+]. This is the form with high acceptance: it has no Metropolis
// test, and in return samples paths with a weight.
type WireFencing struct {
	// Subpaths is the number of subpaths that are tried in one move.
	Subpaths int
	// Cap is the right edge of the fence; nil for λₙ.
	Cap *float64
	// Stepwise ends the last subpath at λᵢ too, as the paper does. Without it that one
	// runs straight on to A, which samples the same paths and mostly spares the extension.
	Stepwise bool
}

// Name returns "wire-fencing".
func (WireFencing) Name() string { return "wire-fencing" }

// Fence returns [λᵢ, cap).
func (m WireFencing) Fence(e *ensembles.Ensemble) ensembles.Window {
	fence := ensembles.Window{Lo: e.Interface(), Hi: e.Window.Hi}
	if m.Cap != nil {
		fence.Hi = *m.Cap
	}
	return fence
}

// Attempt makes one move. The current subpath is the walker's spare.
func (m WireFencing) Attempt(w *Walker) Outcome {
	ensemble, fence := w.Ensemble(), m.Fence(w.Ensemble())
	if !pickSubpath(w, fence) {
		return NoShootingPoint
	}

	moved := false
	for left := m.Subpaths; left > 0; left-- {
		window := fence
		if left == 1 && !m.Stepwise {
			window.Lo = ensemble.Window.Lo
		}
		w.Redraw(w.Spare(), 1+w.Below(w.Spare().Length()), fence)
		if !w.GrowBothWays(window, ensembles.Everywhere(), w.MaxLength()) {
			return MaxLength
		}
		if !staysAtCap(fence, w.Trial()) {
			w.SwapSpare()
			moved = true
		}
	}
	if !moved {
		return NoSubpath
	}

	w.SwapSpare()
	isWhole := !ensemble.Window.Holds(w.Trial().Start()) && !ensemble.Window.Holds(w.Trial().End())
	if (m.Stepwise || !isWhole) && !w.GrowBothWays(ensemble.Window, ensembles.Everywhere(), w.MaxLength()) {
		return MaxLength
	}
	if !ensemble.AllowsStart(w.Trial()) {
		w.Trial().Reverse()
	}
	return w.Accept()
}

// Weight returns max(1, qM). M frames are selectable, and q = 2 for a path to B,
// which is also made by reversing one from B.
func (m WireFencing) Weight(e *ensembles.Ensemble, p *ensembles.Path) float64 {
	return float64(max(1, ways(e, p)*countSelectable(p, m.Fence(e))))
}

func ways(e *ensembles.Ensemble, p *ensembles.Path) int {
	if e.EndsRight(p) {
		return 2
	}
	return 1
}

// pickSubpath takes the stretch in the fence that holds a uniformly chosen selectable frame.
func pickSubpath(w *Walker, fence ensembles.Window) bool {
	// The weight has counted them already, but gives 1 for none as for one.
	count := int(w.Record().Weight) / ways(w.Ensemble(), w.Path())
	if count == 0 || (count == 1 && countSelectable(w.Path(), fence) == 0) {
		return false
	}
	chosen := w.Below(count)
	for first, last := range selectable(w.Path(), fence) {
		if chosen -= last - first + 1; chosen < 0 {
			w.Spare().CopyFrom(w.Path(), first-1, last+1)
			break
		}
	}
	return true
}

// selectable yields the first and the last frame of each stretch in the fence from which a move may start.
func selectable(p *ensembles.Path, fence ensembles.Window) iter.Seq2[int, int] {
	return func(yield func(first, last int) bool) {
		for first, last := range p.Stretches(fence) {
			if !capToCap(fence, p.Order()[first-1], p.Order()[last+1]) && !yield(first, last) {
				return
			}
		}
	}
}

func countSelectable(p *ensembles.Path, fence ensembles.Window) (count int) {
	for first, last := range selectable(p, fence) {
		count += last - first + 1
	}
	return count
}

// staysAtCap reports whether a subpath runs from the cap to the cap, without falling below λᵢ.
func staysAtCap(fence ensembles.Window, p *ensembles.Path) bool {
	return capToCap(fence, p.Start(), p.End()) && p.FirstOutside(fence, 1) == p.Frames()-1
}

func capToCap(fence ensembles.Window, before, after float64) bool {
	return fence.Side(before) == ensembles.Right && fence.Side(after) == ensembles.Right
}
