package firstpassage

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rarepath/rarepath/internal/numeric/band"
)

// A reduction is a leg with many bins, projected on the few vectors that matter over the time
// of a passage: the Krylov space of (σ + 1 − Q)⁻¹ from the vector of ones, with Q the leg's matrix
// (van den Eshof and Hochbruck, "Preconditioning Lanczos approximations to the matrix exponential").
type reduction struct {
	shift, norm float64    // σ, and the length of the vector of ones
	inverse     *mat.Dense // the projection of (σ + 1 − Q)⁻¹
	entry       []float64
}

// reduce follows Arnoldi's method.
func (l *leg) reduce(size int, mean float64) *reduction {
	n := len(l.entry)
	r := &reduction{shift: 30 / mean, norm: math.Sqrt(float64(n)), inverse: mat.NewDense(size, size, nil)}
	loss := slices.Clone(l.ending)
	floats.AddConst(r.shift, loss)
	solve, basis := band.Of(n, l.links).Solver(loss), [][]float64{slices.Repeat([]float64{1 / r.norm}, n)}
	for j := range size {
		r.entry = append(r.entry, floats.Dot(l.entry, basis[j]))
		next := slices.Clone(basis[j])
		solve(next)
		for range 2 { // the second pass removes what rounding has left
			for i, earlier := range basis {
				overlap := floats.Dot(next, earlier)
				floats.AddScaled(next, -overlap, earlier)
				r.inverse.Set(i, j, r.inverse.At(i, j)+overlap)
			}
		}
		if length := floats.Norm(next, 2); j+1 < size {
			r.inverse.Set(j+1, j, length)
			floats.Scale(1/length, next)
			basis = append(basis, next)
		}
	}
	return r
}

// distribution uses the first so many vectors. It is nil if they do not lead to the target.
func (r *reduction) distribution(size int) *distribution {
	const mostDoublings = 40 // beyond which rounding swamps the leak to the target
	var inverse mat.Dense
	if inverse.Inverse(r.inverse.Slice(0, size, 0, size)) != nil {
		return nil
	}
	power := mat.NewDense(size+1, size+1, nil)
	for i := range size {
		for j := range size {
			power.Set(i, j, -inverse.At(i, j))
		}
		power.Set(i, i, power.At(i, i)+r.shift+1)
		power.Set(i, size, r.norm*inverse.At(i, 0))
	}
	power.Set(0, size, power.At(0, size)-r.norm*r.shift)
	power.Set(size, size, 1)
	d := &distribution{entry: mat.NewVecDense(size+1, append(slices.Clone(r.entry[:size]), 0)), powers: []*mat.Dense{power}}
	for len(d.powers) < mostDoublings {
		if math.Abs(mat.Dot(d.entry, power.ColView(size))-1) <= 1-nearlyAll {
			return d
		}
		square := new(mat.Dense)
		square.Mul(power, power)
		power, d.powers = square, append(d.powers, square)
	}
	return nil
}

// quickFigures returns the figures of a reduction, if the leg is large and two sizes of that agree.
func (l *leg) quickFigures(mean float64, edges []float64) (f figures, ok bool) {
	const larger, smaller, tolerance = 40, 32, 1e-5
	if len(l.entry) < 2*larger {
		return f, false
	}
	r := l.reduce(larger, mean)
	fine, coarse := r.distribution(larger), r.distribution(smaller)
	if fine == nil || coarse == nil {
		return f, false
	}
	f, other := fine.figures(mean, edges), coarse.figures(mean, edges)
	return f, floats.EqualApprox(f.quantiles, other.quantiles, tolerance) && floats.EqualApprox(f.cumulative, other.cumulative, tolerance)
}
