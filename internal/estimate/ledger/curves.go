package ledger

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/results"
)

func (d *Data) profiles(j estimate.Jackknife[*kinetics]) (p results.Profiles) {
	if !d.lacks().Cycles {
		p.Running, p.Replicas = d.runningRate(), d.byReplica()
	}
	levels := d.Ladder.Interfaces
	for i, level := range levels {
		estimate.AddPoint(&p.Crossing, level, j.Positive(func(k *kinetics) float64 { return k.crossing[i] }))
		for step := 1; step < heights && i+1 < len(levels) && !d.lacks().Cycles; step++ {
			at := level + (levels[i+1]-level)*float64(step)/heights
			estimate.AddPoint(&p.Crossing, at, j.Positive(func(k *kinetics) float64 { return k.crossingBetween(i, step) }))
		}
	}
	if d.Surveys != nil {
		d.reweight(&p)
	}
	if d.Atlas != nil {
		p.Map = d.chart(j.All)
	}
	return p
}

// crossingBetween returns P(λ | λ₀) so many steps of the way from λᵢ to λᵢ₊₁.
func (k *kinetics) crossingBetween(i, step int) float64 {
	turns, onward := k.sums[i+1].Heights[:], k.crossing[i+1]/k.crossing[i]
	reach := 0.0 // among the paths from the left that turn back before λᵢ₊₁
	if total := floats.Sum(turns); total > 0 {
		reach = floats.Sum(turns[step:]) / total
	}
	if k.partial == nil {
		return k.crossing[i] * (onward + (1-onward)*reach)
	}
	// A partial path that turns back tries again unless it gets to A first, so the
	// odds of going on are those of a single try times a factor that λ does not change.
	p := k.partial[i].Probability(ensembles.LMR)
	if p == 1 {
		return k.crossing[i]
	}
	try := p + (1-p)*reach
	return k.crossing[i] * try / (try + (1-try)*p*(1/onward-1)/(1-p))
}

// runningRate estimates the rate from ever longer beginnings of the replicas.
func (d *Data) runningRate() (curve []results.Point) {
	stretches := d.Ledgers[0][0].used()
	pieces, soFar := d.pieces(stretches), make([]sample, len(d.Ledgers))
	for stretch := range stretches {
		for replica := range soFar {
			if piece := pieces[replica*stretches+stretch]; stretch == 0 {
				soFar[replica] = piece
			} else {
				soFar[replica] = pool(soFar[replica], piece)
			}
		}
		units := soFar
		if d.blocks > 0 {
			units = nil
			for replica := range soFar {
				for block := range slices.Chunk(pieces[replica*stretches:][:stretch+1], stretch/d.blocks+1) {
					units = append(units, pool(block...))
				}
			}
		} else if len(soFar) == 1 { // a single chain has only its own stretches to compare
			units = pieces[:stretch+1]
		}
		j := estimate.NewJackknife(units, pool, d.kinetics)
		estimate.AddPoint(&curve, j.All.sums[0].Cycles, j.Positive((*kinetics).rate))
	}
	return curve
}

// byReplica returns the local probabilities of the first few independent samples.
func (d *Data) byReplica() (curves []results.Curve) {
	const most = 64
	for _, e := range d.Ladder.Ensembles[1:] {
		curves = append(curves, results.Curve{Name: e.Name()})
	}
	samples := d.independentSamples()
	for number, s := range samples[:min(most, len(samples))] {
		for i := range curves {
			onward := (&kinetics{sums: s, tried: d.Trials}).local(i)
			if d.Ladder.Partial {
				paths := d.partialPaths(s, i)
				onward = paths.Probability(ensembles.LMR)
			}
			estimate.AddPoint(&curves[i].Points, float64(number+1), results.Estimate{Value: onward, Stderr: math.NaN()})
		}
	}
	return curves
}
