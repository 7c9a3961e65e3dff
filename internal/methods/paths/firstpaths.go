package paths

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/moves"
	"github.com/rarepath/rarepath/results"
)

// An unreachableError reports that no first path could be found, and what to change.
type unreachableError struct{ advice string }

func (e *unreachableError) Error() string { return e.advice }

// Unwrap marks it as a fault of the settings.
func (e *unreachableError) Unwrap() error { return &estimate.Error{Problem: e.advice} }

func isUnreachable(err error) bool {
	_, ok := errors.AsType[*unreachableError](err)
	return ok
}

const settlingMoves = 8

// findFirstPaths returns paths by replica and rung, and the steps that they took.
//
// Each scout shoots in an ensemble until its path reaches the next interface,
// and takes that path up a rung. Unlike splitting, this has no dead ends and
// serves Newtonian dynamics, and each replica gets a history of its own.
func findFirstPaths(ctx context.Context, job *Job) (paths [][]*ensembles.Path, steps int64, err error) {
	p := newParty(job, random.FirstPaths, max(job.Replicas, job.budget().scouts))
	plan := job.Ladder.Plan
	plan.Weighers = nil
	rungs := ensembles.NewLadder(plan).Ensembles
	first := 0
	if state := job.Control.Restored; state != nil {
		if first = state.FirstPaths.Rung; first < 1 || p.restore(state.FirstPaths, min(first+1, len(rungs))) != nil {
			return nil, 0, methods.ErrMisfit
		}
	}
	for rung := first; rung < len(rungs); rung++ {
		p.progress = results.Progress{Phase: "finding first paths", Detail: fmt.Sprintf("ensemble %d of %d", rung+1, len(rungs)), Done: int64(rung)}
		task := func(s *scout) { p.climb(s, rungs, rung) }
		if job.Above != nil && rung+1 < len(rungs) {
			task = func(s *scout) {
				if p.drawAbove(s, rungs[rung+1]); s.found == nil {
					p.climb(s, rungs, rung)
				}
			}
		} else if job.Above != nil {
			task = func(s *scout) { s.found = s.paths[rung] }
		}
		if rung == 0 {
			task = func(s *scout) { p.leaveA(s, rungs[0], rungs[1]) }
		}
		failed, err := p.search(ctx, task)
		if err == nil {
			err = p.checkStability(rung)
		}
		if err != nil {
			return nil, 0, err
		}
		if failed != nil {
			return nil, 0, failed.explain(job, rungs[rung])
		}
		p.shareRung(rung)
		job.Control.Hold(&State{FirstPaths: p.pause(rung + 1)})
	}
	paths, err = p.handOver()
	return paths, p.steps(), err
}

// handOver returns the paths for the walkers, which change them. They are first stored or, if that is
// not worthwhile, copied, so that they outlast a stop that finds the walkers in the middle of a move.
func (p *party) handOver() (paths [][]*ensembles.Path, err error) {
	c := p.job.Control
	if c.SaveIsWorthwhile() {
		err = c.Flush()
	}
	for _, s := range p.scouts[:p.job.Replicas] {
		for rung := 0; rung < len(s.paths) && c.IsHolding(); rung++ {
			s.paths[rung] = s.paths[rung].Clone()
		}
		paths = append(paths, s.paths)
	}
	return paths, err
}

// leaveA finds a path for the first two rungs. It runs short bursts of plain
// dynamics, each kicked off from the highest frame so far.
func (p *party) leaveA(s *scout, minus, plus *ensembles.Ensemble) {
	inA := ensembles.LeftOf(minus.Interface())
	highest, burst := p.job.Engine.AtRest(p.job.Start), p.job.Engine.NewPath()
	for range p.attempts(s) {
		s.driver.Redraw(burst, highest, 0, inA)
		if !s.driver.Grow(burst, inA, p.job.budget().kickFrames) {
			_, s.highest = burst.Extent()
			top := slices.Index(burst.Order(), s.highest)
			highest.CopyFrom(burst, top, top)
			continue
		}
		above, ok := p.walker(s, minus, burst).Continuation(plus)
		if s.tooLong = !ok; !ok {
			continue
		}
		below, ok := p.walker(s, plus, above).Continuation(minus)
		if s.tooLong = !ok; ok {
			s.paths, s.found = []*ensembles.Path{below}, above
			return
		}
	}
}

