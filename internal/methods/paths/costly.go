package paths

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/gromacs"
	"github.com/rarepath/rarepath/internal/methods"
)

// This file holds what differs for an engine whose every step counts.

// A budget sizes the work before the counting.
type budget struct {
	scouts, kickFrames int
	// What all scouts together may spend on one interface before it counts as out of reach.
	steps, moves float64
	// The pilot's scouts, and the moves of each at every level.
	pilotScouts, pilotSettling, pilotMoves int
}

var (
	// It finds a local probability of about 1e-4, and gives up in seconds.
	usualBudget = budget{scouts: 16, kickFrames: 1000, steps: 4e8, moves: 4e5, pilotScouts: 64, pilotSettling: 30, pilotMoves: 100}
	// It finds about 1e-2, below which the ensemble could not be sampled anyway.
	costlyBudget = budget{scouts: 2, kickFrames: 50, steps: 1e6, moves: 1000, pilotScouts: 4, pilotSettling: 5, pilotMoves: 25}
)

func (job *Job) budget() *budget {
	if job.Engine.IsCostly() {
		return &costlyBudget
	}
	return &usualBudget
}

const (
	// Fewer cycles of a replica would make blocks shorter than their correlation, and the error too small.
	costlyFirstLook = 200
	costlyGrowth    = 2
)

// costlyWarmup is a tenth of the run. Measuring how long it must be would take longer than many a run.
func costlyWarmup(p *configs.Paths, replicas int) int64 {
	const least, most, toTarget = 8, 500, 80
	tenth := min(max(p.Cycles/int64(replicas)/10, least), most)
	if p.TargetError > 0 {
		return min(tenth, toTarget)
	}
	return tenth
}

func (job *Job) finerFrames() string {
	if job.Engine.IsCostly() {
		return "fewer dynamics.subcycles"
	}
	return "a smaller dynamics.timestep"
}

// shifts reports whether [0-] goes on in time. A shot moves the surroundings of a molecule
// hardly at all, so they get new ones only by swaps from there. A list of moves is taken at its word.
func shifts(m *methods.Model) bool {
	p := &m.Settings.Paths
	return m.Engine.IsCostly() && len(p.Move) == 1 && p.OwnMoves == nil && p.LeftBoundary == nil
}

// turnAt returns the interface up to which a path is sure not to linger.
func turnAt(plan ensembles.Plan) int {
	if plan.Partial {
		return 1
	}
	return len(plan.Interfaces) - 1
}

// Workload implements methods.Costed.
func (m *method) Workload() (methods.Workload, error) {
	const usualCycles, usualRungs, pathTime = 1000, 6, 1.0
	s, p := &m.model.Settings, &m.model.Settings.Paths
	cycles, rungs, replicas := p.Cycles, len(p.Interfaces), max(p.Replicas, 2)
	if p.TargetError > 0 {
		cycles = min(cycles, usualCycles)
	}
	if p.Placement == configs.Auto {
		rungs = usualRungs
	}
	moves := float64(rungs) * float64(cycles+int64(replicas)*costlyWarmup(p, replicas))
	if p.SwapFrequency != nil && !m.isPartial() { // a swap of full paths is next to free
		moves *= 1 - *p.SwapFrequency
	}
	return methods.Workload{
		Steps: moves * pathTime / s.Dynamics.Timestep, Segments: 2 * moves, Abreast: rungs * replicas, More: "paths.replicas",
		What: fmt.Sprintf("%d cycles of %d ensembles", cycles, rungs), If: fmt.Sprintf(", if paths last %g ps; the warm-up will tell better", pathTime),
	}, nil
}

// A Camera writes a path so that it can be looked at.
type Camera func(name string, path *ensembles.Path) error

// camera is nil unless the model is a molecule, and has a run folder.
func (m *method) camera(ctx context.Context) Camera {
	if m.model.Molecule == nil || m.session.Folder == "" {
		return nil
	}
	return func(name string, path *ensembles.Path) error {
		return m.model.Molecule.Film(context.WithoutCancel(ctx), filepath.Join(m.session.Folder, gromacs.FilmFolder), name, dynamics.FramesOf(path))
	}
}

// film keeps the last two transitions of the first two replicas, at ever longer intervals.
// Partial paths have none, so there it keeps one that goes through each ensemble.
func (w *walker) film() {
	const replicas, each = 2, 2
	ladder, path := w.job.Ladder, w.Path()
	if w.cycle < w.nextFilm || w.rung == 0 || !w.ensemble.StartsLeft(path) || !w.ensemble.EndsRight(path) {
		return
	}
	name := fmt.Sprint("path-", 1+w.replica*each+w.films%each)
	switch {
	case ladder.Partial && w.replica == 0:
		name = fmt.Sprint("across-interface-", w.ensemble.Index)
	case ladder.Partial || w.replica >= replicas || w.rung < len(ladder.Ensembles)-1:
		return
	}
	if err := w.job.Camera(name, path); err != nil {
		w.halt(fmt.Errorf("a transition path could not be written: %w", err))
	}
	w.films, w.nextFilm = w.films+1, 2*w.cycle+1
}
