package gromacs_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/engine/gromacs"
	"github.com/rarepath/rarepath/internal/gromacs/gmxtest"
	"github.com/rarepath/rarepath/simulation"
)

// The order parameter is the distance of the ions, and the second coordinate counts the waters round the cation.
func ionsAndShell(a gromacs.Atoms) []float64 {
	const firstOxygen, atomsPerWater, shell = 2, 3, 0.32
	cation, waters := a.Positions[0], 0.0
	for i := firstOxygen; i < len(a.Positions); i += atomsPerWater {
		waters += 1 / (1 + math.Pow(r3.Norm(a.Between(cation, a.Positions[i]))/shell, 32))
	}
	return []float64{r3.Norm(a.Between(cation, a.Positions[1])), waters}
}

var nacl = gromacs.Input{
	Name: "ions-and-shell", Coordinates: ionsAndShell,
	Structure: "example:nacl/conf.gro", Topology: "example:nacl/topol.top", Parameters: "example:nacl/md.mdp",
}

func Example() {
	system, err := gromacs.Open(context.Background(), nacl)
	if err != nil {
		log.Fatal(err)
	}
	defer system.Close()
	result, err := simulation.Run(context.Background(), configs.Settings{
		Units:    configs.GROMACS,
		Dynamics: configs.Dynamics{Engine: system.Engine},
		Paths:    configs.Paths{Interfaces: []float64{0.30, 0.32, 0.345, 0.48}, TargetError: 0.25},
	}, simulation.Options{})
	if err == nil {
		fmt.Println(result.Estimates.Rate)
	}
}

func TestCoordinatesInGoGiveWhatFormulasDo(t *testing.T) {
	gmxtest.Need(t)
	system, err := gromacs.Open(t.Context(), nacl)
	if err != nil {
		t.Fatal(err)
	}
	defer system.Close()
	if waters := system.Engine.Start()[1]; !(3 < waters && waters < 7) {
		t.Errorf("the sodium has %g waters", waters)
	}
	typed := configs.Settings{
		Method: configs.TIS, Gromacs: configs.Molecule{Structure: nacl.Structure, Topology: nacl.Topology, Parameters: nacl.Parameters},
		Paths: configs.Paths{Order: "distance(1, 2)", Interfaces: []float64{0.27, 0.275}, Replicas: 1, Cycles: 3, Warmup: new(int64(0))},
	}
	own := configs.Settings{Method: typed.Method, Units: configs.GROMACS, Dynamics: configs.Dynamics{Engine: system.Engine}, Paths: typed.Paths}
	own.Paths.Order = "x"

	var checkpoint []byte
	own.Paths.Cycles--
	if _, err = simulation.Run(t.Context(), own, simulation.Options{Checkpoint: func(data []byte) error { checkpoint = data; return nil }}); err != nil {
		t.Fatal(err)
	}
	own.Paths.Cycles++
	got, errOwn := simulation.Resume(t.Context(), own, checkpoint, simulation.Options{})
	want, err := simulation.Run(t.Context(), typed, simulation.Options{})
	if err != nil || errOwn != nil {
		t.Fatal(err, errOwn)
	}
	if got.Cost.Steps != want.Cost.Steps || got.Estimates.Flux.Value != want.Estimates.Flux.Value || !(got.Estimates.Flux.Value > 0) {
		t.Errorf("%d steps and a flux of %v, but with a formula %d and %v", got.Cost.Steps, got.Estimates.Flux, want.Cost.Steps, want.Estimates.Flux)
	}
}
