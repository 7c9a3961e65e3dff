package ledger

import (
	"fmt"
	"math"
	"strings"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/results"
)

const (
	poorOverlap  = 0.02 // a local crossing probability
	highRHat     = 1.1
	largeDrift   = 3.5 // in standard errors
	roughAtError = 0.3 // relative
)

// advice is the parts of the warnings that depend on who made the run.
type advice struct{ chains, longer, channels, forget string }

func (d *Data) advice() advice {
	if d.Import != nil {
		return advice{"The two halves of the run", "Run for longer", "use a method with swaps, or a better order parameter", "leave out the first cycles" + d.Import.Skip}
	}
	longer := "Raise paths.cycles"
	if d.Endless {
		longer = "End A with paths.left_boundary"
	}
	return advice{"The replicas", longer, d.Channels, "raise paths.warmup"}
}

func (d *Data) warnings(result *results.Result) (warnings []string) {
	var unsettled []string
	advice := d.advice()
	worst := 0.0
	for e, row := range result.Ensembles {
		if warning := d.overlapWarning(d.Ladder.Ensembles[e], row); warning != "" {
			warnings = append(warnings, warning)
		}
		if row.RHat != nil && *row.RHat > highRHat {
			unsettled, worst = append(unsettled, row.Name), max(worst, *row.RHat)
		}
	}
	// A cycle of trials is so heavy that a run has few. Over those, R-hat is high by chance.
	const enoughForTrials = 200
	if unsettled != nil && (!d.Trials || d.Cycles() >= enoughForTrials*int64(len(d.Ledgers))) {
		warnings = append(warnings, fmt.Sprintf("%s have not converged in %s (split R-hat up to %.2f; it should be below %g). "+
			"%s. If that does not help, they are stuck in different channels: %s.",
			advice.chains, strings.Join(unsettled, ", "), worst, highRHat, advice.longer, advice.channels))
	}
	if drift := d.drift(); math.Abs(drift.Value) > largeDrift*drift.Stderr {
		warnings = append(warnings, fmt.Sprintf("The late half of the run gives %.3g times the rate of the early half, which is %.1f standard errors apart. "+
			"The first paths may not be forgotten: %s.", math.Exp(drift.Value), math.Abs(drift.Value)/drift.Stderr, advice.forget))
	}
	switch rate := result.Estimates.Rate; {
	case d.lacks().Frames || d.lacks().Ends || (d.lacks().Cycles && rate.Known()): // whoever read the data says what they lack
	case !rate.Known():
		warnings = append(warnings, "The rate is unknown, because a kind of path that it needs was never sampled. "+advice.longer+", or add interfaces.")
	case !(rate.RelativeError() < roughAtError):
		warnings = append(warnings, fmt.Sprintf("The error of the rate is unknown or above %.0f %%, so the error bars are only rough. %s.", 100*roughAtError, advice.longer))
	}
	if p := result.Estimates.Permeability; d.Ladder.Reference != nil && !p.Known() && result.Estimates.Rate.Known() {
		warnings = append(warnings, "The permeability is unknown, because no path entered the reference interval. Move it to where paths in A go.")
	}
	return warnings
}

func (d *Data) overlapWarning(e *ensembles.Ensemble, row results.Ensemble) string {
	if e.InA() || d.isAbsent(e) {
		return ""
	}
	from, to, forward := e.Interface(), e.NextInterface(), row.PCross
	remedy := fmt.Sprintf("Add an interface near %.4g, or %s.", (from+to)/2, strings.ToLower(d.advice().longer))
	if e.Kind == ensembles.Partial {
		forward = row.PLMR
	}
	// Only the way back from the inner ensembles enters the estimates.
	needsBackward := e.Kind == ensembles.Partial && 0 < e.Index && !e.IsLast()
	switch {
	case !(forward.Value > 0):
		return fmt.Sprintf("No path of %s got from the interface at %g to that at %g. %s", row.Name, from, to, remedy)
	case forward.Value < poorOverlap && !(d.Trials && (e.Index == 0 || forward.RelativeError() < 0.1)): // trials are many, and cost little
		return fmt.Sprintf("Only %.2g %% of the paths of %s get from the interface at %g to that at %g. %s", 100*forward.Value, row.Name, from, to, remedy)
	case needsBackward && !row.PRML.Known():
		return fmt.Sprintf("No path of %s came from the interface at %g. %s", row.Name, to, remedy)
	}
	return ""
}
