package moves

import (
	"iter"
	"slices"
	"testing"

	"github.com/rarepath/rarepath/ensembles"
)

const noLimit = 1 << 20

func ladder(plan ensembles.Plan) []*ensembles.Ensemble {
	plan.Interfaces = latticeInterfaces
	return ensembles.NewLadder(plan).Ensembles
}

// fenced says by + which ensembles use wire fencing.
func fenced(pattern string, edge *float64) (weighers []ensembles.Weigher) {
	for _, sign := range pattern {
		if weighers = append(weighers, nil); sign == '+' {
			weighers[len(weighers)-1] = WireFencing{Subpaths: 2, Cap: edge}
		}
	}
	return weighers
}

func ownMove(w *Walker) Outcome {
	if weighers := w.ensemble.Ladder.Weighers; weighers != nil && !w.ensemble.InA() && weighers[w.ensemble.Index+1] != nil {
		return weighers[w.ensemble.Index+1].(Move).Attempt(w)
	}
	return Shooting{}.Attempt(w)
}

type partnerFunc func(Offer) Offer

func (f partnerFunc) Exchange(offer Offer) Offer { return f(offer) }

// swap runs the two halves of a swap in step.
func swap(t *testing.T, lower, upper *Walker) {
	var toUpper Offer
	var upperOutcome Outcome
	fromUpper, stop := iter.Pull(func(yield func(Offer) bool) {
		upperOutcome = upper.Swap(lower.ensemble, partnerFunc(func(offer Offer) Offer {
			yield(offer)
			return toUpper
		}))
	})
	outcome := lower.Swap(upper.ensemble, partnerFunc(func(offer Offer) Offer {
		answer, _ := fromUpper()
		toUpper = offer
		return answer
	}))
	if stop(); outcome != upperOutcome {
		t.Fatalf("the lower walker says %v, the upper %v", outcome, upperOutcome)
	}
}

func moveEach(walkers []*Walker) {
	for _, w := range walkers {
		ownMove(w)
	}
}

// moveAndSwap swaps a random pair in half of the cycles.
func moveAndSwap(t *testing.T) func([]*Walker) {
	return func(walkers []*Walker) {
		if stream := walkers[0]; stream.Uniform() < 0.5 {
			moveEach(walkers)
		} else {
			lower := stream.Below(len(walkers) - 1)
			swap(t, walkers[lower], walkers[lower+1])
		}
	}
}

// In the ensembles used without swaps, no step jumps the whole window or fence.

func TestShooting(t *testing.T) {
	t.Parallel()
	full, partial := ladder(ensembles.Plan{}), ladder(ensembles.Plan{Partial: true})
	expectRightEnsembles(t, noLimit, moveEach, full[0], full[1], full[3], partial[2])
}

func TestRangeShooting(t *testing.T) {
	t.Parallel()
	expectRightEnsembles(t, noLimit, func(walkers []*Walker) {
		for _, w := range walkers {
			RangeShooting{}.Attempt(w)
		}
	}, ladder(ensembles.Plan{})[2:]...)
}

func TestShifting(t *testing.T) {
	t.Parallel()
	minus := ladder(ensembles.Plan{})[0]
	for _, turn := range []float64{minus.Ladder.Interfaces[1], slices.Max(minus.Ladder.Interfaces)} {
		expectRightEnsembles(t, noLimit, func(walkers []*Walker) { Shifting{turn}.Attempt(walkers[0]) }, minus)
	}
}

func TestShootingKeepsPathsOfExactlyMaxLength(t *testing.T) {
	t.Parallel()
	expectRightEnsembles(t, 5, moveEach, ladder(ensembles.Plan{})[2])
}

func TestTimeReversal(t *testing.T) {
	t.Parallel()
	reverseOrShoot := func(walkers []*Walker) {
		for _, w := range walkers {
			if w.Uniform() < 0.5 {
				TimeReversal{}.Attempt(w)
			} else {
				Shooting{}.Attempt(w)
			}
		}
	}
	expectRightEnsembles(t, noLimit, reverseOrShoot, ladder(ensembles.Plan{})[3], ladder(ensembles.Plan{Partial: true})[2])
}

func TestWireFencing(t *testing.T) {
	t.Parallel()
	open, capped := ladder(ensembles.Plan{Weighers: fenced("-+++", nil)}), ladder(ensembles.Plan{Weighers: fenced("-+++", new(7.0))})
	expectRightEnsembles(t, noLimit, moveEach, open[1], open[3], capped[1], capped[2])
}

