package simulation

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/numeric/vec"
	"github.com/rarepath/rarepath/results"
)

const (
	wells       = "states.a=x<-0.9 states.b=x>=0.9 "
	diffusive   = "potential.formula=x^4-2*x^2 dynamics.integrator=brownian dynamics.temperature=0.3 dynamics.friction=1 dynamics.timestep=0.008 dynamics.start=-1 "
	inAPlane    = "potential.formula=x^4-2*x^2+2*y^2 dynamics.start=[-1,0] "
	onACircle   = "potential.formula=1-cos(2*x) potential.periodic.x=[-3.141592653589793,3.141592653589793] dynamics.start=0 states.a=abs(x)<0.3 states.b=abs(x)>2.8 "
	withAWell   = "potential.formula=6.75*x^2*(x^2-1)^2 dynamics.temperature=0.2 dynamics.timestep=0.004 states.a=x<-0.95 states.b=x>=0.95 "
	highBarrier = "dynamics.temperature=0.02 "
)

// typed reads assignments, in which a tilde stands for a space.
func typed(t *testing.T, words string) configs.Settings {
	t.Helper()
	settings := configs.Settings{Seed: 1}
	for word := range strings.FieldsSeq(words) {
		if err := settings.Set(strings.ReplaceAll(word, "~", " ")); err != nil {
			t.Fatal(err)
		}
	}
	return settings
}

func mentions(texts []string, part string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, part) })
}

func TestFaultyStatesGetOneMessage(t *testing.T) {
	const overlap, touch, empty, outside, velocity = "states: A and B overlap", "states: A and B touch", "is empty", "dynamics.start: is outside state A", "cannot use a velocity"
	faults := [][2]string{
		{"states.b=x>-0.95", overlap}, {"states.b=x>-2", overlap}, {"states.b=x>=-0.9", touch}, {"states.a=x<0 states.b=x>0", touch},
		{"states.a=1<x<0", "states.a: " + empty}, {"states.b=1<x<0", "states.b: " + empty}, {"states.a=x<-1.1", outside}, {"states.b=x>0~and~v>0", velocity},
	}
	check := func(settings configs.Settings, want string) {
		t.Helper()
		_, err := Check(settings)
		expectFault(t, err, want)
	}
	for _, c := range faults {
		check(typed(t, diffusive+wells+c[0]), c[1])
		check(typed(t, diffusive+wells+inAPlane+c[0]), c[1])
		onOwn := onEngine(t, wellParticle(false), inLeftWell, "")
		onOwn.States = typed(t, wells+c[0]).States
		check(onOwn, c[1])
	}
	for _, c := range [][2]string{
		{"states.b=x>50", "states.b: is never reached"}, {inAPlane + "potential.reflecting.x=[-2,0.5]", "states.b: is never reached"},
		{onACircle + "states.b=x>3.5", "wrapped first"}, {onACircle + "states.b=abs(x)>0.2", overlap}, {onACircle + "dynamics.start=1", outside},
		{onACircle + "states.a=x<0.3 states.b=x>2.8", touch + " near x = -3.14"},
		{"states.b=x>0~and~energy<-2", "never below the potential"}, {"states.a=energy<-0.5 states.b=energy<-0.7", overlap},
		{"states.a=x<0~and~energy<0.5 states.b=x>=0~and~energy<0.5", touch}, {"states.a=x<0~and~energy<-0.5 dynamics.start=-0.2", outside},
		{"paths.order=-x", "turn its sign"}, {"paths.order=energy", "at both"}, {`states.b=""`, "states.b: is missing"},
	} {
		check(typed(t, diffusive+wells+c[0]), c[1])
	}
	check(onEngine(t, wellParticle(false), inLeftWell, wells+"states.a=energy<0"), "cannot use the energy")
}

