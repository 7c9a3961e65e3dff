package work

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/numeric/random"
)

// Two clusters are apart if their centres are this many standard deviations from
// each other. The halves of one Gaussian make 2.7, those of an even spread 3.5.
const apart = 4

const fewestMembers = 3

// ByCluster finds pathways by k-means on the principal components of the pulls.
// With a count of 0 it takes the most that lie apart, and farther than noise would. Pathway 1 is the largest.
// An error is an [*estimate.Error].
func (f Features) ByCluster(count int) (Sorting, error) {
	const mostTried = 6
	if count < 0 || count > min(mostPathways, len(f)/2) {
		return Sorting{}, estimate.Fault("pathways", "must be between 0 and %d", min(mostPathways, len(f)/2))
	}
	scores := f.principalComponents()
	best, possible := kMeans(scores, max(count, 1)), 0
	for tried := 2; count == 0 && tried <= mostTried; tried++ {
		c := kMeans(scores, tried)
		if c.smallest() < max(fewestMembers, len(f)/50) || !c.liesApart(scores) {
			continue
		}
		if chance := c.chance(scores); chance <= significant {
			best, possible = c, 0
		} else if chance <= doubtful {
			possible = tried
		}
	}
	s := Sorting{Possible: possible}
	bySize, sizes := make([]int, len(best.centres)), make([]float64, len(best.centres))
	for _, cluster := range best.members {
		sizes[cluster]--
	}
	floats.ArgsortStable(sizes, bySize)
	for k := range bySize {
		s.Names = append(s.Names, strconv.Itoa(k+1))
	}
	for _, cluster := range best.members {
		s.Labels = append(s.Labels, slices.Index(bySize, cluster)+1)
	}
	f.leaveOutCrossers(best, s.Labels)
	return s, nil
}

// principalComponents takes the features of a pull at some points as one vector.
// Each is measured from its mean at its own point, as in equation 29.
func (f Features) principalComponents() (scores [][]float64) {
	const mostPoints, mostComponents = 32, 4
	var values []float64
	for _, points := range f {
		for point := 0; point < len(points); point += len(points)/mostPoints + 1 {
			values = append(values, points[point]...)
		}
	}
	data := mat.NewDense(len(f), len(values)/len(f), values)
	var pc stat.PC
	var axes, projected mat.Dense
	if !pc.PrincipalComponents(data, nil) {
		return slices.Repeat([][]float64{{0}}, len(f))
	}
	pc.VectorsTo(&axes)
	rows, components := axes.Dims()
	projected.Mul(data, axes.Slice(0, rows, 0, min(components, mostComponents)))
	for pull := range f {
		scores = append(scores, projected.RawRowView(pull))
	}
	return scores
}

type clustering struct {
	members []int // by point, its cluster
	centres [][]float64
}

func (c *clustering) nearest(point []float64) (cluster int, distance float64) {
	distance = math.Inf(1)
	for k, centre := range c.centres {
		if d := floats.Distance(point, centre, 2); d < distance {
			cluster, distance = k, d
		}
	}
	return cluster, distance
}

func (c *clustering) sizes() []int {
	sizes := make([]int, len(c.centres))
	for _, cluster := range c.members {
		sizes[cluster]++
	}
	return sizes
}

func (c *clustering) smallest() int { return slices.Min(c.sizes()) }

func (c *clustering) recentre(points [][]float64) {
	sizes := c.sizes()
	for k := range c.centres {
		c.centres[k] = make([]float64, len(points[0]))
	}
	for i, point := range points {
		floats.AddScaled(c.centres[c.members[i]], 1/float64(sizes[c.members[i]]), point)
	}
}

// separation returns the distance of two centres, in standard deviations along the line between them.
func (c *clustering) separation(points [][]float64, a, b int) float64 {
	line := floats.SubTo(make([]float64, len(points[0])), c.centres[a], c.centres[b])
	var squares, count float64
	for i, point := range points {
		if own := c.members[i]; own == a || own == b {
			squares, count = squares+math.Pow(floats.Dot(point, line)-floats.Dot(c.centres[own], line), 2), count+1
		}
	}
	return floats.Dot(line, line) / math.Sqrt(squares/count)
}

func (c *clustering) liesApart(points [][]float64) bool {
	for a := range c.centres {
		for b := range a {
			if !(c.separation(points, a, b) > apart) {
				return false
			}
		}
	}
	return true
}

// kMeans is Lloyd's method, the best of several starts by k-means++.
func kMeans(points [][]float64, count int) (best *clustering) {
	const starts, mostRounds = 6, 50
	stream, least := random.New(0, random.Clustering, count, 0), math.Inf(1)
	for range starts {
		c := &clustering{make([]int, len(points)), [][]float64{points[stream.Below(len(points))]}}
		squares := make([]float64, len(points))
		assign := func() (changed bool) {
			for i, point := range points {
				cluster, distance := c.nearest(point)
				c.members[i], squares[i], changed = cluster, distance*distance, changed || cluster != c.members[i]
			}
			return changed
		}
		for assign(); len(c.centres) < count; assign() {
			floats.CumSum(squares, squares)
			chosen, _ := slices.BinarySearch(squares, stream.Uniform()*squares[len(squares)-1])
			c.centres = append(c.centres, points[chosen])
		}
		for round, changed := 0, true; changed && round < mostRounds; round++ {
			c.recentre(points)
			changed = assign()
		}
		if spread := floats.Sum(squares); best == nil || spread < least {
			best, least = c, spread
		}
	}
	return best
}

// leaveOutCrossers clears the label of each pull that is nearer to another
// pathway than to its own, at a point where the pathways lie apart.
func (f Features) leaveOutCrossers(whole *clustering, labels []int) {
	here, features := clustering{whole.members, slices.Clone(whole.centres)}, make([][]float64, len(f))
	for point := range f[0] {
		for pull := range f {
			features[pull] = f[pull][point]
		}
		if here.recentre(features); !here.liesApart(features) {
			continue
		}
		for pull := range f {
			if cluster, _ := here.nearest(features[pull]); cluster != here.members[pull] {
				labels[pull] = 0
			}
		}
	}
}
