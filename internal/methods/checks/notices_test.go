package checks

import (
	"strings"
	"testing"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
)

func TestASmallerAIsAdvisedOnlyIfItHelpsAndKeepsTheRate(t *testing.T) {
	const oneWell, twoWells = "x^4 - 2*x^2 + 2*y^2", "(x^2 - 1)^2*(1 - 0.1*y) + 1.2*y^2*(y - 2)^2"
	for _, c := range []struct {
		name, energy, a string
		want            bool
	}{
		{"the exit is high up in A", oneWell, "x < -0.55 and y < 0.1", true},
		{"the exit is at the bottom", oneWell, "x < -0.9", false},
		{"A holds a second well", twoWells, "x < -0.55 and y > -0.1", false},
	} {
		m, err := methods.Build(configs.Settings{
			Potential: configs.Potential{Formula: c.energy}, States: configs.States{A: c.a, B: "x > 0.9"},
			Dynamics: configs.Dynamics{Integrator: configs.Brownian, Temperature: 0.06, Friction: 1, Timestep: 0.002, Start: []float64{-1, 0}},
		}, methods.AlongInterfaces)
		if err != nil {
			t.Fatal(err)
		}
		if advice := WhenSlow(t.Context(), m); strings.Contains(advice, "smaller A") != c.want {
			t.Errorf("%s: the advice is %q", c.name, advice)
		}
	}
}

func TestAJumpInThePotentialIsFoundAndNothingElse(t *testing.T) {
	for term, want := range map[string]string{
		"if(abs(x) < 0.3, 0.5, 0)":                   "by 2 kT",
		"if(abs(x) < 0.2 and abs(y) > 0.3, 1000, 0)": "by 4e+03 kT",
		"if(y > 0.4, -0.05, 0)":                      "by 0.2 kT",
		"if(y > 9, 1, 0)":                            "",
		"0.2*tanh(300*x) + 3*abs(y - 0.1)":           "",
		"0.001/(x^2 + y^2)^3 + sqrt(abs(y))":         "",
	} {
		m, err := methods.Build(configs.Settings{
			Potential: configs.Potential{Formula: "x^4 - 2*x^2 + 2*y^2 + " + term}, States: configs.States{A: "x < -0.9", B: "x > 0.9"},
			Dynamics: configs.Dynamics{Integrator: configs.Brownian, Temperature: 0.25, Friction: 1, Timestep: 0.002, Start: []float64{-1, 0.01}},
		}, methods.AlongInterfaces)
		if err != nil {
			t.Fatal(err)
		} else if _, err := m.Grid(t.Context()); err != nil {
			t.Fatal(err)
		}
		if warning := jump(t.Context(), m); !strings.Contains(warning, want) || (want == "" && warning != "") {
			t.Errorf("with %s, the warning is %q", term, warning)
		}
	}
}
