package configs

import (
	"cmp"
	"reflect"
	"strings"

	"github.com/rarepath/rarepath/internal/numeric/frames"
)

// A Molecule is a system for GROMACS. It takes the place of the potential and of all of [Dynamics] but Subcycles.
// [Load] makes its paths relative to the working directory. One that begins with "example:" is built in.
type Molecule struct {
	// Structure is a gro, g96 or pdb file, Topology a top file, and Parameters an mdp file.
	Structure  string `toml:"structure,omitempty"`
	Topology   string `toml:"topology,omitempty"`
	Parameters string `toml:"parameters,omitempty"`
	// Index is an ndx file. Without it, groups are those that GROMACS makes by itself.
	Index string `toml:"index,omitempty"`
	// Command is the name or the path of gmx.
	Command string `toml:"command,omitempty"`
	// Mdrun holds further flags for each mdrun, word by word.
	Mdrun []string `toml:"mdrun,omitempty"`
	// Maxwarn is the number of warnings that grompp may pass over.
	Maxwarn int `toml:"maxwarn,omitzero"`
	// Timeout is the seconds after which a silent GROMACS counts as hung; 0 to fit that to the system.
	Timeout float64 `toml:"timeout,omitzero"`
}

// Given reports whether there is a molecule.
func (m *Molecule) Given() bool { return !reflect.ValueOf(*m).IsZero() }

// molecule leaves the temperature, the time step and the default of the subcycles to whoever reads the mdp file.
func (c *checker) molecule() {
	const prefix = "gromacs."
	m, d := &c.Gromacs, &c.Dynamics
	c.require(m.Structure != "", prefix+"structure", `is missing; give a file such as "conf.gro"`)
	c.require(m.Topology != "", prefix+"topology", `is missing; give a file such as "topol.top"`)
	c.require(m.Parameters != "", prefix+"parameters", `is missing; give a file such as "md.mdp"`)
	m.Command = cmp.Or(m.Command, "gmx")
	c.require(m.Maxwarn >= 0, prefix+"maxwarn", "must not be negative")
	c.require(0 <= m.Timeout && m.Timeout <= maxTimeout, prefix+"timeout", "must be between 0 and %g seconds", maxTimeout)
	c.require(c.Units == GROMACS, "units", `must be "gromacs" with [gromacs]`)
	c.require(d.Temperature >= 0 && finite(d.Temperature), "dynamics.temperature", "must be positive")
	if d.Subcycles != 0 || c.given("dynamics.subcycles") {
		count(c, "dynamics.subcycles", &d.Subcycles, 1, maxSubcycles)
	}
	c.onlyThese("dynamics.", reflect.ValueOf(*d), "Temperature", "Timestep", "Subcycles")
	c.onlyThese("potential.", reflect.ValueOf(c.Potential), "Parameters", "Definitions")
}

// needsAtoms refuses a formula that is left to its default, x.
func (c *checker) needsAtoms(key, source string) {
	c.require(!c.Gromacs.Given() || strings.TrimSpace(source) != "", key, `is missing; give a formula of atoms, such as "distance(1, 2)"`)
}

// isNative reports whether the potential and the dynamics are those of the settings.
func (s *Settings) isNative() bool { return s.Dynamics.Engine == nil && !s.Gromacs.Given() }

// isCostly reports whether a step takes so long that every default must be small.
func (s *Settings) isCostly() bool {
	if own := s.Dynamics.Engine; own != nil {
		_, costly := (*frames.Source)(own).Origin().(frames.Costly)
		return costly
	}
	return s.Gromacs.Given()
}

// costlyWarmup is in steps: some ps, in which water forgets how it began.
const costlyWarmup = 5000

// byCost picks one of two defaults.
func byCost[T int | int64](s *Settings, usual, costly T) T {
	if s.isCostly() {
		return costly
	}
	return usual
}
