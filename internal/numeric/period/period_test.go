package period

import (
	"math"
	"testing"
)

func TestSpellings(t *testing.T) {
	for text, turns := range map[string]float64{
		"pi": 1, "+pi": 1, "-PI": -1, "2pi": 2, "+2.0Pi": 2, "-.5pi": -0.5, "2.pi": 2, "1e-1pi": 0.1, "2*pi": 2, "-pi/2": -0.5, "{2 * pi}": 2, "pi_4": 0.25, "3.141592653589793": 1, "−π": -1,
	} {
		if got, err := Number(text); err != nil || math.Abs(got-turns*math.Pi) > 1e-14 {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "x", "nan", "2 pie"} {
		if got, err := Number(text); err == nil {
			t.Errorf("%q: got %v", text, got)
		}
	}
}
