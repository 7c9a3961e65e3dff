package pyretis

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/textfile"
)

var xyzFile = regexp.MustCompile(`['"]([^'"]*\.xyz)['"]`)

func (c converter) particle() {
	var listed xyz
	position := c.text("particles", "position")
	if match := xyzFile.FindStringSubmatch(position); match != nil {
		// out.rst may have the absolute path of another machine.
		folder := filepath.Dir(c.path)
		for _, path := range []string{filepath.Join(folder, match[1]), filepath.Join(folder, filepath.Base(match[1])), match[1]} {
			if listed.particles == 0 {
				listed = readXYZ(path)
			}
		}
	} else if strings.Contains(position, "generate") {
		c.Lose("the lattice of particles: ours is one particle, at dynamics.start")
		listed.name = "Ar"
	}
	names := c.words("particles", "name")
	if particles := cmp.Or(listed.particles, len(names)); particles > 1 {
		c.Lose("a system of %d particles: ours has one", particles)
	} else if len(names) > 0 {
		c.mass(names[0])
	} else {
		c.mass(listed.name)
	}
	if c.number("system", "dimensions", 3) == 2 && len(listed.position) == 2 {
		c.Settings.Dynamics.Start = listed.position
	} else {
		c.Start(listed.position[:min(len(listed.position), 1)])
	}
}

// mass follows PyRETIS: that which is listed for the name, else that of the element, else 1.
func (c converter) mass(name string) {
	d, masses := &c.Settings.Dynamics, c.words("particles", "mass")
	if name == "" && len(masses) == 2 {
		name = masses[0]
	}
	switch i := slices.Index(masses, name); {
	case i >= 0 || len(masses)%2 != 0:
		mass, err := strconv.ParseFloat(masses[min(i+1, len(masses)-1)], 64)
		if d.Mass = []float64{mass}; err != nil || len(masses)%2 != 0 {
			c.fail(c.find("particles", "mass"), "must give a name and a number")
		}
	case c.word("engine", "module") == "" && d.Integrator == "": // an external engine has its own
	case name == "":
		c.Lose("the mass, which PyRETIS takes from the name of the particle; that was not found, so give dynamics.mass")
	case atomicWeights[name] == 0:
		c.Remark("the input gives no mass for %q, which is no element, so it is 1 as in PyRETIS", name)
	default:
		mass := atomicWeights[name]
		if units := strings.ToLower(c.word("system", "units")); units == "lj" || units == "" {
			mass /= atomicWeights["Ar"] // the unit of mass there
		}
		d.Mass = []float64{mass}
		c.Remark("the input gives no mass for %s, so it is that of the element, %g, as in PyRETIS", name, mass)
	}
}

// An xyz is the number of particles in a file, and the name, x and y of the last.
type xyz struct {
	particles int
	name      string
	position  []float64
}

// readXYZ returns nothing if the file is no use.
func readXYZ(path string) xyz {
	text, _ := textfile.ReadFile(path, 16<<20)
	lines := strings.Split(strings.TrimSpace(text), "\n")
	particles, err := strconv.Atoi(strings.TrimSpace(lines[0]))
	last := strings.Fields(lines[len(lines)-1])
	if err != nil || len(last) < 3 {
		return xyz{}
	}
	found := xyz{particles: particles, name: last[0]}
	x, errX := strconv.ParseFloat(last[1], 64)
	if y, errY := strconv.ParseFloat(last[2], 64); errX == nil && errY == nil {
		found.position = []float64{x, y}
	}
	return found
}

// atomicWeights are the standard ones in g/mol, at the values that PyRETIS 3 uses.
var atomicWeights = map[string]float64{
	"Ag": 107.8682, "Al": 26.9815385, "Ar": 39.948, "As": 74.921595, "Au": 196.966569, "B": 10.8135, "Ba": 137.327, "Be": 9.0121831,
	"Bi": 208.9804, "Br": 79.904, "C": 12.0106, "Ca": 40.078, "Cd": 112.414, "Ce": 140.116, "Cl": 35.4515, "Co": 58.933194,
	"Cr": 51.9961, "Cs": 132.90545196, "Cu": 63.546, "Dy": 162.5, "Er": 167.259, "Eu": 151.964, "F": 18.998403163, "Fe": 55.845,
	"Ga": 69.723, "Gd": 157.25, "Ge": 72.63, "H": 1.007975, "He": 4.002602, "Hf": 178.49, "Hg": 200.592, "Ho": 164.93033,
	"I": 126.90447, "In": 114.818, "Ir": 192.217, "K": 39.0983, "Kr": 83.798, "La": 138.90547, "Li": 6.9675, "Lu": 174.9668,
	"Mg": 24.3055, "Mn": 54.938044, "Mo": 95.95, "N": 14.006855, "Na": 22.98976928, "Nb": 92.90637, "Nd": 144.242, "Ne": 20.1797,
	"Ni": 58.6934, "O": 15.9994, "Os": 190.23, "P": 30.973761998, "Pa": 231.03588, "Pb": 207.2, "Pd": 106.42, "Pr": 140.90766,
	"Pt": 195.084, "Rb": 85.4678, "Re": 186.207, "Rh": 102.9055, "Ru": 101.07, "S": 32.0675, "Sb": 121.76, "Sc": 44.955908,
	"Se": 78.971, "Si": 28.085, "Sm": 150.36, "Sn": 118.71, "Sr": 87.62, "Ta": 180.94788, "Tb": 158.92535, "Te": 127.6,
	"Th": 232.0377, "Ti": 47.867, "Tl": 204.3835, "Tm": 168.93422, "U": 238.02891, "V": 50.9415, "W": 183.84, "Xe": 131.293,
	"Y": 88.90584, "Yb": 173.045, "Zn": 65.38, "Zr": 91.224,
}
