package simulation

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/rarepath/rarepath/results"
)

func statistical(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("statistical")
	}
}

func integral(f func(float64) float64, lo, hi float64) float64 {
	return quad.Fixed(f, lo, hi, 200, nil, 0)
}

// In a valley that is harmonic across, the Smoluchowski rate is that of the line along it.
func TestExactInTwoDimensionsWithASlantedOrder(t *testing.T) {
	statistical(t)
	const kT, edge = 0.25, 0.8
	boltzmann := func(u float64) float64 { return math.Exp(-(u*u*u*u - 2*u*u) / kT) }
	resistance := func(from float64) float64 {
		return integral(func(u float64) float64 { return 1 / boltzmann(u) }, from, edge)
	}
	lastInA := integral(boltzmann, -3, -edge) + integral(func(u float64) float64 { return boltzmann(u) * resistance(u) }, -edge, edge)/resistance(-edge)
	want := kT / (resistance(-edge) * lastInA)
	result := run(t, "double-well method=exact dynamics.integrator=brownian dynamics.friction=1 dynamics.temperature=0.25 dynamics.timestep=0.001 "+
		"potential.definitions.u=0.6*x+0.8*y potential.formula=u^4-2*u^2+3*(0.8*x-0.6*y)^2 paths.order=u dynamics.start=[-0.6,-0.8] paths.interfaces=[-0.8,0.8]")
	if rate := result.Estimates.Rate; !(math.Abs(rate.Value/want-1) < 0.001) || result.Estimates.Flux.Known() {
		t.Errorf("the rate is %v, want %v; the flux is %v", rate, want, result.Estimates.Flux)
	}
	for _, cell := range result.Profiles.Map.Cells {
		u := max(0.6*cell.X+0.8*cell.Y, -edge)
		if want := 1 - resistance(u)/resistance(-edge); math.Hypot(cell.X, cell.Y) < 0.3 && math.Abs(cell.Committor-want) > 0.002 {
			t.Fatalf("the committor at %+v should be %v", cell, want)
		}
	}
}

func TestPlainDynamicsAndTheGridAgreeOnSubcyclesAndATwoSidedOrder(t *testing.T) {
	statistical(t)
	result := run(t, "flat method=md md.steps=6e7 md.warmup=1e4 dynamics.subcycles=3 potential.formula=30*x^2+3*x paths.order=abs(x) dynamics.start=0 paths.interfaces=[0.05,0.1,0.25]")
	expectAgreement(t, "the rate", result.Estimates.Rate, result.Exact.Rate.Value, 0.01)
	expectAgreement(t, "the flux", result.Estimates.Flux, result.Exact.Flux.Value, 0.01)
}

// Free diffusion gives the crossing probability as 1/distance, and the moments
// L²/6D and 7L⁴/180D² of the transition time. Steps add 0.5826 of their size at each end.
func TestCurvesOfFreeDiffusion(t *testing.T) {
	statistical(t)
	const diffusion, timestep = 0.2, 0.0002
	overshoot := 0.5826 * math.Sqrt(2*diffusion*timestep)
	for _, method := range []string{"retis", "repptis"} {
		result := run(t, "flat paths.cycles=1e8 paths.target_error=0.018 method="+method)
		curve := result.Profiles.Crossing
		for _, i := range []int{8, 20, 41, 60} {
			expectAgreement(t, method+" P(λ)", curve[i].Estimate, 0.0273133*(0.4+2*overshoot)/(curve[i].At+0.1+2*overshoot), 0.03)
		}
		if method == "repptis" {
			continue
		}
		mean := math.Pow(0.4+2*overshoot, 2) / (6 * diffusion)
		expectAgreement(t, "the transition time", result.Estimates.TransitionTime, mean, 0.02)
		var moments [3]float64
		for i, times := 1, result.Profiles.TransitionTimes; i+1 < len(times); i++ {
			for power := range moments {
				moments[power] += times[i].Estimate.Value * math.Pow(times[i].At/mean, float64(power)) * (times[i+1].At - times[i-1].At) / 2
			}
		}
		if math.Abs(moments[0]-1) > 0.01 || math.Abs(moments[1]-1) > 0.05 || math.Abs(moments[2]-1.4) > 0.15 {
			t.Errorf("the transition times have the moments %v, want 1, 1 and 1.4", moments)
		}
	}
}

