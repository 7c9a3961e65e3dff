package methods

import (
	"errors"
	"math"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/methods/grid"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/frames"
	"github.com/rarepath/rarepath/internal/numeric/vec"
	"github.com/rarepath/rarepath/results"
)

// A Model is checked settings and what has been built from them. What a run decides is written into its settings.
type Model struct {
	Settings configs.Settings
	Engine   *dynamics.Engine
	// Molecule is nil unless the engine is GROMACS.
	Molecule *Molecule
	// Coordinates begin with the engine's order parameter. With states that is no mere formula, and nil here.
	Coordinates []*formula.Function
	// Field and Bands are nil unless the committor is the order parameter, and shooting points hop.
	Field *grid.Field
	Bands *grid.Bands
	// Inputs say what was read from tables, and Doubts what was mended there or left open.
	Inputs []results.Input
	Doubts []string

	reading  Reading
	describe func(*configs.Settings) Coordinates
	grid     *grid.Solution
	noGrid   error
}

// Build checks all that can be checked without knowing more of the method than its coordinates. An error is a [*configs.Error].
func Build(settings configs.Settings, coordinates func(*configs.Settings) Coordinates) (*Model, error) {
	return Rebuild(settings, coordinates, ByHeader)
}

// Rebuild is Build for a run that has read its tables before.
func Rebuild(settings configs.Settings, coordinates func(*configs.Settings) Coordinates, reading Reading) (*Model, error) {
	kernel, err := vec.Choose()
	if err != nil {
		return nil, &configs.Error{Err: err}
	}
	m := &Model{reading: reading, describe: coordinates}
	if m.Settings, err = settings.Resolve(); err != nil {
		return nil, err
	}
	if m.Settings.Gromacs.Given() {
		return m, m.buildMolecule(kernel)
	}
	if err := m.parseCoordinates(); err != nil {
		return nil, err
	}
	system, err := m.buildSystem()
	if err != nil {
		return nil, err
	}
	if m.coordinates().TakesStates && m.Settings.States.Given() {
		if err := m.addStates(&system); err != nil {
			return nil, err
		}
	}
	if own := m.Settings.Dynamics.Engine; own != nil {
		m.Engine = dynamics.NewOwn(system, kernel, (*frames.Source)(own).Origin())
	} else {
		m.Engine = dynamics.New(system, kernel)
	}
	return m, nil
}

func (m *Model) coordinates() Coordinates { return m.describe(&m.Settings) }

func (m *Model) parseCoordinates() error {
	s, c := &m.Settings, m.coordinates()
	if err := scopeOf(s).Check(); err != nil {
		return formulaFault(s, "potential.definitions", err)
	}
	for i, source := range c.Formulas {
		parse := scopeOf(s).Parse
		if i == 0 && c.TakesStates && s.States.Given() {
			if parse = scopeOf(s).ParseWithEnergy; s.IsCommittor(source) {
				m.Coordinates = append(m.Coordinates, nil)
				continue
			}
		}
		f, err := parseBy(parse, s, c.Key, source)
		if err != nil {
			return err
		} else if f.IsConstant() {
			return s.Fault(c.Key, errors.New("must depend on x or y"))
		}
		m.Coordinates = append(m.Coordinates, f)
	}
	return nil
}

// Formula parses the text of an optional setting, and returns nil if that is empty. An error is a [*configs.Error].
func (m *Model) Formula(key, source string) (*formula.Function, error) {
	if source == "" {
		return nil, nil
	} else if m.Molecule != nil && key == probeKey {
		return axisFormula(1), nil
	}
	return parseFormula(&m.Settings, key, source)
}

// Between returns the window of the order parameter from A to B, if the model IsOrdered.
func (m *Model) Between() ensembles.Window {
	c := m.coordinates()
	levels := c.Levels
	if c.Boxes != nil {
		levels = []float64{c.Boxes[0][0][1], c.Boxes[1][0][0]}
	}
	return ensembles.Window{Lo: levels[0], Hi: levels[len(levels)-1]}
}

// Order returns the text of the order parameter.
func (m *Model) Order() string { return m.coordinates().Formulas[0] }

// HasStates reports whether the method has an A and a B.
func (m *Model) HasStates() bool { return m.coordinates().TakesStates }

// IsOrdered reports whether they are the two ends of the order parameter.
func (m *Model) IsOrdered() bool {
	c := m.coordinates()
	if c.Boxes == nil || len(c.Formulas) > 1 {
		return c.TakesStates && c.Boxes == nil
	}
	return math.IsInf(c.Boxes[0][0][0], -1) && math.IsInf(c.Boxes[1][0][1], 1)
}

// Plan describes the states and the interfaces.
func (m *Model) Plan() ensembles.Plan {
	p := &m.Settings.Paths
	return ensembles.Plan{Interfaces: p.Interfaces, LeftBoundary: p.LeftBoundary, Reference: windowOf(p.Reference)}
}