func TestTheSuggestedStartIsInA(t *testing.T) {
	for _, words := range []string{"states.a=x<-1.1", "states.a=abs(x+1.2)<0.01", onACircle + "dynamics.start=7.5"} {
		_, err := Check(typed(t, diffusive+wells+words))
		_, start, _ := strings.Cut(fmt.Sprint(err), "a point in A is x = ")
		if _, again := Check(typed(t, diffusive+wells+words+" dynamics.start="+start)); err == nil || again != nil {
			t.Errorf("following %v gives %v", err, again)
		}
	}
}

func TestOwnNamesKeepTheirMeaning(t *testing.T) {
	for _, c := range [][2]string{
		{"potential.parameters.energy=-0.9 states.a=x<energy", ""},
		{"potential.definitions.energy=x states.a=energy<-0.9", ""},
		{"potential.parameters.committor=0.9 states.b=x>=committor", ""},
		{"potential.definitions.committor=x paths.order=committor paths.interfaces=[-0.9,0,0.9]", "paths.order=x paths.interfaces=[-0.9,0,0.9]"},
	} {
		got := mustRun(t, typed(t, diffusive+wells+fewPaths+c[0]), Options{})
		expectIdentical(t, c[0], got, mustRun(t, typed(t, diffusive+wells+fewPaths+c[1]), Options{}))
		expectIdentical(t, c[0]+", as written", mustRun(t, written(t, got), Options{}), got)
	}
}

// The chain is solved without states, so it shares none of their code.
func TestEveryWayBetweenStatesGivesTheRateOfTheChain(t *testing.T) {
	statistical(t)
	chain := mustRun(t, typed(t, diffusive+"method=exact paths.interfaces=[-0.9,0.9]"), Options{}).Estimates
	for _, words := range []string{
		"", // trials with roulette
		"paths.trials=false", "paths.order=x paths.interfaces=[-0.9,-0.7,-0.5,-0.2,0.9]",
		"paths.horizon=0.4",
		"method=tis", "method=infretis", "method=repptis paths.memory_check=false", "method=md", "method=exact", "method=reactive-flux",
		"method=weighted-ensemble weighted_ensemble.iterations=1.6e5 weighted_ensemble.walkers=2 weighted_ensemble.warmup=1000 weighted_ensemble.replicas=16",
		"states.a=x>0.9 states.b=x<=-0.9 dynamics.start=1",
	} {
		t.Run(words, func(t *testing.T) {
			r := mustRun(t, typed(t, diffusive+wells+"paths.target_error=0.04 "+words), Options{})
			expectAgreement(t, "the rate", r.Estimates.Rate, chain.Rate.Value, 0.04)
			if r.Sampling.Trials != nil {
				expectAgreement(t, "the flux", r.Estimates.Flux, chain.Flux.Value, 0.04)
			}
			if len(r.Warnings) > 0 {
				t.Errorf("warnings: %q", r.Warnings)
			}
		})
	}
	t.Run("own engine", func(t *testing.T) {
		want := mustRun(t, typed(t, nativeWell+"dynamics.integrator=brownian method=exact paths.interfaces=[-0.9,0.9]"), Options{}).Estimates.Rate
		r := mustRun(t, onEngine(t, wellParticle(true), inLeftWell, wells+"paths.target_error=0.04 paths.trials=true paths.interfaces=[-0.9,-0.5,0,0.9]"), Options{})
		if expectAgreement(t, "the rate", r.Estimates.Rate, want.Value, 0.04); r.Unchecked == "" {
			t.Error("the result does not say that it has no second opinion")
		}
	})
}

// Neither kind of path suits a deep well that the direct way passes by. The run has to see that, and take it as a state.
func TestADeepWellBesideTheWayBecomesAState(t *testing.T) {
	statistical(t)
	const threeWells = "potential.formula=0.1*(x^2+y^2)^2-2*exp(-3*(x+1)^2-3*y^2)-2*exp(-3*(x-1)^2-3*y^2)-3.5*exp(-3*x^2-3*(y-1.7)^2) " +
		"dynamics.integrator=brownian dynamics.temperature=0.15 dynamics.friction=1 dynamics.timestep=0.002 dynamics.start=[-1,0] " +
		"states.a=(x+1)^2+y^2<0.09 states.b=(x-1)^2+y^2<0.09 "
	r := mustRun(t, typed(t, threeWells+"paths.target_error=0.04"), Options{})
	expectAgreement(t, "the rate", r.Estimates.Rate, mustRun(t, typed(t, threeWells+"method=exact"), Options{}).Estimates.Rate.Value, 0.04)
	if !mentions(r.Notes, "as a state of its own") || len(r.Warnings) > 0 {
		t.Errorf("notes %q, warnings %q", r.Notes, r.Warnings)
	}
}

