package results

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/rarepath/rarepath/internal/text/nullable"
)

// An Estimate is a value with its standard error. What could not be estimated
// is NaN here and null in JSON, and a warning of the [Result] says why.
type Estimate struct {
	Value  float64
	Stderr float64
}

// Unknown returns the estimate of what could not be estimated.
func Unknown() Estimate { return Estimate{math.NaN(), math.NaN()} }

// Known reports whether there is a value.
func (e Estimate) Known() bool { return nullable.Of(e.Value) != nil }

// RelativeError returns the standard error over the size of the value.
func (e Estimate) RelativeError() float64 { return e.Stderr / math.Abs(e.Value) }

// String rounds the error to two digits and the value to match, as in
// "1.146 ± 0.013" or "(2.57 ± 0.11)e-07".
func (e Estimate) String() string {
	switch {
	case !e.Known():
		return "unknown"
	case nullable.Of(e.Stderr) == nil:
		return fmt.Sprintf("%.6g ± unknown", e.Value)
	case e.Stderr <= 1e-6*math.Abs(e.Value):
		return fmt.Sprintf("%.6g", e.Value)
	}
	exponent := int(math.Floor(math.Log10(max(math.Abs(e.Value), e.Stderr))))
	if -3 <= exponent && exponent < 4 {
		exponent = 0
	}
	value, stderr := e.Value/math.Pow10(exponent), e.Stderr/math.Pow10(exponent)
	decimals := max(0, 1-int(math.Floor(math.Log10(stderr*1.005))))
	text := fmt.Sprintf("%.*f ± %.*f", decimals, value, decimals, stderr)
	if exponent == 0 {
		return text
	}
	return fmt.Sprintf("(%s)e%+03d", text, exponent)
}

type estimateJSON struct {
	Value  *float64 `json:"value"`
	Stderr *float64 `json:"stderr"`
}

// MarshalJSON writes {"value": …, "stderr": …}, or null for an unknown value.
func (e Estimate) MarshalJSON() ([]byte, error) {
	if !e.Known() {
		return []byte("null"), nil
	}
	return json.Marshal(estimateJSON{nullable.Of(e.Value), nullable.Of(e.Stderr)})
}

// UnmarshalJSON reads null as NaN.
func (e *Estimate) UnmarshalJSON(data []byte) error {
	var read estimateJSON
	if err := json.Unmarshal(data, &read); err != nil {
		return err
	}
	*e = Unknown()
	if read.Value != nil {
		e.Value = *read.Value
	}
	if read.Stderr != nil {
		e.Stderr = *read.Stderr
	}
	return nil
}
