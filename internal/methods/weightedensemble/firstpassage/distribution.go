package firstpassage

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A distribution gives the sums of equation 12 at any number of lags. The
// recursion of equation 8 would take as many steps as a passage has lags, so
// it uses the matrix to the powers 1, 2, 4 and so on.
type distribution struct {
	entry  *mat.VecDense
	powers []*mat.Dense // the last state is the target
}

// nearlyAll is the share of the passages that the highest power must cover.
const nearlyAll = 1 - 1e-6

func (l *leg) distribution() *distribution {
	const mostDoublings = 1020
	target := len(l.entry)
	power := mat.NewDense(target+1, target+1, nil)
	for _, link := range l.links {
		power.Set(link.From, link.To, link.Weight)
	}
	power.SetCol(target, append(slices.Clone(l.ending), 1))
	d := &distribution{entry: mat.NewVecDense(target+1, append(slices.Clone(l.entry), 0)), powers: []*mat.Dense{power}}
	for len(d.powers) < mostDoublings && mat.Dot(d.entry, power.ColView(target)) < nearlyAll {
		square := new(mat.Dense)
		square.Mul(power, power)
		// A rounding error in a row's sum would double with each squaring, and swamp a small leak to the target.
		for i := range target {
			floats.Scale(1/floats.Sum(square.RawRowView(i)), square.RawRowView(i))
		}
		power, d.powers = square, append(d.powers, square)
	}
	return d
}

func (d *distribution) advance(state *mat.VecDense, doubling int) *mat.VecDense {
	next := new(mat.VecDense)
	next.MulVec(d.powers[doubling].T(), state)
	return next
}

func arrived(state *mat.VecDense) float64 { return state.AtVec(state.Len() - 1) }

// cumulative returns the share of the passages that take at most so many lags.
func (d *distribution) cumulative(lags float64) float64 {
	state := d.entry
	for doubling := len(d.powers) - 1; doubling >= 0; doubling-- {
		if span := math.Ldexp(1, doubling); lags >= span {
			state, lags = d.advance(state, doubling), lags-span
		}
	}
	return arrived(state)
}

// quantile interpolates between whole lags, each of which stands for the half lag on either side.
func (d *distribution) quantile(share float64) float64 {
	state, lags := d.entry, 0.0
	for doubling := len(d.powers) - 1; doubling >= 0; doubling-- {
		if next := d.advance(state, doubling); arrived(next) < share {
			state, lags = next, lags+math.Ldexp(1, doubling)
		}
	}
	if step := arrived(d.advance(state, 0)) - arrived(state); step > 0 {
		lags += 0.5 + min(1, (share-arrived(state))/step)
	}
	return lags
}

// histogramEdges returns whole numbers that grow by a constant factor, from below lo to above hi.
func histogramEdges(lo, hi, perDoubling float64) (edges []float64) {
	for k := math.Floor(perDoubling*math.Log2(max(lo, 1))) - 2; k <= perDoubling*math.Log2(hi)+1; k++ {
		edges = append(edges, math.Floor(math.Exp2(k/perDoubling)))
	}
	return slices.Compact(edges)
}
