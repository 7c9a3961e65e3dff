package firstpassage

import (
	"fmt"
	"math"

	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/estimate/bins"
	"github.com/rarepath/rarepath/results"
)

// Data is independent samples of the transitions.
type Data struct {
	Space   *Space
	Turns   bins.Turns
	Samples []Counts
	LagTime float64
	// Remedy says how to get more data.
	Remedy string
}

var quantileShares = []float64{0.05, 0.25, 0.5, 0.75, 0.95}

const medianIndex = 2

// Mean estimates the mean time from A to B alone, which is cheap enough to do often.
func (d *Data) Mean() results.Estimate {
	return estimate.NewJackknife(d.Samples, Pool, d.mean).Positive(func(mean float64) float64 { return mean })
}

func (d *Data) mean(c Counts) float64 { return d.LagTime * d.Space.newModel(c).legs[A].mean() }

// Drift returns the logarithm of the ratio of the means from A to B, of late counts over early ones.
func (d *Data) Drift(halves [][2]Counts) results.Estimate {
	pool := func(parts ...[2]Counts) (total [2]Counts) {
		total = parts[0]
		for _, part := range parts[1:] {
			total = [2]Counts{Pool(total[0], part[0]), Pool(total[1], part[1])}
		}
		return total
	}
	logRatio := func(c [2]Counts) float64 { return math.Log(d.mean(c[1]) / d.mean(c[0])) }
	return estimate.NewJackknife(halves, pool, logRatio).Estimate(func(x float64) float64 { return x })
}

// Analyze fills in the estimates, the passage and its profiles, and adds warnings.
func (d *Data) Analyze(result *results.Result) {
	labelled := estimate.NewJackknife(d.Samples, Pool, d.Space.newModel)
	markov := estimate.NewJackknife(d.Samples, Pool, func(c Counts) *model { return d.Space.newModel(d.Space.forget(c)) })
	p, e := new(results.Passage), &result.Estimates
	p.AB, result.Profiles.PassageAB = d.direction(labelled, markov, A)
	p.BA, result.Profiles.PassageBA = d.direction(labelled, markov, B)
	e.MFPTAB, e.MedianFPTAB = p.AB.Labelled.Mean, p.AB.Labelled.Quantiles[medianIndex].Estimate
	e.MFPTBA, e.MedianFPTBA = p.BA.Labelled.Mean, p.BA.Labelled.Quantiles[medianIndex].Estimate
	e.Rate = results.Estimate{Value: 1 / e.MFPTAB.Value, Stderr: e.MFPTAB.RelativeError() / e.MFPTAB.Value}
	total, between := Pool(d.Samples...), 0
	for cell, state := range d.Space.states {
		if total.total(2*cell)+total.total(2*cell+1) == 0 {
			continue
		} else if state == Unlabelled {
			between++
		}
		p.Bins = append(p.Bins, results.Bin{Name: d.Turns.Rename(d.Space.Name(cell)), Role: state.String(), Population: labelled.Estimate(func(m *model) float64 {
			if m.steady == nil {
				return math.NaN()
			}
			return m.steady[2*cell] + m.steady[2*cell+1]
		})})
	}
	result.Passage, result.Warnings = p, append(result.Warnings, d.warnings(p, between)...)
}

func (d *Data) direction(labelled, markov estimate.Jackknife[*model], from Label) (r results.Direction, curves []results.Curve) {
	curves = []results.Curve{{Name: "history-labelled"}, {Name: "Markov"}}
	r.Labelled, curves[0].Points = d.times(labelled, from)
	r.Markov, curves[1].Points = d.times(markov, from)
	return r, curves
}

// figures are what is kept of a distribution, whose matrices are large.
type figures struct {
	mean                  float64
	quantiles, cumulative []float64
}

func (d *distribution) figures(mean float64, edges []float64) figures {
	f := figures{mean: mean}
	for _, share := range quantileShares {
		f.quantiles = append(f.quantiles, d.quantile(share))
	}
	for _, edge := range edges {
		f.cumulative = append(f.cumulative, d.cumulative(edge))
	}
	return f
}

// times takes the values from the whole matrix, and their errors from reductions where those serve.
func (d *Data) times(models estimate.Jackknife[*model], from Label) (t results.PassageTimes, density []results.Point) {
	var edges []float64
	var whole *distribution
	if l := models.All.legs[from]; l != nil {
		whole = l.distribution()
		edges = histogramEdges(whole.quantile(0.001), whole.quantile(0.9999), 4)
	}
	j := estimate.Map(models, func(m *model) figures {
		l := m.legs[from]
		mean := l.mean()
		if l == nil {
			return figures{mean: mean}
		} else if m == models.All {
			return whole.figures(mean, edges)
		} else if f, ok := l.quickFigures(mean, edges); ok {
			return f
		}
		return l.distribution().figures(mean, edges)
	})
	scaled := func(scale float64, quantity func(figures) float64) results.Estimate {
		return j.Estimate(func(f figures) float64 {
			if math.IsNaN(f.mean) {
				return math.NaN()
			}
			return scale * quantity(f)
		})
	}
	t.Mean = scaled(d.LagTime, func(f figures) float64 { return f.mean })
	for i, share := range quantileShares {
		t.Quantiles = append(t.Quantiles, results.Point{At: share, Estimate: scaled(d.LagTime, func(f figures) float64 { return f.quantiles[i] })})
	}
	for i := 1; i < len(edges); i++ {
		share := func(f figures) float64 { return f.cumulative[i] - f.cumulative[i-1] }
		estimate.AddPoint(&density, d.LagTime*(edges[i-1]+1+edges[i])/2, scaled(1/(d.LagTime*(edges[i]-edges[i-1])), share))
	}
	return t, density
}

func (d *Data) warnings(p *results.Passage, binsBetween int) (warnings []string) {
	const roughAtError = 0.3
	for from, direction := range []results.Direction{p.AB, p.BA} {
		way := fmt.Sprintf("from %v to %v", Label(from), Label(1-from))
		switch mean := direction.Labelled.Mean; {
		case !mean.Known():
			warnings = append(warnings, fmt.Sprintf("No passage %s was seen, so its times and the populations are unknown, and any passage the other way "+
				"begins anywhere in its state, not at the edge. %s", way, d.Remedy))
		case !(mean.RelativeError() < roughAtError):
			warnings = append(warnings, fmt.Sprintf("The error of the mean time %s is unknown or above %.0f %%. %s", way, 100*roughAtError, d.Remedy))
		}
	}
	if binsBetween < 2 {
		warnings = append(warnings, fmt.Sprintf("A and B leave too little between them: %d of the visited bins. The means still hold, but history labels "+
			"can then do little for the distributions. Make the states smaller, or the bins finer.", binsBetween))
	}
	return warnings
}
