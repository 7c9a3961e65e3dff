// Package checks judges a run from outside: by its settings before it begins, and by a second opinion when it is done.
package checks

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/reactiveflux"
	"github.com/rarepath/rarepath/results"
)

const (
	allowedErrors = 3.5 // standard errors
	// Shots get this share of the run's steps, within these bounds.
	stepShare, fewestSteps, mostSteps = 0.04, 1e6, 2e8
)

// AddOpinion puts a rate that was found another way beside a result's, or says why there is none.
func AddOpinion(ctx context.Context, m *methods.Model, threads int, result *results.Result) {
	check, err := opinion(ctx, m, threads, result)
	if err != nil {
		result.Unchecked = fmt.Sprintf("No second opinion was possible, because %v.", err)
		return
	}
	ours := result.Estimates.Rate
	check.Agrees = Agree(ours, &check)
	if result.Checks = append(result.Checks, check); !check.Agrees {
		result.Warnings = append(result.Warnings, fmt.Sprintf("The rate is %.3g times that of %s, %v, which is further than the errors and the usual effect of the time step explain. %s",
			ours.Value/check.Rate.Value, map[string]string{"grid": "the grid", "reactive-flux": "reactive flux"}[check.Name], check.Rate, likelyCause(ctx, m, &check, ours, result.Exact != nil)))
	}
}

// Agree reports whether a rate is as near to a check's as their errors and its allowance explain.
func Agree(ours results.Estimate, check *results.Check) bool {
	spread := math.Hypot(ours.RelativeError(), check.Rate.RelativeError())
	return math.Abs(math.Log(ours.Value/check.Rate.Value)) <= allowedErrors*spread+check.Allowance
}

func opinion(ctx context.Context, m *methods.Model, threads int, result *results.Result) (results.Check, error) {
	system, method, rate := m.Engine.System(), m.Settings.Method, result.Estimates.Rate
	switch {
	case !m.HasStates():
		return results.Check{}, errors.New("this method has no rate between two states")
	case !(rate.RelativeError() >= 0):
		return results.Check{}, errors.New("the run has no rate with an error bar to compare")
	case method == configs.Exact:
		return results.Check{}, errors.New(`the grid is what checks the other methods; method = "reactive-flux" simulates this system quickly`)
	case result.Exact != nil:
		// This grid has the time step. Only the sampler's backward steps are not quite those of the chain.
		return results.Check{Name: "grid", Rate: result.Exact.Rate, Allowance: 0.02}, nil
	case system.Integrator == dynamics.Brownian:
		g, err := m.Grid(ctx)
		if err != nil {
			return results.Check{}, err
		}
		return results.Check{Name: "grid", Rate: results.Estimate{Value: g.Rate(), Stderr: g.Rate() * g.RateError()}, Allowance: g.StepAllowance()}, nil
	case method == configs.ReactiveFlux:
		return kramers(ctx, m)
	case !m.IsOrdered():
		return results.Check{}, errors.New("reactive flux needs A and B as [states], or as the two ends of one coordinate")
	}
	steps := min(max(stepShare*float64(result.Cost.Steps), fewestSteps), mostSteps)
	return reactiveflux.Opinion(ctx, m, threads, min(max(rate.RelativeError()/2, 0.005), 0.05), int64(steps))
}

// kramers checks reactive flux itself, by the grid's rate with Kramers' factor for inertia.
func kramers(ctx context.Context, m *methods.Model) (results.Check, error) {
	g, err := m.Grid(ctx)
	if err != nil {
		return results.Check{}, err
	}
	// A swing loses about 8·damping·barrier, in kT. The barrier's departure from a parabola counts as kT over its height.
	const lowestBarrier, leastLoss = 8, 20
	barrier := g.Pass - g.Lowest
	if m.Engine.System().Integrator != dynamics.Langevin || barrier < lowestBarrier || 8*g.Damping()*barrier < leastLoss || g.Wells() != nil {
		return results.Check{}, errors.New(`Kramers' theory does not hold for this system; method = "retis" would give one`) //nolint:staticcheck // A name.
	}
	rate := g.Rate() * g.Kramers()
	return results.Check{Name: "grid", Rate: results.Estimate{Value: rate, Stderr: rate * g.RateError()}, Allowance: 0.05 + 2/barrier}, nil
}

