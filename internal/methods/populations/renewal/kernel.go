package renewal

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rarepath/rarepath/internal/estimate/bins"
)

// An entry is a way into a state.
type entry struct{ from, state int }

func compareEntries(a, b entry) int { return cmp.Or(a.state-b.state, a.from-b.from) }

// A record is the visits of one sample, length and end.
type record struct {
	frames int64
	to     int
	sample int
	weight float64
}

// A ledger holds the records by entry, each list in order of length.
type ledger struct {
	entries []entry
	records [][]record
	// bySide, if not nil, is the grid on which an entry remembers only the side that it came from.
	bySide bins.Grid
}

// newLedger goes by sides if steps jump over so many bins that the entries could not be solved for in a minute.
func newLedger(samples []Tally, grid bins.Grid) *ledger {
	const mostWork = 2e7
	l := new(ledger).fill(samples)
	reach := 0
	for i, e := range l.entries {
		back, _ := l.find(entry{e.state, e.from})
		reach = max(reach, i-back, back-i)
	}
	if float64(len(l.entries))*float64(reach*reach) > mostWork && slices.ContainsFunc(l.entries, func(e entry) bool { return e.from >= 0 && grid.Toward(e.state, e.from) != e.from }) {
		return (&ledger{bySide: grid}).fill(samples)
	}
	return l
}

func (l *ledger) remembered(e entry) entry {
	if l.bySide != nil && e.from >= 0 {
		e.from = l.bySide.Toward(e.state, e.from)
	}
	return e
}

// fill leaves out the entries from which no visit has ended.
func (l *ledger) fill(samples []Tally) *ledger {
	byEntry := map[entry][]record{}
	for sample, tally := range samples {
		for v, weight := range tally {
			e := l.remembered(entry{v.From, v.State})
			byEntry[e] = append(byEntry[e], record{v.Frames, v.To, sample, weight})
		}
	}
	for _, e := range slices.SortedFunc(maps.Keys(byEntry), compareEntries) {
		records := byEntry[e]
		// An unfinished visit comes first among its equals, since it may have ended with its last frame.
		slices.SortFunc(records, func(a, b record) int {
			return cmp.Or(cmp.Compare(a.frames, b.frames), a.to-b.to, a.sample-b.sample, cmp.Compare(a.weight, b.weight))
		})
		if slices.ContainsFunc(records, func(r record) bool { return r.to != Unfinished }) {
			l.entries, l.records = append(l.entries, e), append(l.records, records)
		}
	}
	return l
}

func (l *ledger) find(e entry) (int, bool) {
	return slices.BinarySearchFunc(l.entries, l.remembered(e), compareEntries)
}

// A duration is one point of a kernel.
type duration struct{ frames, probability float64 }

// An exit is the kernel K of equation 48: the visits from one entry that go to one state.
type exit struct {
	to          int
	probability float64
	frames      float64 // Σ n·K(n)
	remaining   float64 // Σ n(n+1)/2·K(n)
	durations   []duration
}

// A kernel is all exits from one entry.
type kernel struct {
	exits  []exit
	unseen float64 // the frames in visits that outlast every finished one
}

func (k *kernel) add(to int, d duration, keepDurations bool) {
	i := slices.IndexFunc(k.exits, func(x exit) bool { return x.to == to })
	if i < 0 {
		i, k.exits = len(k.exits), append(k.exits, exit{to: to})
	}
	x := &k.exits[i]
	if x.probability += d.probability; to == Escaped {
		return
	}
	x.frames, x.remaining = x.frames+d.probability*d.frames, x.remaining+d.probability*d.frames*(d.frames+1)/2
	if last := len(x.durations) - 1; last >= 0 && x.durations[last].frames == d.frames {
		x.durations[last].probability += d.probability
	} else if keepDurations {
		x.durations = append(x.durations, d)
	}
}

func (k *kernel) frames() (mean float64) {
	for _, x := range k.exits {
		mean += x.frames
	}
	return mean
}

// newKernel hands the weight of each unfinished visit on to those that lasted
// longer (Kaplan and Meier). Dropping it would bias against long visits.
func newKernel(records []record, multiplicity []float64, keepDurations bool) (k kernel) {
	var atRisk, longest float64
	last := -1 // the last finished visit that counts
	for i, r := range records {
		if weight := r.weight * multiplicity[r.sample]; weight > 0 {
			if atRisk, longest = atRisk+weight, float64(r.frames); r.to != Unfinished {
				last = i
			}
		}
	}
	scale, ended := 1/atRisk, 0.0
	for _, r := range records[:last+1] {
		weight := r.weight * multiplicity[r.sample]
		if atRisk -= weight; r.to == Unfinished {
			scale *= 1 + weight/atRisk
		} else if weight > 0 {
			k.add(r.to, duration{float64(r.frames), weight * scale}, keepDurations)
			ended += weight * scale
		}
	}
	// What outlasts them all is taken to end when last seen.
	if last >= 0 && longest > float64(records[last].frames) {
		k.unseen = (1 - ended) * longest
		for _, x := range slices.Clone(k.exits) {
			k.add(x.to, duration{longest, x.probability * (1 - ended) / ended}, keepDurations)
		}
	}
	k.normalize()
	return k
}

// normalize removes the rounding errors of long sums, which would leak population at every visit.
func (k *kernel) normalize() {
	total := 0.0
	for _, x := range k.exits {
		total += x.probability
	}
	for i := range k.exits {
		k.exits[i].probability /= total
	}
}
