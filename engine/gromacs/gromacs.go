// Package gromacs is GROMACS as an [engine.Engine] whose coordinates are written in Go.
//
// Where formulas of distances, angles and positions will do, use configs.Settings.Gromacs
// instead. That also pulls, keeps frames on disk between runs, and writes transition paths.
package gromacs

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/rarepath/rarepath/engine"
	"github.com/rarepath/rarepath/internal/gromacs"
	"github.com/rarepath/rarepath/internal/gromacs/atoms"
	"github.com/rarepath/rarepath/internal/gromacs/inputs"
	"github.com/rarepath/rarepath/internal/gromacs/trr"
	"github.com/rarepath/rarepath/internal/numeric/frames"
)

// Input describes a system, whose parameters must have a thermostat. All but
// Name and Coordinates are as the settings of the same names, with the same defaults.
type Input struct {
	// Name stands for Coordinates. Runs are resumed and merged only under the same name, and with the same files.
	Name string
	// Coordinates returns the one or two numbers that the settings know as x and y. It is called from several goroutines at once.
	Coordinates func(Atoms) []float64

	Structure, Topology, Parameters, Index string

	Command            string
	Mdrun              []string
	Maxwarn, Subcycles int
}

// Atoms are those of one frame. They must not be changed.
type Atoms struct {
	// Positions are in nm, and counted from 0. Molecules may be broken across the box.
	Positions []r3.Vec
	Masses    []float64
	box       *atoms.Box
}

// Between returns the shortest vector from one point to any image of another.
func (a Atoms) Between(from, to r3.Vec) r3.Vec { return a.box.Between(from, to) }

// A System is GROMACS, ready to run.
type System struct {
	// Engine goes into settings whose Units are configs.GROMACS. It serves until Close.
	Engine *engine.Engine
	// Notes say what is overruled in the mdp file, and why.
	Notes []string

	system *gromacs.System
}

// Open runs grompp, and begins at the structure, which must be in state A.
func Open(ctx context.Context, in Input) (*System, error) {
	if in.Name == "" || in.Coordinates == nil || in.Structure == "" || in.Topology == "" || in.Parameters == "" || in.Subcycles < 0 {
		return nil, errors.New("an Input for GROMACS needs a Name, Coordinates, a Structure, a Topology and Parameters, and no negative Subcycles")
	}
	o := &observer{coordinates: in.Coordinates}
	system, err := gromacs.Open(gromacs.Options{
		Paths: inputs.Paths{Structure: in.Structure, Topology: in.Topology, Parameters: in.Parameters, Index: in.Index},
		Name:  in.Name, Command: cmp.Or(in.Command, "gmx"), Mdrun: in.Mdrun, Maxwarn: in.Maxwarn, Subcycles: in.Subcycles, Use: gromacs.Branching, Observer: o,
	})
	if err != nil {
		return nil, err
	}
	if err = system.Launch(ctx, ""); err == nil {
		if o.dimensions = len(system.First().Coordinates); o.dimensions != 1 && o.dimensions != 2 {
			err = fmt.Errorf("the Coordinates of %q must be one number or two, not %d", in.Name, o.dimensions)
		}
	}
	if err != nil {
		system.Close(true)
		return nil, err
	}
	s := &System{Engine: (*engine.Engine)(frames.Hide(system)), Notes: system.Warnings, system: system}
	if system.Overruled != "" {
		s.Notes = append(s.Notes, system.Overruled)
	}
	return s, nil
}

// Close removes the system's temporary files. Checkpoints carry their frames themselves.
func (s *System) Close() { s.system.Close(true) }

type observer struct {
	coordinates func(Atoms) []float64
	masses      []float64
	dimensions  int
}

func (o *observer) Dimensions() int { return o.dimensions }

func (o *observer) Prepare(masses []float64, _ func() (atoms.Index, error)) error {
	o.masses = masses
	return nil
}

func (o *observer) Observe(box *atoms.Box, state *trr.State) gromacs.Place {
	return gromacs.Place{Coordinates: o.coordinates(Atoms{state.Positions, o.masses, box})}
}
