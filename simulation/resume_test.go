package simulation

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/views/summary"
	"github.com/rarepath/rarepath/results"
)

// runAndKeep runs with as many checkpoints as can be.
func runAndKeep(t *testing.T, words string, interval time.Duration) (result *results.Result, checkpoints [][]byte) {
	t.Helper()
	keep := func(data []byte) error { checkpoints = append(checkpoints, data); return nil }
	return mustRun(t, example(t, words), Options{Checkpoint: keep, CheckpointInterval: interval}), checkpoints
}

func mustResume(t *testing.T, settings configs.Settings, data []byte, threads int) *results.Result {
	t.Helper()
	result, err := Resume(t.Context(), settings, data, Options{Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// A resumable is a short run, and the assignment that makes it longer.
type resumable struct{ words, longer string }

// Short runs of the methods that sample no paths.
const (
	splitting = "monte-carlo-wells dynamics.start=0.8 dynamics.temperature=2 weighted_ensemble.replicas=4 weighted_ensemble.warmup=100 weighted_ensemble.iterations=6000"
	visits    = "flat method=populations populations.bins=[0,0.1] populations.bound=[-inf,0] populations.absorbing=[0.1,inf] populations.replicas=16 populations.warmup=500 populations.steps=6e5 populations.points=64"
	pulls     = "double-well method=pulling dynamics.temperature=0.25 dynamics.friction=2 pulling.to=1 pulling.velocity=0.1 pulling.pulls=200 pulling.cores=[-0.8,0.8] pulling.boost_steps=2e6"
)

var resumables = []resumable{
	{"double-well paths.replicas=16 paths.cycles=2000", "paths.cycles=3000"},
	{"double-well method=tis paths.replicas=3 paths.cycles=600 paths.warmup=50", "paths.cycles=900"},
	{"double-well method=infretis paths.replicas=16 paths.cycles=1500 paths.effort=2", "paths.cycles=2000"},
	{"flat paths.replicas=16 paths.target_error=0.01 paths.cycles=5000", "paths.cycles=9000"},
	{"two-bumps paths.placement=auto paths.replicas=16 paths.cycles=2000 paths.warmup=20", "paths.cycles=3000"},
	{"maze method=repptis paths.sidestep=0.3 dynamics.timestep=0.015 paths.replicas=8 paths.cycles=160 paths.warmup=4", "paths.cycles=320"},
	{"flat method=md md.steps=2e7 md.warmup=1000", "md.steps=2.2e7"},
	{splitting, "weighted_ensemble.iterations=9000"},
	{visits, "populations.steps=9e5"},
	{pulls, "pulling.pulls=300"},
}

func TestResumingGivesTheUnbrokenRun(t *testing.T) {
	for _, c := range resumables {
		t.Run(c.words, func(t *testing.T) {
			if testing.Short() && (!strings.HasPrefix(c.words, "double-well") || c.words == pulls) {
				t.Skip("slow under the race detector")
			}
			paused, checkpoints := runAndKeep(t, c.words, time.Nanosecond)
			if len(checkpoints) < 2 {
				t.Fatalf("only %d checkpoints", len(checkpoints))
			}
			expectIdentical(t, "from the first checkpoint", mustResume(t, example(t, c.words), checkpoints[0], 3), paused)
			want := run(t, c.words+" "+c.longer)
			expectIdentical(t, "extended from the middle", mustResume(t, example(t, c.words+" "+c.longer), checkpoints[len(checkpoints)/2], 1), want)
			longer := paused.Settings
			if err := longer.Set(c.longer); err != nil {
				t.Fatal(err)
			}
			expectIdentical(t, "extended from the end", mustResume(t, longer, checkpoints[len(checkpoints)-1], 2), want)
		})
	}
}

func TestStoppingGivesTheEstimateSoFar(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	saved := false
	result, err := Run(ctx, example(t, "double-well paths.cycles=1e12 paths.replicas=16"), Options{
		Checkpoint: func([]byte) error { saved = true; return nil },
		Progress: func(p results.Progress) {
			if p.Rate.Value > 0 {
				stop()
			}
		},
	})
	if !errors.Is(err, context.Canceled) || !saved || result == nil || !result.Estimates.Rate.Known() {
		t.Errorf("got %v and %v; saved: %v", result, err, saved)
	}
}

func expectFault(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*configs.Error](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

const brief = "double-well paths.replicas=16 paths.cycles=800 paths.warmup=20"

func finished(t *testing.T, words string) (*results.Result, Part) {
	t.Helper()
	result, checkpoints := runAndKeep(t, words, time.Hour)
	return result, Part{Name: words, Checkpoint: checkpoints[len(checkpoints)-1]}
}

func TestResumingRefusesOtherPhysics(t *testing.T) {
	_, part := finished(t, brief)
	for _, change := range []string{"dynamics.temperature=0.08", "potential.parameters.b=2.1", "seed=2", "paths.replicas=17", "method=tis"} {
		key, _, _ := strings.Cut(change, "=")
		if _, err := Resume(t.Context(), example(t, brief+" "+change), part.Checkpoint, Options{}); key != "method" {
			expectFault(t, err, key+": cannot change")
		} else {
			expectFault(t, err, "cannot change")
		}
		expectFault(t, CheckResume(example(t, brief), example(t, brief+" "+change), nil), "cannot change")
	}
}

func TestMergingTheOtherMethods(t *testing.T) {
	statistical(t)
	for _, c := range [][2]string{{splitting, "mfpt_ab"}, {visits, "tau_off"}, {pulls, "delta_g"}} {
		one, first := finished(t, c[0])
		other, second := finished(t, c[0]+" seed=2")
		merged, err := Merge(t.Context(), example(t, c[0]), []Part{first, second}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		a, b, both := summary.Find(one, c[1]).Estimate, summary.Find(other, c[1]).Estimate, summary.Find(merged, c[1]).Estimate
		if !(min(a.Value, b.Value) < both.Value && both.Value < max(a.Value, b.Value) && both.Stderr < max(a.Stderr, b.Stderr, math.Abs(a.Value-b.Value))) {
			t.Errorf("%s: %v and %v merge to %v", c[1], a, b, both)
		}
	}
}

func TestMergingPoolsTheReplicas(t *testing.T) {
	statistical(t)
	var parts []Part
	var mean, variance float64
	const runs = 9
	for seed := range runs {
		result, part := finished(t, brief+" seed="+string(rune('1'+seed)))
		parts, mean, variance = append(parts, part), mean+result.Estimates.Flux.Value/runs, variance+math.Pow(result.Estimates.Flux.Stderr/runs, 2)
	}
	var firstHalf []byte
	if _, err := Merge(t.Context(), example(t, brief), parts[:4], Options{Checkpoint: func(data []byte) error { firstHalf = data; return nil }}); err != nil {
		t.Fatal(err)
	}
	all, err := Merge(t.Context(), example(t, brief), parts, Options{})
	inSteps, errSteps := Merge(t.Context(), example(t, brief), append(parts[4:], Part{"half", firstHalf}), Options{})
	if err != nil || errSteps != nil {
		t.Fatal(err, errSteps)
	}
	flux := all.Estimates.Flux
	if math.Abs(flux.Value-mean) > 0.1*flux.Stderr || math.Abs(flux.Stderr/math.Sqrt(variance)-1) > 0.1 || all.Sampling.Cycles != runs*800 {
		t.Errorf("the merged flux is %v from %d cycles; the runs average to %v ± %v", flux, all.Sampling.Cycles, mean, math.Sqrt(variance))
	}
	if all.Estimates != inSteps.Estimates || !reflect.DeepEqual(inSteps.MergedSeeds, []int64{1, 2, 3, 4, 5, 6, 7, 8, 9}) {
		t.Errorf("merging in steps gives %v from the seeds %v, not %v", inSteps.Estimates.Rate, inSteps.MergedSeeds, all.Estimates.Rate)
	}

	_, colder := finished(t, brief+" seed=20 dynamics.temperature=0.065")
	_, err = Merge(t.Context(), example(t, brief), []Part{parts[0], colder}, Options{})
	expectFault(t, err, "dynamics.temperature: is not as in")
	_, err = Merge(t.Context(), example(t, brief), []Part{{"half", firstHalf}, parts[2]}, Options{})
	expectFault(t, err, "seed: is 3, as in half")
	_, err = Resume(t.Context(), example(t, brief), firstHalf, Options{})
	expectFault(t, err, "a merged run cannot go on")
}
