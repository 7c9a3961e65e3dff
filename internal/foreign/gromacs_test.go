package foreign_test

import (
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/configs"
)

const (
	thermostat = "dt = 0.002\ntcoupl = v-rescale\ntc-grps = Ions Water\n"
	warm       = thermostat + "ref_t = 300 300\n"
	saltTOML   = `[runner]
wmdrun = ['gmx mdrun']
[simulation]
interfaces = [0.3, 0.4, 0.5]
steps = 100
tis_set.zero_momentum = true
[engine]
class = 'gromacs'
engine = 'gmx'
input_path = 'in'
timestep = 0.002
subcycles = 5
temperature = 300
maxwarn = 2
[orderparameter]
class = 'Distance'
index = [0, 1]
`
)

var saltRST = rst("Simulation", "task = retis\nsteps = 34\ninterfaces = [0.3, 0.4, 0.5]", "TIS", "zero_momentum = True",
	"Engine", "class = gromacs2\nmdrun = gmx mdrun\ninput_path = in\ntimestep = 0.002\nsubcycles = 5\nmaxwarn = 2\nwrite_vel = True",
	"Orderparameter", "class = Distance\nindex = [0, 1]")

// salt has both inputs, each with some replacements, in a box of 2 nm.
func salt(others files, replacements ...string) files {
	edit := strings.NewReplacer(replacements...).Replace
	f := files{
		"a.rst": edit(saltRST), "a.toml": edit(saltTOML), "in/topol.top": ";", "in/grompp.mdp": warm,
		"in/conf.gro": "salt\n0\n2 2 2\n", "in/conf.g96": "BOX\n2 2 2\nEND\n",
	}
	maps.Copy(f, others)
	return f
}

