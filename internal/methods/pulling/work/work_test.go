package work

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/results"
)

// Each pathway is flat, so that its work is Gaussian with half its variance for a mean.
func flatPulls(frictions ...float64) *Pulls {
	rng, p := rand.New(rand.NewPCG(1, 2)), &Pulls{X: []float64{0, 0.25, 0.5, 0.75, 1}, Velocity: 0.5, KT: 1, Smoothing: 0.1}
	for pull := range 4000 {
		loss, work := frictions[pull%len(frictions)]*p.Velocity*0.25, []float64{0}
		for range 4 {
			work = append(work, work[len(work)-1]+loss+math.Sqrt(2*loss)*rng.NormFloat64())
		}
		p.Work = append(p.Work, work)
	}
	return p
}

func report(t *testing.T, p *Pulls) (result results.Result) {
	t.Helper()
	a, err := p.Analyze()
	if err != nil {
		t.Fatal(err)
	}
	a.Report(&result)
	return result
}

func expectNear(t *testing.T, what string, got results.Estimate, want, maxError float64) {
	t.Helper()
	if !(math.Abs(got.Value-want) < 4*got.Stderr && got.Stderr < maxError) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestGaussianWork(t *testing.T) {
	r := report(t, flatPulls(2))
	expectNear(t, "the cumulant estimate", r.Pulling.All.Cumulant, 0, 0.05)
	expectNear(t, "Jarzynski's", r.Pulling.All.Jarzynski, 0, 0.1)
	expectNear(t, "the friction", r.Profiles.Work[0].Friction[2], 2, 0.1)
	// The mean has the variance 2/n, and half the variance has 2/n too.
	if stderr := r.Estimates.DeltaG.Stderr; math.Abs(stderr/math.Sqrt(4.0/4000)-1) > 0.2 || r.Warnings != nil {
		t.Errorf("the error is %v; warnings: %q", stderr, r.Warnings)
	}
}

func TestFewPullsGetAWarning(t *testing.T) {
	p := flatPulls(0.2)
	p.Work = p.Work[:3]
	if r := report(t, p); len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "Only 3 pulls") {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestAMixtureFailsUntilItIsSeparated(t *testing.T) {
	p := flatPulls(2, 2, 2, 16)
	if r := report(t, p); r.Estimates.DeltaG.Value > -3 || len(r.Warnings) != 1 {
		t.Errorf("together: %v; warnings: %q", r.Estimates.DeltaG, r.Warnings)
	}
	p.Labels, p.Names = slices.Repeat([]int{1, 1, 1, 2}, 1000), []string{"light", "heavy"}
	r := report(t, p)
	expectNear(t, "the combined free energy", r.Estimates.DeltaG, 0, 0.2)
	expectNear(t, "the weight", r.Pulling.Pathways[1].EquilibriumWeight, 0.25, 0.05)
}

func TestClusteringFindsThePathwaysAndTheCrossers(t *testing.T) {
	for pathways := 1; pathways <= 3; pathways++ {
		rng, features := rand.New(rand.NewPCG(3, 4)), make(Features, 300)
		for pull := range features {
			for point := range 10 {
				lane := pull % pathways
				if pull == 0 && point > 7 {
					lane = pathways - 1
				}
				features[pull] = append(features[pull], []float64{float64(lane) + 0.08*rng.NormFloat64(), float64(point) + 0.08*rng.NormFloat64()})
			}
		}
		found, err := features.ByCluster(0)
		byRule, errRule := features.ByRule(func(f []float64) float64 { return f[0] })
		if err != nil || errRule != nil || len(found.Names) != pathways || found.Agreement(byRule) != 1 || (found.Labels[0] == 0) != (pathways > 1) {
			t.Errorf("%d pathways: found %q, alike by %v; %v, %v", pathways, found.Names, found.Agreement(byRule), err, errRule)
		}
	}
}
