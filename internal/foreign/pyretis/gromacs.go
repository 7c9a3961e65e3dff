package pyretis

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

func (c converter) isGromacs() bool {
	class := strings.ToLower(c.word("engine", "class"))
	return c.word("engine", "module") == "" && slices.Contains([]string{"gromacs", "gromacs2", "gromacsengine", "gromacsengine2"}, class)
}

func (c converter) gromacs() {
	text := func(key string) string { return c.text("engine", key) }
	g := Gromacs{
		Folder: text("input_path"), Base: text("exe_path"), Format: cmp.Or(text("gmx_format"), "gro"), Written: "pyretis.mdp",
		Structure: text("conf"), Topology: text("top"), Parameters: text("template"), Gmx: text("gmx"),
		Maxwarn: int(c.number("engine", "maxwarn", 0)), Subcycles: int(c.number("engine", "subcycles", 1)),
		Timestep: c.number("engine", "timestep", 0), Temperature: c.number("engine", "temperature", 0),
	}
	if line := text("mdrun"); line != "" {
		g.Mdruns = []string{line}
	}
	c.Molecule(g, c.orderOfAtoms())
	if units := c.word("system", "units"); units != "" && !strings.EqualFold(units, "gromacs") {
		c.Remark("the units %q do not reach GROMACS, so all is in nm and ps", units)
	}
	// out.rst has the default, 1.
	if temperature := c.number("system", "temperature", 1); temperature != 1 {
		c.Remark("the temperature %g under System does not reach GROMACS, in PyRETIS or here: that of the mdp file holds", temperature)
	}
}

func (c converter) orderOfAtoms() Order {
	const section = "orderparameter"
	o := Order{Class: c.word(section, "class"), Module: c.word(section, "module"), Axis: cmp.Or(c.word(section, "dim"), "x")}
	for _, word := range c.words(section, "index") {
		atom, err := strconv.Atoi(word)
		if err != nil {
			atom = -1 // which is none
		}
		o.Atoms = append(o.Atoms, atom)
	}
	if c.find(section, "periodic") != nil {
		o.Periodic = new(c.isTrue(section, "periodic") || c.word(section, "periodic") == "1")
	}
	return o
}

// isIdleInGromacs is isIdle for an engine that has its own particles, and reads them from input_path.
func (s *setting) isIdleInGromacs() bool {
	first, _, _ := strings.Cut(s.key, " ")
	if s.section == "engine" && first == "input_path" || s.section == "orderparameter" && first == "periodic" {
		return false
	}
	return s.isIdle() || s.section == "particles" || slices.Contains([]string{"dimensions", "input_files", "write_vel", "write_force", "domain_decomp"}, first)
}
