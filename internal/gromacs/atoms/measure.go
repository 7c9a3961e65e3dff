package atoms

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/rarepath/rarepath/internal/numeric/formula"
)

// Sites knows the atoms behind the arguments of measures.
type Sites map[formula.Site]*Group

// Add looks up the sites of a measure. Masses are those of all atoms.
func (s Sites) Add(m formula.Measure, masses []float64, index Index) error {
	for _, site := range m.Sites {
		if site == (formula.Site{}) || s[site] != nil {
			continue
		}
		g, of := &Group{Atoms: []int{site.Atom - 1}}, ""
		if site.Group != "" {
			var err error
			if g.Atoms, err = index.Find(site.Group); err != nil {
				return err
			}
			of = fmt.Sprintf(", which the group %q names", site.Group)
		}
		for _, atom := range g.Atoms {
			if atom >= len(masses) {
				return fmt.Errorf("there is no atom %d%s; the system has the atoms 1 to %d", atom+1, of, len(masses))
			}
			g.Shares, g.Mass = append(g.Shares, masses[atom]), g.Mass+masses[atom]
		}
		if len(g.Atoms) > 1 && g.Mass == 0 {
			return fmt.Errorf("the group %q has no mass, and so no centre", site.Group)
		}
		floats.Scale(1/g.Mass, g.Shares)
		s[site] = g
	}
	return nil
}

// Read returns a measure whose sites have been added, in nm or radians. A dihedral is ±π for trans, as IUPAC has it.
func (s Sites) Read(m formula.Measure, box *Box, positions []r3.Vec) float64 {
	var points []r3.Vec
	for _, site := range m.Sites {
		if g := s[site]; g != nil {
			points = append(points, box.Centre(g, positions))
		}
	}
	bond := func(from, to int) r3.Vec { return box.Between(points[from], points[to]) }
	switch {
	case m.Kind == formula.Distance:
		return r3.Norm(bond(0, 1))
	case m.Kind == formula.Angle:
		return math.Atan2(r3.Norm(r3.Cross(bond(1, 0), bond(1, 2))), r3.Dot(bond(1, 0), bond(1, 2)))
	case m.Kind == formula.Dihedral:
		first, axis, last := bond(0, 1), bond(1, 2), bond(2, 3)
		normal := r3.Cross(axis, last)
		return math.Atan2(r3.Norm(axis)*r3.Dot(first, normal), r3.Dot(r3.Cross(first, axis), normal))
	case len(points) == 2:
		return component(bond(1, 0), int(m.Kind))
	}
	return component(box.Wrap(points[0]), int(m.Kind))
}

// Possible turns a number between 0 and 1 into a value that a measure may have. It favours short lengths.
func Possible(m formula.Measure, u float64) float64 {
	const longest = 30 // nm
	switch {
	case m.Kind == formula.Angle:
		return math.Pi * u
	case m.Kind == formula.Dihedral:
		return math.Pi * (2*u - 1)
	case m.Kind != formula.Distance && m.Sites[1] != (formula.Site{}):
		u = 2*u - 1
	}
	return longest * u * u * u
}