// The weights of wire fencing must pass from the paths to their trials. That matters
// most with inertia, where the speed at an interface decides both the weight and the fate.
func TestTrialsTakeOnTheWeightsOfWireFencing(t *testing.T) {
	statistical(t)
	expectAgreement(t, "the rate", run(t, "double-well paths.trials=true paths.replicas=16 paths.target_error=0.07 paths.cycles=1e8").Estimates.Rate, doubleWellRate, 0.07)
}

func TestOneSubpathWithHopsOverTheFenceGivesTheRate(t *testing.T) {
	statistical(t)
	r := mustRun(t, typed(t, "potential.formula=x^4-2*x^2 dynamics.temperature=0.07 dynamics.friction=0.3 dynamics.timestep=0.025 dynamics.start=-1 "+
		"states.a=x<-0.99 states.b=x>=1 paths.target_error=0.025"), Options{})
	if expectAgreement(t, "the rate", r.Estimates.Rate, doubleWellRate, 0.025); r.Settings.Paths.Subpaths != 1 {
		t.Errorf("chose %q", r.Notes)
	}
}

// The start is in the conformer with the higher barrier, which plain dynamics would hardly leave by itself.
func TestPlainDynamicsSidestepsBesideTrials(t *testing.T) {
	statistical(t)
	const conformers = "potential.formula=(x^2-1)^2*(1.1+0.4*tanh(4*y))+3*(y^2-1)^2 dynamics.integrator=brownian dynamics.temperature=0.25 dynamics.friction=1 " +
		"dynamics.timestep=0.002 dynamics.start=[-1,1] paths.interfaces=[-0.9,-0.4,0.9] "
	r := mustRun(t, typed(t, conformers+"paths.sidestep=2.5 paths.trials=true paths.replicas=16 paths.target_error=0.05"), Options{})
	expectAgreement(t, "the rate", r.Estimates.Rate, mustRun(t, typed(t, conformers+"method=exact"), Options{}).Estimates.Rate.Value, 0.05)
}

func TestTrialsGiveThePermeabilityOfTheChain(t *testing.T) {
	statistical(t)
	r := run(t, "flat method=retis paths.trials=true paths.left_boundary=-0.18 paths.reference=[-0.16,-0.12] paths.target_error=0.015 paths.cycles=1e8")
	got, want := r.Estimates, r.Exact
	expectAgreement(t, "the rate", got.Rate, want.Rate.Value, 0.02)
	expectAgreement(t, "the permeability", got.Permeability, want.Permeability.Value, 0.02)
	expectAgreement(t, "ξ", got.Xi, want.Xi.Value, 0.01)
	expectAgreement(t, "τ[0-]", got.Tau0Minus, want.Tau0Minus.Value, 0.02)
	expectAgreement(t, "τ[0+]", got.Tau0Plus, want.Tau0Plus.Value, 0.02)
}

func TestTheCommittorWithInertiaIsAHalfOnTop(t *testing.T) {
	statistical(t)
	curve := run(t, "double-well paths.interfaces=[-0.9,-0.7,-0.5,-0.3,0.9] dynamics.temperature=0.15 paths.cycles=2000").Profiles.Committor
	var sum, variance, count float64
	for _, p := range curve { // q(x) + q(−x) = 1
		if math.Abs(p.At) < 0.15 {
			sum, variance, count = sum+p.Estimate.Value, variance+math.Pow(p.Estimate.Stderr, 2), count+1
		}
	}
	expectAgreement(t, "the committor around the top", results.Estimate{Value: sum / count, Stderr: math.Sqrt(variance) / count}, 0.5, 0.05)
}

