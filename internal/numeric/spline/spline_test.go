package spline

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/internal/numeric/period"
	"github.com/rarepath/rarepath/internal/text/table"
)

func fromText(text string, periods [2]*period.Period) (*Potential, error) {
	t, err := table.Read(strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	s := &Source{Table: t, Quantity: Energy}
	if err := s.choose(nil); err != nil {
		return nil, err
	}
	return s.Fit(periods)
}

func expectNear(t *testing.T, p *Potential, x, y float64, want [3]float64) {
	t.Helper()
	energy, forceX, forceY := p.At(x, y)
	for i, got := range []float64{energy, forceX, forceY} {
		if !(math.Abs(got-want[i]) < 2e-4) {
			t.Fatalf("at (%v, %v): got %v, %v, %v, want %v", x, y, energy, forceX, forceY, want)
		}
	}
}

func TestUnevenFallingGridWithErrorColumn(t *testing.T) {
	var text strings.Builder
	for u := 1.0; u > -1; u -= 0.01 {
		x := math.Sinh(2 * u)
		fmt.Fprintln(&text, x, math.Sin(x), 0.1)
	}
	p, err := fromText(text.String(), [2]*period.Period{})
	if err != nil {
		t.Fatal(err)
	}
	for x := -3.0; x < 3; x += 0.037 {
		expectNear(t, p, x, 0, [3]float64{math.Sin(x), -math.Cos(x), 0})
	}
	if energy, _, _ := p.At(3.8, 0); !math.IsNaN(energy) || !strings.Contains(p.Edge([2]float64{3.8}), "x from") || p.Edge([2]float64{}) != "" {
		t.Errorf("beyond the table: %v, %q", energy, p.Edge([2]float64{3.8}))
	}
}

func TestPeriodicSurface(t *testing.T) {
	const header = "#! FIELDS d phi file.free der_d der_phi\n#! SET min_phi -pi\n#! SET max_phi pi\n#! SET periodic_phi true\n"
	var plumed, closed strings.Builder
	energy := func(x, y float64) float64 { return math.Sin(x) * math.Cos(y+x/2) }
	for j := range 60 {
		for i := range 81 {
			x, y := 0.1*float64(i-40), math.Pi*float64(j-30)/30
			fmt.Fprintf(&plumed, "%.9f %.9f %.9f 0 0\n", x, y, energy(x, y))
		}
	}
	for i := range 81 {
		for j := range 61 {
			x, y := 0.1*float64(i-40), math.Pi*float64(j)/30
			fmt.Fprintf(&closed, "%.9f,%.9f,%.9f\n", x, y, energy(x, y))
		}
	}
	for text, periods := range map[string][2]*period.Period{header + plumed.String(): {}, closed.String(): {nil, {Lo: -math.Pi, Hi: math.Pi}}} {
		p, err := fromText(text, periods)
		if err != nil || p.Period(0) != nil || math.Abs((p.Period(1).Hi-p.Period(1).Lo)-2*math.Pi) > 1e-12 {
			t.Fatal(err)
		}
		for x := -3.0; x < 3; x += 0.37 {
			for y := -9.0; y < 9; y += 0.13 {
				slopeY := -math.Sin(x) * math.Sin(y+x/2)
				expectNear(t, p, x, y, [3]float64{energy(x, y), -math.Cos(x)*math.Cos(y+x/2) - slopeY/2, -slopeY})
			}
		}
	}
}

func TestFaultsNameThePlace(t *testing.T) {
	var square strings.Builder
	for i := range 16 {
		fmt.Fprintln(&square, i/4, i%4, 7)
	}
	for _, c := range []struct{ text, want string }{
		{"0 1\n1 1\n2 1\n", "at least 4 values of x"},
		{"0 1\n1 1\n2 1\n1 1\n3 1\n", "line 4: repeats the point x = 1 of line 2"},
		{"0 1\n2 1\n1 1\n3 1\n", "line 2: the point x = 2 is out of order"},
		{"0 1\n1 inf\n2 1\n3 1\n", "line 2: the energy at x = 1 is missing"},
		{"0,1\n1,1\n2,\n3,1\n", "line 3: the energy at x = 2 is missing"},
		{"0 1\n1 1\n2 1\n4 1\n5 1\n", "line 4: there is a hole between x = 2 and 4"},
		{strings.Replace(square.String(), "2 1 7\n", "", 1), "no row for x = 2, y = 1"},
		{strings.Replace(square.String(), "2 1 7\n2 2 7\n", "2 2 7\n2 1 7\n", 1), "line 10: the point x = 2, y = 2 is out of order"},
	} {
		if _, err := fromText(c.text, [2]*period.Period{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
		}
	}
	if _, err := fromText(square.String(), [2]*period.Period{nil, {Hi: 9}}); err == nil || !strings.Contains(err.Error(), "y runs from 0 to 3") {
		t.Errorf("a period that does not fit: got %v", err)
	}
}
