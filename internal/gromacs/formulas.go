package gromacs

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/rarepath/rarepath/internal/gromacs/atoms"
	"github.com/rarepath/rarepath/internal/gromacs/inputs"
	"github.com/rarepath/rarepath/internal/gromacs/trr"
	"github.com/rarepath/rarepath/internal/numeric/formula"
)

// A Formula is the value of a setting.
type Formula struct {
	Key string
	*formula.Measured
}

// Formulas is the observer of typed settings.
type Formulas struct {
	Coordinates []Formula
	States      []Formula // A and B, or none
	sites       atoms.Sites
}

// Dimensions implements [Observer].
func (o *Formulas) Dimensions() int { return len(o.Coordinates) }

// Prepare implements [Observer].
func (o *Formulas) Prepare(masses []float64, index func() (atoms.Index, error)) (err error) {
	var groups atoms.Index
	o.sites = atoms.Sites{}
	for _, f := range slices.Concat(o.Coordinates, o.States) {
		for _, measure := range f.Measures {
			if groups == nil && slices.ContainsFunc(measure.Sites[:], func(s formula.Site) bool { return s.Group != "" }) {
				if groups, err = index(); err != nil {
					return err
				}
			}
			if err := o.sites.Add(measure, masses, groups); err != nil {
				return &inputs.Fault{Key: f.Key, Err: err}
			}
		}
	}
	return nil
}

// Observe implements [Observer].
func (o *Formulas) Observe(box *atoms.Box, state *trr.State) Place {
	return o.place(func(m formula.Measure) float64 { return o.sites.Read(m, box, state.Positions) })
}

// place reads each measure once.
func (o *Formulas) place(read func(formula.Measure) float64) (p Place) {
	known := map[formula.Measure]float64{}
	once := func(m formula.Measure) float64 {
		if _, isKnown := known[m]; !isKnown {
			known[m] = read(m)
		}
		return known[m]
	}
	for _, f := range o.Coordinates {
		p.Coordinates = append(p.Coordinates, f.Value(once))
	}
	if o.States != nil {
		p.InA, p.InB = o.States[0].Value(once) > 0, o.States[1].Value(once) > 0
	}
	return p
}

// Diffuse returns a warning for each group that a formula needs the centre of, and that hardly has one.
func (o *Formulas) Diffuse(box *atoms.Box, positions []r3.Vec) (warnings []string) {
	const leastFocus = 0.45 // a ball that is 0.8 of the box across
	for _, f := range slices.Concat(o.Coordinates, o.States) {
		for _, measure := range f.Measures {
			for _, site := range measure.Sites {
				for axis := 0; axis < 3 && site.Group != ""; axis++ {
					if (measure.Kind > formula.Z || int(measure.Kind) == axis) && box.Focus(o.sites[site], positions)[axis] < leastFocus {
						warnings = append(warnings, fmt.Sprintf("The group %q is spread over the box along %c, so its centre may jump, or lie on the wrong side. "+
							"Choose a more compact one, such as the tails of a membrane and not its heads.", site.Group, "xyz"[axis]))
						break
					}
				}
			}
		}
	}
	slices.Sort(warnings)
	return slices.Compact(warnings)
}

// Extents is how far the first coordinate ranges within the states. A state that was never met has Lo above Hi.
type Extents struct {
	A, B    struct{ Lo, Hi float64 }
	Overlap bool
}

// Survey tries values of the measures at random, as if each were free of the others.
func (o *Formulas) Survey() (e Extents) {
	const tries = 50_000
	random := rand.New(rand.NewPCG(0, 0))
	e.A.Lo, e.A.Hi = math.Inf(1), math.Inf(-1)
	e.B = e.A
	for range tries {
		p := o.place(func(m formula.Measure) float64 { return atoms.Possible(m, random.Float64()) })
		order := p.Coordinates[0]
		if e.Overlap = e.Overlap || (p.InA && p.InB); p.InA && !math.IsNaN(order) {
			e.A.Lo, e.A.Hi = min(e.A.Lo, order), max(e.A.Hi, order)
		} else if p.InB && !math.IsNaN(order) {
			e.B.Lo, e.B.Hi = min(e.B.Lo, order), max(e.B.Hi, order)
		}
	}
	return e
}

// Ends returns the two groups whose distance is the first coordinate, once they are prepared.
func (o *Formulas) Ends() [2]*atoms.Group {
	measure, _ := o.Coordinates[0].Only()
	return [2]*atoms.Group{o.sites[measure.Sites[0]], o.sites[measure.Sites[1]]}
}
