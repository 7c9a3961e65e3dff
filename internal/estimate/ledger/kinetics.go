package ledger

import (
	"cmp"
	"math"

	"github.com/rarepath/rarepath/analysis/markov"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/results"
)

// kinetics is what one pooled sample says.
type kinetics struct {
	sums                sample
	xi                  float64
	timeInA, timeBeyond float64
	probability         float64
	tried               bool // whether these come from trials

	crossing []float64         // by interface; for partial paths, only after complete
	reactive Bin               // full paths only
	partial  []markov.Ensemble // partial paths only, as is the model
	model    *markov.Model
}

func (d *Data) kinetics(s sample) *kinetics {
	k, minus := &kinetics{sums: s}, [ensembles.PathTypes]Bin(s[0].Bins)
	if d.Reversible {
		minus = mirrored(minus)
	}
	k.xi = (minus[ensembles.LMR].Weight + minus[ensembles.RMR].Weight) / s[0].from(0).Weight
	if k.timeInA = d.pathTime(&s[0]) / k.xi; d.lacks().Ends {
		k.timeInA = math.NaN()
	} else if d.Trials {
		k.fromPlainDynamics(d.FrameTime)
	}
	if !d.Ladder.Partial {
		var length float64
		k.crossing, length, k.reactive = wham(s[1:])
		if k.probability, k.timeBeyond = k.crossing[len(s)-1], length*d.FrameTime; d.Import != nil {
			k.timeBeyond = d.pathTime(&s[1]) // from [0+] alone, as the other programs do
		} else if d.Trials {
			k.fromTrials(d.FrameTime)
		}
		return k
	}
	for i := range s[1:] {
		k.partial = append(k.partial, d.partialPaths(s, i))
	}
	k.model = markov.New(k.timeInA, k.partial)
	k.probability, k.timeBeyond = k.model.CrossingProbability(len(k.partial)), k.model.TimeOutsideA()
	if d.lacks().Frames {
		k.timeBeyond = math.NaN()
	}
	return k
}

// complete adds what only the final analysis needs.
func (d *Data) complete(s sample) *kinetics {
	k := d.kinetics(s)
	for i := len(k.crossing); i < len(s); i++ {
		k.crossing = append(k.crossing, k.model.CrossingProbability(i))
	}
	return k
}

func (d *Data) partialPaths(s sample, i int) (e markov.Ensemble) {
	if d.Trials {
		return s.triedPaths(i, d.FrameTime)
	}
	bins := [ensembles.PathTypes]Bin(s[i+1].Bins)
	if d.Reversible {
		bins = mirrored(bins)
	} else if d.Import != nil && i == 0 && bins[ensembles.RML].Weight == 0 { // no other type of [0+-] comes from the right
		bins[ensembles.RML] = mirrored(bins)[ensembles.RML]
	}
	for t, bin := range bins {
		if bin.Weight > 0 {
			perPath := d.FrameTime / bin.Weight
			e[t] = markov.Paths{
				Weight: bin.Weight, First: bin.First * perPath,
				Middle: (bin.Length - bin.First - bin.Last) * perPath, Last: bin.Last * perPath,
			}
		}
	}
	return e
}

// mirrored averages each type with its image under time reversal, which is just as likely.
func mirrored(bins [ensembles.PathTypes]Bin) (mean [ensembles.PathTypes]Bin) {
	for t, image := range [...]ensembles.PathType{ensembles.LML, ensembles.RML, ensembles.LMR, ensembles.RMR} {
		a, b := bins[t], bins[image]
		mean[t] = Bin{Weight: (a.Weight + b.Weight) / 2, Length: (a.Length + b.Length) / 2, First: (a.First + b.Last) / 2, Last: (a.Last + b.First) / 2}
	}
	return mean
}

func (d *Data) pathTime(s *Sums) float64 {
	total := s.from(0)
	return d.FrameTime * total.Length / total.Weight
}

func (k *kinetics) flux() float64 { return 1 / (k.timeInA + k.timeBeyond) }
func (k *kinetics) rate() float64 { return k.flux() * k.probability }

// local returns P(λᵢ₊₁ | λᵢ) from [i+] alone.
func (k *kinetics) local(i int) float64 {
	if t := k.sums.trialsFrom(i); k.tried {
		return t.Reached / t.Weight
	}
	return k.sums[i+1].from(1).Weight / k.sums[i+1].from(0).Weight
}

func (k *kinetics) product() float64 {
	product := 1.0
	for i := range len(k.sums) - 1 {
		product *= k.local(i)
	}
	return product
}

// permeability is ξ·Δz·P/τ_ref.
func (d *Data) permeability(k *kinetics) float64 {
	return k.xi * d.Ladder.Reference.Width() * k.probability / d.referenceTime(k)
}

func (d *Data) referenceTime(k *kinetics) float64 {
	if plain := k.sums.trialsFrom(0); k.tried {
		return d.FrameTime * plain.InReference / (plain.Weight + plain.LeftExits)
	}
	minus := k.sums[0].from(0)
	return d.FrameTime * minus.Reference / minus.Weight
}