func TestGromacsInputsCarryOver(t *testing.T) {
	for name, structure := range map[string]string{"a.rst": "conf.gro", "a.toml": "conf.g96"} {
		c := convert(t, name, salt(files{"in/index.ndx": ";"}, "gmx mdrun", "srun -n 2 /opt/gmx_mpi mdrun -ntomp 8 -nb gpu -cpt -1 -pin on"))
		s, err := c.Complete()
		if err != nil {
			t.Fatal(err)
		}
		in := func(file string) string { return filepath.Join(filepath.Dir(c.File), "in", file) }
		want := configs.Molecule{
			Structure: in(structure), Topology: in("topol.top"), Parameters: in("grompp.mdp"), Index: in("index.ndx"),
			Command: "gmx_mpi", Mdrun: []string{"-nb", "gpu"}, Maxwarn: 2,
		}
		if !reflect.DeepEqual(s.Gromacs, want) || s.Paths.Order != "distance(1, 2)" || s.Paths.Cycles != 34 || s.Dynamics.Subcycles != 5 {
			t.Errorf("%s gives %+v", name, s)
		}
		if _, err := s.Resolve(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestGromacsDifferences(t *testing.T) {
	const rstOnly, tomlOnly, both = "a.rst", "a.toml", "a.rst a.toml"
	mdp := func(text string) files { return salt(files{"in/grompp.mdp": text}) }
	order := func(class, index string) files { return salt(nil, "Distance", class, "[0, 1]", index) }
	const ensemble = "[0, 1]\n\nEnsemble\n---\ninterface = 0.3\nengine input_files conf = /far/conf.gro\nengine input_path = "
	twin := func(step string) files {
		section := saltTOML[strings.Index(saltTOML, "[engine]"):strings.Index(saltTOML, "[orderparameter]")]
		return salt(nil, "steps = 100", "ensemble_engines = [['other'], ['engine'], ['engine']]",
			"[orderparameter]", strings.NewReplacer("[engine]", "[other]", "0.002", step).Replace(section)+"[orderparameter]")
	}
	for _, c := range []struct {
		inputs     string
		files      files
		loss, says string // a part of the only loss, and one of the printed settings
	}{
		{both, mdp(strings.Replace(warm, "0.002", "2e-3", 1)), "", "timestep = 0.002"},
		{both, mdp(strings.Replace(warm, "dt = 0.002", "", 1)), `has no dt, and we do not: write "dt = 0.002"`, ""},
		{tomlOnly, mdp(thermostat), "", "temperature = 300"},
		{tomlOnly, mdp(thermostat + "ref-t = 310 310"), `has ref-t = 310 310, and we do not: write "ref-t = 300 300"`, ""},
		{tomlOnly, salt(files{"in/grompp.mdp": thermostat + "ref-t = 310 310", "in/infretis.mdp": warm + "nstlog = 5"}), "", `infretis.mdp"`},
		{tomlOnly, salt(files{"in/grompp.mdp": thermostat + "ref-t = 310 310\nrvdw = 1", "in/infretis.mdp": warm}), "has ref-t", "its rvdw is not"},
		{rstOnly, mdp(warm + "gen_temp = 310"), "gen-temp = 310", ""},
		{rstOnly, mdp(thermostat + "ref-t = 200 200"), "", "ours get the thermostat's"},
		{both, mdp("dt = 0.002"), "", "temperature = 300"},
		{rstOnly, mdp("dt = 0.002\ngen-temp = 250"), "", "temperature = 250"},

		{both, order("Dihedral", "[3, 2, 1, 0]"), "", `"dihedral(4, 3, 2, 1)"`},
		{rstOnly, order("Angle", "(0, 1, 2)"), "", `"angle(1, 2, 3)"`},
		{rstOnly, order("Position", "4\ndim = z"), "", `"z(5)"`},
		{tomlOnly, order("Position", "[4, 2]"), "", `"z(5)"`},
		{tomlOnly, order("Position", "[4, 3]"), "axis", ""},
		{both, order("Distance", "[0, -1]"), "index", ""},
		{both, order("Distancevel", "[0, 1]"), "positions only", ""},
		{both, order("Ring", "[0, 1]\nmodule = 'ring.py'\nsize = 6"), "Ring of ring.py", ""},
		{rstOnly, order("Distance", "[0, 1]\nmodule = 'mine.py'"), "of mine.py", ""},
		{both, order("Distance", "[0, 1]\nperiodic = false"), "", "nearest image"},
		{both, salt(nil, "[0, 1]", "[0, 1]\nperiodic = false", "0.5]", "1.1]"), "half the box, 1 nm", ""},

		{both, salt(nil, "gmx mdrun", "gmx mdrun -plumed a.dat -v"), "-plumed a.dat,", ""},
		{both, salt(nil, "gmx mdrun", "./go.sh"), "./go.sh", ""},
		{both, salt(nil, "gmx mdrun", "gmx mdrun -nb cpu > log"), "-nb cpu > log", ""},
		{both, salt(nil, "gmx mdrun", "./gmx mdrun"), "", `"./gmx" is not started`},
		{both, salt(nil, "maxwarn", "novelty"), "novelty", ""},
		{both, salt(nil, "= in\n", "= /far/in\n", "'in'", "'/far/in'"), "", "so the files are those of"},
		{both, salt(nil, "= in\n", "= out\n", "'in'", "'out'"), "there is no folder", ""},
		{rstOnly, salt(nil, "maxwarn = 2", "top = salt.top"), "", "topol.top, the only file"},
		{rstOnly, salt(files{"in/b.top": ";"}, "maxwarn = 2", "top = salt.top"), "2 other files", ""},
		{rstOnly, salt(nil, "[0, 1]", ensemble+"in"), "", ""},
		{rstOnly, salt(nil, "[0, 1]", ensemble+"other"), "single ensembles", ""},
		{tomlOnly, twin("0.002"), "", ""},
		{tomlOnly, twin("0.001"), "an engine for each", ""},
	} {
		for name := range strings.FieldsSeq(c.inputs) {
			got := convert(t, name, c.files)
			text, err := got.Text()
			isAsLost := slices.EqualFunc(got.Losses, []string{c.loss}[:min(len(c.loss), 1)], strings.Contains)
			if err != nil || !isAsLost || !strings.Contains(text, c.says) || got.Settings.Gromacs.Command != "" {
				t.Errorf("%s should lose %q and say %q, but gives (%v)\n%s", name, c.loss, c.says, err, text)
			}
		}
	}
}
