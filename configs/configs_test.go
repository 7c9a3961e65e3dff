package configs

import (
	"errors"
	"reflect"
	"strings"
	"testing"
)

const clean = `method = "retis"
[potential]
formula = "a*x^2"
parameters = { a = 2.0 }
[dynamics]
temperature = 1.0
friction = 5.0
mass = [2.0]
timestep = 0.01
start = [-1.0]
[paths]
interfaces = [0.0, 1.0, 2.0]
move = ["wire-fencing"]
cycles = 1000
`

func resolve(text string, assignments ...string) (Settings, error) {
	s, err := Parse("my.toml", text)
	for _, assignment := range assignments {
		if err == nil {
			err = s.Set(assignment)
		}
	}
	if err != nil {
		return s, err
	}
	s, err = s.Resolve()
	s.source, s.origins = "", nil
	return s, err
}

func mustResolve(t *testing.T, text string, assignments ...string) Settings {
	t.Helper()
	s, err := resolve(text, assignments...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestOtherSpellingsMeanTheSame(t *testing.T) {
	want := mustResolve(t, clean)
	for _, change := range [][2]string{
		{`"retis"`, `"RETIS"`}, {`method = "retis"`, ""}, {"[dynamics]", "[Dynamics]"}, {"timestep", "TimeStep"},
		{"5.0", "5"}, {"[2.0]", "2"}, {"[-1.0]", "-1"}, {"1000", "1e3"}, {`["wire-fencing"]`, `"Wire_Fencing"`},
		{"parameters = { a = 2.0 }", "parameters.a = 2"},
	} {
		if got := mustResolve(t, strings.Replace(clean, change[0], change[1], 1)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s for %s: got %+v", change[1], change[0], got)
		}
	}
}

func TestSet(t *testing.T) {
	s := mustResolve(t, clean, "method=pptis", "title=a = b", "potential.parameters.B=3", "potential.formula=0",
		"paths.interfaces=[0, 4]", "paths.warmup=0", "seed=9007199254740993")
	if s.Method != PPTIS || s.Title != "a = b" || s.Potential.Formula != "0" || s.Paths.Interfaces[1] != 4 || *s.Paths.Warmup != 0 ||
		*s.Paths.SwapFrequency != 0 || s.Seed != 9007199254740993 || !reflect.DeepEqual(s.Potential.Parameters, map[string]float64{"a": 2, "B": 3}) {
		t.Errorf("got %+v", s)
	}
	other := s
	if err := other.Set("potential.parameters.a=7"); err != nil || s.Potential.Parameters["a"] != 2 {
		t.Errorf("changing a copy changed the original, or failed: %v", err)
	}
}

func TestResolvedExamplesReadBackTheSame(t *testing.T) {
	for _, name := range ExampleNames() {
		example, _ := ExampleText(name)
		want := mustResolve(t, example, "title=\"quote \\\" and\\nline\"")
		text, err := want.TOML()
		if got := mustResolve(t, text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: wrote %+v, read %+v, %v", name, want, got, err)
		}
	}
}

func expectFault(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestFaultsInAFile(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{"temperature", "temprature", "my.toml:6: dynamics.temprature: unknown key; the nearest known one is dynamics.temperature"},
		{"cycles", "seed", "my.toml:14: paths.seed: unknown key; the nearest known one is seed"},
		{"[paths]", "[path]", "my.toml:11: path: unknown key; the nearest known one is paths"},
		{"friction = 5.0", "friction = 5.0\nFriction = 6.0", "my.toml:8: dynamics.friction: is given twice"},
		{"friction = 5.0", "", "my.toml: dynamics.friction: is missing"},
		{"0.01", "-0.01", "my.toml:9: dynamics.timestep: must be positive, not -0.01"},
		{"0.01", "nan", "my.toml:9: dynamics.timestep: must be a finite number"},
		{"0.01", `"small"`, "my.toml:9: dynamics.timestep: must be a finite number"},
		{"0.01", "0,01", "my.toml:9: a number takes a decimal point"},
		{"0.01", ".01", "my.toml:9: a number needs a digit on each side"},
		{"-1.0", "−1.0", "my.toml:10: this line has a typographic minus"},
		{`"retis"`, "“retis”", "my.toml:1: curly quotes"},
		{`"retis"`, "retis", "my.toml:1: text needs quotes"},
		{"1000", "99999999999999999999", "my.toml:14: 99999999999999999999 is too large a number"},
		{"retis", "reptis", `my.toml:1: method: unknown choice "reptis" (did you mean`},
		{"1.0, 2.0]", "2.0, 1.0]", "my.toml:12: paths.interfaces: must increase, but 2 is followed by 1"},
		{"1000", "0", "my.toml:14: paths.cycles: must be between 1 and"},
		{"1000", "10.5", "my.toml:14: paths.cycles: must be a whole number"},
		{"a = 2.0", "x = 2.0", "my.toml:4: potential.parameters.x: formulas already give this name a meaning"},
		{"{ a = 2.0 }", "2", "my.toml:4: potential.parameters: must be a table"},
	} {
		_, err := resolve(strings.Replace(clean, c.old, c.replacement, 1))
		expectFault(t, err, c.want)
	}
}

func TestFaultsInAssignments(t *testing.T) {
	for _, c := range []struct{ assignment, want string }{
		{"seed", "write KEY=VALUE"},
		{"dynamics.tmestep=1", "--set: dynamics.tmestep: unknown key; the nearest known one is dynamics.timestep"},
		{"dynamics.start=[]", "dynamics.start: must be one or two"},
		{"dynamics.mass=[1, 2]", "has 2 numbers, but dynamics.start has 1"},
		{"dynamics.mass=0", "dynamics.mass: must be positive"},
		{"paths.interfaces=[1]", "needs at least two"},
		{"paths.move=[]", "one for each of the 3 ensembles"},
		{"paths.cap=1", "paths.cap: must be right of every interface where wire fencing is used"},
		{"paths.cap=3", "paths.cap: must not be right of the last"},
		{"paths.swap_frequency=1", "below 1"},
		{"paths.target_error=5", "0.02 for 2 %"},
		{"paths.warmup=-1", "paths.warmup: must be between 0"},
		{"paths.replicas=1e9", "paths.replicas: must be between 1 and 4096"},
		{"paths.left_boundary=0", "must be left of the first interface"},
		{"paths.reference=[-1, 1]", "must lie in state A"},
		{"paths.effort=0", "paths.effort: must be between 1"},
		{"paths.probe={formula=\"x\"}", "paths.probe.at: is missing"},
		{"potential.periodic.y=[0, 1]", "needs two dimensions"},
		{"potential.walls=[{profile=\"d\"}, {segment=1}]", "potential.walls[2].segment: unknown key; the nearest known one is potential.walls.segments"},
		{"potential.definitions.a=x", "a parameter has the same name"},
	} {
		_, err := resolve(clean, c.assignment)
		expectFault(t, err, c.want)
	}
}
