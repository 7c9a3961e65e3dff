package simulation

import (
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/engine"
	"github.com/rarepath/rarepath/internal/numeric/frames"
	"github.com/rarepath/rarepath/internal/views/summary"
	"github.com/rarepath/rarepath/potentials"
	"github.com/rarepath/rarepath/results"
)

// A dear engine is treated as a molecule is, so that what is done for those can be tried against known answers.
type dear struct{ frames.Origin }

func (dear) IsCostly() {}

func onDearEngine(t *testing.T, particle engine.Particle, words string) configs.Settings {
	t.Helper()
	settings := onEngine(t, particle, inLeftWell, words)
	settings.Dynamics.Engine = (*engine.Engine)(frames.Hide(dear{(*frames.Source)(settings.Dynamics.Engine).Origin()}))
	return settings
}

func TestWhatSuitsACostlyEngineGivesTheNativeAnswer(t *testing.T) {
	if testing.Short() {
		t.Skip("statistical")
	}
	const planeBins = "method=populations populations.coordinates=['x','y'] populations.bins=[[-0.5,0.5],[0]] populations.bound=[[-inf,-0.5],[-inf,0]] " +
		"populations.absorbing=[[0.5,inf],[-inf,inf]] populations.points=64 populations.warmup=500 "
	for _, c := range []struct{ words, key string }{
		{ladder + "method=retis paths.cycles=3e4 paths.placement=auto", "rate"},
		{ladder + "method=md md.steps=1e6 md.warmup=2000", "rate"},
		{ladder + "method=weighted-ensemble weighted_ensemble.iterations=1e4 weighted_ensemble.frames=20 weighted_ensemble.walkers=3 weighted_ensemble.walkers_back=1 weighted_ensemble.warmup=50", "mfpt_ab"},
		{wellBins + "populations.steps=8e5", "tau_off"},
		{"method=populations populations.bins=[-0.5,0] populations.bound=[-inf,-0.5] populations.far=0.6 populations.points=64 populations.warmup=500 populations.steps=8e5", "tau_off"},
		{planeBins + "populations.steps=5e5", "tau_off"},
	} {
		t.Run(c.words, func(t *testing.T) {
			ours, native := onDearEngine(t, wellParticle(false), c.words), apply(t, configs.Settings{Seed: 2}, nativeWell+c.words)
			if strings.HasPrefix(c.words, planeBins) {
				native = apply(t, native, "potential.formula=x^4-2*x^2+y^2 dynamics.start=[-1,0]")
				particle := wellParticle(false)
				particle.Potential, _ = potentials.Formula(native.Potential.Formula, potentials.Names{}) // the native run checks it
				particle.Mass = []float64{1, 1}
				ours = onDearEngine(t, particle, c.words)
			}
			result := mustRun(t, ours, Options{})
			got, want := summary.Find(result, c.key), summary.Find(mustRun(t, native, Options{}), c.key)
			if stderr := math.Hypot(got.Stderr, want.Stderr); !(math.Abs(got.Value-want.Value) < 4*stderr && stderr < 0.08*want.Value) {
				t.Errorf("%s is %v, but on the native engine %v", c.key, got.Estimate, want.Estimate)
			}
			if t.Log(got.Estimate, want.Estimate); result.Sampling.Replicas != 2 || result.Sampling.Blocks < 8 {
				t.Errorf("it sampled %+v", result.Sampling)
			}
		})
	}
}

// The runs are as short as those of molecules: to an error of 20 to 30 %.
func TestLongErrorBarsFromBlocksHold(t *testing.T) {
	if os.Getenv("RAREPATH_LONG") == "" {
		t.Skip("see make long")
	}
	const seeds = 100
	for _, c := range []struct{ words, longer, key string }{
		{ladder + "paths.target_error=0.25", "paths.target_error=0.02", "rate"},
		{ladder + "method=md md.steps=4e4 md.warmup=500", "md.steps=1e7", "rate"},
		{wellBins + "populations.steps=1e4", "populations.steps=4e6", "tau_off"},
	} {
		want := summary.Find(mustRun(t, apply(t, configs.Settings{}, nativeWell+c.words+" "+c.longer), Options{}), c.key).Value
		settings, squares, within := onDearEngine(t, wellParticle(false), c.words), 0.0, 0
		for settings.Seed = 1; settings.Seed <= seeds; settings.Seed++ {
			got := summary.Find(mustRun(t, settings, Options{Threads: 1}), c.key)
			z := math.Log(got.Value/want) / got.RelativeError()
			if squares += z * z; math.Abs(z) < 2 {
				within++
			}
		}
		// With 8 to 16 blocks, Student's distribution has 91 to 94 % within two errors.
		if t.Logf("%s: %d of %d within two errors; their root mean square is %.2f", c.words, within, seeds, math.Sqrt(squares/seeds)); within < 84 || !(squares/seeds > 0.5) {
			t.Error("the error bars do not hold")
		}
	}
}

// Shifts, sides and the sharing of the effort could each hide a bias of a few per cent.
func TestLongPopulationsOfACostlyEngineHaveNoBias(t *testing.T) {
	if os.Getenv("RAREPATH_LONG") == "" {
		t.Skip("see make long")
	}
	for _, words := range []string{wellBins, wellBins + "populations.bins=[-0.5,0.3,0.5] "} { // the second has the barrier inside a bin
		got := mustRun(t, onDearEngine(t, wellParticle(false), words+"populations.steps=3e7"), Options{}).Estimates.TauOff
		want := mustRun(t, apply(t, configs.Settings{Seed: 2}, nativeWell+words+"populations.steps=2e8"), Options{}).Estimates.TauOff
		if t.Log(got, want); !(math.Abs(got.Value-want.Value) < 4*math.Hypot(got.Stderr, want.Stderr) && got.RelativeError() < 0.015) {
			t.Error("the times differ, or their errors are too large to tell")
		}
	}
}

func TestACostlyEngineResumesOnAnyThreads(t *testing.T) {
	for _, c := range []resumable{
		{ladder + "paths.cycles=200 paths.warmup=10", "paths.cycles=300"},
		{ladder + "method=md md.steps=3e4 md.warmup=2000", "md.steps=5e4"},
		{ladder + "method=weighted-ensemble weighted_ensemble.iterations=40 weighted_ensemble.warmup=5", "weighted_ensemble.iterations=60"},
		{wellBins + "populations.steps=1e4", "populations.steps=2e4"},
	} {
		var checkpoints [][]byte
		short := onDearEngine(t, wellParticle(false), c.words)
		mustRun(t, short, Options{Threads: 1, CheckpointInterval: time.Nanosecond, Checkpoint: func(data []byte) error {
			checkpoints = append(checkpoints, data)
			return nil
		}})
		longer := apply(t, short, c.longer)
		want := mustRun(t, longer, Options{Threads: 8})
		for _, checkpoint := range [][]byte{checkpoints[0], checkpoints[len(checkpoints)-1]} {
			expectIdentical(t, c.words, mustResume(t, longer, checkpoint, 3), want)
		}
		if want.Estimates == (results.Estimates{}) {
			t.Errorf("%s has no estimates", c.words)
		}
	}
}