// Two channels of equal depth are kept apart by a ridge in y that dynamics never
// cross. Their barriers in x differ, so the rate is the mean of two rates.
func TestSidestepsFindBothChannels(t *testing.T) {
	statistical(t)
	const base = "two-bumps method=retis paths.interfaces=[-0.1,0,0.1] dynamics.timestep=0.0005 potential.definitions.hill=if(-0.1<x<0.1,1+cos(10*pi*x),0) "
	low, high := run(t, base+"method=exact potential.formula=walls").Estimates, run(t, base+"method=exact potential.formula=walls+hill").Estimates
	// Each channel has the same flow into and out of A, so they weigh by their times per visit.
	want := (low.CrossingProbability.Value + high.CrossingProbability.Value) / (1/low.Flux.Value + 1/high.Flux.Value)
	result := run(t, base+"potential.formula=walls+15*cos(2*y)+hill*if(y>0,1,0) potential.periodic.y=[-3.14159265,3.14159265] dynamics.start=[-0.15,1.57] "+
		"paths.sidestep=3.14 paths.cycles=2e5 paths.probe.at=0 paths.probe.formula=if(y>0,1,0)")
	expectAgreement(t, "the rate", result.Estimates.Rate, want, 0.03)
	expectAgreement(t, "the share of the high channel", result.Estimates.Probe, high.CrossingProbability.Value/(low.CrossingProbability.Value+high.CrossingProbability.Value), 0.06)

	var weights, committors [2]float64 // on top of the hill, by channel
	for _, cell := range result.Profiles.Map.Cells {
		if channel := int(min(1, max(0, math.Ceil(cell.Y)))); math.Abs(cell.X) < 0.016 {
			weights[channel] += math.Exp(-cell.FreeEnergy)
			committors[channel] += math.Exp(-cell.FreeEnergy) * cell.Committor
		}
	}
	if gap := math.Log(weights[0] / weights[1]); math.Abs(gap-1.96) > 0.3 || math.Abs(committors[0]/weights[0]-0.5) > 0.05 {
		t.Errorf("the map has %.2f kT between the channels and a committor of %.2f; want 1.96 and 0.5", gap, committors[0]/weights[0])
	}
}

func TestPlacementDividesAWellThatFullPathsWouldNeverLeave(t *testing.T) {
	statistical(t)
	result := run(t, "flat paths.placement=auto paths.interfaces=[-0.1,0.9] paths.cycles=2e4 paths.memory_check=false dynamics.timestep=5e-5 "+
		"potential.formula=50*max(-0.2-x,0)^2-if(0<x<0.8,10*(1-cos(2*pi*x/0.8)),0)")
	if rate := result.Estimates.Rate; !(math.Abs(math.Log(rate.Value/result.Exact.Rate.Value)) < 4*rate.RelativeError() && rate.RelativeError() < 0.25) {
		t.Errorf("the rate is %v, want %v", rate, result.Exact.Rate)
	}
	if p := result.Settings.Paths; len(p.Interfaces) < 12 || p.Placement != "manual" || result.Cost.PilotSteps == 0 {
		t.Errorf("the settings have %v after %d pilot steps", p.Interfaces, result.Cost.PilotSteps)
	}
}

func TestMemoryCheckSeesInertia(t *testing.T) {
	statistical(t)
	const fine = "flat paths.memory_check=true dynamics.timestep=0.002 paths.interfaces=[-0.1,-0.05,0,0.05,0.1,0.15,0.2,0.25,0.3] "
	warns := func(r *results.Result) bool {
		return strings.Contains(strings.Join(r.Warnings, ""), "forget something")
	}
	inertial := run(t, fine+"dynamics.integrator=langevin dynamics.friction=10 paths.cycles=1e5")
	if change := inertial.Estimates.MemoryError; !(change.Value < -3*change.Stderr) || !warns(inertial) {
		t.Errorf("with inertia the memory error is %v; warnings: %q", change, inertial.Warnings)
	}
	diffusive := run(t, "flat paths.memory_check=true paths.cycles=1e8 paths.target_error=0.03")
	if change := diffusive.Estimates.MemoryError; !(math.Abs(change.Value) < 4*change.Stderr && change.Stderr < 0.05) {
		t.Errorf("without inertia the memory error is %v", change)
	}
}

