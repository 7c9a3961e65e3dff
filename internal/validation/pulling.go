package validation

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods/pulling"
	"github.com/rarepath/rarepath/results"
)

const (
	// stickyWell has four times the friction on its barrier as far from it.
	stickyWell = "double-well dynamics.temperature=0.25 dynamics.friction_formula=2+6*exp(-4*x^2) dynamics.timestep=0.005 paths.interfaces=[-0.9,-0.65,-0.35,0,0.9] "
	ligandKT   = 2.4943388
	// binding is the ligand's way in.
	binding = "paths.order=-sqrt(r2) paths.interfaces=[-1.4,-0.2] dynamics.start=[1.6,0] "
)

var (
	ligandRates = [2]struct {
		name, words, paper string
		reference          float64
	}{{"k_off", "", "(2.4 ± 0.2)e-08", 1.47e-8}, {"k_on", binding, "(1.9 ± 0.1)e-07", 1.41e-7}}
	// ligandProfile is r, and G(r) − G(0.01) in kT.
	ligandProfile = [][2]float64{{0.1, -2.10}, {0.2, 3.88}, {0.36, 10.03}, {0.5, 7.54}, {0.7, 6.12}, {1.03, 7.39}, {1.4, 2.59}, {1.75, 0.82}}
)

func pullingCases() []Case {
	const pull = "method=pulling pulling.to=1 pulling.velocity=0.1 pulling.smoothing=0.05 pulling.pulls=4000 pulling.warmup=0 "
	return []Case{
		{Name: "sticky-well/pulling", Quick: true, run: precisely(stickyWell+pull, stickyChecks)},
		{Name: "sticky-well/retis", Quick: true, run: precisely(stickyWell+"dynamics.integrator=brownian paths.move=shooting paths.cycles=1e4", func(r *results.Result) []Check {
			return []Check{compare("rate", r.Estimates.Rate, figureOf(r.Exact.Rate)).atError(0.02)}
		})},
		{Name: "ligand/pulling", run: pulledLigand},
		{Name: "ligand/exact", Quick: true, run: directLigand},
	}
}

func curveOf(xs []float64, values []results.Estimate) (curve []results.Point) {
	for i, x := range xs {
		curve = append(curve, results.Point{At: x, Estimate: values[i]})
	}
	return curve
}

func stickyChecks(r *results.Result) (checks []Check) {
	p := r.Profiles.Work[0]
	for _, x := range []float64{-0.6, 0, 0.4, 0.8} {
		// Smoothing by a Gaussian widens a Gaussian bump.
		widening := 1 + 8*math.Pow(r.Settings.Pulling.Smoothing, 2)
		checks = append(checks,
			compare(fmt.Sprintf("ΔG at %g", x), valueAt(curveOf(p.X, p.Cumulant), x), figure{math.Pow(x*x-1, 2)}).atError(0.1),
			compare(fmt.Sprintf("friction at %g", x), valueAt(curveOf(p.X, p.Friction), x), figure{2 + 6*math.Exp(-4*x*x/widening)/math.Sqrt(widening)}).atError(0.03))
	}
	return checks
}

func directLigand(r *runner) (checks []Check, err error) {
	for _, rate := range ligandRates {
		solved, err := r.run("ligand method=exact " + rate.words)
		if err != nil {
			return nil, err
		}
		checks = append(checks, compare(rate.name, solved.Estimates.Rate, figure{rate.reference}).within(0.1).paper(rate.paper))
	}
	return checks, nil
}

func ligandChecks(r *results.Result) (checks []Check) {
	all, worst := r.Profiles.Work[0], 0.0
	for _, point := range ligandProfile {
		ours := valueAt(r.Profiles.FreeEnergy, point[0])
		inKT := results.Estimate{Value: ours.Value / ligandKT, Stderr: ours.Stderr / ligandKT}
		checks = append(checks, compare(fmt.Sprintf("G(%g) in kT", point[0]), inKT, figure{point[1]}).atError(0.25).near(0.5))
		worst = min(worst, valueAt(curveOf(all.X, all.Cumulant), point[0]).Value/ligandKT-point[1])
	}
	warns := slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "over all pulls fails") })
	checks = append(checks,
		expect(fmt.Sprintf("all pulls together miss by %.1f kT, and warn", -worst), worst < -2 && warns),
		compare("share that clustering sorts as the rule does", results.Estimate{Value: *r.Pulling.Agreement}, figure{1}).atError(0).within(0.05),
		compare("equilibrium weight of pathway 1", r.Pulling.Pathways[0].EquilibriumWeight, figure{0.79, 0.01}).by(Tabled).atError(0).paper("0.79 ± 0.01"))
	for way, total := range []results.Estimate{r.Estimates.KOff, r.Estimates.KOn} {
		rate := ligandRates[way]
		checks = append(checks, compare(rate.name+" by boosting", total, figure{rate.reference}).by(Tabled).atError(0).paper(rate.paper))
	}
	return checks
}

// pulledLigand goes on to RETIS, from the very files that a run writes for it.
func pulledLigand(r *runner) (checks []Check, err error) {
	pulled, checks, err := r.refine("ligand pulling.separation=auto pulling.boost_steps=6e8", ligandChecks)
	if err != nil {
		return nil, err
	}
	folder, err := os.MkdirTemp("", "rarepath")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	files, err := pulling.Models(pulled)
	for _, file := range files {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, file.Name), []byte(file.Text), 0o600))
	}
	papers := [2][2]string{{"(1.6 ± 0.2)e-08", "(2.1 ± 0.2)e-07"}, {"(5.5 ± 0.3)e-08", "(2.3 ± 0.1)e-07"}}
	for way := pulling.Off; way <= pulling.On && err == nil; way++ {
		var total results.Estimate
		for k, pathway := range pulled.Pulling.Pathways {
			rate, err := r.rateOf(filepath.Join(folder, fmt.Sprintf("pathway-%d-%v.toml", k+1, way)))
			if err != nil {
				return nil, err
			}
			boosted, weight := []*results.BoostedRate{pathway.Off, pathway.On}[way].Rate, pathway.EquilibriumWeight.Value
			checks = append(checks, compare(fmt.Sprintf("k_%v of pathway %s, boosting against RETIS", way, pathway.Name), boosted, figureOf(rate)).atError(0.1).paper(papers[k%2][way]))
			total = results.Estimate{Value: total.Value + weight*rate.Value, Stderr: math.Hypot(total.Stderr, weight*rate.Stderr)}
		}
		rate := ligandRates[way]
		checks = append(checks, compare(rate.name+" by RETIS, given the profiles", total, figure{rate.reference}).by(Tabled).atError(0).paper(rate.paper))
	}
	return checks, err
}

func (r *runner) rateOf(path string) (results.Estimate, error) {
	settings, err := configs.Load(path)
	if err != nil {
		return results.Unknown(), err
	}
	settings.Paths.TargetError = 0.06
	result, _, err := r.refineSettings(settings, func(*results.Result) []Check { return nil })
	if err != nil {
		return results.Unknown(), err
	}
	return result.Estimates.Rate, nil
}
