package simulation

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/views/summary"
	"github.com/rarepath/rarepath/results"
)

func expectSameKinetics(t *testing.T, got, want *results.Result, mostError float64, keys ...string) {
	t.Helper()
	for _, key := range keys {
		ours, theirs := summary.Find(got, key), summary.Find(want, key)
		if stderr := math.Hypot(ours.Stderr, theirs.Stderr); !(math.Abs(ours.Value-theirs.Value) < 4*stderr && stderr < mostError*theirs.Value) {
			t.Errorf("%s is %v, want %v", key, ours.Estimate, theirs.Estimate)
		}
	}
}

// A step is about 0.02 long, so most jump an interface. Most trees die out, and much of the time passes beyond λ₁.
func TestForwardFluxGivesTheExactChain(t *testing.T) {
	got := run(t, "two-bumps method=ffs paths.cycles=1e4 paths.warmup=8 paths.interfaces=[-0.1,-0.09,-0.08,-0.07,-0.06,0,0.005,0.01,0.2,0.295,0.3]")
	expectSameKinetics(t, got, &results.Result{Estimates: *got.Exact}, 0.02, "rate", "flux", "crossing_probability", "tau_0minus", "tau_0plus")
	if len(got.Warnings) > 0 {
		t.Error(got.Warnings)
	}
}

func TestForwardFluxOnAnOwnEngineGivesWhatPlainDynamicsCounts(t *testing.T) {
	got := mustRun(t, onEngine(t, wellParticle(false), inLeftWell, ladder+"method=ffs paths.cycles=640 paths.warmup=2"), Options{})
	want := mustRun(t, apply(t, configs.Settings{Seed: 2}, nativeWell+ladder+"method=md md.steps=8e6 md.warmup=5000"), Options{})
	expectSameKinetics(t, got, want, 0.04, "rate", "flux", "transition_time")
}

func TestForwardFluxResumesAndMergesOnAnyThreads(t *testing.T) {
	const words = "flat method=ffs paths.placement=auto paths.replicas=9 paths.warmup=4 "
	short, checkpoints := runAndKeep(t, words+"paths.cycles=200", time.Nanosecond)
	want := mustRun(t, example(t, words+"paths.cycles=500"), Options{Threads: 1})
	for _, i := range []int{0, len(checkpoints) - 3, len(checkpoints) - 1} {
		expectIdentical(t, "extended", mustResume(t, example(t, words+"paths.cycles=500"), checkpoints[i], 2), want)
	}

	other := short.Settings
	other.Seed++
	parts := []Part{{Checkpoint: checkpoints[len(checkpoints)-1]}, {}}
	second := mustRun(t, other, Options{Checkpoint: func(data []byte) error { parts[1].Checkpoint = data; return nil }})
	merged, err := Merge(t.Context(), example(t, words), parts, Options{})
	if err != nil {
		t.Fatal(err)
	}
	rates := []float64{short.Estimates.Rate.Value, second.Estimates.Rate.Value}
	if rate := merged.Estimates.Rate.Value; merged.Sampling.Cycles != 2*short.Sampling.Cycles || !(slices.Min(rates) < rate && rate < slices.Max(rates)) {
		t.Errorf("%d cycles give %v, from %v", merged.Sampling.Cycles, rate, rates)
	}
}

// At low friction the velocity at λ₁ decides the outcome, and x does not show it.
func TestForwardFluxWarnsOfFewAncestors(t *testing.T) {
	got := run(t, "double-well method=ffs dynamics.temperature=0.12 paths.cycles=2000 paths.warmup=8")
	if !slices.ContainsFunc(got.Warnings, func(w string) bool { return strings.Contains(w, "so few ancestors") }) {
		t.Errorf("the rate %v has only the warnings %q", got.Estimates.Rate, got.Warnings)
	}
}

func TestForwardFluxRefusesWhatItCannotDo(t *testing.T) {
	frictionless := wellParticle(false)
	frictionless.Friction = 0
	for want, settings := range map[string]configs.Settings{
		"for Newtonian dynamics":    example(t, "flat method=ffs dynamics.integrator=newtonian"),
		"the same trajectory":       onEngine(t, frictionless, inLeftWell, ladder+"method=ffs"),
		"does not run on GROMACS":   example(t, "butane method=ffs"),
		"trials from the interface": apply(t, configs.Settings{}, nativeWell+"dynamics.temperature=0.02 dynamics.timestep=0.1 method=ffs paths.warmup=2 paths.interfaces=[-0.99,-0.9,1]"),
	} {
		_, err := Run(t.Context(), settings, Options{})
		expectFault(t, err, want)
	}
}

// On the Wolfe–Quapp surface, a fifth of the transitions leave this A far from its bottom.
func TestForwardFluxWarnsOfAHiddenExitAndItsAdviceFindsIt(t *testing.T) {
	settings := apply(t, configs.Settings{Seed: 1}, "method=ffs potential.formula=x^4+y^4-2*x^2-4*y^2+x*y+0.3*x+0.1*y states.a=y>1.3 states.b=y<=-1.3 paths.target_error=0.025 "+
		"dynamics.integrator=brownian dynamics.temperature=0.4 dynamics.friction=1 dynamics.timestep=0.001 dynamics.start=[-1.174,1.477]")
	warnings, err := Rehearse(t.Context(), settings)
	advice := regexp.MustCompile(`About (1.|2.) % .* a = "([^"]*)"`).FindStringSubmatch(strings.Join(warnings, " "))
	if advice == nil {
		t.Fatal(warnings, err)
	} else if testing.Short() {
		return
	}
	settings.States.A = advice[2]
	got := mustRun(t, settings, Options{})
	expectSameKinetics(t, got, &results.Result{Estimates: results.Estimates{Rate: results.Estimate{Value: 3.05e-6}}}, 0.03, "rate")
	if len(got.Warnings) > 0 {
		t.Error(got.Warnings)
	}
}
