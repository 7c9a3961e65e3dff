package gromacs

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/internal/gromacs/inputs"
	"github.com/rarepath/rarepath/internal/gromacs/mdp"
	"github.com/rarepath/rarepath/internal/numeric/formula"
)

// example returns the options for one, with some lines in place of those of its mdp file.
func example(t *testing.T, name, order, lines string) Options {
	t.Helper()
	folder := t.TempDir()
	err := inputs.Unpack(name, folder)
	paths := inputs.Paths{Structure: filepath.Join(folder, "conf.gro"), Topology: filepath.Join(folder, "topol.top"), Parameters: filepath.Join(folder, "md.mdp")}
	text, _ := os.ReadFile(paths.Parameters)
	parameters, changes := mdp.Parse(string(text)), mdp.Parse(strings.ReplaceAll(lines, ", ", "\n"))
	for _, name := range changes.Names("") {
		parameters = parameters.With(mdp.Setting{Name: name, Value: changes.Get(name)})
	}
	f, errOrder := formula.Scope{}.ParseMeasured(order, false)
	if err := errors.Join(err, errOrder, os.WriteFile(paths.Parameters, []byte(parameters.Text()), 0o600)); err != nil {
		t.Fatal(err)
	}
	return Options{Paths: paths, Command: "gmx", Observer: &Formulas{Coordinates: []Formula{{"paths.order", f}}}}
}

func TestWhatIsOverruledAndWhatIsRefused(t *testing.T) {
	const moving = "pull = yes, pull-coord1-type = constraint, pull-coord1-groups = 2 1, pull-group1-name = a, pull-group2-name = b, pull-coord1-rate = 0.01"
	for _, c := range []struct {
		lines string
		use   Use
		want  string
	}{
		{"Gen_Vel = YES ; a comment, continuation = yes, nstxtcout = 5", Shooting, "md.mdp: Gen_Vel = no (was YES); continuation = no (was yes); nstxtcout (set for each segment)."},
		{"tcoupl = Nose-Hoover", Shooting, "tcoupl = v-rescale (was Nose-Hoover). tcoupl = Nose-Hoover has a state"},
		{"pcoupl = Parrinello-Rahman", Branching, "pcoupl = C-rescale (was Parrinello-Rahman)"},
		{"pcoupl = berendsen", Shooting, "does not keep the equilibrium"},
		{"pcoupl = Parrinello-Rahman, tcoupl = nose-hoover", Pulling, "md.mdp: integrator = md (was md-vv)."},
		{"integrator = md-vv-avek", Shooting, "integrator = md-vv (was md-vv-avek)"},
		{moving, Shooting, "pull = no (was yes)"},
		{moving, Pulling, "the pull-* parameters"},
		{"colvars-active = false, gen-vel = yes", Shooting, "gen-vel = no (was yes)"},
		{"tcoupl = no, gen-temp = 250", Shooting, "shots get the 250 K of gen-temp"},

		{"integrator = steep", Shooting, "refused: md.mdp:1: integrator = steep gives no dynamics"},
		{"pcoupl = parrinello-rahman, pcoupltype = anisotropic", Shooting, "refused: md.mdp:12: pcoupl = parrinello-rahman cannot be stopped"},
		{"pcoupl = mttk", Pulling, "cannot go with the constraint"},
		{"tcoupl = no", Branching, "must name a thermostat"},
		{"tcoupl = no", Shooting, "dynamics.temperature"},
		{"ref-t = 300 310", Shooting, "give all groups one temperature"},
		{"dt = 0,002", Shooting, "dt = 0,002 is not a number"},
		{"annealing = no single", Shooting, "depend on the time"},
		{"colvars-active = true", Shooting, "a bias that depends on the past"},
		{"electric-field-z = 1 150 0 0", Shooting, "changes with time"},
		{moving + ", pull-coord1-dim = N N Y", Pulling, "all three dimensions"},
	} {
		options := example(t, "nacl", "z(1)", c.lines)
		options.Use = c.use
		s, err := Open(options)
		got := strings.Join(append([]string{s.Overruled}, s.Warnings...), " ")
		if err != nil {
			got = "refused: " + err.Error()
		}
		if got = strings.ReplaceAll(got, options.Parameters, "md.mdp"); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.lines, got, c.want)
		}
	}
	if s, err := Open(example(t, "nacl", "z(1)", "pull = yes, pull-coord1-type = flat-bottom, pull-coord1-k = 100")); err != nil || !s.parameters.IsOn("pull") || s.Subcycles != 10 {
		t.Errorf("a wall is dropped, or a frame is not 20 fs: %v", err)
	}
}
