package pyretis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/textfile"
)

// An Order is an order parameter of atoms in either program. Lengths are in nm and angles in radians, with IUPAC's sign, as ours are.
type Order struct {
	// Module is the user's Python that holds the class, if any.
	Class, Module string
	// Atoms count from 0.
	Atoms []int
	// Axis is that of a position.
	Axis string
	// Periodic is nil for the default of the class, which is true only for distances.
	Periodic *bool
}

// measures has the classes that carry over. The velocity of a composite is only written out.
var measures = map[string]struct {
	name  string
	atoms int
}{
	"position": {"", 1}, "positionvelocity": {"", 1}, "distance": {"distance", 2}, "distancevelocity": {"distance", 2},
	"angle": {"angle", 3}, "dihedral": {"dihedral", 4},
}

func (c *Conversion) measure(o Order, b box) {
	const advice = `write it as paths.order, a formula such as "distance(1, 2)" with atoms counted from 1`
	p, class := &c.Settings.Paths, strings.ToLower(o.Class)
	m, known := measures[class]
	switch p.Order = MissingOrder; {
	case o.Module != "":
		c.Lose("the Python order parameter %s of %s: %s", o.Class, o.Module, advice)
	case class == "velocity" || class == "distancevel":
		c.Lose("the order parameter %s: ours depend on positions only", o.Class)
	case !known:
		c.Lose("the order parameter %s: %s", cmp.Or(o.Class, "(none is given)"), advice)
	case len(o.Atoms) != m.atoms || slices.Min(o.Atoms) < 0:
		c.Lose("the order parameter %s, whose index does not give %d of the atoms, counted from 0: %s", o.Class, m.atoms, advice)
	case m.name == "" && !slices.Contains([]string{"x", "y", "z"}, o.Axis):
		c.Lose("the order parameter %s, whose axis is none of x, y and z: %s", o.Class, advice)
	default:
		var atoms []string
		for _, atom := range o.Atoms {
			atoms = append(atoms, strconv.Itoa(atom+1))
		}
		p.Order = fmt.Sprintf("%s(%s)", cmp.Or(m.name, o.Axis), strings.Join(atoms, ", "))
		c.images(m.name, o, b)
	}
}

// images says where it matters that our measures always heed the periodic box.
func (c *Conversion) images(measure string, o Order, b box) {
	p, periodic := &c.Settings.Paths, measure == "distance"
	if o.Periodic != nil {
		periodic = *o.Periodic
	}
	lowest, highest := *cmp.Or(p.LeftBoundary, &p.Interfaces[0]), slices.Max(p.Interfaces)
	switch {
	case periodic:
		if b.skewed {
			c.Remark("the box is triclinic, and %s goes by the nearest image, which the input's wrapping along each axis can miss", p.Order)
		}
	case measure == "" && b.lengths != nil && (lowest <= 0 || highest >= b.lengths[strings.Index("xyz", o.Axis)]):
		c.Lose("a position that is not periodic, with interfaces outside the box: %s is wrapped into it", p.Order)
	case measure == "":
		c.Remark("the input's position is not periodic, but %s is wrapped into the box; they agree while the atom is inside", p.Order)
	case measure == "distance" && b.lengths != nil && highest > slices.Min(b.lengths)/2:
		c.Lose("a distance that is not periodic, up to %g nm: %s is that to the nearest image, which is another beyond half the box, %g nm", highest, p.Order, slices.Min(b.lengths)/2)
	default:
		c.Remark("the input's order parameter is not periodic, but %s goes by the nearest image; they agree unless a face of the box lies between the atoms", p.Order)
	}
}

// A box has no lengths if they are unknown.
type box struct {
	lengths []float64
	skewed  bool
}

// readBox takes the last line of numbers, which is the box of a gro and of a g96 file.
func readBox(path string) (b box) {
	text, _ := textfile.ReadFile(path, 1<<30) // the run says what is wrong with it
	text = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(text), "END"))
	words := strings.Fields(text[strings.LastIndex(text, "\n")+1:])
	if len(words) != 3 && len(words) != 9 {
		return box{}
	}
	for i, word := range words {
		number, err := strconv.ParseFloat(word, 64)
		switch {
		case err != nil || math.IsNaN(number):
			return box{}
		case i < 3:
			b.lengths = append(b.lengths, number)
		case number != 0:
			b.skewed = true
		}
	}
	return b
}
