package pyretis

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/gromacs/mdp"
	"github.com/rarepath/rarepath/internal/text/textfile"
)

// Gromacs is what an input of either program says of its engine. What it leaves out is zero.
type Gromacs struct {
	// Folder is input_path, and Base is exe_path. The names of the files are within the first.
	Folder, Base                            string
	Format, Structure, Topology, Parameters string
	// Written is the mdp file that the program makes of the user's.
	Written string
	// Gmx is a command line, and Mdruns has one for each worker.
	Gmx    string
	Mdruns []string

	Maxwarn, Subcycles int
	// The program writes these into its mdp file.
	Timestep, Temperature float64
}

// Molecule sets the engine and the order parameter. Paths become absolute, so that the settings may be saved anywhere.
func (c *Conversion) Molecule(g Gromacs, order Order) {
	s, m := &c.Settings, &c.Settings.Gromacs
	s.Units, s.Dynamics = configs.GROMACS, configs.Dynamics{Timestep: g.Timestep, Temperature: g.Temperature, Subcycles: g.Subcycles}
	folder, found := c.inputFolder(g)
	file := func(name, key string) string {
		if !found {
			return filepath.Join(folder, name)
		}
		return c.inputFile(filepath.Join(folder, name), key)
	}
	*m = configs.Molecule{
		Structure: file(cmp.Or(g.Structure, "conf."+g.Format), "structure"), Topology: file(cmp.Or(g.Topology, "topol.top"), "topology"),
		Parameters: file(cmp.Or(g.Parameters, "grompp.mdp"), "parameters"), Maxwarn: g.Maxwarn,
	}
	if index := filepath.Join(folder, "index.ndx"); isFile(index) {
		m.Index = index
	}
	c.commands(g.Gmx, g.Mdruns)
	if parameters, err := readParameters(m.Parameters); err == nil {
		c.agree(g, c.preferWritten(g, parameters, filepath.Join(folder, g.Written)))
	} else if isFile(m.Parameters) {
		c.Lose("the parameters in %s: %v", m.Parameters, err)
	}
	c.measure(order, readBox(m.Structure))
	c.Remark("the input's first paths are not read: the run finds its own from %s", filepath.Base(m.Structure))
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func (c *Conversion) inputFolder(g Gromacs) (folder string, found bool) {
	here, _ := filepath.Abs(filepath.Dir(c.File)) // without a working directory, the input would not have opened
	// A folder that was copied still names the places on the machine where it ran.
	places := []string{textfile.Within(here, g.Folder), textfile.Within(textfile.Within(here, g.Base), g.Folder)}
	if filepath.IsAbs(g.Folder) {
		places = append(places, filepath.Join(here, filepath.Base(g.Folder)))
	}
	for _, place := range places {
		if info, err := os.Stat(place); err == nil && info.IsDir() {
			if place != places[0] {
				c.Remark("there is no folder %s, so the files are those of %s", places[0], place)
			}
			return place, true
		}
	}
	c.Lose("the files for GROMACS: there is no folder %s; give them under [gromacs]", places[0])
	return places[0], false
}

// inputFile falls back on the only file of a kind, as both programs do.
func (c *Conversion) inputFile(path, key string) string {
	if isFile(path) {
		return path
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // then there are none
	entries = slices.DeleteFunc(entries, func(entry os.DirEntry) bool {
		return !strings.EqualFold(filepath.Ext(entry.Name()), filepath.Ext(path)) || slices.Contains([]string{"pyretis.mdp", "infretis.mdp", "mdout.mdp"}, entry.Name())
	})
	if len(entries) != 1 {
		c.Lose("the %s: there is no %s, and %d other files of its kind; give gromacs.%[1]s", key, path, len(entries))
		return path
	}
	c.Remark("there is no %s, so %s, the only file of its kind, takes its place", filepath.Base(path), entries[0].Name())
	return filepath.Join(filepath.Dir(path), entries[0].Name())
}

func readParameters(path string) (*mdp.File, error) {
	text, err := textfile.ReadFile(path, 16<<20)
	return mdp.Parse(text), err
}

// differs reports whether a parameter has another value than one that is not 0. A fault in it is left to the run.
func differs(f *mdp.File, name string, want float64, fallback ...float64) bool {
	values, err := f.Numbers(name, fallback...)
	return want != 0 && err == nil && (values == nil || slices.ContainsFunc(values, func(value float64) bool { return value != want }))
}

// gromacsTimestep and gromacsTemperature are the defaults of dt and gen-temp.
const gromacsTimestep, gromacsTemperature = 0.001, 300

// clashes returns the lines that an mdp file would need to agree with the input.
func (g Gromacs) clashes(f *mdp.File) (lines []mdp.Setting) {
	text := func(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }
	if differs(f, "dt", g.Timestep, gromacsTimestep) {
		lines = append(lines, mdp.Setting{Name: "dt", Value: text(g.Timestep)})
	}
	if f.HasThermostat() && f.Get("ref-t") != "" && differs(f, "ref-t", g.Temperature) {
		groups := max(len(strings.Fields(f.Get("tc-grps"))), 1)
		lines = append(lines, mdp.Setting{Name: "ref-t", Value: strings.Join(slices.Repeat([]string{text(g.Temperature)}, groups), " ")})
	}
	return lines
}

// preferWritten turns to the program's own mdp file if only that agrees with the input, and it is not out of date.
func (c *Conversion) preferWritten(g Gromacs, given *mdp.File, path string) *mdp.File {
	written, err := readParameters(path)
	if err != nil || g.clashes(given) == nil || g.clashes(written) != nil {
		return given
	}
	overwritten := []string{"dt", "ref-t", "gen-vel", "nsteps", "nstxout", "nstvout", "nstfout", "nstlog", "nstcalcenergy", "nstenergy", "nstxout-compressed"}
	for _, name := range append(given.Names(""), written.Names("")...) {
		if given.Get(name) != written.Get(name) && !slices.ContainsFunc(overwritten, func(own string) bool { return mdp.Alike(own, name) }) {
			c.Remark("%s is passed over, since its %s is not that of %s", g.Written, name, filepath.Base(c.Settings.Gromacs.Parameters))
			return given
		}
	}
	c.Remark("the parameters are those of %s, which is %s with the input's time step and temperature", g.Written, filepath.Base(c.Settings.Gromacs.Parameters))
	c.Settings.Gromacs.Parameters = path
	return written
}

// agree holds the mdp file against the input, since we never overrule its time step or temperature.
func (c *Conversion) agree(g Gromacs, f *mdp.File) {
	d, name := &c.Settings.Dynamics, filepath.Base(c.Settings.Gromacs.Parameters)
	for _, line := range g.clashes(f) {
		has := "no " + line.Name
		if value := f.Get(line.Name); value != "" {
			has = line.Name + " = " + value
		}
		c.Lose(`the input overrules %s, which has %s, and we do not: write "%s = %s" into it, or into a copy that gromacs.parameters names`, name, has, line.Name, line.Value)
	}
	if f.Is("comm-mode", "none") {
		c.Remark("with comm-mode = none, our shots set the centre of mass in motion, which those drawn by GROMACS do not")
	}
	// Without a temperature in the input, GROMACS draws the shots, at gen-temp.
	shots, err := f.Numbers("gen-temp", gromacsTemperature)
	switch clash := err == nil && f.Get("ref-t") != "" && differs(f, "ref-t", shots[0]); {
	case g.Temperature != 0 || err != nil:
	case !f.HasThermostat():
		d.Temperature = shots[0]
		c.Remark("there is no thermostat, and shots get %g K, which is gen-temp of %s or its default", d.Temperature, name)
	case clash && f.Get("gen-temp") != "":
		c.Lose("shots at the gen-temp = %g of %s beside its ref-t = %s: ours has one temperature, so make them agree", shots[0], name, f.Get("ref-t"))
	case clash:
		c.Remark("%s has no gen-temp, so the input's own shots would get GROMACS's %g K; ours get the thermostat's ref-t = %s", name, shots[0], f.Get("ref-t"))
	}
}
