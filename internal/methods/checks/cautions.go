package checks

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/reactiveflux"
)

// Cautions returns the warnings that need no run: of settings whose right answer is not the one that was meant.
func Cautions(ctx context.Context, m *methods.Model, threads int) []string {
	all := slices.Concat(m.Settings.Doubts(), m.Doubts, []string{jump(ctx, m), highFriction(m), oneWayRound(m), unwrappedBins(m), hiddenExits(ctx, m), recrossings(ctx, m, threads)})
	return slices.DeleteFunc(all, func(w string) bool { return w == "" })
}

// Only Metropolis's steps look at the energy itself.
func jump(ctx context.Context, m *methods.Model) string {
	system := m.Engine.System()
	if !system.HasLandscape() || system.Integrator == dynamics.Metropolis || !m.HasStates() {
		return ""
	}
	if g, err := m.Grid(ctx); err == nil {
		if step, found := g.Jump(); found {
			return fmt.Sprintf("The potential jumps by %.2g kT near %s. A jump exerts no force, so the particle passes as if it were not there. "+
				`Smooth it, as with tanh, or use potential.walls or dynamics.integrator = "metropolis".`, step.Height, system.Describe(g.Round(step.Point)))
		}
	}
	return ""
}

// BAOAB diffuses too fast by the factor (γ·dt/2)·coth(γ·dt/2).
func highFriction(m *methods.Model) string {
	const tolerated, harmless = 1.05, 0.4 // that factor, and γ·dt
	system := m.Engine.System()
	friction, _ := system.FrictionAt(m.GridProblem().Start)
	half := friction * system.Timestep / 2
	if factor := half / math.Tanh(half); system.Integrator == dynamics.Langevin && factor > tolerated {
		return fmt.Sprintf("The friction is too high for the time step: with their product at %.3g, Langevin dynamics diffuses %.3g times too fast, "+
			`and rates come out too high. Set dynamics.integrator = "brownian" if inertia does not matter, or else dynamics.timestep = %.2g.`, 2*half, factor, harmless/friction)
	}
	return ""
}

func oneWayRound(m *methods.Model) string {
	system, p := m.Engine.System(), &m.Settings.Paths
	if !m.IsOrdered() || p.Reference != nil { // a permeability is that of one way
		return ""
	}
	axis := m.OneWayAxis(system)
	if axis < 0 {
		return ""
	}
	name, endless := "xy"[axis:axis+1], ""
	if p.LeftBoundary == nil {
		endless = ", and A has no end: what goes the other way counts as still in A, so the time in A is unbounded and more cycles will not help. For one way, end A with paths.left_boundary"
	}
	advice := "give A and B as [states], whose conditions see the wrapped coordinate"
	if order, ok := system.OrderAxis(); ok && order == axis {
		edges, period := m.Between(), system.Periodic[axis]
		width := min(2*(edges.Lo-m.Settings.Dynamics.Start[axis]), (period.Width()-edges.Width())/3)
		arc := func(from float64) string {
			from -= period.Width() * math.Floor((from-period.Lo)/period.Width())
			if from+width > period.Hi {
				return fmt.Sprintf("%s >= %.4g or %[1]s < %.4[3]g", name, from, from+width-period.Width())
			}
			return fmt.Sprintf("%.4g <= %s < %.4g", from, name, from+width)
		}
		if width > 0 {
			advice = configs.StatesAdvice(arc(edges.Lo-width), arc(edges.Hi))
		}
	}
	return fmt.Sprintf("%s is periodic, but the order parameter is not. So the rate leaves out the other way round%s. For both ways, %s.", name, endless, advice)
}

func unwrappedBins(m *methods.Model) string {
	if axis := m.OneWayAxis(m.Engine.System()); axis >= 0 && m.Settings.Method == configs.Populations {
		return fmt.Sprintf("%c is periodic, but the bins see it unwrapped: what passes the end of the period stays in the outer bin. "+
			`For bins round the circle, use populations.coordinates that repeat, such as "cos(%[1]c)" and "sin(%[1]c)".`, "xy"[axis])
	}
	return ""
}

// Forward flux sampling begins only where its plain dynamics has been.
func hiddenExits(ctx context.Context, m *methods.Model) string {
	if m.Settings.Method != configs.FFS {
		return ""
	}
	g, err := m.Grid(ctx)
	if err != nil || g.HiddenExits() == 0 {
		return ""
	}
	advice := `Make A smaller, or use method = "retis".`
	if smaller := smallerA(ctx, m, similarRate); smaller != "" {
		advice = fmt.Sprintf("A smaller A has no such corner, and a rate within %.0f %% of this one's: %s.", 100*similarRate, smaller)
	}
	return fmt.Sprintf("About %.0f %% of the transitions leave A in a corner that plain dynamics seldom visits. Forward flux sampling may miss them, "+
		"which its error bar would not show. %s", 100*g.HiddenExits(), advice)
}

// recrossings looks for paths that swing through B and straight back, as they do at low friction.
func recrossings(ctx context.Context, m *methods.Model, threads int) string {
	const lowDamping, many = 0.2, 0.1
	system := m.Engine.System()
	if system.Integrator != dynamics.Langevin || !m.IsOrdered() || system.States.UseEnergy() {
		return ""
	}
	g, err := m.Grid(ctx)
	if err != nil || g.Damping() > lowDamping {
		return ""
	}
	bounce, ok := reactiveflux.Bounces(ctx, m, threads)
	if !ok || bounce.Share < many {
		return ""
	}
	// A particle some kT below the pass has settled. A state must still hold most of its well.
	kT := system.KT
	a, b := m.Conditions()
	settled := func(lowest float64) float64 { return max((g.Pass-5)*kT, lowest+1.5*kT) }
	inA := max(settled(g.Lowest*kT), system.Energy(g.Start)+kT/2)
	a, b = fmt.Sprintf("(%s) and energy < %.4g", a, inA), fmt.Sprintf("(%s) and energy < %.4g", b, settled(bounce.LowestB))
	return fmt.Sprintf("The friction is so low that %.0f %% of the paths into B swing straight back to A, so these states count every swing of a hot particle. "+
		"For the rate from well to well, %s.", 100*bounce.Share, restate(m, a, b))
}

// restate says how to use other states.
func restate(m *methods.Model, a, b string) string {
	if m.Settings.States.Given() {
		return fmt.Sprintf("write [states] with a = %q and b = %q", a, b)
	}
	return configs.StatesAdvice(a, b)
}
