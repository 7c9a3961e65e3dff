package work

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/results"
)

// An Analysis is the profiles of some pulls, and of their resamplings.
type Analysis struct {
	*Pulls
	estimate.Bootstrap[*Profiles]
}

// Analyze resamples the pulls. An error is an [*estimate.Error].
func (p *Pulls) Analyze() (*Analysis, error) {
	const draws, smoothingShare = 200, 0.03
	if len(p.Work) < 2 {
		return nil, estimate.Fault("", "one pull is not enough: the dissipated work comes from the spread of many")
	} else if !(p.Smoothing >= 0) {
		return nil, estimate.Fault("smoothing", "must not be negative")
	}
	for k, name := range p.Names {
		if members := len(p.workAt(k+1, 0)); members < 2 {
			return nil, estimate.Fault("", "pathway %q has %d of the pulls, and needs at least two; leave it out, or make more pulls", name, members)
		}
	}
	p.Smoothing = cmp.Or(p.Smoothing, smoothingShare*math.Abs(p.X[len(p.X)-1]-p.X[0]))
	return &Analysis{p, estimate.NewBootstrap(len(p.Work), draws, p.newEstimator().profiles)}, nil
}

// With fewer pulls, two bootstrap errors of a variance cover the truth less than about 9 times in 10.
const enoughPulls = 20

// together stands for all pulls in place of a label.
const together = -1

// workAt returns the work of a pathway's pulls at a point, in increasing order.
func (p *Pulls) workAt(label, point int) (work []float64) {
	for pull := range p.Work {
		if label == together || p.Labels[pull] == label {
			work = append(work, p.Work[pull][point])
		}
	}
	slices.Sort(work)
	return work
}

// Report fills in the estimate, the pulling and its profiles, and adds warnings.
func (a *Analysis) Report(result *results.Result) {
	r := &results.Pulling{Velocity: a.Velocity, Labels: a.Labels}
	result.Pulling = r
	r.All = a.report(result, together, "all", func(p *Profiles) *Profile { return p.All })
	for k, name := range a.Names {
		r.Pathways = append(r.Pathways, a.report(result, k+1, name, func(p *Profiles) *Profile { return p.Pathways[k] }))
	}
	if a.Labels != nil {
		r.Crossing = len(a.workAt(0, 0))
	}
	for point, x := range a.X {
		result.Estimates.DeltaG = a.Estimate(func(p *Profiles) float64 { return p.Combined[point] })
		estimate.AddPoint(&result.Profiles.FreeEnergy, x, result.Estimates.DeltaG)
	}
	if inKT := result.Estimates.DeltaG.Stderr / a.KT; !(inKT <= 1) {
		result.Warnings = append(result.Warnings, fmt.Sprintf("The free energy is uncertain by %.2g kT, because the work scatters so widely. Pull more slowly, or more often.", inKT))
	}
	if len(a.Work) < enoughPulls {
		result.Warnings = append(result.Warnings, fmt.Sprintf("Only %d pulls give the spread of the work, so the error bars may be far too small. Make at least %d.", len(a.Work), enoughPulls))
	}
	if 4*r.Crossing > len(a.Work) {
		result.Warnings = append(result.Warnings, fmt.Sprintf("%d of %d pulls belong to no pathway. Leaving out so many may bias the profiles; "+
			"tell the pathways apart only where a ridge lies between them.", r.Crossing, len(a.Work)))
	}
}

func (a *Analysis) report(result *results.Result, label int, name string, of func(*Profiles) *Profile) results.Pathway {
	curve := func(list func(*Profile) []float64) (curve []results.Estimate) {
		for point := range a.X {
			curve = append(curve, a.Estimate(func(p *Profiles) float64 { return list(of(p))[point] }))
		}
		return curve
	}
	last := len(a.X) - 1
	p := results.WorkProfile{
		Name: name, X: a.X, FinalWork: a.workAt(label, last),
		MeanWork:       curve(func(p *Profile) []float64 { return p.Mean }),
		DissipatedWork: curve(func(p *Profile) []float64 { return p.Dissipated }),
		Cumulant:       curve(func(p *Profile) []float64 { return p.Cumulant }),
		Jarzynski:      curve(func(p *Profile) []float64 { return p.Jarzynski }),
		Friction:       curve(func(p *Profile) []float64 { return p.Friction }),
	}
	result.Profiles.Work = append(result.Profiles.Work, p)
	if warning := a.normalityWarning(label, name); warning != "" {
		result.Warnings = append(result.Warnings, warning)
	}
	square, _ := normality(p.FinalWork)
	return results.Pathway{
		Name: name, Pulls: len(p.FinalWork), Normality: results.Estimate{Value: square, Stderr: math.NaN()},
		Weight:            a.Estimate(func(p *Profiles) float64 { return of(p).Weight }),
		EquilibriumWeight: a.Estimate(func(p *Profiles) float64 { return of(p).EquilibriumWeight }),
		MeanWork:          p.MeanWork[last], DissipatedWork: p.DissipatedWork[last], Cumulant: p.Cumulant[last], Jarzynski: p.Jarzynski[last],
	}
}

// normalityWarning looks at the end of each quarter of the pull, the last first.
func (a *Analysis) normalityWarning(label int, name string) string {
	for quarter := 4; quarter > 0; quarter-- {
		point := quarter * (len(a.X) - 1) / 4
		square, fails := normality(a.workAt(label, point))
		if !fails {
			continue
		}
		finding := fmt.Sprintf("is not Gaussian at %.4g (its normal probability plot has r² = %.3f), so the cumulant estimate", a.X[point], square)
		switch {
		case label != together:
			return fmt.Sprintf("The work of pathway %s %s fails there. Pull more slowly, or divide the pathway.", name, finding)
		case a.Labels != nil:
			return fmt.Sprintf("The work of all pulls together %s over all pulls fails. The result comes from the separate pathways.", finding)
		}
		return fmt.Sprintf("The work %s fails. Separate the pulls into pathways, or pull more slowly.", finding)
	}
	return ""
}
