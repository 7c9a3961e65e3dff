package simulation

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/numeric/vec"
	"github.com/rarepath/rarepath/results"
)

// example reads "name key=value key=value".
func example(t testing.TB, words string) configs.Settings {
	t.Helper()
	fields := strings.Fields(words)
	settings, err := configs.Example(fields[0])
	for _, assignment := range fields[1:] {
		err = errors.Join(err, settings.Set(assignment))
	}
	if err != nil {
		t.Fatal(err)
	}
	return settings
}

func mustRun(t testing.TB, settings configs.Settings, options Options) *results.Result {
	t.Helper()
	result, err := Run(t.Context(), settings, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func run(t testing.TB, words string) *results.Result {
	t.Helper()
	return mustRun(t, example(t, words), Options{})
}

func expectIdentical(t *testing.T, what string, got, want *results.Result) {
	t.Helper()
	figures := func(r *results.Result) string {
		text, err := json.Marshal([]any{r.Estimates, r.Ensembles, r.Profiles})
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	if figures(got) != figures(want) || got.Cost.Steps != want.Cost.Steps {
		t.Errorf("%s: the rate is %.17g after %d steps, not %.17g after %d",
			what, got.Estimates.Rate.Value, got.Cost.Steps, want.Estimates.Rate.Value, want.Cost.Steps)
	}
}

func TestOneSeedGivesOneResult(t *testing.T) {
	for _, words := range []string{
		"double-well paths.cycles=3000 paths.replicas=70",
		"two-bumps paths.target_error=0.2 paths.replicas=16 paths.swap_frequency=0.5",
	} {
		settings := example(t, words)
		want := mustRun(t, settings, Options{Threads: 1})
		for _, threads := range []int{2, 64} {
			expectIdentical(t, "more threads", mustRun(t, settings, Options{Threads: threads, Progress: func(results.Progress) {}}), want)
		}
		for _, kernel := range vec.Available() {
			t.Setenv(vec.KernelVariable, kernel.String())
			got := mustRun(t, want.Settings, Options{})
			if expectIdentical(t, "the resolved settings on "+kernel.String(), got, want); got.Cost.Kernel != kernel.String() {
				t.Errorf("asked for %v, got %s", kernel, got.Cost.Kernel)
			}
		}
		if settings.Seed++; mustRun(t, settings, Options{}).Estimates.Rate == want.Estimates.Rate {
			t.Error("another seed gives the same rate")
		}
	}
}

func expectAgreement(t *testing.T, what string, got results.Estimate, want, maxError float64) {
	t.Helper()
	if !(math.Abs(got.Value-want) <= 4*got.Stderr+0.005*want && got.RelativeError() <= maxError) {
		t.Errorf("%s is %v, want %.5g with an error of at most %g %%", what, got, want, 100*maxError)
	}
}

const (
	doubleWellRate = 2.5735e-7
	flatRate       = 1.146
)

// Each variant leaves the physics as it is, and so the rate.
func TestVariantsGiveTheReferenceRate(t *testing.T) {
	statistical(t)
	for _, c := range []struct {
		name, words string
		rate        float64
	}{
		{"TIS", "double-well method=tis", doubleWellRate},
		{"PPTIS", "flat method=pptis", flatRate},
		{"mixed moves", `double-well paths.move=["shooting","shooting","wire-fencing","shooting","wire-fencing","wire-fencing","shooting","wire-fencing"]`, doubleWellRate},
		{"a cap", "double-well paths.cap=0.1 paths.subpaths=2", doubleWellRate},
		{"time reversal", "flat paths.reversal_frequency=0.4", flatRate},
		{"one replica", "flat paths.replicas=1", flatRate},
		{"two interfaces", "flat paths.interfaces=[-0.1,0.3]", flatRate},
		{"a left boundary far out", "flat method=retis paths.left_boundary=-0.9", flatRate},
		{"fourteen interfaces", "double-well paths.order=x+2 paths.interfaces=[1.01,1.132,1.2,1.25,1.3,1.35,1.4,1.45,1.5,1.6,1.7,1.8,2,3]", doubleWellRate},
		{"GROMACS units", "double-well units=gromacs dynamics.temperature=8.41906485", doubleWellRate},
		{"four times the mass", "double-well dynamics.mass=4 dynamics.friction=0.15 dynamics.timestep=0.05", doubleWellRate / 2},
		{"turned in two dimensions", "double-well potential.definitions.u=0.6*x+0.8*y potential.formula=u^4-2*u^2+3*(0.8*x-0.6*y)^2 " +
			"paths.order=u dynamics.start=[-0.6,-0.8]", doubleWellRate},
		{"along y", "double-well potential.formula=y^4-2*y^2+x^2 paths.order=y dynamics.start=[0,-1] dynamics.mass=[3,1]", doubleWellRate},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := run(t, c.words+" paths.cycles=1e8 paths.target_error=0.03")
			if expectAgreement(t, "the rate", result.Estimates.Rate, c.rate, 0.03); len(result.Warnings) > 0 {
				t.Errorf("warnings: %q", result.Warnings)
			}
		})
	}
}

// With diffusion alone, the time to cover a distance follows from a double integral.
func TestFirstPassageTimeToEachInterface(t *testing.T) {
	statistical(t)
	result := run(t, "flat paths.cycles=4e5")
	const diffusion, wall = 0.2, -0.2
	// The wall adds this much room, and a walk in steps overshoots each interface by 0.5826 of a step (Siegmund).
	room, overshoot := math.Sqrt(math.Pi/50)/2, 0.5826*math.Sqrt(2*diffusion*0.0002)
	for _, row := range result.Interfaces[1:] {
		from, to := -0.1-overshoot-wall+room, row.Position+overshoot-wall+room
		expectAgreement(t, "the passage time", row.MFPT, (to*to-from*from)/(2*diffusion), 0.02)
	}
}

func TestRunsThatCannotWorkSayWhy(t *testing.T) {
	for _, c := range []struct{ words, want string }{
		{"double-well dynamics.start=[0]", "--set: dynamics.start: is outside state A"},
		{"double-well dynamics.start=[-0.99]", "is outside state A"},
		{"double-well potential.formula=x^4-2*z", `--set: potential.formula: unknown name "z" (known are x, y, pi, a, b), at position 7`},
		{"double-well potential.definitions.u=(x", "--set: potential.definitions.u: expected"},
		{"double-well paths.order=y", "paths.order: uses y"},
		{"double-well paths.order=-5", "must depend on x or y"},
		{"double-well potential.formula=log(x)", "not defined at this point"},
		{"double-well potential.formula=sqrt(x+1.05)", "check that the potential, its slope and the order parameter are defined"},
		{"double-well dynamics.timestep=0.75", "make dynamics.timestep smaller"},
		{"double-well dynamics.timestep=50", "make dynamics.timestep smaller"},
		{"flat dynamics.timestep=0.5", "make dynamics.timestep smaller"},
		{"double-well paths.interfaces=[-0.99,1] dynamics.temperature=0.01", "the interface at 1 is out of reach"},
		{"double-well paths.order=tanh(x) dynamics.start=[-3] paths.interfaces=[1.5,2]", "the first interface, at 1.5, is out of reach"},
		{"double-well paths.max_length=2", "longer than paths.max_length = 2"},
	} {
		if testing.Short() && strings.Contains(c.want, "reach") {
			continue
		}
		_, err := Run(t.Context(), example(t, c.words), Options{})
		expectFault(t, err, c.want)
	}
}

func TestPoorRunsWarn(t *testing.T) {
	statistical(t)
	for _, c := range []struct{ words, want string }{
		{"flat paths.max_length=300", "ran into paths.max_length"},
		{"flat paths.interfaces=[-0.1,-0.095,-0.09,0,0.1]", "single steps are about as large as the spacing"},
		{"double-well dynamics.timestep=0.35", "barely resolves"},
		{"double-well paths.interfaces=[-0.99,-0.65,-0.5,-0.3,1]", "Add an interface near"},
		{"double-well paths.move=shooting paths.warmup=0", "Set paths.warmup"},
		{"double-well paths.target_error=0.001", "short of paths.target_error"},
		{"double-well paths.cycles=1 paths.replicas=1", "Raise paths.cycles"},
	} {
		name, changes, _ := strings.Cut(c.words, " ")
		result := run(t, name+" paths.cycles=3000 "+changes)
		if !slices.ContainsFunc(result.Warnings, func(w string) bool { return strings.Contains(w, c.want) }) {
			t.Errorf("%s: got %q, want %q", c.words, result.Warnings, c.want)
		}
	}
}

func TestCancellingLeavesNothingRunning(t *testing.T) {
	before := runtime.NumGoroutine()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Run(ctx, example(t, "double-well paths.cycles=1e12"), Options{Progress: func(p results.Progress) {
		if p.Rate.Value > 0 {
			cancel()
		}
	}})
	// A few goroutines may still be on their way out; the walkers would be hundreds.
	if after := runtime.NumGoroutine(); !errors.Is(err, context.Canceled) || after > before+10 {
		t.Errorf("got %v, with %d goroutines before and %d after", err, before, after)
	}
}

func TestMovesAllocateNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector empties pools at random")
	}
	for _, name := range []string{"double-well", "flat"} {
		var allocations [2]float64
		for i, cycles := range []string{"4000", "64000"} {
			settings := example(t, name+" paths.replicas=16 paths.cycles="+cycles) // each replica grows its buffers for a while
			var before, sampled runtime.MemStats                                   // up to the last checkpoint, which leaves out the second opinion
			runtime.ReadMemStats(&before)
			mustRun(t, settings, Options{Threads: 1, Checkpoint: func([]byte) error { runtime.ReadMemStats(&sampled); return nil }})
			allocations[i] = float64(sampled.Mallocs - before.Mallocs)
		}
		if perCycle := (allocations[1] - allocations[0]) / 60_000; perCycle > 0.05 {
			t.Errorf("%s: %.2f allocations per cycle", name, perCycle)
		}
	}
}
