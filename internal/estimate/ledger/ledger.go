package ledger

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/ensembles"
)

// A Bin sums the paths of one class, each divided by its sampling weight.
// The fields are those of ensembles.Record.
type Bin struct{ Weight, Length, First, Last, Reference, Probe float64 }

func (b *Bin) add(other Bin) {
	b.Weight += other.Weight
	b.Length += other.Length
	b.First += other.First
	b.Last += other.Last
	b.Reference += other.Reference
	b.Probe += other.Probe
}

// Moments are the plain sums of an observable and of its square.
type Moments struct{ Sum, Squares float64 }

func (m *Moments) add(value float64) { m.Sum, m.Squares = m.Sum+value, m.Squares+value*value }

// The observables whose correlation tells how well a chain mixes.
const (
	observedLength = iota
	observedAdvance
	observedX
	observedY
	observables
)

// Sums is what some cycles of one ensemble add up to.
type Sums struct {
	Cycles                  float64
	Samples                 float64          // the number of paths counted
	Bins                    []Bin            // by class
	Heights                 [heights]float64 // the weight of the paths from the left, by where they turn back
	Moments                 [observables]Moments
	Trials, TrialsFromRight Trials
}

func (s *Sums) add(other *Sums) {
	if s.Bins == nil {
		s.Bins = make([]Bin, len(other.Bins))
	}
	s.Cycles += other.Cycles
	s.Samples += other.Samples
	s.Trials.add(&other.Trials)
	s.TrialsFromRight.add(&other.TrialsFromRight)
	floats.Add(s.Heights[:], other.Heights[:])
	for class, bin := range other.Bins {
		s.Bins[class].add(bin)
	}
	for i, m := range other.Moments {
		s.Moments[i].Sum += m.Sum
		s.Moments[i].Squares += m.Squares
	}
}

// from returns the total of the classes from one on.
func (s *Sums) from(class int) (total Bin) {
	for _, bin := range s.Bins[class:] {
		total.add(bin)
	}
	return total
}

// A Ledger sums the cycles of one walker in blocks. When its blocks are used
// up, neighbours merge: so memory does not grow, and the blocks depend only on
// the number of cycles so far.
type Ledger struct {
	ensemble    *ensembles.Ensemble
	Blocks      []Sums // each but the last holds BlockCycles
	BlockCycles float64
	Current     int
}

// NewLedger returns an empty ledger for one of so many replicas. Few replicas
// get more blocks, which then stand in for replicas in the error bars.
func NewLedger(ensemble *ensembles.Ensemble, replicas int) *Ledger {
	blocks := 16
	if classes(ensemble) > 16 { // a long ladder would take too much memory
		blocks = 8
	}
	l := &Ledger{ensemble: ensemble, Blocks: make([]Sums, max(blocks, 2*PiecesPerReplica(replicas))), BlockCycles: 1}
	for i := range l.Blocks {
		l.Blocks[i].Bins = make([]Bin, classes(ensemble))
	}
	return l
}

// Attach gives a stored ledger its ensemble back, and reports whether they fit.
func (l *Ledger) Attach(ensemble *ensembles.Ensemble) bool {
	if l == nil || l.Current < 0 || l.Current >= len(l.Blocks) || len(l.Blocks)%2 != 0 {
		return false
	}
	l.ensemble = ensemble
	return !slices.ContainsFunc(l.Blocks, func(s Sums) bool { return len(s.Bins) != classes(ensemble) })
}

// Count adds a share of a path.
func (l *Ledger) Count(r *ensembles.Record, share float64) {
	block, w := &l.Blocks[l.Current], share/r.Weight
	block.Samples += share
	block.Bins[class(l.ensemble, r)].add(Bin{w, w * float64(r.Length), w * float64(r.First), w * float64(r.Last), w * float64(r.Reference), w * r.Probe})
	if r.Type == ensembles.LML && r.Reached == l.ensemble.Index {
		block.Heights[height(l.ensemble, r)] += w
	}
}

// Enter adds paths that have been summed elsewhere.
func (l *Ledger) Enter(class int, paths Bin) { l.Blocks[l.Current].Bins[class].add(paths) }

// EndCycle notes the path with which a cycle ended, after all its paths have been counted.
func (l *Ledger) EndCycle(r *ensembles.Record) {
	observed := [observables]float64{observedLength: float64(r.Length), observedX: r.Where[0], observedY: r.Where[1]}
	if l.ensemble.Advances(r) {
		observed[observedAdvance] = 1
	}
	l.endCycle(observed)
}

func (l *Ledger) endCycle(observed [observables]float64) {
	block := &l.Blocks[l.Current]
	for i, value := range observed {
		block.Moments[i].add(value)
	}
	if block.Cycles++; block.Cycles == l.BlockCycles {
		if l.Current++; l.Current == len(l.Blocks) {
			l.mergeNeighbours()
		}
	}
}

// used returns the number of blocks that hold a cycle.
func (l *Ledger) used() int { return l.Current + int(min(1, l.Blocks[l.Current].Cycles)) }

func (l *Ledger) cycles() float64 {
	return float64(l.Current)*l.BlockCycles + l.Blocks[l.Current].Cycles
}

func (l *Ledger) mergeNeighbours() {
	l.Current, l.BlockCycles = len(l.Blocks)/2, 2*l.BlockCycles
	for i := range l.Current {
		l.Blocks[2*i].add(&l.Blocks[2*i+1])
		l.Blocks[i], l.Blocks[2*i] = l.Blocks[2*i], l.Blocks[i]
	}
	for i := l.Current; i < len(l.Blocks); i++ {
		clear(l.Blocks[i].Bins)
		l.Blocks[i] = Sums{Bins: l.Blocks[i].Bins}
	}
}

// piece returns the sum of one of several successive, roughly equal stretches of blocks.
func (l *Ledger) piece(index, pieces int) (total Sums) {
	used := l.used()
	total.Bins = make([]Bin, classes(l.ensemble))
	for i := index * used / pieces; i < (index+1)*used/pieces; i++ {
		total.add(&l.Blocks[i])
	}
	return total
}
