package band

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// Solver returns [Chain.Solve] for one source at a time, for sources that are not known beforehand. It uses up the chain and the loss.
func (b *Chain) Solver(loss []float64) func(source []float64) {
	leaving, _ := b.eliminate(context.Background(), loss) // fails only with the context
	return func(s []float64) {
		for i, row := range b.rows {
			s[i] = (s[i] + floats.Dot(row[:i-b.first[i]], s[b.first[i]:i])) / leaving[i]
		}
		for k := len(s) - 1; k >= 0; k-- {
			onward := b.onward(k, k)
			s[k] += floats.Dot(onward, s[k+1:][:len(onward)]) / leaving[k]
		}
	}
}
