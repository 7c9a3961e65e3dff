// Package renewal finds the population of each state against time from short visits to single states.
//
// It follows Kasahara, Okabe, Chang, Mori and Matubayasi, "A theory of
// state-to-state transitions based on the framework of classical reaction
// dynamics", whose equation numbers the comments use. A visit remembers the state
// that it came from and nothing before that. It lasts its number of frames.
package renewal

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Visit is a stay in one state. The names of its fields are part of the checkpoint format.
type Visit struct {
	From, State int
	To          int // or Unfinished, or Escaped
	Frames      int64
}

// The ends of a visit that are no state.
const (
	Unfinished = -1
	Escaped    = -2
)

// A Tally counts visits.
type Tally map[Visit]float64

// Pool returns the sum of some tallies.
func Pool(tallies ...Tally) Tally {
	total := Tally{}
	for _, t := range tallies {
		for visit, weight := range t {
			total[visit] += weight
		}
	}
	return total
}

// Add counts a visit. A long one is shared between the two nearest lengths with
// ten binary digits, which keeps its mean and bounds the size of a tally.
func (t Tally) Add(v Visit, weight float64) {
	if v.To == Escaped {
		v.Frames = math.MaxInt64
		t[v] += weight
		return
	}
	spacing := int64(1) << max(0, bits.Len64(uint64(v.Frames))-10)
	upper := float64(v.Frames%spacing) / float64(spacing)
	v.Frames -= v.Frames % spacing
	if t[v] += weight * (1 - upper); upper > 0 {
		v.Frames += spacing
		t[v] += weight * upper
	}
}

// A Bulk is the free space beyond the last edge of a distance in three dimensions.
type Bulk struct {
	Edge      float64
	Diffusion float64 // per frame
}

// AddDeparture counts a visit to the bulk that was last seen at some distance r.
// It comes back with probability edge/r, and then after (r − edge)²/(2D·N²) with N
// a normal number. So the slow tail of late returns need not be waited for.
func (t Tally) AddDeparture(v Visit, distance float64, bulk Bulk) {
	const strata, latest = 8, 1e15
	returning := bulk.Edge / distance
	t.Add(Visit{v.From, v.State, Escaped, 0}, 1-returning)
	// The late digits of the distance are as good as a random number.
	_, offset := math.Modf(1e6 * distance / bulk.Edge)
	for stratum := range strata {
		normal := distuv.UnitNormal.Quantile(0.5 + (float64(stratum)+offset)/(2*strata))
		wait := math.Pow((distance-bulk.Edge)/max(normal, 1e-9), 2) / (2 * bulk.Diffusion)
		t.Add(Visit{v.From, v.State, v.State - 1, v.Frames + int64(min(wait, latest))}, returning/strata)
	}
}
