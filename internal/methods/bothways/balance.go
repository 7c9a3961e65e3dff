package bothways

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/grid"
	"github.com/rarepath/rarepath/results"
)

const allowedErrors = 3.5 // standard errors

var statesAdvice = regexp.MustCompile(`with a = ("[^"]*") and b = ("[^"]*")`)

// Reword marks a note or a warning of the way back as such. States that it advises get the places that they have in the settings.
func Reword(text string) string {
	text = statesAdvice.ReplaceAllString(text, "with a = $2 and b = $1")
	const exchanged = "On the way back, with A and B exchanged: "
	if rest, is := strings.CutPrefix(text, "Chosen: "); is {
		return "Chosen for the way back: " + rest
	} else if rest, is := strings.CutPrefix(text, "Warning: "); is {
		return "Warning: " + exchanged + rest
	}
	return exchanged + text
}

// AddUnknown says why a result has no rate back.
func AddUnknown(result *results.Result, because string) {
	result.Estimates.RateBack = results.Unknown()
	result.Warnings = append(result.Warnings, "The rate back is unknown, because "+strings.TrimSuffix(because, ".")+".")
}

// Add puts what the way back has found into the result of the way there.
func Add(ctx context.Context, there, back *methods.Model, result, found *results.Result) {
	for _, note := range found.Notes {
		if !strings.HasPrefix(note, "Unused: ") {
			result.Notes = append(result.Notes, Reword(note))
		}
	}
	for _, warning := range found.Warnings {
		if !slices.Contains(result.Warnings, warning) && !strings.HasPrefix(warning, "The run was stopped") {
			result.Warnings = append(result.Warnings, Reword(warning))
		}
	}
	rate, rateBack := result.Estimates.Rate, found.Estimates.Rate
	if result.Estimates.RateBack = rateBack; result.Exact != nil && found.Exact != nil {
		result.Exact.RateBack = found.Exact.Rate
	}
	result.Cost.Steps, result.Cost.PilotSteps = result.Cost.Steps+found.Cost.Steps, result.Cost.PilotSteps+found.Cost.PilotSteps
	ratio := rate.Value / rateBack.Value
	b := &results.BothWays{
		Method: found.Method, Checks: found.Checks, Steps: found.Cost.Steps,
		Ratio: results.Estimate{Value: ratio, Stderr: ratio * math.Hypot(rate.RelativeError(), rateBack.RelativeError())},
	}
	result.BothWays = b
	if err := addEquilibrium(ctx, there, back, b); err != nil {
		b.Unchecked = fmt.Sprintf("The two rates are not compared with the equilibrium, because %v.", err)
		return
	}
	spread := math.Hypot(b.Ratio.RelativeError(), b.Equilibrium.RelativeError())
	if b.Agrees = math.Abs(math.Log(ratio/b.Equilibrium.Value)) <= allowedErrors*spread+b.Allowance; !b.Agrees {
		result.Warnings = append(result.Warnings, fmt.Sprintf("The ratio of the two rates is %.3g times the equilibrium constant, which is further than the errors and the "+
			"usual effect of the time step explain. %s", ratio/b.Equilibrium.Value, likelyCause(result.Checks, found.Checks)))
	}
}

// addEquilibrium weighs each place by its chance of having come from a state last. A rate is per time spent last in its state,
// not in the state itself, and as many transitions go either way. So k(A→B)/k(B→A) = ∫q·exp(−V/kT) / ∫(1 − q)·exp(−V/kT).
// An error says, in words that can follow "because", why there is none.
func addEquilibrium(ctx context.Context, there, back *methods.Model, b *results.BothWays) error {
	g, h, err := grids(ctx, there, back)
	system := there.Engine.System()
	switch {
	case err != nil:
		return err
	case !(b.Ratio.RelativeError() >= 0):
		return errors.New("one of them has no error bar")
	case system.Integrator == dynamics.Newtonian:
		return errors.New("without friction a rate leaves out the trajectories that stay in their well for ever")
	case system.HasVelocities() && (speedEnters(g) || speedEnters(h)):
		return errors.New("a particle can enter a state by its speed alone, which a sum over places does not see")
	}
	constant := func(g, h *grid.Solution) float64 {
		return math.Exp(math.Log(h.LastInA/g.LastInA) + h.LogUnit() - g.LogUnit())
	}
	b.Equilibrium.Value = constant(g, h)
	b.Equilibrium.Stderr = math.Abs(constant(g.Coarser, h.Coarser) - b.Equilibrium.Value)
	// The grid's committor has neither inertia nor a time step. That matters as far as the places in doubt are populated, as in a well between the states.
	undecided := g.Undecided() + h.Undecided()
	if b.Allowance = 0.02 + undecided; system.Integrator == dynamics.Brownian {
		b.Allowance = max(g.StepAllowance(), h.StepAllowance())
	}
	return nil
}

// speedEnters reports whether kinetic energy takes a particle into a state in which it would not be at rest.
func speedEnters(g *grid.Solution) bool {
	states := g.System.States
	return states.UseEnergy() && slices.ContainsFunc(g.Nodes, func(n grid.Node) bool {
		atRest := states.Edges.Side(g.System.OrderAt(n.Point, 0))
		return slices.ContainsFunc([]float64{1, 4, 16, 64}, func(kinetic float64) bool {
			order := g.System.OrderAt(n.Point, kinetic*g.System.KT)
			return !states.Edges.Holds(order) && states.Edges.Side(order) != atRest
		})
	})
}

func likelyCause(there, back []results.Check) string {
	disagrees := func(checks []results.Check) bool {
		return slices.ContainsFunc(checks, func(c results.Check) bool { return !c.Agrees })
	}
	switch {
	case disagrees(there) && !disagrees(back):
		return "The second opinions put the fault on the rate from A to B."
	case disagrees(back) && !disagrees(there):
		return "The second opinions put the fault on the rate back."
	}
	return "One of the runs has likely missed a channel or a part of its state, or the time step is too long: check with a smaller dynamics.timestep."
}
