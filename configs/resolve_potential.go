package configs

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rarepath/rarepath/internal/numeric/formula"
)

func (c *checker) potential() {
	p := &c.Potential
	c.require(p.Formula != "" || p.Table != "" || len(p.Walls) > 0 || p.Function != nil, "potential.formula", `is missing; for a free particle write "0"`)
	c.columns("potential.table_columns", p.TableColumns, "potential.table", p.Table, "energy")
	c.require(len(p.TableUnits) == 0 || p.Table != "", "potential.table_units", "is given without potential.table")
}

func (c *checker) names() {
	p := &c.Potential
	for _, name := range slices.Sorted(maps.Keys(p.Parameters)) {
		c.name("potential.parameters.", name)
		c.require(finite(p.Parameters[name]), "potential.parameters."+name, "must be a finite number")
	}
	for _, name := range slices.Sorted(maps.Keys(p.Definitions)) {
		c.name("potential.definitions.", name)
		_, isParameter := p.Parameters[name]
		c.require(!isParameter, "potential.definitions."+name, "a parameter has the same name")
	}
}

func (c *checker) columns(key string, names []string, tableKey, table, value string) {
	if len(names) > 0 {
		c.require(table != "", key, "is given without %s", tableKey)
		c.require(len(names) == 2 || len(names) == 3, key, "must name x and the %s, or x, y and the %[1]s", value)
	}
}

func (c *checker) name(prefix, name string) {
	err := formula.CheckName(name)
	c.require(err == nil, prefix+name, "%w", err)
	c.require(name != "d" || len(c.Potential.Walls) == 0, prefix+name, "d is the distance to a wall; choose another name")
}

const needsY = "needs two dimensions; give dynamics.start as [x, y]"

// geometry checks the parts of the potential that depend on the number of dimensions.
func (c *checker) geometry() {
	p, hasY := &c.Potential, len(c.Dynamics.Start) == 2
	for axis, period := range [][]float64{p.Periodic.X, p.Periodic.Y} {
		key := "potential.periodic." + "xy"[axis:axis+1]
		c.require(period == nil || isInterval(period), key, "must be an interval [lo, hi] with lo < hi")
		c.require(period == nil || axis == 0 || hasY, key, needsY)
	}
	c.enclosure()
	segments := 0
	for i, group := range p.Walls {
		key := fmt.Sprintf("potential.walls[%d]", i+1)
		c.require(hasY, key, needsY)
		c.require(group.Profile != "", key, "has no profile; give the energy as a formula in the distance d")
		c.require(len(group.Segments) > 0, key, "has no segments")
		for number, ends := range group.Segments {
			c.require(len(ends) == 4 && finite(ends...), key+".segments", "segment %d must be four numbers, as in [[x1, y1, x2, y2]]", number+1)
		}
		segments += len(group.Segments)
	}
	c.require(segments <= maxSegments, "potential.walls", "has %d segments; the limit is %d", segments, maxSegments)
}

func (i Interval) isValid() bool { return len(i) == 2 && i[0] < i[1] }

func (c *checker) enclosure() {
	e, hasY := &c.Potential.Reflecting, len(c.Dynamics.Start) == 2
	periods := [][]float64{c.Potential.Periodic.X, c.Potential.Periodic.Y}
	for axis, walls := range []Interval{e.X, e.Y} {
		key := "potential.reflecting." + "xy"[axis:axis+1]
		c.require(walls == nil || walls.isValid(), key, "must be an interval [lo, hi] with lo < hi")
		c.require(walls == nil || axis == 0 || hasY, key, needsY)
		c.require(periods[axis] == nil || (walls == nil && e.Radius == 0), "potential.reflecting", "cannot bound a periodic coordinate")
	}
	if key := "potential.reflecting.radius"; e.Radius != 0 || c.given(key) {
		c.positive(key, e.Radius)
		c.require(hasY, key, needsY)
		c.require(c.hasOneMass(), key, "needs the same mass along x and y")
	}
}

func (c *checker) hasOneMass() bool { return len(slices.Compact(slices.Clone(c.Dynamics.Mass))) == 1 }
