package paths

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/moves"
	"github.com/rarepath/rarepath/results"
)

const (
	mostLevels = 500

	placing = "placing interfaces"
)

// A pilot climbs from A to B one level at a time, and sees how far paths get from each.
type pilot struct {
	*party
	edgeA, edgeB float64
	// Each scout's highest path so far. All come from left of the last level.
	leads []*ensembles.Path
	Survey
}

// A Survey is what a pilot has found. The names of its fields, and of theirs, are part of the checkpoint format.
type Survey struct {
	// For full paths.
	Stages int
	Curve  []Station
	// For partial paths.
	Levels    []float64
	Gap       float64
	LastClimb int
}

// A PausedPilot is a pilot between two levels. Each scout has its lead as its only path.
type PausedPilot struct {
	Survey Survey
	Party  *PausedParty
}

// hold makes the present the point from which a stopped run goes on.
func (p *pilot) hold() { p.job.Control.Hold(&State{Pilot: &PausedPilot{p.Survey, p.pause(0)}}) }

func (p *pilot) resume(paused *PausedPilot) error {
	if paused == nil || len(paused.Survey.Curve) == 0 || len(paused.Survey.Levels) == 0 || p.restore(paused.Party, 1) != nil {
		return methods.ErrMisfit
	}
	for _, s := range p.scouts {
		p.leads = append(p.leads, s.paths[0])
	}
	p.Survey = paused.Survey
	return nil
}

// place chooses the interfaces between the first and the last of a job's ladder.
// They depend on neither the seed nor the replicas, so that runs can be merged.
func place(ctx context.Context, job Job) (interfaces []float64, steps int64, err error) {
	job.Seed = 0
	given := job.Ladder.Interfaces
	p := &pilot{party: newParty(&job, random.Pilot, job.budget().pilotScouts), edgeA: given[0], edgeB: given[len(given)-1]}
	if state := job.Control.Restored; state != nil {
		err = p.resume(state.Pilot)
	} else {
		err = p.leave(ctx)
	}
	if err != nil {
		return nil, 0, err
	}
	if job.Ladder.Partial {
		interfaces, err = p.placeForPartialPaths(ctx)
	} else {
		interfaces, err = p.placeForFullPaths(ctx)
	}
	return interfaces, p.steps(), err
}

func (p *pilot) leave(ctx context.Context) error {
	near := p.edgeA + (p.edgeB-p.edgeA)/100
	rungs := ensembles.NewLadder(ensembles.Plan{Interfaces: []float64{p.edgeA, near}, LeftBoundary: p.job.Ladder.LeftBoundary}).Ensembles
	p.progress = results.Progress{Phase: placing, Detail: "leaving A"}
	failed, err := p.search(ctx, func(s *scout) { p.leaveA(s, rungs[0], rungs[1]) })
	if failed != nil {
		return failed.explain(p.job, rungs[0])
	} else if err != nil {
		return err
	}
	p.keepLeads()
	p.Survey = Survey{Curve: []Station{{Level: p.edgeA}}, Levels: []float64{p.edgeA}, Gap: (p.edgeB - p.edgeA) / 100}
	p.hold()
	return nil
}

func (p *pilot) keepLeads() {
	p.leads = p.leads[:0]
	for _, s := range p.scouts {
		p.leads, s.paths = append(p.leads, s.found), []*ensembles.Path{s.found}
	}
}

// An outlook is what the paths that cross one level say of the way ahead.
type outlook struct {
	level   float64
	heights []float64 // the paths' greatest order parameters, increasing
	length  float64   // the mean number of frames of the paths
	step    float64   // of the order parameter, from frame to frame
}

// reachedBy returns the level that a share of the paths reach.
func (o *outlook) reachedBy(share float64) float64 {
	return o.heights[int((1-share)*float64(len(o.heights)-1))]
}

func (o *outlook) shareReaching(level float64) float64 {
	below, _ := slices.BinarySearch(o.heights, level)
	return 1 - float64(below)/float64(len(o.heights))
}

// look samples the paths that come from the left of a window and cross a level in it.
func (p *pilot) look(ctx context.Context, window ensembles.Window, level float64) (*outlook, error) {
	p.progress = results.Progress{Phase: placing, Detail: fmt.Sprintf("at %.3g on the way to %.3g", level, p.edgeB)}
	rungs := ensembles.NewLadder(ensembles.Plan{Interfaces: slices.Compact([]float64{window.Lo, level, window.Hi})}).Ensembles
	ensemble := rungs[len(rungs)-1]
	starts := slices.DeleteFunc(slices.Clone(p.leads), func(lead *ensembles.Path) bool { _, top := lead.Extent(); return top < level })
	if len(starts) == 0 {
		return nil, p.stuckAt(level)
	}
	heights, lengths := make([][]float64, len(p.scouts)), make([]float64, len(p.scouts))
	failed, err := p.search(ctx, func(s *scout) {
		heights[s.number], lengths[s.number] = p.shootFrom(s, ensemble, starts[s.number%len(starts)])
	})
	if failed != nil {
		return nil, failed.explain(p.job, ensemble)
	} else if err != nil {
		return nil, err
	}
	p.keepLeads()
	roughness, err := p.job.Engine.Inspect(p.leads)
	return &outlook{level, slices.Sorted(slices.Values(slices.Concat(heights...))), stat.Mean(lengths, nil), roughness.OrderStep}, err
}

// shootFrom returns the heights and the mean length of a chain of paths, and keeps the highest. Only
// the way up to the interface is taken from the lead, whose height is not typical.
func (p *pilot) shootFrom(s *scout, ensemble *ensembles.Ensemble, lead *ensembles.Path) (heights []float64, length float64) {
	approach, path := lead.Blank(), lead.Blank()
	approach.CopyFrom(lead, 0, lead.FirstOutside(ensembles.LeftOf(ensemble.Interface()), 0))
	path.CopyFrom(approach, approach.LastOutside(ensembles.RightOf(ensemble.Window.Lo)), approach.Frames()-1)
	if s.tooLong = !s.driver.Grow(path, ensemble.Window, p.job.MaxLength+2); s.tooLong {
		return nil, 0
	}
	w, b := p.walker(s, ensemble, path), p.job.budget()
	for move := range b.pilotSettling + b.pilotMoves {
		moves.Shooting{}.Attempt(w)
		_, height := w.Path().Extent()
		if height > s.highest {
			s.found, s.highest = w.Path().Clone(), height
		}
		if move >= b.pilotSettling {
			heights, length = append(heights, height), length+float64(w.Path().Length())/float64(b.pilotMoves)
		}
	}
	return heights, length
}

func (p *pilot) stuckAt(level float64) error {
	return &unreachableError{fmt.Sprintf("the last interface, at %g, is out of reach: the pilot run got no higher than %.4g; "+
		"check paths.interfaces, paths.order, the potential and dynamics.temperature", p.edgeB, level)}
}