func isBypassed(ctx context.Context, m *methods.Model) bool {
	g, err := m.Grid(ctx)
	return err == nil && g.Bypassed()
}

func stepEffect(ctx context.Context, m *methods.Model) float64 {
	if g, err := m.Grid(ctx); err == nil {
		return g.StepEffect()
	}
	return 0
}

func likelyCause(ctx context.Context, m *methods.Model, check *results.Check, ours results.Estimate, hasTimeStep bool) string {
	s, system := &m.Settings, m.Engine.System()
	ratio := ours.Value / check.Rate.Value
	hasChannels := len(system.Mass) == 2 || system.Periodic[0] != nil
	switch partial := s.Method == configs.PPTIS || s.Method == configs.REPPTIS; {
	case s.Method == configs.ReactiveFlux && system.HasVelocities():
		return `Kramers' theory, on which that rests, likely fails for this barrier: check with method = "retis".`
	case system.Integrator == dynamics.Newtonian && ratio > 1 && s.Method != configs.ReactiveFlux:
		return "Without friction, a trajectory that never leaves A is in no path, so the time in A comes out too short. Let A end at the bottom of its well."
	case ratio < 1 && hiddenExits(ctx, m) != "":
		return "The trials have likely missed the corner of A of which the run has warned."
	case s.Method == configs.FFS && ratio < 1 && (hasChannels || system.HasVelocities()):
		return `The trials have likely missed the rare arrivals from which most transitions descend, such as those of one channel: lower paths.target_error, or use method = "retis".`
	case s.Method == configs.FFS && hasTimeStep:
		return "The plain dynamics has likely not settled over all of A: raise paths.warmup."
	case hasTimeStep && !partial && s.Method != configs.MD && s.Method != configs.WeightedEnsemble && math.Abs(math.Log(ratio)) < 1:
		return fmt.Sprintf("Paths are grown backward too, which needs reversible dynamics, and Euler's step is not that at a kink or with a long time step. "+
			"Set dynamics.timestep = %.2g.", system.Timestep/20)
	case check.Name == "grid" && stepEffect(ctx, m) > max(0.05, math.Abs(math.Log(ratio))/3):
		return "The time step is the likely cause: check with a smaller dynamics.timestep."
	case s.Method == configs.ReactiveFlux && isBypassed(ctx, m):
		return "The shots have likely missed a way into or out of a well: lower paths.target_error."
	case partial && isBypassed(ctx, m):
		return `Partial paths likely confuse a well with the way past it: use method = "reactive-flux".`
	case partial && (!hasChannels || m.Field != nil || (0.5 < ratio && ratio < 2)):
		return `Partial paths likely forget something that matters: use fewer interfaces, or method = "retis".`
	case s.Method == configs.MD:
		return "The trajectories have likely not settled over all of A: raise md.warmup."
	case s.Method == configs.WeightedEnsemble && (!hasChannels || m.Field != nil):
		return "The weights have likely not settled: raise weighted_ensemble.warmup."
	case hasChannels && s.Method != configs.ReactiveFlux:
		return "The run has likely missed a channel, or a slow change inside A: " + methods.AgainstChannels(m) + "."
	case ratio > 1 && s.Method != configs.ReactiveFlux && system.Hops == nil && methods.AsStates(m) != "":
		return "The run has likely missed a well inside A, or its time step is too long. Check with a smaller dynamics.timestep, or " + methods.AsStates(m) + "."
	}
	return "The time step is the likely cause: check with a smaller dynamics.timestep."
}
