package checks

import (
	"context"
	"fmt"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/reactiveflux"
)

// Lingering advises partial paths if full ones would stay long in a well, and is empty otherwise.
func Lingering(ctx context.Context, m *methods.Model) string {
	if !slices.Contains([]configs.Method{configs.TIS, configs.RETIS, configs.InfRETIS}, m.Settings.Method) {
		return ""
	}
	g, err := m.Grid(ctx)
	if err != nil {
		return ""
	}
	wells := g.Wells()
	if wells == nil || (m.Settings.States.Given() && !wells.TooDeep()) {
		return ""
	}
	advice := `For partial paths, which do not linger, set method = "repptis".`
	if g.Bypassed() {
		advice = `For a method that takes the well as a state of its own, set method = "reactive-flux".`
	}
	if asStates := methods.AsStates(m); asStates != "" && !wells.TooDeep() {
		advice = "For forward trials, which keep no frames, " + asStates + ". " + advice
	}
	return fmt.Sprintf(`Full paths will linger for about %.0e frames in the well near %s, which takes much time and memory. %s`,
		wells[0].Stay, m.Engine.System().Describe(wells[0].Bottom.Point), advice)
}

// WhenSlow is advice for a run of path sampling that takes long, and is empty if there is none.
func WhenSlow(ctx context.Context, m *methods.Model) string {
	notPaths := slices.Contains([]configs.Method{configs.MD, configs.Exact, configs.ReactiveFlux}, m.Settings.Method)
	if notPaths || !m.IsOrdered() {
		return ""
	}
	if g, err := m.Grid(ctx); err == nil && reactiveflux.Suits(g) {
		return fmt.Sprintf(`This takes long, since the barrier is %.0f kT high. For the rate alone, set method = "reactive-flux", whose cost does not grow with that.`, g.Pass-g.Lowest)
	}
	if advice := smallerA(ctx, m, sameRate); advice != "" {
		return "This takes long, since the way to B begins in a corner of A that the system seldom visits. A smaller A gives the same rate sooner: " + advice + "."
	}
	if len(m.Engine.System().Mass) == 1 || methods.AsStates(m) == "" {
		return ""
	}
	return "This takes long. In two dimensions a formula often steers badly, and can miss a channel. To steer by the committor, " + methods.AsStates(m) + "."
}

const sameRate, similarRate = 0.01, 0.05

// smallerA says how to shrink A with at most a relative change of the rate, and is empty if that would not help.
func smallerA(ctx context.Context, m *methods.Model, change float64) string {
	g, err := m.Grid(ctx)
	if system := m.Engine.System(); err != nil || system.States.UseEnergy() || (methods.AsStates(m) == "" && system.States == nil) {
		return ""
	}
	core, ok := g.CoreOfA(ctx, change)
	if !ok {
		return ""
	}
	a, b := m.Conditions()
	return restate(m, fmt.Sprintf("(%s) and %s^2 + %s^2 < %.3g^2", a, offset("x", core.Centre[0]), offset("y", core.Centre[1]), core.Radius), b)
}

func offset(name string, from float64) string {
	switch {
	case from < 0:
		return fmt.Sprintf("(%s + %g)", name, -from)
	case from > 0:
		return fmt.Sprintf("(%s - %g)", name, from)
	}
	return name
}
