package grid

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/rarepath/rarepath/internal/numeric/random"
)

// An Urn draws points from some cells. It is safe for concurrent use.
type Urn struct {
	solution *Solution
	nodes    []int
	sums     []float64 // of the weights, up to each node
}

// NewUrn draws each cell in proportion to a weight.
func (s *Solution) NewUrn(weight func(*Node) float64) *Urn {
	u := &Urn{solution: s}
	for i := range s.Nodes {
		u.add(i, weight(&s.Nodes[i]))
	}
	return u
}

// NewUrns sorts the cells into so many bins, and draws within each from Boltzmann's distribution.
func (s *Solution) NewUrns(bins int, binOf func(*Node) (int, bool)) (urns []*Urn) {
	for range bins {
		urns = append(urns, &Urn{solution: s})
	}
	for i := range s.Nodes {
		if bin, ok := binOf(&s.Nodes[i]); ok {
			urns[bin].add(i, s.Nodes[i].Weight)
		}
	}
	return urns
}

func (u *Urn) add(node int, weight float64) {
	if weight > 0 {
		u.nodes, u.sums = append(u.nodes, node), append(u.sums, u.Total()+weight)
	}
}

// Total returns the sum of the weights. An urn whose total is 0 cannot be drawn from.
func (u *Urn) Total() float64 {
	if u.sums == nil {
		return 0
	}
	return u.sums[len(u.sums)-1]
}

// Draw returns a node, and a point that is uniform in its cell.
func (u *Urn) Draw(stream *random.Stream) (*Node, [2]float64) {
	s := u.solution
	n := &s.Nodes[u.nodes[sort.SearchFloat64s(u.sums, stream.Uniform()*u.Total())]]
	point := n.Point
	for axis := range s.dimensions() {
		point[axis] += (stream.Uniform() - 0.5) * s.size[axis]
	}
	return n, point
}

// Excess returns Boltzmann's factor at a point over that at its node.
func (s *Solution) Excess(n *Node, point [2]float64) float64 {
	return math.Exp(n.Energy - s.energyAt(point))
}

// Bands divide the cells into layers of about equal committor. Frames of the same
// committor are equally likely to lie on a member of an ensemble, so a shooting
// point can hop within its layer, and find another channel in one move.
type Bands struct {
	solution *Solution
	urns     []*Urn    // by rising committor; the first is A
	logits   []float64 // with which each begins
	bandOf   []int32   // by node
}

// NewBands makes each layer thin in both committor and volume.
func (s *Solution) NewBands() *Bands {
	const thickest, fewest = 0.5, 48
	b := &Bands{solution: s, urns: []*Urn{{solution: s}}, logits: []float64{math.Inf(-1)}, bandOf: make([]int32, len(s.Nodes))}
	order, logits := make([]int, len(s.Nodes)), make([]float64, len(s.Nodes))
	for i := range s.Nodes {
		if order[i], logits[i] = i, s.Nodes[i].Logit(); math.IsNaN(logits[i]) {
			logits[i] = math.Inf(-1)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(logits[i], logits[j]) })
	previous := math.Inf(-1)
	for _, i := range order {
		last := len(b.urns) - 1
		if logits[i] > b.logits[last]+thickest || (len(b.urns[last].nodes) > len(order)/fewest && logits[i] > previous+1e-9) {
			b.urns, b.logits, last = append(b.urns, &Urn{solution: s}), append(b.logits, logits[i]), last+1
		}
		b.urns[last].add(i, s.Nodes[i].Weight)
		b.bandOf[i], previous = int32(last), logits[i]
	}
	return b
}

// Propose implements dynamics.Proposer. On a line without a period, only A has anywhere else to offer.
func (b *Bands) Propose(from [2]float64, stream *random.Stream) (to [2]float64, odds float64, ok bool) {
	s := b.solution
	here := s.NodeAt(from)
	if here < 0 || (s.dimensions() == 1 && s.around[0] == 0 && b.bandOf[here] > 0) {
		return from, 0, false
	}
	return b.urns[b.bandOf[here]].offer(here, from, stream)
}

// Above returns the first layer whose committor has at least some logit, or else the last.
func (b *Bands) Above(logit float64) *Urn {
	return b.urns[min(sort.SearchFloat64s(b.logits, logit), len(b.urns)-1)]
}

// A Zone lets a shooting point hop to anywhere in it. That suits wire fencing, for which every frame in the fence is as good as any other.
type Zone struct {
	urn   *Urn
	holds []bool // by node
}

// NewZone returns the zone of some nodes.
func (b *Bands) NewZone(holds func(*Node) bool) *Zone {
	z := &Zone{holds: make([]bool, len(b.solution.Nodes))}
	z.urn = b.solution.NewUrns(1, func(n *Node) (int, bool) { return 0, holds(n) })[0]
	for _, node := range z.urn.nodes {
		z.holds[node] = true
	}
	return z
}

// Propose implements dynamics.Proposer.
func (z *Zone) Propose(from [2]float64, stream *random.Stream) (to [2]float64, odds float64, ok bool) {
	here := z.urn.solution.NodeAt(from)
	if here < 0 || !z.holds[here] {
		return from, 0, false
	}
	return z.urn.offer(here, from, stream)
}

func (u *Urn) offer(here int, from [2]float64, stream *random.Stream) (to [2]float64, odds float64, ok bool) {
	there, to := u.Draw(stream)
	if u.solution.dimensions() == 1 {
		to[1] = from[1]
	}
	return to, u.solution.Nodes[here].Weight / there.Weight, true
}
