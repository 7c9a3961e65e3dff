package moves_test

import (
	"math"
	"os"
	"testing"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/moves"
	"github.com/rarepath/rarepath/simulation"
)

func TestOneWayShootingOnTheLattice(t *testing.T) {
	t.Parallel()
	moves.ExpectRightOnLattice(t, oneWay{})
}

func expectDoubleWellRate(t *testing.T, cycles int64, mostError float64) {
	t.Helper()
	if testing.Short() {
		t.Skip("statistical")
	}
	settings, err := configs.Example("double-well")
	if err != nil {
		t.Fatal(err)
	}
	settings.Paths.Move, settings.Paths.OwnMoves, settings.Paths.Cycles = nil, []moves.Move{oneWay{}}, cycles
	settings.Seed++ // to be independent of the Example
	result, err := simulation.Run(t.Context(), settings, simulation.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const reference = 2.5735e-7
	rate := result.Estimates.Rate
	z := (rate.Value - reference) / rate.Stderr
	t.Logf("rate %v, reference %v; z = %.2f", rate, reference, z)
	if !(math.Abs(z) < 4 && rate.RelativeError() < mostError) || len(result.Warnings) > 0 {
		t.Errorf("want agreement within 4 standard errors of less than %g %%, and no warning: %q", 100*mostError, result.Warnings)
	}
}

func TestOneWayShootingGivesTheDoubleWellsRate(t *testing.T) {
	t.Parallel()
	expectDoubleWellRate(t, 500_000, 0.06)
}

func TestLongOneWayShooting(t *testing.T) {
	if os.Getenv("RAREPATH_LONG") == "" {
		t.Skip("takes a minute; make long runs it")
	}
	expectDoubleWellRate(t, 10_000_000, 0.015)
}