// drawAbove shoots from Boltzmann's distribution just beyond an interface. Such paths are nearly typical, in every channel.
func (p *party) drawAbove(s *scout, ensemble *ensembles.Ensemble) {
	const tries = 100
	places, path := p.job.Above(ensemble.Interface()), p.job.Engine.NewPath()
	for try := 0; try < tries && s.found == nil && places.Total() > 0; try++ {
		_, point := places.Draw(s.driver.Stream)
		if s.driver.Place(path, point); p.job.Engine.System().Enclosure.Holds(point) &&
			s.driver.GrowBothWays(path, ensemble.Window, ensemble.Starts(), p.job.MaxLength+2) && ensemble.Spans(path) && ensemble.Contains(path) {
			s.found = path
		}
	}
}

// climb shoots in one ensemble until a path gets across, and carries that into the next.
func (p *party) climb(s *scout, rungs []*ensembles.Ensemble, rung int) {
	ensemble := rungs[rung]
	w := p.walker(s, ensemble, s.paths[rung].Clone())
	var across *ensembles.Path
	capped := 0
	for attempt := range p.attempts(s) {
		outcome := moves.Accepted
		if attempt > 0 {
			outcome = moves.Shooting{}.Attempt(w)
		}
		if outcome == moves.MaxLength {
			capped++
		}
		if s.tooLong = 10*capped > attempt; outcome == moves.Accepted {
			if ensemble.Advances(w.Record()) {
				across = w.Path().Clone()
			} else if ensemble.StartsLeft(w.Path()) {
				_, highest := w.Path().Extent()
				s.highest = max(s.highest, highest)
			}
		}
		if attempt == settlingMoves {
			s.paths[rung] = w.Path().Clone()
		}
		if attempt >= settlingMoves && across != nil {
			if s.found = p.carryUp(s, across, rungs, rung); s.found != nil {
				return
			}
			s.tooLong = true
		}
	}
	if across != nil {
		s.found = p.carryUp(s, across, rungs, rung)
	}
}

// carryUp makes a path for the next rung, or nil if that would be too long.
func (p *party) carryUp(s *scout, across *ensembles.Path, rungs []*ensembles.Ensemble, rung int) *ensembles.Path {
	ensemble := rungs[rung]
	if ensemble.Kind == ensembles.Plus || rung == len(rungs)-1 {
		return across
	}
	if !ensemble.StartsLeft(across) {
		across.Reverse()
	}
	if next, ok := p.walker(s, ensemble, across).Continuation(rungs[rung+1]); ok {
		return next
	}
	return nil
}

// shareRung files what a search found as the paths of the next rung.
func (p *party) shareRung(rung int) {
	donor := slices.IndexFunc(p.scouts, func(s *scout) bool { return len(s.paths) > rung })
	for _, s := range p.scouts {
		if len(s.paths) == rung {
			s.paths = append(s.paths, p.scouts[donor].paths[rung].Clone())
		}
		if rung+1 < len(p.job.Ladder.Ensembles) {
			s.paths = append(s.paths, s.found)
		}
	}
}

func (p *party) checkStability(rung int) error {
	var paths []*ensembles.Path
	for _, s := range p.scouts {
		if len(s.paths) > rung {
			paths = append(paths, s.paths[rung])
		}
	}
	_, err := p.job.Engine.Inspect(paths)
	return err
}

func (f *failure) explain(job *Job, e *ensembles.Ensemble) error {
	start, check := "dynamics.start", "the potential and dynamics.temperature"
	if job.Engine.IsCostly() {
		start, check = "the structure", "the order parameter, which is in nm or radians"
	}
	switch {
	case f.tooLong && job.Engine.IsCostly():
		return &unreachableError{fmt.Sprintf("paths through the interface at %g are longer than paths.max_length = %d frames: "+
			`raise that or dynamics.subcycles, move the first interface closer to the bottom of state A, or use method = "repptis"`, e.Interface(), job.MaxLength)}
	case f.tooLong:
		return &unreachableError{fmt.Sprintf("paths through the interface at %g are longer than paths.max_length = %d frames: "+
			"raise that, use a larger dynamics.timestep, or check that the potential holds the system in state A and has no deep well before B",
			e.Interface(), job.MaxLength)}
	case e.InA():
		return &unreachableError{fmt.Sprintf("the first interface, at %g, is out of reach: from %s the order parameter got no higher than %.4g; "+
			"move the first of paths.interfaces closer to the bottom of state A", e.Interface(), start, f.highest)}
	}
	from, highest := e.Interface(), max(f.highest, e.Interface())
	// The chance falls about exponentially, so a quarter of the way it is still fair.
	return &unreachableError{fmt.Sprintf("the interface at %g is out of reach: no path from the interface at %g got higher than %.4g; "+
		"add interfaces between the two to paths.interfaces, the first near %.4g, or check %s",
		e.NextInterface(), from, highest, from+(highest-from)/4, check)}
}
