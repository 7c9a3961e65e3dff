// Package ledger sums the records of sampled paths, turns them into estimates with error
// bars, and judges whether they can be trusted. It neither samples nor reads files.
package ledger

import (
	"cmp"
	"math"

	"github.com/rarepath/rarepath/ensembles"
)

// Data is what a path-sampling run has counted.
type Data struct {
	Ladder    *ensembles.Ladder
	FrameTime float64
	Ledgers   [][]*Ledger // by replica and ensemble
	// Reversible lets each partial path count for its mirror image in time as well.
	Reversible bool

	// Trials says that the rate comes from forward trials.
	Trials bool
	// Channels is what to try against chains that are stuck in different channels.
	Channels string
	// Endless says that A has no end, so that a longer run would not help.
	Endless bool

	// Import is nil for a run of our own.
	Import *Import

	// These may be missing.
	KT      float64
	Surveys [][]Survey // by replica and ensemble
	Atlas   *Atlas

	blocks int // of each replica, if ChooseBlocks has set them
}

// Cycles returns the number that all ensembles have made, summed over replicas.
func (d *Data) Cycles() (cycles int64) {
	for _, ledgers := range d.Ledgers {
		fewest := math.Inf(1)
		for _, ledger := range ledgers {
			fewest = min(fewest, ledger.cycles())
		}
		cycles += int64(fewest)
	}
	return cycles
}

// A sample holds the sums of each ensemble over the same cycles.
type sample []Sums

func pool(samples ...sample) sample {
	total := make(sample, len(samples[0]))
	for _, s := range samples {
		for e := range s {
			total[e].add(&s[e])
		}
	}
	return total
}

// PiecesPerReplica says into how many stretches a replica is cut for the error
// bars. Whole replicas are independent whatever the correlation time, but fewer
// than 16 make an error bar too noisy.
func PiecesPerReplica(replicas int) int {
	if replicas >= 16 {
		return 1
	}
	return (32 + replicas - 1) / replicas
}

func (d *Data) piecesPerReplica() int {
	if d.Import != nil {
		return d.Import.blocks
	}
	return cmp.Or(d.blocks, PiecesPerReplica(len(d.Ledgers)))
}

// ChooseBlocks serves runs that are short beside their correlation time. It cuts them into 16 blocks or 8,
// whichever gives the rate the larger error, since blocks that are too short make that too small. It returns their number.
func (d *Data) ChooseBlocks() int {
	replicas := len(d.Ledgers)
	short, long := (16+replicas-1)/replicas, (8+replicas-1)/replicas
	errorWith := func(blocks int) float64 { d.blocks = blocks; return d.Rate().Stderr }
	if d.Cycles() == 0 || errorWith(short) > errorWith(long) {
		d.blocks = short
	}
	return d.blocks * replicas
}

// pieces cuts each replica into stretches, in order of replica and then of time.
func (d *Data) pieces(perReplica int) []sample {
	var samples []sample
	for _, ledgers := range d.Ledgers {
		for index := range perReplica {
			s := make(sample, len(ledgers))
			for e, ledger := range ledgers {
				s[e] = ledger.piece(index, perReplica)
			}
			samples = append(samples, s)
		}
	}
	return samples
}

// independentSamples returns the units of the error bars.
func (d *Data) independentSamples() (samples []sample) {
	for _, s := range d.pieces(d.piecesPerReplica()) {
		if s[0].Cycles > 0 {
			samples = append(samples, s)
		}
	}
	return samples
}