// Only a limit on the length tells a subpath that fails from an extension that does.
func TestWireFencingStepwiseAndWithinMaxLength(t *testing.T) {
	t.Parallel()
	capped := func(stepwise bool) *ensembles.Ensemble {
		weighers := fenced("-+++", nil)
		weighers[2] = WireFencing{Subpaths: 2, Cap: new(7.0), Stepwise: stepwise}
		return ladder(ensembles.Plan{Weighers: weighers})[2]
	}
	expectRightEnsembles(t, 12, moveEach, capped(false), capped(true))
}

func TestRETISSwap(t *testing.T) {
	t.Parallel()
	expectRightEnsembles(t, noLimit, moveAndSwap(t), ladder(ensembles.Plan{})[1:]...)
}

// The fence of [2+] is one site wide, so many of its paths come by swaps alone.
func TestRETISSwapWithWeights(t *testing.T) {
	t.Parallel()
	mixed := ladder(ensembles.Plan{Weighers: fenced("-+-+", new(7.0))})
	expectRightEnsembles(t, noLimit, moveAndSwap(t), mixed[1:]...)
}

func TestZeroSwap(t *testing.T) {
	t.Parallel()
	for _, plan := range []ensembles.Plan{{}, {Weighers: fenced("-+++", nil)}, {Partial: true}, {LeftBoundary: new(1.0)}} {
		expectRightEnsembles(t, noLimit, moveAndSwap(t), ladder(plan)[:2]...)
	}
}

func TestZeroSwapRespectsMaxLength(t *testing.T) {
	t.Parallel()
	expectRightEnsembles(t, 4, moveAndSwap(t), ladder(ensembles.Plan{})[:2]...)
}

func TestREPPTISSwap(t *testing.T) {
	t.Parallel()
	expectRightEnsembles(t, noLimit, moveAndSwap(t), ladder(ensembles.Plan{Partial: true})...)
}

func TestPathsWithNothingToShootFrom(t *testing.T) {
	l := newLattice(0)
	shooter := NewWalker(ladder(ensembles.Plan{})[1], ensembles.NewPath(1, 9), l, noLimit)
	fencer := NewWalker(ladder(ensembles.Plan{Weighers: fenced("-+++", nil)})[3], ensembles.NewPath(1, 5, 9), l, noLimit)
	if shot, fenced := ownMove(shooter), ownMove(fencer); shot != NoShootingPoint || fenced != NoShootingPoint {
		t.Errorf("got %v and %v", shot, fenced)
	}
}

func TestFenceWeights(t *testing.T) {
	e := ladder(ensembles.Plan{Weighers: fenced("-++-", new(6.0))})[2]
	for _, c := range []struct {
		path []float64
		want float64
	}{
		{[]float64{1, 3, 4, 5, 4, 3, 1}, 3},
		{[]float64{1, 4, 3, 5, 4, 1}, 3},
		{[]float64{1, 4, 5, 6, 7, 6, 5, 4, 3, 2, 1}, 4}, // frames at and above the cap do not count
		{[]float64{1, 4, 6, 5, 5, 6, 4, 3, 1}, 2},       // nor do stretches from cap to cap
		{[]float64{1, 4, 5, 7, 9}, 4},                   // a path to B counts twice
		{[]float64{1, 3, 7, 3, 1}, 1},                   // a jump over the fence leaves no zero weight
		{[]float64{1, 9}, 1},
	} {
		if got := e.Weight(ensembles.NewPath(c.path...)); got != c.want {
			t.Errorf("%v weighs %v, want %v", c.path, got, c.want)
		}
	}
}

func TestAcceptTakesOnlyMembers(t *testing.T) {
	for _, c := range []struct {
		trial []float64
		want  Outcome
	}{
		{[]float64{1, 4, 1}, Accepted}, {[]float64{1, 3, 1}, NoCrossing}, {[]float64{9, 4}, StartsInB}, {[]float64{1, 4, 4, 4, 4, 1}, MaxLength},
		{nil, Unfinished}, {[]float64{1}, Unfinished}, {[]float64{1, 4}, Unfinished}, {[]float64{4, 1}, Unfinished}, {[]float64{1, 4, 1, 4, 1}, Unfinished}, {[]float64{1, 9, 1}, Unfinished},
	} {
		old := ensembles.NewPath(1, 5, 9)
		w := NewWalker(ladder(ensembles.Plan{})[2], old, newLattice(0), 3)
		w.Trial().CopyFrom(ensembles.NewPath(c.trial...), 0, len(c.trial)-1)
		if got := w.Accept(); got != c.want || (w.Path() == old) == (got == Accepted) {
			t.Errorf("%v: got %v, want %v", c.trial, got, c.want)
		}
	}
}
