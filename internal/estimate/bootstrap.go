package estimate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/results"
)

// A Bootstrap holds a statistic of all samples, and of many draws from them with replacement.
type Bootstrap[T any] struct {
	All     T
	drawn   []T
	samples float64
}

// NewBootstrap hands the statistic how often each sample counts. The draws are always the same.
func NewBootstrap[T any](samples, draws int, statistic func(multiplicity []float64) T) Bootstrap[T] {
	b := Bootstrap[T]{All: statistic(slices.Repeat([]float64{1}, samples)), samples: float64(samples)}
	stream := random.New(0, random.Resampling, 0, 0)
	for draw := 0; draw < draws && samples > 1; draw++ {
		multiplicity := make([]float64, samples)
		for range samples {
			multiplicity[stream.Below(samples)]++
		}
		b.drawn = append(b.drawn, statistic(multiplicity))
	}
	return b
}

// Estimate returns one quantity with its standard error. That is unknown if more
// than a tenth of the draws give no value, since the rest would be too tame.
func (b Bootstrap[T]) Estimate(quantity func(T) float64) results.Estimate {
	e := results.Estimate{Value: quantity(b.All), Stderr: math.NaN()}
	if !e.Known() {
		return results.Unknown()
	}
	scale, values := cmp.Or(math.Abs(e.Value), 1), make([]float64, 0, len(b.drawn))
	for _, statistic := range b.drawn {
		if value := quantity(statistic) / scale; math.Abs(value) <= math.MaxFloat64 {
			values = append(values, value)
		}
	}
	if len(values) > 1 && 10*len(values) >= 9*len(b.drawn) {
		e.Stderr = scale * math.Sqrt(max(0, stat.Variance(values, nil))*b.samples/(b.samples-1))
	}
	return e
}

// InLogs is Estimate for a positive quantity, with the relative error from the spread of its logarithm.
// That suits a time from few events, whose plain spread is set by the odd draw that has hardly any.
func (b Bootstrap[T]) InLogs(quantity func(T) float64) results.Estimate {
	e := b.Estimate(quantity)
	if e.Value > 0 {
		e.Stderr = e.Value * b.Estimate(func(statistic T) float64 { return math.Log(quantity(statistic)) }).Stderr
	}
	return e
}
