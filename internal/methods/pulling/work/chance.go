package work

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/internal/numeric/random"
)

// Clusters count if noise lies as far apart at most this often, and are worth a warning up to doubtful.
const significant, doubtful = 0.01, 0.05

// chance returns how often Gaussian noise lies as far apart as the pair of clusters
// that is most like noise. Above doubtful it is only a lower bound.
func (c *clustering) chance(points [][]float64) (chance float64) {
	for a := range c.centres {
		for b := range a {
			var pair [][]float64
			for i, point := range points {
				if own := c.members[i]; own == a || own == b {
					pair = append(pair, point)
				}
			}
			if chance = max(chance, chanceOfSplit(pair, c.separation(points, a, b))); chance > doubtful {
				return chance
			}
		}
	}
	return chance
}

// chanceOfSplit is a rotation test. Whatever the covariance of Gaussian points, their principal
// components are, but for their lengths, random orthogonal vectors with one entry per point.
// Drawing those anew thus gives clouds that are exactly as likely as the one at hand.
func chanceOfSplit(points [][]float64, separation float64) float64 {
	// The halves of plenty of Gaussian points never come near to lying apart.
	const draws, plenty = 999, 150
	var pc stat.PC
	if len(points) >= plenty {
		return 0
	} else if !pc.PrincipalComponents(mat.NewDense(len(points), len(points[0]), slices.Concat(points...)), nil) {
		return 1
	}
	variances, stream, asFar := pc.VarsTo(nil), random.New(0, random.Clustering, 0, 1), 1.0
	for draw := 0; draw < draws && asFar/(draws+1) <= doubtful; draw++ {
		noise := rotated(len(points), variances, stream)
		if c := kMeans(noise, 2); c.smallest() >= fewestMembers && c.separation(noise, 0, 1) >= separation {
			asFar++
		}
	}
	return asFar / (draws + 1)
}

// rotated returns random points whose principal components have variances in the given ratios.
// There must be more points than variances.
func rotated(count int, variances []float64, stream *random.Stream) [][]float64 {
	points, axes := make([][]float64, count), [][]float64{slices.Repeat([]float64{1 / math.Sqrt(float64(count))}, count)}
	for _, variance := range variances {
		axis := make([]float64, count)
		for i := range axis {
			axis[i] = stream.Normal()
		}
		for _, earlier := range axes {
			floats.AddScaled(axis, -floats.Dot(axis, earlier), earlier)
		}
		floats.Scale(1/floats.Norm(axis, 2), axis)
		axes = append(axes, axis)
		for i := range points {
			points[i] = append(points[i], math.Sqrt(variance)*axis[i])
		}
	}
	return points
}