func TestEffortGoesWhereTheVarianceIs(t *testing.T) {
	statistical(t)
	settings := example(t, "flat paths.interfaces=[-0.1,0,0.3] paths.target_error=0.03")
	result := mustRun(t, settings, Options{})
	if effort := result.Sampling.Effort; effort[1] <= effort[2] {
		t.Errorf("the short paths of [0+-] should get more moves than the long ones of [1+-], but the effort is %v", effort)
	}
	expectAgreement(t, "the rate", result.Estimates.Rate, flatRate, 0.03)
	expectIdentical(t, "the resolved settings", mustRun(t, result.Settings, Options{}), result)
}

func TestTablesInTwoDimensions(t *testing.T) {
	var text strings.Builder
	text.WriteString("#! FIELDS z phi file.free\n#! SET min_phi -pi\n#! SET max_phi pi\n#! SET periodic_phi true\n")
	for j := range 24 {
		for i := -30; i <= 30; i++ {
			x, y := float64(i)/15, math.Pi*float64(j-12)/12
			fmt.Fprintln(&text, x, y, x*x*x*x-2*x*x+0.3*x*math.Cos(y))
		}
	}
	path := filepath.Join(t.TempDir(), "fes.dat")
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	const base = "double-well dynamics.integrator=brownian dynamics.friction=1 dynamics.temperature=0.2 dynamics.timestep=0.002 dynamics.start=[-1,0] " +
		"paths.interfaces=[-0.9,0,0.9] exact.cells=60 paths.cycles=100 paths.warmup=0 "
	withTable := func(words string) (*results.Result, error) {
		settings := example(t, base+"potential.formula=0 "+words)
		settings.Potential.Table = path
		return Run(t.Context(), settings, Options{})
	}
	want := run(t, base+"method=exact potential.formula=x^4-2*x^2+0.3*x*cos(y) potential.periodic.y=[0,6.28318531]").Estimates.Rate
	if got, err := withTable("method=exact"); err != nil || math.Abs(got.Estimates.Rate.Value/want.Value-1) > 0.001 {
		t.Errorf("the table gives %v, the formula %v; %v", got, want, err)
	}
	_, err := withTable("potential.formula=40*x")
	expectFault(t, err, "a walker left the table near x = -2.")
	_, err = withTable("dynamics.start=-1")
	expectFault(t, err, "fes.dat: has x and y")
}

func TestGridsThatCannotWorkSayWhy(t *testing.T) {
	for _, c := range [][2]string{
		{"double-well method=exact", `"exact" needs dynamics.integrator = "brownian"`},
		{"flat method=exact potential.formula=0 dynamics.timestep=1", "does not hold the system in"},
		{"flat method=exact dynamics.start=[-0.15,0] potential.formula=50*x^2+sin(y)", "does not hold the system in"},
		{"flat method=exact dynamics.timestep=1e-6 potential.formula=30000*(x+0.15)^2", "no way from dynamics.start to state B"},
		{"flat paths.sidestep=1", "needs a second coordinate"},
		{"flat potential.table=absent.dat", "potential.table: absent.dat: "},
	} {
		if testing.Short() && strings.Contains(c[1], "hold") {
			continue
		}
		_, err := Run(t.Context(), example(t, c[0]), Options{})
		expectFault(t, err, c[1])
	}
}

func TestPlainDynamicsAdmitsToSeeingNothing(t *testing.T) {
	result := run(t, "double-well method=md md.steps=1e6 md.warmup=3000 dynamics.temperature=0.03")
	if result.Estimates.Rate.Known() || !result.Estimates.Flux.Known() || !slices.ContainsFunc(result.Warnings, func(w string) bool { return strings.HasPrefix(w, "No transition") }) {
		t.Errorf("got %+v and %q", result.Estimates, result.Warnings)
	}
}
