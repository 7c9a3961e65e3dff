package ledger

import (
	"github.com/rarepath/rarepath/analysis/markov"
	"github.com/rarepath/rarepath/ensembles"
)

// Trials sums the forward trials from λᵢ, each weighted as the path that it began on.
//
// In the ensemble in A it sums plain dynamics up to λ₁ instead: each exit from A
// counts as a trial from λ₀, and the last three fields are what happens in A.
type Trials struct {
	Weight  float64
	Reached float64 // the weight of those that got to λᵢ₊₁
	Frames  float64 // until then, or until A; for partial paths, until λᵢ₋₁
	Capped  float64 // the weight of those that got to neither

	InA, InReference, LeftExits float64
}

func (t *Trials) add(other *Trials) {
	t.Weight, t.Reached, t.Frames, t.Capped = t.Weight+other.Weight, t.Reached+other.Reached, t.Frames+other.Frames, t.Capped+other.Capped
	t.InA, t.InReference, t.LeftExits = t.InA+other.InA, t.InReference+other.InReference, t.LeftExits+other.LeftExits
}

// CountTrials adds some trials to the present cycle. Only a partial path can have come from the right.
func (l *Ledger) CountTrials(t *Trials, fromLeft bool) {
	if block := &l.Blocks[l.Current]; fromLeft {
		block.Trials.add(t)
	} else {
		block.TrialsFromRight.add(t)
	}
}

// EndTrialCycle is EndCycle where the rate comes from trials. Then only the places from which
// those start need mix, not the lengths of the paths. Success is how well the cycle's last trials did.
func (l *Ledger) EndTrialCycle(r *ensembles.Record, success float64) {
	observed := [observables]float64{observedAdvance: success}
	if !l.ensemble.InA() { // where plain dynamics takes the place of the paths
		observed[observedX], observed[observedY] = r.Where[0], r.Where[1]
	}
	l.endCycle(observed)
}

// trialsFrom returns the trials from λᵢ.
func (s sample) trialsFrom(i int) *Trials {
	if i == 0 {
		return &s[0].Trials
	}
	return &s[i+1].Trials
}

// fromPlainDynamics replaces what the paths in A say.
func (k *kinetics) fromPlainDynamics(frameTime float64) {
	plain := k.sums.trialsFrom(0)
	k.tried, k.xi, k.timeInA = true, plain.Weight/(plain.Weight+plain.LeftExits), frameTime*plain.InA/plain.Weight
}

// triedPaths returns [i+-] as its trials see it. They begin at the first crossing of λᵢ,
// which is just where the Markov model begins to count a path's time.
func (s sample) triedPaths(i int, frameTime float64) (e markov.Ensemble) {
	for side, t := range []*Trials{s.trialsFrom(i), &s[i+1].TrialsFromRight} {
		if time := frameTime * t.Frames / t.Weight; t.Weight > 0 {
			e[ensembles.TypeOf(side == 0, true)] = markov.Paths{Weight: t.Reached, Middle: time}
			e[ensembles.TypeOf(side == 0, false)] = markov.Paths{Weight: max(0, t.Weight-t.Reached), Middle: time}
		}
	}
	if i == 0 {
		e[ensembles.RML].Weight = e[ensembles.LMR].Weight
	}
	return e
}

// fromTrials replaces what the full paths say of the rate. The time outside A is that
// from each interface to the next or to A, as often as the interface is reached.
func (k *kinetics) fromTrials(frameTime float64) {
	k.timeBeyond = 0
	for i := range k.crossing[1:] {
		t := k.sums.trialsFrom(i)
		k.crossing[i+1], k.timeBeyond = k.crossing[i]*k.local(i), k.timeBeyond+k.crossing[i]*frameTime*t.Frames/t.Weight
	}
	k.probability = k.crossing[len(k.crossing)-1]
}

// TrialTotals returns the trials of each ensemble, over all replicas.
func (d *Data) TrialTotals() (totals []Trials) {
	for _, sums := range pool(d.pieces(1)...) {
		sums.Trials.add(&sums.TrialsFromRight)
		totals = append(totals, sums.Trials)
	}
	return totals
}
