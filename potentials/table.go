package potentials

import (
	"fmt"

	"github.com/rarepath/rarepath/internal/numeric/period"
	"github.com/rarepath/rarepath/internal/numeric/spline"
)

// Table returns the cubic spline through the energies in a file, which is read
// as for the setting potential.table. The columns, if given, are the names or
// numbers of x, of y if there is one, and of the energy. Beyond the grid the
// potential is NaN. The numbers keep the units of the file, and a run warns if
// those are not its own.
func Table(path string, columns ...string) (Potential, error) {
	if len(columns) == 1 || len(columns) > 3 {
		return nil, fmt.Errorf("%s: name the columns of x and the energy, or of x, y and the energy", path)
	}
	var fitted *spline.Potential
	source, err := spline.Open(path, spline.Energy, columns)
	if err == nil {
		fitted, err = source.Fit([2]*period.Period{})
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return fitted, nil
}
