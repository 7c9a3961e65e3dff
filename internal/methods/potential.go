package methods

import (
	"errors"
	"fmt"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/spline"
	"github.com/rarepath/rarepath/potentials"
)

// addPotential gives a system its terms and periods.
func (m *Model) addPotential(system *dynamics.System) error {
	s, p := &m.Settings, &m.Settings.Potential
	system.Periodic = [2]*ensembles.Window{windowOf(p.Periodic.X), windowOf(p.Periodic.Y)}
	system.Enclosure = dynamics.Enclosure{Axes: [2]*ensembles.Window{windowOf(p.Reflecting.X), windowOf(p.Reflecting.Y)}, Radius: p.Reflecting.Radius}
	if p.Formula != "" {
		term, err := parseFormula(s, "potential.formula", p.Formula)
		if err != nil {
			return err
		}
		system.Terms = append(system.Terms, term)
	}
	if p.Table != "" {
		term, err := m.readTable(potentialTable(s), system)
		if err != nil {
			return err
		}
		addTerm(system, term)
	}
	for i, group := range p.Walls {
		var segments [][4]float64
		for _, ends := range group.Segments {
			segments = append(segments, [4]float64(ends))
		}
		term, err := potentials.Walls(group.Profile, potentials.Names(scopeOf(s)), segments...)
		if err != nil {
			return formulaFault(s, fmt.Sprintf("potential.walls[%d].profile", i+1), err)
		}
		system.Terms = append(system.Terms, term)
	}
	if p.Function == nil {
		return nil
	}
	if len(system.Mass) == 1 && needsY(p.Function) {
		return s.Fault("dynamics.start", errors.New("has only x, but Potential.Function needs y too; give it as [x, y]"))
	}
	if fitted, ok := p.Function.(*spline.Potential); ok && fitted.Source != nil {
		m.noteProgramsTable(fitted, system)
	}
	addTerm(system, p.Function)
	return nil
}

// needsY is false for a Go function, which is simply given 0.
func needsY(term potentials.Potential) bool {
	if f, ok := term.(*formula.Function); ok {
		return f.UsesY()
	}
	known, ok := term.(interface{ DependsOn(axis int) bool })
	return ok && known.DependsOn(1)
}

func (m *Model) addFriction(system *dynamics.System) (err error) {
	s := &m.Settings
	switch d := &s.Dynamics; {
	case d.Integrator != configs.Langevin && d.Integrator != configs.Brownian:
	case d.FrictionFormula != "":
		system.LogFriction, err = parseLogarithm(s, "dynamics.friction_formula", d.FrictionFormula)
	case d.FrictionTable != "":
		system.LogFriction, err = m.readTable(frictionTable(s), system)
	}
	return err
}

func parseLogarithm(s *configs.Settings, key, source string) (*formula.Function, error) {
	f, err := parseFormula(s, key, source)
	if err != nil {
		return nil, err
	}
	return f.Logarithm(), nil
}

// addTerm takes a table's periods where the settings give none.
func addTerm(system *dynamics.System, term potentials.Potential) {
	for axis, period := range system.Periodic {
		if fitted, ok := term.(*spline.Potential); ok && period == nil {
			system.Periodic[axis] = (*ensembles.Window)(fitted.Period(axis))
		}
	}
	system.Terms = append(system.Terms, term)
}

func windowOf(interval []float64) *ensembles.Window {
	if interval == nil {
		return nil
	}
	return &ensembles.Window{Lo: interval[0], Hi: interval[1]}
}
