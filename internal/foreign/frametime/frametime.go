// Package frametime settles the time from one frame to the next in the ensembles of another program's run.
package frametime

import (
	"math"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/results"
)

// Times has the frame time of each ensemble, that in A first. One that is not known is 0.
type Times []results.Quantity

var femtoseconds = map[string]float64{"fs": 1, "ps": 1e3, "ns": 1e6, "µs": 1e9, "s": 1e15}

// Factor returns what turns times of one unit into those of another, and whether both are known.
func Factor(from, to string) (float64, bool) {
	if femtoseconds[from] == 0 || femtoseconds[to] == 0 {
		return 1, false
	}
	return femtoseconds[from] / femtoseconds[to], true
}

func same(a, b results.Quantity) bool {
	factor, _ := Factor(a.Unit, b.Unit)
	return math.Abs(a.Value*factor-b.Value) <= 1e-9*b.Value
}

// Equal reports whether two inputs give the same times.
func (t Times) Equal(other Times) bool { return slices.EqualFunc(t, other, same) }

// Main returns that of [0+], whose unit the result has.
func (t Times) Main() results.Quantity { return t[1] }

func (t Times) differ() bool {
	return slices.ContainsFunc(t, func(q results.Quantity) bool { return !same(q, t[0]) })
}

// Settle returns the times to use, given those of the input and the flag, which may be 0.
// It sets the units of the result, and warns of what is open.
func (t Times) Settle(flag float64, result *results.Result) Times {
	warn := func(text string) { result.Warnings = append(result.Warnings, text) }
	everywhere := func(q results.Quantity) Times { return slices.Repeat(Times{q}, len(t)) }
	known := !slices.ContainsFunc(t, func(q results.Quantity) bool { return !(0 < q.Value && q.Value <= math.MaxFloat64) })
	switch {
	case flag > 0:
		if result.Units = ""; known && t.differ() {
			warn("The input gives the ensembles different frame times, but --frame-time sets one for all. Leave it out to use theirs.")
		}
		return everywhere(results.Quantity{Value: flag, From: "--frame-time"})
	case !known:
		result.Units = "frames"
		warn("No input gives a timestep, so times are in frames. Give the time from one frame to the next with --frame-time.")
		return everywhere(results.Quantity{Value: 1, From: "assumed"})
	case t[1:].differ():
		warn("The ensembles above A have different frame times, and each path is timed by the ensemble that it counts in. " +
			"That is wrong for paths which were swapped, and then so is the flux. --frame-time sets one time for all.")
	}
	if slices.ContainsFunc(t, func(q results.Quantity) bool { return (q.Unit == "") != (t.Main().Unit == "") }) {
		warn("The unit of time is known for only some of the engines, and is taken to be the same for all. If it is not, give --frame-time.")
	}
	if unit := t.Main().Unit; unit != "" && unit != "ps" && result.Units == string(configs.GROMACS) {
		result.Units = ""
	}
	return t
}

// Apply gives the ensembles of data, which have been counted with the main time, their own, and notes all in the record.
func (t Times) Apply(data *ledger.Data, record *results.Input) {
	record.FrameTime = t.Main()
	for rung, q := range t {
		if !same(q, t.Main()) {
			factor, _ := Factor(q.Unit, t.Main().Unit)
			data.SetFrameTime(rung, q.Value*factor)
			q.Name = "frame time of " + data.Ladder.Ensembles[rung].Name()
			record.Others = append(record.Others, q)
		}
	}
}
