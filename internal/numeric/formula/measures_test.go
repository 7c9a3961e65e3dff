package formula

import (
	"strings"
	"testing"
)

func TestMeasures(t *testing.T) {
	scope := Scope{Parameters: map[string]float64{"ion": 7}, Definitions: map[string]string{"r": "distance(ion, 'C-alpha')"}}
	f, err := scope.ParseMeasured(`r < 0.3 and abs(z(1)) + angle(1, 2, 3) + x(1, SOL) > 2*r`, true)
	if err != nil || len(f.Measures) != 4 || f.Measures[0] != (Measure{Distance, [4]Site{{Atom: 7}, {Group: "C-alpha"}}}) {
		t.Fatal(f, err)
	}
	for angle, want := range map[float64]float64{0.25: 0, 0.35: 1} {
		if got := f.Value(func(m Measure) float64 { return [...]float64{X: 0.05, Z: -0.05, Distance: 0.2, Angle: angle}[m.Kind] }); got != want {
			t.Errorf("at an angle of %g the condition is %g", angle, got)
		}
	}
	for source, want := range map[string]string{
		"x": "a formula of atoms is made of", "distance(0, 1)": "counted from 1", "distance(1.5, 1)": "whole numbers", "distance(1)": "takes 2 atoms or groups, not 1",
		"angle(1, 2, 1)": "twice", "distanse(1, 2)": "distance", "z(C-alpha)": "in quotes", "z('a)": "must close", "z(-1)": "the number of an atom", "z(1e99)": "whole numbers",
	} {
		if _, err := scope.ParseMeasured(source, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", source, err, want)
		}
	}
	if _, err := scope.Parse("distance(1, 2)"); err == nil {
		t.Error("a particle has atoms")
	}
}
