package ledger

import (
	"math"
	"slices"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/results"
)

// An Import describes a single chain that another program has made.
type Import struct {
	Lacks Lacks
	// Skip is how the user leaves out the first cycles, for the warnings.
	Skip   string
	blocks int
	absent []*ensembles.Ensemble
}

// Lacks says what the data do not tell.
type Lacks struct {
	Frames bool // where partial paths cross their middle interface
	Ends   bool // on which side the paths in A end
	Chains bool // which path follows which in an ensemble
	Cycles bool // anything but totals
}

func (d *Data) lacks() Lacks {
	if d.Import == nil {
		return Lacks{}
	}
	return d.Import.Lacks
}

// NewImport returns data with an empty ledger for each ensemble.
func NewImport(plan ensembles.Plan, frameTime float64) *Data {
	d := &Data{Ladder: ensembles.NewLadder(plan), FrameTime: frameTime, Ledgers: make([][]*Ledger, 1), Import: &Import{Skip: " with --skip"}}
	for _, ensemble := range d.Ladder.Ensembles {
		d.Ledgers[0] = append(d.Ledgers[0], NewLedger(ensemble, 1))
	}
	return d
}

// mostBlocks is the number into which a chain is cut at first.
const mostBlocks = 32

// LeaveOut is for an ensemble that the other program did not sample. Call it after counting the others.
func (d *Data) LeaveOut(rung int) {
	// A block that is empty in the first ensemble is dropped from all.
	cycles := 0.0
	for _, l := range d.Ledgers[0] {
		if cycles > 0 && l.cycles() > 0 && l.cycles() != cycles {
			cycles = max(cycles, mostBlocks)
		}
		cycles = max(cycles, l.cycles())
	}
	for range int64(cycles) {
		d.Ledgers[0][rung].endCycle([observables]float64{})
	}
	d.Import.absent, d.Import.Lacks.Ends = append(d.Import.absent, d.Ladder.Ensembles[rung]), true
}

func (d *Data) isAbsent(e *ensembles.Ensemble) bool {
	return d.Import != nil && slices.Contains(d.Import.absent, e)
}

// SetFrameTime is for an ensemble whose frames are not FrameTime apart. Call it once, after counting.
func (d *Data) SetFrameTime(rung int, frameTime float64) {
	factor := frameTime / d.FrameTime
	for _, block := range d.Ledgers[0][rung].Blocks {
		for class := range block.Bins {
			bin := &block.Bins[class]
			bin.Length, bin.First, bin.Last, bin.Reference = factor*bin.Length, factor*bin.First, factor*bin.Last, factor*bin.Reference
		}
	}
}

// AnalyzeImport is Analyze with block errors. Blocks that are too short to be
// independent give too small an error, so they are doubled while that raises it
// by more than its own noise.
func (d *Data) AnalyzeImport(result *results.Result) {
	const fewestBlocks, stillRising = 8, 1.5
	errorWith := func(blocks int) float64 {
		d.Import.blocks = blocks
		return estimate.NewJackknife(d.independentSamples(), pool, d.kinetics).Positive(func(k *kinetics) float64 { return k.probability }).Stderr
	}
	chosen := mostBlocks
	for blocks := mostBlocks / 2; blocks >= fewestBlocks; blocks /= 2 {
		if errorWith(blocks) > errorWith(chosen)*(1+1/math.Sqrt(2*float64(blocks-1))) {
			chosen = blocks
		}
	}
	rising := errorWith(fewestBlocks) > stillRising*errorWith(mostBlocks)
	d.Import.blocks = chosen
	if d.Analyze(result); rising {
		result.Warnings = append(result.Warnings, "The error still grows with the length of the blocks, so the error bars may be too small. Run for longer.")
	}
	for rung, e := range d.Ladder.Ensembles {
		if d.isAbsent(e) {
			result.Ensembles[rung].Inefficiency, result.Ensembles[rung].RHat = nil, nil
		}
	}
	if result.Sampling.FrameTime = d.FrameTime; !d.lacks().Cycles {
		result.Sampling.Cycles, result.Sampling.Blocks = d.Cycles(), len(d.independentSamples())
	}
}
