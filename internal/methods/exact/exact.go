// Package exact solves Brownian dynamics on a grid.
//
// In one dimension it solves the very chain that is simulated, time step and
// all. In two it solves the Smoluchowski equation, the limit of small steps.
// Either is solved on two grids, whose difference stands in for the error.
package exact

import (
	"context"
	"math"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/internal/methods/grid"
	"github.com/rarepath/rarepath/results"
)

// A Problem is a Brownian system and its states.
type Problem struct {
	System *dynamics.System
	Ladder *ensembles.Ladder // for its interfaces, left boundary and reference interval
	Start  []float64
	Grid   *grid.Problem
	Cells  int // along each axis, in two dimensions
	// MostWork bounds the arithmetic operations, in one dimension.
	MostWork float64

	endless string // the periodic coordinate along which A has no end, if any
}

// A solution is what one grid gives. Its figures are NaN where it gives none.
type solution struct {
	rate, flux, timeInA, timeBeyond, xi, permeability float64
	crossing                                          []float64
	nodes                                             []node
}

// A node stands for a small region around a point.
type node struct {
	point     [2]float64
	order     float64
	lastInA   float64 // its share of the time last spent in A
	committor float64
	spread    float64 // of the order parameter over the region; 0 if that lies within one bin
}

// Solve fills in the estimates, the interfaces and the profiles. An error is an [*estimate.Error] or the context's.
func (p *Problem) Solve(ctx context.Context, result *results.Result) error {
	solveBoth := p.solveChains
	if !p.hasChain() {
		solveBoth = func(ctx context.Context) (coarse, fine *solution, err error) { return p.solveLimit(ctx, result) }
	}
	coarse, fine, err := solveBoth(ctx)
	if err != nil {
		return err
	}
	both := func(figure func(*solution) float64) results.Estimate {
		return results.Estimate{Value: figure(fine), Stderr: math.Abs(figure(fine) - figure(coarse))}
	}
	e := results.Estimates{
		Rate:                both(func(s *solution) float64 { return s.rate }),
		Flux:                both(func(s *solution) float64 { return s.flux }),
		CrossingProbability: both(func(s *solution) float64 { return s.rate / s.flux }),
		MFPT:                both(func(s *solution) float64 { return 1 / s.rate }),
		Tau0Minus:           both(func(s *solution) float64 { return s.timeInA }),
		Tau0Plus:            both(func(s *solution) float64 { return s.timeBeyond }),
	}
	if !(e.Rate.Value > 0) {
		return errNoWay
	}
	if p.Ladder.Reference != nil {
		e.Permeability = both(func(s *solution) float64 { return s.permeability })
	}
	if p.Ladder.Reference != nil || p.Ladder.LeftBoundary != nil {
		e.Xi = both(func(s *solution) float64 { return s.xi })
	}
	for i := range fine.crossing {
		row := results.Interface{Position: p.Ladder.Interfaces[i], CrossingProbability: both(func(s *solution) float64 { return s.crossing[i] })}
		result.Interfaces = append(result.Interfaces, row)
		estimate.AddPoint(&result.Profiles.Crossing, row.Position, row.CrossingProbability)
	}
	result.Estimates = e
	p.project(fine.nodes, &result.Profiles)
	return nil
}

var (
	errNoWay = &estimate.Error{Problem: "there is no way from dynamics.start to state B below 600 kT; check paths.interfaces, paths.order and the potential"}
	errOpen  = &estimate.Error{Problem: "the potential does not hold the system in, so no grid covers it; add walls, or set paths.left_boundary or potential.periodic"}
)

// highestBarrier keeps Boltzmann factors within the range of a float64.
const highestBarrier = 600

// project sums the nodes in the bins that path sampling uses.
func (p *Problem) project(nodes []node, profiles *results.Profiles) {
	axis := ledger.OrderAxis(p.Ladder.Interfaces)
	all, toB := make([]float64, axis.Bins), make([]float64, axis.Bins)
	const slices = 8
	for _, n := range nodes {
		for slice := range slices {
			if bin, ok := axis.Bin(n.order + n.spread*((float64(slice)+0.5)/slices-0.5)); ok {
				all[bin], toB[bin] = all[bin]+n.lastInA/slices, toB[bin]+n.lastInA*n.committor/slices
			}
		}
	}
	for bin, share := range all {
		at := axis.Middle(bin)
		estimate.AddPoint(&profiles.FreeEnergy, at, results.Estimate{Value: -p.System.KT * math.Log(share/axis.Width)})
		if at > p.Ladder.Interfaces[0] {
			estimate.AddPoint(&profiles.Committor, at, results.Estimate{Value: toB[bin] / share})
		}
	}
}

// hasChain reports whether the system lies on a line with two ends.
func (p *Problem) hasChain() bool {
	return len(p.Start) == 1 && (p.System.States == nil || p.System.Periodic[0] == nil)
}

// open returns the window between the left boundary and B.
func (p *Problem) open() ensembles.Window {
	return ensembles.Window{Lo: p.Ladder.Ensembles[0].Window.Lo, Hi: p.Ladder.Interfaces[len(p.Ladder.Interfaces)-1]}
}

func (p *Problem) orderAt(point [2]float64) float64 {
	return p.System.OrderAt(point, 0)
}

// energyAt is in kT, and infinite behind a wall or where the potential is not defined.
func (p *Problem) energyAt(point [2]float64) float64 {
	energy, _ := p.System.At(point)
	if math.IsNaN(energy) || !p.System.Enclosure.Holds(point) {
		return math.Inf(1)
	}
	return energy / p.System.KT
}

func (p *Problem) diffusion(point [2]float64, axis int) float64 {
	friction, _ := p.System.FrictionAt(point)
	return p.System.KT / (p.System.Mass[axis] * friction)
}

// stepAt is the standard deviation of one step. Where the friction is not defined, that at the start stands in.
func (p *Problem) stepAt(x float64) float64 {
	if step := math.Sqrt(2 * p.diffusion([2]float64{x}, 0) * p.System.Timestep); step > 0 {
		return step
	}
	return p.stepSize(0)
}

// stepSize is that at the start.
func (p *Problem) stepSize(axis int) float64 {
	var start [2]float64
	copy(start[:], p.Start)
	return math.Sqrt(2 * p.diffusion(start, axis) * p.System.Timestep)
}
