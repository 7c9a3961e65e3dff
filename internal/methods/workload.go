package methods

import (
	"fmt"
	"time"

	"github.com/rarepath/rarepath/internal/gromacs"
)

// A Workload is what a run asks of a costly engine, as far as its settings tell.
type Workload struct {
	Steps, Segments float64
	// Unbroken is the steps of a pull, of which a stop keeps nothing.
	Unbroken float64
	// Abreast is the most segments that it can make at once, and More the setting that raises that.
	Abreast int
	More    string
	// What names the work, and If says what was assumed, after a space. It may be empty.
	What, If string
}

// Forecast puts the speed of a molecule into words, and the time that some work takes when so many mdruns may run at once.
func (m *Molecule) Forecast(speed gromacs.Speed, w Workload, atOnce int) string {
	const psPerNs = 1000
	perDay := m.Timestep / psPerNs * (24 * time.Hour).Seconds() / speed.Step.Seconds()
	text := fmt.Sprintf("GROMACS %s makes %.0f ns a day of these %d atoms in each mdrun, and takes %.0f ms to start one",
		m.Version(), perDay, m.Atoms(), speed.Start.Seconds()*1000)
	if perDay < 10 {
		text = fmt.Sprintf("GROMACS %s makes %.2g ns a day of these %d atoms in each mdrun, and takes %.2g s to start one",
			m.Version(), perDay, m.Atoms(), speed.Start.Seconds())
	}
	if m.NeedsGrompp() {
		text += ", since this system or version needs a grompp for each"
	}
	used := min(atOnce, w.Abreast)
	seconds := (w.Steps*speed.Step.Seconds() + w.Segments*speed.Start.Seconds()) / float64(used)
	text += fmt.Sprintf(". Forecast: %s for %s with %d at once%s.", Spoken(seconds), w.What, used, w.If)
	if used < atOnce {
		text += fmt.Sprintf(" To run %d at once, raise %s.", atOnce, w.More)
	}
	return text
}

// Spoken gives some seconds in a unit that suits them.
func Spoken(seconds float64) string {
	const minute, hour, day = 60, 3600, 86400
	switch {
	case seconds < 100:
		return fmt.Sprintf("%.0f s", max(seconds, 1))
	case seconds < 100*minute:
		return fmt.Sprintf("%.0f min", seconds/minute)
	case seconds < 48*hour:
		return fmt.Sprintf("%.0f h", seconds/hour)
	}
	return fmt.Sprintf("%.0f days", seconds/day)
}
