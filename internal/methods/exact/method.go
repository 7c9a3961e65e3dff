package exact

import (
	"context"
	"errors"
	"fmt"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/results"
)

// Method is the grid as a method of its own. It samples nothing, and so has no checkpoint.
var Method = methods.Definition[struct{}]{
	Names: []configs.Method{configs.Exact}, Coordinates: methods.AlongInterfaces,
	Open: func(m *methods.Model, _ *methods.Session, _ *struct{}) (methods.Method[struct{}], error) {
		p := newProblem(m, mostWork)
		if axis := m.EndlessAxis(p.System); axis >= 0 {
			p.endless = "xy"[axis : axis+1]
		}
		return p, nil
	},
}

// Bounds on the arithmetic of a solution: a fraction of a second, and some minutes.
const cheapWork, mostWork = 1e9, 1e12

func newProblem(m *methods.Model, work float64) *Problem {
	return &Problem{System: m.Engine.System(), Ladder: ensembles.NewLadder(m.Plan()), Start: m.Settings.Dynamics.Start, Grid: m.GridProblem(), Cells: m.Settings.Exact.Cells, MostWork: work}
}

// Sample implements methods.Method.
func (*Problem) Sample(context.Context) error { return nil }

// Analyze implements methods.Method.
func (p *Problem) Analyze(ctx context.Context, _ []*struct{}, result *results.Result) error {
	err := p.Solve(ctx, result)
	if p.endless != "" && (errors.Is(err, errOpen) || errors.Is(err, errTooFine)) {
		return &estimate.Error{Problem: fmt.Sprintf("%s is periodic but the order parameter is not, so state A is unbounded, and the mean time in it is infinite; "+
			"end A with paths.left_boundary, or give A and B as [states] for both ways round", p.endless)}
	}
	return err
}

// AddBeside puts the grid's answer beside a sampled one, if there is one and it is cheap.
func AddBeside(ctx context.Context, m *methods.Model, result *results.Result) {
	var solved results.Result
	if p := newProblem(m, cheapWork); p.System.Integrator == dynamics.Brownian && p.hasChain() && p.Solve(ctx, &solved) == nil {
		result.Exact, result.Profiles.Exact = &solved.Estimates, &solved.Profiles
	}
}