// Rate estimates the rate alone, which is cheap enough to do often.
func (d *Data) Rate() results.Estimate { return d.LaterRate()() }

// LaterRate is Rate in two parts, of which only the first reads the ledgers.
func (d *Data) LaterRate() func() results.Estimate {
	pieces := d.pieces(d.piecesPerReplica())
	return func() results.Estimate {
		return estimate.NewJackknife(pieces, pool, d.kinetics).Positive((*kinetics).rate)
	}
}

// Outline is Rate with each ensemble's probability of going on, from the second on.
func (d *Data) Outline() (rate results.Estimate, local []results.Estimate) {
	j := estimate.NewJackknife(d.independentSamples(), pool, d.kinetics)
	for e := 1; e < len(d.Ladder.Ensembles); e++ {
		row := d.ensembleRow(j, e)
		local = append(local, *cmp.Or(row.PCross, row.PLMR))
	}
	return j.Positive((*kinetics).rate), local
}

// Analyze fills in the estimates, the profiles, the interfaces and the ensembles of a result,
// and adds warnings. At least one cycle has been counted.
func (d *Data) Analyze(result *results.Result) {
	j := estimate.NewJackknife(d.independentSamples(), pool, d.complete)
	result.Estimates, result.Profiles = d.estimates(j), d.profiles(j)
	for i, position := range d.Ladder.Interfaces {
		row := results.Interface{Position: position, CrossingProbability: j.Positive(func(k *kinetics) float64 { return k.crossing[i] })}
		if d.Ladder.Partial && !d.lacks().Frames {
			row.MFPT = j.Positive(func(k *kinetics) float64 { return k.model.FirstPassageTime(i) })
		}
		result.Interfaces = append(result.Interfaces, row)
	}
	for e, mixing := range d.Mixing() {
		row := d.ensembleRow(j, e)
		if !d.lacks().Chains {
			row.Inefficiency, row.RHat = ifFinite(mixing.Inefficiency), ifFinite(mixing.RHat)
		}
		result.Ensembles = append(result.Ensembles, row)
	}
	result.Warnings = append(result.Warnings, d.warnings(result)...)
}

func (d *Data) estimates(j estimate.Jackknife[*kinetics]) results.Estimates {
	e := results.Estimates{
		Rate:                j.Positive((*kinetics).rate),
		Flux:                j.Positive((*kinetics).flux),
		CrossingProbability: j.Positive(func(k *kinetics) float64 { return k.probability }),
		MFPT:                j.Positive(func(k *kinetics) float64 { return 1 / k.rate() }),
		Tau0Minus:           j.Positive(func(k *kinetics) float64 { return k.timeInA }),
		Tau0Plus:            j.Positive(func(k *kinetics) float64 { return k.timeBeyond }),
	}
	if !d.Ladder.Partial {
		e.CrossingProbabilityProduct = j.Positive((*kinetics).product)
		e.TransitionTime = j.Positive(func(k *kinetics) float64 { return d.FrameTime * k.reactive.Length / k.reactive.Weight })
	}
	if !d.Ladder.Partial && d.Ladder.Probe != nil {
		e.Probe = j.Estimate(func(k *kinetics) float64 { return k.reactive.Probe / k.reactive.Weight })
	}
	if d.Ladder.Reference != nil {
		e.Permeability, e.TauRef = j.Positive(d.permeability), j.Positive(d.referenceTime)
	}
	if d.Ladder.Reference != nil || d.Ladder.LeftBoundary != nil {
		e.Xi = j.Positive(func(k *kinetics) float64 { return k.xi })
	}
	return e
}

func (d *Data) ensembleRow(j estimate.Jackknife[*kinetics], e int) results.Ensemble {
	ensemble := d.Ladder.Ensembles[e]
	row := results.Ensemble{
		Name:     ensemble.Name(),
		PathTime: j.Estimate(func(k *kinetics) float64 { return d.pathTime(&k.sums[e]) }),
	}
	typeProbability := func(t ensembles.PathType) *results.Estimate {
		return new(j.Estimate(func(k *kinetics) float64 { return k.partial[ensemble.Index].Probability(t) }))
	}
	switch ensemble.Kind {
	case ensembles.Plus:
		row.PCross = new(j.Estimate(func(k *kinetics) float64 { return k.local(ensemble.Index) }))
	case ensembles.Partial:
		row.PLMR, row.PRML = typeProbability(ensembles.LMR), typeProbability(ensembles.RML)
	}
	if d.Ladder.Partial {
		row.Types = d.pathTypes(j.All.sums[e].Bins)
	}
	return row
}

func (d *Data) pathTypes(bins []Bin) (types []results.PathType) {
	for t, bin := range bins {
		if bin.Weight == 0 {
			continue
		}
		row := results.PathType{Name: ensembles.PathType(t).String(), Weight: bin.Weight}
		if !d.lacks().Frames {
			row.Frames = &[3]float64{bin.First / bin.Weight, max(0, bin.Length-bin.First-bin.Last) / bin.Weight, bin.Last / bin.Weight}
		}
		types = append(types, row)
	}
	return types
}