func TestASecondOpinionFindsAHiddenChannel(t *testing.T) {
	statistical(t)
	const hidden = "potential.formula=(x^2-1)^2*(1.05-0.45*tanh(4*y-2))+0.7*(y^2-1)^2+0.25*y dynamics.integrator=brownian dynamics.temperature=0.08 " +
		"dynamics.friction=1 dynamics.timestep=0.01 dynamics.start=[-1,-1] paths.replicas=16 "
	missed := mustRun(t, typed(t, hidden+"paths.interfaces=[-0.9,-0.8,-0.7,-0.6,-0.5,-0.4,-0.3,-0.1,0.9] paths.cycles=2000 paths.warmup=20"), Options{})
	if len(missed.Checks) != 1 || missed.Checks[0].Agrees || !mentions(missed.Warnings, "missed a channel") {
		t.Errorf("checks %+v, warnings %q", missed.Checks, missed.Warnings)
	}
}

func TestCautionsFireOnlyWhenTheyShould(t *testing.T) {
	const friction, oneWay, swings = "friction is too high", "other way round", "swing straight back"
	const inertial = nativeWell + "dynamics.temperature=0.15 "
	const angle = nativeWell + "potential.formula=1-cos(2*x) potential.periodic.x=[-3.141592653589793,3.141592653589793] dynamics.start=0 "
	for _, c := range [][2]string{
		{inertial + wells, ""},
		{inertial + wells + "dynamics.friction=40", friction},
		{inertial + wells + "dynamics.friction=40 dynamics.timestep=0.01", ""},
		{inertial + wells + "dynamics.friction=40 dynamics.integrator=brownian", ""},
		{angle + "paths.interfaces=[0.3,2.8]", oneWay + ", and A has no end"},
		{angle + "paths.interfaces=[0.3,2.8] paths.left_boundary=-1.5", oneWay + "."},
		{angle + "paths.order=-cos(x) paths.interfaces=[-0.9,0.9]", ""},
		{angle + onACircle, ""},
		{inertial + wells + "dynamics.friction=0.005", swings},
		{inertial + "dynamics.friction=0.005 states.a=x<0~and~energy<-0.7 states.b=x>0~and~energy<-0.7", ""},
	} {
		s, err := prepare(typed(t, c[0]), methods.ByHeader, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if s.speakUp(t.Context())(); len(s.cautions) != min(len(c[1]), 1) || (c[1] != "" && !mentions(s.cautions, c[1])) {
			t.Errorf("%s: got %q, want %q", c[0], s.cautions, c[1])
		}
	}
}

func TestRunsBetweenStatesRepeatResumeAndMerge(t *testing.T) {
	const short = "paths.cycles=27 paths.replicas=9 paths.warmup=2 "
	for _, words := range []string{
		short + onACircle, "paths.cycles=32 paths.replicas=16 dynamics.temperature=0.6", short + "method=repptis paths.memory_check=false", short + "method=infretis paths.order=x paths.interfaces=[-0.9,-0.5,0.9]", short + withAWell + "paths.replicas=2 paths.cycles=8",
		short + "dynamics.integrator=langevin dynamics.timestep=0.04 dynamics.friction=0.1 states.a=x<0~and~energy<-0.6",
		"method=md md.steps=1e5 md.warmup=1000 paths.replicas=9", highBarrier + "reactive_flux.shots=300 paths.replicas=9",
		"method=weighted-ensemble weighted_ensemble.iterations=1000 weighted_ensemble.replicas=2 weighted_ensemble.walkers=2 weighted_ensemble.warmup=100",
	} {
		t.Run(words, func(t *testing.T) {
			if testing.Short() && words != short+onACircle {
				t.Skip("slow under the race detector")
			}
			var checkpoints [][]byte
			keep := Options{Threads: 1, CheckpointInterval: time.Nanosecond, Checkpoint: func(data []byte) error { checkpoints = append(checkpoints, data); return nil }}
			settings := typed(t, diffusive+wells+words)
			want := mustRun(t, settings, keep)
			decided, parts := written(t, want), []Part{{"one", checkpoints[len(checkpoints)-1]}}
			if notes := append(decided.Unused(), want.Notes...); unusedIn(notes) != "" {
				t.Errorf("notes: %q", notes)
			}
			for i, data := range checkpoints {
				resumed := mustResume(t, settings, data, 2)
				if expectIdentical(t, fmt.Sprint("typed, from checkpoint ", i), resumed, want); !slices.Equal(resumed.Notes, want.Notes) {
					t.Errorf("from checkpoint %d the notes are %q, not %q", i, resumed.Notes, want.Notes)
				}
				expectIdentical(t, fmt.Sprint("written, from checkpoint ", i), mustResume(t, decided, data, 1), want)
			}
			t.Setenv(vec.KernelVariable, vec.Go.String())
			again := mustRun(t, decided, Options{Threads: 3})
			again.Cost.Steps += want.Cost.PilotSteps - again.Cost.PilotSteps
			expectIdentical(t, "written, on the plain kernel", again, want)

			other := mustRun(t, apply(t, settings, "seed=2"), keep)
			merged, err := Merge(t.Context(), settings, append(parts, Part{"two", checkpoints[len(checkpoints)-1]}), Options{})
			if err != nil || merged.Sampling.Replicas != want.Sampling.Replicas+other.Sampling.Replicas {
				t.Errorf("merging gave %v", err)
			}
		})
	}
}

func TestAWarmupGivenTooLateIsNotPassedOverInSilence(t *testing.T) {
	const words = "double-well paths.replicas=16 paths.cycles=160"
	_, checkpoints := runAndKeep(t, words, time.Nanosecond)
	late := example(t, words+" paths.warmup=7")
	expectFault(t, CheckResume(example(t, words), late, checkpoints[0]), "paths.warmup: cannot change")
	if notes := mustResume(t, late, checkpoints[0], 1).Notes; !mentions(notes, "paths.warmup has no effect") {
		t.Errorf("notes: %q", notes)
	}
}

func TestPlainDynamicsSurvivesAStepOverAllOfA(t *testing.T) {
	r := run(t, "flat method=md dynamics.timestep=0.005 paths.left_boundary=-0.16 md.steps=1e6 md.warmup=1000")
	if !r.Estimates.Rate.Known() {
		t.Errorf("the rate is %v", r.Estimates.Rate)
	}
}

func TestEachChoiceCanBeOverruled(t *testing.T) {
	choices := func(words string) map[string]string {
		s := mustRun(t, typed(t, diffusive+wells+"paths.cycles=1 paths.warmup=0 "+words), Options{}).Settings
		p := s.Paths
		horizon := "none"
		if p.Horizon != nil {
			horizon = fmt.Sprint(*p.Horizon)
		}
		return map[string]string{
			"method": string(s.Method), "paths.order": p.Order, "paths.interfaces": strings.ReplaceAll(fmt.Sprint(p.Interfaces), " ", ","), "paths.move": string(p.Move[0]),
			"paths.trials": fmt.Sprint(*p.Trials), "paths.hops": fmt.Sprint(*p.Hops), "paths.replicas": fmt.Sprint(p.Replicas), "paths.horizon": horizon,
		}
	}
	left := choices("")
	for _, change := range []string{
		"method=tis", "paths.order=x", "paths.interfaces=[0,0.2,0.4,1]", "paths.move=shooting", "paths.trials=false", "paths.hops=false", "paths.replicas=5", "paths.horizon=0.8",
	} {
		changed, value, _ := strings.Cut(change, "=")
		for key, got := range choices(change) {
			follows := key == "paths.interfaces" && (changed == "paths.order" || changed == "paths.horizon")
			if (key == changed && (got != value || got == left[key])) || (key != changed && !follows && got != left[key]) {
				t.Errorf("with %s, %s is %s; left to the run it is %s", change, key, got, left[key])
			}
		}
	}
}
