package paths

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/moves"
	"github.com/rarepath/rarepath/results"
)

const (
	frequentlyCapped = 1e-3 // a share of moves
	poorAcceptance   = 0.05
	longStep         = 0.5  // of the spacing of interfaces
	noticeableBias   = 0.25 // standard errors
)

// review adds the counts of moves to a result, and the warnings that only the sampler can give.
func (o *outcome) review(data *ledger.Data, result *results.Result) error {
	var capped, coarse, jumpy []string
	var sticky [2][]string // by shooting, and by wire fencing
	trials := data.TrialTotals()
	for rung, ensemble := range o.job.Ladder.Ensembles {
		counts, name := &o.counts[rung], ensemble.Name()
		result.Ensembles[rung].Moves = tabulate(counts, o.job.Moves[rung])
		if share(counts, moves.MaxLength, Shooting, WireFencing, SwapDown, SwapUp) > frequentlyCapped || trials[rung].Capped > frequentlyCapped*trials[rung].Weight {
			capped = append(capped, name)
		}
		if share(counts, moves.Accepted, Shooting, WireFencing) < poorAcceptance && o.mindsRejections(rung) {
			kind := o.job.kindAt(rung)
			sticky[kind] = append(sticky[kind], name)
		}
		roughness, err := o.job.Engine.Inspect(o.paths[rung])
		if err != nil {
			return err
		}
		// With trials the paths of [0+] enter no estimate, and their few frames would trip this by chance.
		if idle := o.job.Trials && !o.job.Ladder.Partial && rung == 1; roughness.EnergyError > dynamics.CoarseEnergyError && !idle {
			coarse = append(coarse, name)
		}
		if roughness.OrderStep > longStep*o.job.spacing(rung) && o.job.mindsJumps(&result.Ensembles[rung], rung) {
			jumpy = append(jumpy, name)
		}
	}
	warn := func(names []string, format string) {
		if names != nil {
			result.Warnings = append(result.Warnings, fmt.Sprintf(format, strings.Join(names, ", ")))
		}
	}
	warn(capped, "More than 0.1 %% of the moves in %s ran into paths.max_length, which biases the rate. Raise it, and check that the potential holds the system in state A.")
	warn(sticky[Shooting], "Fewer than 5 %% of the new paths in %s are accepted. "+o.job.againstRejections())
	warn(sticky[WireFencing], "Fewer than 5 %% of the wire-fencing moves in %s are accepted. Set paths.cap a little beyond the top of the barrier, or try paths.move = \"shooting\".")
	warn(coarse, "The time step barely resolves the potential in %s. Check that a smaller dynamics.timestep gives the same rate.")
	warn(jumpy, "In %s single steps are about as large as the spacing of the interfaces, and paths that jump one are poorly sampled. Use "+o.job.finerFrames()+", or fewer interfaces.")
	result.Warnings = append(result.Warnings, o.lengthWarnings(result)...)
	return nil
}

// mindsRejections is false where trials carry the rate, and each replica gets enough new paths to start them from.
func (o *outcome) mindsRejections(rung int) bool {
	const enough = 3
	return !o.job.Trials || (rung > 1 && o.counts[rung][o.job.kindAt(rung)][moves.Accepted] < int64(enough*len(o.paths[rung])))
}

func (job *Job) againstRejections() string {
	if job.Ladder.Partial || slices.ContainsFunc(job.Moves, func(m moves.Move) bool { _, fenced := m.(moves.WireFencing); return fenced }) {
		return "Move the interfaces, so that the paths there are neither very short nor very long."
	}
	return `Try paths.move = "wire-fencing", or put the interfaces closer together.`
}

// mindsJumps is false where a full path must climb much even to get to an interface that
// is one step away. Such paths cross fast, and shooting samples them as well as any other.
func (job *Job) mindsJumps(row *results.Ensemble, rung int) bool {
	const steep = 0.5
	return rung == 0 || (!job.Trials && !(row.PCross != nil && row.PCross.Value < steep))
}

// spacing returns the narrowest interval that paths of an ensemble should not jump.
func (job *Job) spacing(rung int) float64 {
	e := job.Ladder.Ensembles[rung]
	switch move, fenced := job.Fencing(rung); {
	case e.InA():
		return e.Window.Hi - e.Window.Lo
	case fenced:
		return min(e.NextInterface(), move.Fence(e).Hi) - e.Interface()
	}
	return e.NextInterface() - e.Interface()
}

func (o *outcome) lengthWarnings(result *results.Result) (warnings []string) {
	slowest := 0.0
	for _, row := range result.Ensembles {
		if row.Inefficiency != nil {
			slowest = max(slowest, *row.Inefficiency)
		}
	}
	// First paths that are off by one standard deviation leave this bias, in
	// standard errors, if it decays with a correlation time of half the inefficiency.
	n := result.Sampling
	perReplica := float64(n.Cycles) / float64(n.Replicas)
	if math.Exp(-2*float64(n.Warmup)/slowest)*math.Sqrt(slowest*float64(n.Replicas)/(4*perReplica)) > noticeableBias {
		warnings = append(warnings, fmt.Sprintf("A warm-up of %d cycles is short for paths that stay correlated for %.0f. "+
			"Set paths.warmup to %.0f or more, or leave it out.", n.Warmup, slowest, 2*warmupInefficiencies*slowest))
	}
	if reached := result.Estimates.Rate.RelativeError(); o.job.TargetError > 0 && reached > o.job.TargetError && n.Cycles >= o.job.Cycles {
		warnings = append(warnings, fmt.Sprintf("The run used up paths.cycles at an error of %.2g %%, short of paths.target_error. That needs about %.2g cycles.",
			100*reached, float64(n.Cycles)*math.Pow(reached/o.job.TargetError, 2)))
	}
	return warnings
}
