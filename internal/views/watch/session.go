package watch

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/exact"
	"github.com/rarepath/rarepath/internal/methods/md"
	"github.com/rarepath/rarepath/internal/methods/paths"
	"github.com/rarepath/rarepath/results"
)

// A session is path sampling, and plain dynamics on the same number of steps.
type session struct {
	example  string
	settings configs.Settings // as they are downloaded
	placed   bool             // whether it has placed the interfaces between two states itself
	model    *methods.Model
	job      *paths.Job
	live     *paths.Live
	plain    *md.Job
	broken   error

	landscape *results.Landscape
	exact     float64
	history   []moment
}

// A moment is the two estimates after so many steps each.
type moment struct {
	Steps int64            `json:"steps"`
	Rate  results.Estimate `json:"rate"`
	Plain results.Estimate `json:"plain"`
}

const (
	replicas    = 16
	longestPath = 200_000
	quietWarmup = 2 * time.Second // of the warm-up, that passes before the page shows anything
)

func newSession(ctx context.Context, example string, settings configs.Settings, threads int) (*session, error) {
	if settings.Gromacs.Given() {
		return nil, settings.Fault("gromacs", errors.New("cannot be watched, since its moves take too long; a run writes some of its paths as trajectories"))
	}
	if settings.Paths.Interfaces == nil && !settings.States.Given() {
		return nil, settings.Fault("paths.interfaces", errors.New("is missing; watch shows path sampling"))
	} else if !slices.Contains(shownMethods, settings.Method) {
		if settings.Method = configs.RETIS; settings.States.Given() {
			settings.Method = configs.Automatic
		}
	}
	m, err := methods.Build(settings, methods.AlongInterfaces)
	if err != nil {
		return nil, err
	}
	s := &session{example: example, model: m, placed: settings.States.Given() && m.Settings.Paths.Placement == configs.Auto}
	if err := s.begin(ctx, threads); ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, settings.Fault("", err)
	}
	var drawn results.Result
	for rung, path := range s.live.Paths() {
		drawn.Profiles.Paths = append(drawn.Profiles.Paths, s.thin(rung, path))
	}
	if exact.AddBeside(ctx, m, &drawn); drawn.Exact != nil {
		s.exact = drawn.Exact.Rate.Value
	}
	if s.landscape = m.Landscape(&drawn.Profiles); s.landscape == nil {
		return nil, settings.Fault("potential.formula", errors.New("cannot be drawn"))
	}
	return s, nil
}

func (s *session) begin(ctx context.Context, threads int) (err error) {
	m, c := s.model, &methods.Control[paths.State]{Threads: threads}
	if _, err := paths.Choose(ctx, m); err != nil {
		return err
	}
	if m.Settings.Paths.Placement == configs.Auto {
		if _, err := paths.PlaceInterfaces(ctx, m, c); err != nil {
			return err
		}
	}
	if s.job, err = paths.NewJob(m); err != nil {
		return err
	}
	s.settings, s.plain = m.Settings, md.NewJob(m)
	j := s.job
	j.Control, j.Replicas, j.Cycles, j.TargetError, j.Effort, j.MaxLength = c, replicas, 1e15, 0, nil, min(j.MaxLength, longestPath)
	s.plain.Replicas, s.plain.Warmup, s.plain.TargetError = replicas, 0, 0
	s.plain.Control = &methods.Control[md.State]{Threads: threads, Keep: func(state *md.State) { s.plain.Control.Restored = state }}
	if s.live, err = paths.Begin(ctx, j); err != nil {
		return err
	}
	warming, cancel := context.WithTimeout(ctx, quietWarmup)
	defer cancel()
	for err == nil && !s.live.Counting() && warming.Err() == nil {
		err = s.advance(warming, mostCycles)
	}
	return err
}

func (s *session) advance(ctx context.Context, cycles int64) error {
	if s.broken != nil {
		return s.broken
	}
	if s.broken = s.live.Advance(ctx, cycles); s.broken == nil {
		// Plain steps are the cheaper ones, so this takes less time than the cycles did.
		s.plain.Steps = s.live.Steps()
		s.broken = md.Run(context.WithoutCancel(ctx), s.plain)
	}
	if errors.Is(s.broken, context.Canceled) {
		s.broken = errors.New("a single move takes too long to watch; put the interfaces closer together, and start again")
	}
	if s.broken != nil {
		return s.broken
	}
	const spacing = 1.03 // keeps the history short, however long the page plays
	if _, rate, _ := s.live.Estimates(); rate.Known() && (s.history == nil || float64(s.plain.Steps) > spacing*float64(s.history[len(s.history)-1].Steps)) {
		s.history = append(s.history, moment{s.plain.Steps, rate, s.plainView().Rate})
	}
	return nil
}

func (s *session) step(ctx context.Context, rung int, swap bool) (*story, error) {
	last := len(s.job.Ladder.Ensembles) - 1
	switch {
	case s.broken != nil:
		return nil, s.broken
	case rung < 0 || rung > last || (swap && rung == last):
		return nil, fmt.Errorf("there is no such move in ensemble number %d", rung)
	case swap && s.job.SwapFrequency == 0:
		return nil, errors.New("this method makes no swaps")
	}
	told, err := s.live.Step(ctx, rung, swap)
	if err != nil {
		return nil, err
	}
	return s.tell(told), nil
}
