package paths

import (
	"context"
	"math"
	"slices"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/moves"
	"github.com/rarepath/rarepath/results"
)

// A scout climbs from A to B by shooting, and leaves a path in each ensemble.
type scout struct {
	number int
	driver *dynamics.Driver
	paths  []*ensembles.Path // by rung

	// What the last search gave.
	found   *ensembles.Path // nil if it failed
	highest float64
	tooLong bool
}

// A party is the scouts of a run.
type party struct {
	job    *Job
	scouts []*scout
	crew   *dynamics.Crew

	progress    results.Progress
	stepsBefore int64 // from before a checkpoint
}

// A PausedParty is a party between two searches. The names of its fields, and of theirs, are part of the checkpoint format.
type PausedParty struct {
	Rung   int // the next in which to search for first paths
	Steps  int64
	Scouts []PausedScout
}

// A PausedScout is a member of a [PausedParty].
type PausedScout struct {
	Random random.State
	Paths  []PausedPath
}

// A PausedPath is what [dynamics.Save] gives.
type PausedPath struct {
	Columns [][]float64
	Held    *dynamics.Held
}

func (p *party) steps() int64 { return p.stepsBefore + p.crew.Steps() }

// pause shares memory with the scouts' paths. It stays valid, since searches replace paths and never change them.
func (p *party) pause(rung int) *PausedParty {
	paused := &PausedParty{Rung: rung, Steps: p.steps(), Scouts: make([]PausedScout, len(p.scouts))}
	for i, s := range p.scouts {
		paused.Scouts[i].Random = s.driver.State()
		for _, path := range s.paths {
			columns, held := dynamics.Save(path)
			paused.Scouts[i].Paths = append(paused.Scouts[i].Paths, PausedPath{columns, held})
		}
	}
	return paused
}

// restore undoes pause for scouts that have so many paths each.
func (p *party) restore(paused *PausedParty, paths int) error {
	if paused == nil || len(paused.Scouts) != len(p.scouts) {
		return methods.ErrMisfit
	}
	for i, s := range p.scouts {
		s.driver.Restore(paused.Scouts[i].Random)
		for _, saved := range paused.Scouts[i].Paths {
			path, ok := p.job.Engine.Load(saved.Columns, saved.Held)
			if !ok || path.Frames() < 2 {
				return methods.ErrMisfit
			}
			s.paths = append(s.paths, path)
		}
		if len(s.paths) != paths {
			return methods.ErrMisfit
		}
	}
	p.stepsBefore = paused.Steps
	return nil
}

// attend reports progress, and stores the state before this search if a checkpoint is due.
func (p *party) attend() error {
	c := p.job.Control
	if c.Report(func() results.Progress { return p.progress }); c.SaveIsDue() {
		return c.Flush()
	}
	return nil
}

func newParty(job *Job, purpose random.Purpose, size int) *party {
	streams := random.Streams(job.Seed, purpose, size)
	p := &party{job: job, crew: job.Engine.NewCrew(job.Control.Threads, streams)}
	for i := range streams {
		p.scouts = append(p.scouts, &scout{number: i, driver: p.crew.Drivers[i]})
	}
	return p
}

// A failure sums up a search in which no scout found a path.
type failure struct {
	highest float64
	tooLong bool
}

// search runs a task that sets found. Scouts that fail get a copy from those that succeed.
func (p *party) search(ctx context.Context, task func(*scout)) (*failure, error) {
	if err := p.attend(); err != nil {
		return nil, err
	}
	err := methods.Accompany(ctx, func(ctx context.Context) error {
		return p.crew.Each(ctx, func(i int) {
			s := p.scouts[i]
			s.found, s.highest, s.tooLong = nil, math.Inf(-1), false
			task(s)
		})
	}, p.attend)
	if err != nil {
		return nil, p.job.Control.CutShort(ctx, err)
	}
	successful := slices.DeleteFunc(slices.Clone(p.scouts), func(s *scout) bool { return s.found == nil })
	failed := &failure{highest: math.Inf(-1)}
	for i, s := range p.scouts {
		failed.highest, failed.tooLong = max(failed.highest, s.highest), failed.tooLong || s.tooLong
		if s.found == nil && len(successful) > 0 {
			s.found = successful[i%len(successful)].found.Clone()
		}
	}
	if len(successful) > 0 {
		failed = nil
	}
	return failed, nil
}

// attempts counts up while a scout has budget left.
func (p *party) attempts(s *scout) func(func(int) bool) {
	return func(yield func(int) bool) {
		share := 1 / float64(len(p.scouts))
		limit := s.driver.Steps() + int64(share*p.job.budget().steps)
		for attempt := 0; attempt < int(share*p.job.budget().moves) && s.driver.Steps() < limit && yield(attempt); attempt++ {
			continue
		}
	}
}

func (p *party) walker(s *scout, ensemble *ensembles.Ensemble, path *ensembles.Path) *moves.Walker {
	return moves.NewWalker(ensemble, path, s.driver, p.job.MaxLength)
}
