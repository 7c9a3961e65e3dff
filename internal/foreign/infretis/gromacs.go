package infretis

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/foreign/pyretis"
)

func (c converter) isGromacs(section string) bool {
	return strings.EqualFold(c.word(section, "class"), "gromacs")
}

func (c converter) areOneGromacs(sections []string) bool {
	return !slices.ContainsFunc(sections, func(section string) bool {
		return !c.isGromacs(section) || !reflect.DeepEqual(c.gromacsOf(section), c.gromacsOf(c.engine))
	})
}

// gromacsOf also reads earlier inputs, which have [dask] for [runner], and the temperature among the moves.
func (c converter) gromacsOf(section string) pyretis.Gromacs {
	text := func(key string) string { return get[string](c.input, "text in quotes", section, key) }
	g := pyretis.Gromacs{
		Folder: text("input_path"), Base: text("exe_path"), Format: cmp.Or(text("gmx_format"), "g96"), Written: "infretis.mdp", Gmx: text("gmx"),
		Maxwarn: int(c.number(0, section, "maxwarn")), Subcycles: int(c.number(1, section, "subcycles")),
		Timestep: c.number(0, section, "timestep"), Temperature: c.number(c.number(0, "simulation", "tis_set", "temperature"), section, "temperature"),
	}
	for _, runner := range []string{"runner", "dask"} {
		g.Mdruns = append(g.Mdruns, get[[]string](c.input, "a list of commands", runner, "wmdrun")...)
	}
	if line := text("mdrun"); len(g.Mdruns) == 0 && line != "" {
		g.Mdruns = []string{line}
	}
	return g
}

func (c converter) gromacs() {
	c.Molecule(c.gromacsOf(c.engine), c.orderOfAtoms())
	p := &c.Settings.Paths
	if steps, ensembles := p.Cycles, int64(len(p.Interfaces)); steps > 0 {
		p.Cycles = (steps-1)/ensembles + 1
		c.Remark("%d steps, each a move in one ensemble, become %d cycles, each a move in all %d", steps, p.Cycles, ensembles)
	}
	if c.has(c.engine, "masses") || c.has("simulation", "tis_set", "mass") {
		c.Remark("the input's masses are not read: velocities are drawn for those of the topology")
	}
	idle := []string{"masses", "mass", "infretis_genvel", "gmx_genvel", "write_vel", "write_force"}
	for _, key := range c.meta.Keys() {
		if key[0] == "orderparameter" && p.Order == pyretis.MissingOrder { // lost as a whole
			idle = append(idle, key[len(key)-1])
		}
	}
	c.leftovers(idle)
}

func (c converter) orderOfAtoms() pyretis.Order {
	const section = "orderparameter"
	o := pyretis.Order{Class: c.word(section, "class"), Module: c.word(section, "module")}
	o.Atoms, _ = peek[[]int](c.input, section, "index") // any other index names no atoms
	if c.has(section, "periodic") {
		o.Periodic = new(c.isTrue(section, "periodic"))
	}
	class := strings.ToLower(o.Class)
	if o.Module != "" && slices.Contains([]string{"position", "distance", "dihedral"}, class) {
		c.Remark("%s is passed over, as infretis does for the name of its own class %s", o.Module, o.Class)
		o.Module = ""
	}
	if class == "position" && len(o.Atoms) == 2 { // the atom and the axis
		if axis := o.Atoms[1]; 0 <= axis && axis < 3 {
			o.Axis = "xyz"[axis : axis+1]
		}
		o.Atoms = o.Atoms[:1]
	}
	return o
}
