// Package period reads the periods of coordinates, as PLUMED spells them.
package period

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/text/table"
)

// A Period is the interval after which a coordinate repeats.
type Period struct{ Lo, Hi float64 }

// Width returns the length of the period.
func (p Period) Width() float64 { return p.Hi - p.Lo }

// Wrap returns the image of x in [Lo, Hi).
func (p Period) Wrap(x float64) float64 {
	if p.Lo <= x && x < p.Hi {
		return x
	}
	return min(max(x-p.Width()*math.Floor((x-p.Lo)/p.Width()), p.Lo), math.Nextafter(p.Hi, p.Lo))
}

// Of returns the period that a PLUMED header gives a column, or nil. A grid says
// whether its range is a period; a time series has a range only if it is one.
func Of(t *table.Table, column int, isGrid bool) (*Period, error) {
	name := t.Name(column)
	lo, hi, periodic := t.Plumed["min_"+name], t.Plumed["max_"+name], strings.ToLower(t.Plumed["periodic_"+name])
	if periodic != "true" && (periodic != "" || isGrid || lo+hi == "") {
		return nil, nil
	}
	var p Period
	var errLo, errHi error
	p.Lo, errLo = Number(lo)
	p.Hi, errHi = Number(hi)
	if errLo != nil || errHi != nil || !(p.Lo < p.Hi) || math.IsInf(p.Width(), 0) {
		return nil, fmt.Errorf("the header gives %s a period from %q to %q, which is no interval", name, lo, hi)
	}
	return &p, nil
}

var (
	factorOfPi = regexp.MustCompile(`([\d.)])\s*pi\b`)
	// These are the constants of PLUMED's expressions, beside pi.
	constant  = regexp.MustCompile(`\b(e|log2e|log10e|ln2|ln10|pi_2|pi_4|sqrt2|sqrt1_2)\b`)
	constants = map[string]float64{
		"e": math.E, "log2e": math.Log2E, "log10e": math.Log10E, "ln2": math.Ln2, "ln10": math.Ln10,
		"pi_2": math.Pi / 2, "pi_4": math.Pi / 4, "sqrt2": math.Sqrt2, "sqrt1_2": 1 / math.Sqrt2,
	}
	respell = strings.NewReplacer("π", "pi", "−", "-", "{", "(", "}", ")")
)

// Number reads a number or a constant expression, such as -pi, +2PI, 0.5*pi or pi/2.
func Number(text string) (float64, error) {
	plain := respell.Replace(strings.ToLower(strings.TrimSpace(text)))
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil {
		plain = constant.ReplaceAllStringFunc(plain, func(name string) string { return fmt.Sprint(constants[name]) })
		value = math.NaN()
		if f, err := (formula.Scope{}).Parse(factorOfPi.ReplaceAllString(strings.TrimPrefix(plain, "+"), "$1*pi")); err == nil && f.IsConstant() {
			value, _, _ = f.At(0, 0)
		}
	}
	if math.IsNaN(value) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return value, nil
}
