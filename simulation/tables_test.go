package simulation

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/configs"
)

func TestTablesAsProgramsWriteThem(t *testing.T) {
	const kT = 300 * 0.00831446261815324
	const base = "double-well method=exact units=gromacs dynamics.integrator=brownian dynamics.friction=100 dynamics.temperature=300 dynamics.timestep=0.02 " +
		"dynamics.start=-1 paths.interfaces=[-0.9,0.9] potential.reflecting.x=[-1.5,inf] "
	want := run(t, base+"potential.formula=10*(x^2-1)^2").Estimates.Rate.Value
	for _, c := range []struct {
		header, format    string
		xScale, eScale    float64
		setting, warning  string
		unsampledEdgeMark string
	}{
		{header: "# x Wmean Wdiss dG s_dG", format: "%[2]g 1 2 %g 0.1", xScale: 1, eScale: 1},
		{header: "\tx\tenergy", format: "%d\t%g\t%g", xScale: 1, eScale: 1},
		{header: "bin,note,r (Å),PMF (kcal/mol)", format: "%d,fine,%g,%g", xScale: 10, eScale: 1 / 4.184},
		{header: `@ yaxis label "E (kT)"`, format: "%[2]g %g", xScale: 1, eScale: 1 / kT},
		{header: "# in kcal/mol, from WHAM", format: "%[2]g %g", xScale: 1, eScale: 1, warning: "potential.table_units"},
		{header: "# in kcal/mol, from WHAM", format: "%[2]g %g", xScale: 1, eScale: 1 / 4.184, setting: "potential.table_units=kcal/mol"},
		{header: "r,first,second", format: "%[2]g,%g,0", xScale: 1, eScale: 1, warning: "potential.table_columns"},
		{header: "#! FIELDS d file.free", format: "%[2]g %g", xScale: 1, eScale: 1, unsampledEdgeMark: "inf", warning: "only x from -1.85 to 1.85"},
	} {
		text := c.header + "\n"
		for i := range 81 {
			x := float64(i-40) / 20
			row := fmt.Sprintf(c.format, i, c.xScale*x, c.eScale*10*math.Pow(x*x-1, 2))
			if c.unsampledEdgeMark != "" && math.Abs(x) > 1.86 && i != 1 {
				row = fmt.Sprint(x, " ", c.unsampledEdgeMark)
			}
			text += row + "\n"
		}
		settings := example(t, base+"potential.formula=0 "+c.setting)
		settings.Potential.Table = saved(t, text)
		got, err := Run(t.Context(), settings, Options{})
		if err != nil {
			t.Errorf("%s: %v", c.header, err)
		} else if math.Abs(got.Estimates.Rate.Value/want-1) > 1e-4 || len(got.Warnings) != min(1, len(c.warning)) || (c.warning != "" && !mentions(got.Warnings, c.warning)) ||
			got.Inputs[0].Files[0] != settings.Potential.Table {
			t.Errorf("%s: got %v, want %v; %q", c.header, got.Estimates.Rate, want, got.Warnings)
		}
	}
}

func saved(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestUnsampledCornersAreWalls(t *testing.T) {
	const base = "double-well method=exact dynamics.integrator=brownian dynamics.friction=1 dynamics.temperature=0.2 dynamics.start=[-1,0] paths.interfaces=[-0.9,0.9] exact.cells=60 "
	var text strings.Builder
	for i := range 61 * 61 {
		x, y := float64(i/61-30)/12, float64(i%61-30)/12
		energy := math.Pow(x*x-1, 2) + 2*y*y
		if energy > 3.5 {
			energy = math.Inf(1)
		}
		fmt.Fprintln(&text, x, y, energy)
	}
	want, settings := run(t, base+"potential.formula=(x^2-1)^2+2*y^2").Estimates.Rate, example(t, base+"potential.formula=0")
	settings.Potential.Table = saved(t, text.String())
	if got, err := Run(t.Context(), settings, Options{}); err != nil || math.Abs(got.Estimates.Rate.Value/want.Value-1) > 0.005 || !mentions(got.Warnings, "taken for walls") {
		t.Errorf("got %+v, want %v; %v", got, want, err)
	}
}

func TestPeriodicCoordinateWithoutStates(t *testing.T) {
	const ring = "[potential]\nformula = \"cos(x)\"\nperiodic = {x = [-3.14159265359, 3.14159265359]}\n" +
		"[dynamics]\nintegrator = \"brownian\"\ntemperature = 1\nfriction = 1\ntimestep = 0.02\nstart = [-3.1]\n"
	try := func(text string) (float64, float64, error) {
		settings, err := configs.Parse("ring", text)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Run(t.Context(), settings, Options{})
		if err != nil {
			return 0, 0, err
		}
		return got.Estimates.MFPTAB.Value, got.Estimates.MFPTAB.Stderr, nil
	}
	_, _, err := try("method = \"exact\"\n" + ring + "[paths]\ninterfaces = [-2.8, 2]\n")
	expectFault(t, err, "state A is unbounded")

	// By symmetry, the states round the circle are the two ends of −cos x.
	const splitting = "method = \"weighted-ensemble\"\n" + ring + "[weighted_ensemble]\niterations = 16000\nreplicas = 16\nwarmup = 400\nwalkers = 4\n"
	got, gotError, err := try(splitting + "bins = [-inf, -2, -1.2, 1.2, 2, inf]\nstate_a = [2.6, -2.6]\nstate_b = [-0.5, 0.5]\n")
	want, wantError, other := try(splitting + "coordinates = \"cos(x)\"\nbins = [-0.4, 0.4]\nstate_a = [-inf, -0.856889]\nstate_b = [0.877583, inf]\n")
	if spread := math.Hypot(gotError, wantError); err != nil || other != nil || !(math.Abs(got-want) < 4*spread && spread < 0.07*want) {
		t.Errorf("got %v ± %v, want %v ± %v; %v, %v", got, gotError, want, wantError, err, other)
	}
}

func TestGarbledTitleIsNamed(t *testing.T) {
	for text, doubts := range map[string]int{"title = \"\xc1\xe0\xf0\xfc\xe5\xf0\"\n": 1, "# \xc1\xe0\ntitle = \"a\"\n": 0, "title = \"Барьер\"\n": 0} {
		if settings, err := configs.Load(saved(t, text)); err != nil || len(settings.Doubts()) != doubts {
			t.Errorf("%q: got %q, %v", text, settings.Doubts(), err)
		}
	}
}
