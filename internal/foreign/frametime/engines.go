package frametime

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/textfile"
)

// Unit returns the unit in which PyRETIS and infretis take the time step of an engine, or nothing if its class does not fix that.
func Unit(class string) string {
	switch strings.ToLower(class) {
	case "gromacs", "gromacs2", "ams":
		return "ps"
	case "cp2k", "ase", "ase_external":
		return "fs"
	}
	return ""
}

// A Script is what a LAMMPS input says of time. What it does not say is zero.
type Script struct {
	Path     string
	Unit     string
	Timestep float64
}

var lammpsUnits = map[string]string{"real": "fs", "electron": "fs", "metal": "ps", "nano": "ns", "micro": "µs", "si": "s", "cgs": "s"}

// ReadScript reads a LAMMPS input in a folder, which may be relative to the file that names it.
func ReadScript(namedIn, folder, name string) Script {
	s := Script{Path: filepath.Join(textfile.Within(filepath.Dir(namedIn), folder), name)}
	text, _ := textfile.ReadFile(s.Path, 4<<20) // output is often copied without it
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		switch words := strings.Fields(line); {
		case len(words) != 2:
		case words[0] == "units":
			s.Unit = lammpsUnits[words[1]]
		case words[0] == "timestep":
			s.Timestep, _ = strconv.ParseFloat(words[1], 64) // a variable gives 0
		}
	}
	return s
}
