package simulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/checks"
	"github.com/rarepath/rarepath/results"
)

// A Part is a run to be merged.
type Part struct {
	// Name stands for it in messages.
	Name       string
	Checkpoint []byte
}

// Merge pools the replicas of runs that differ only in their seeds and lengths,
// as if they had been one run. The settings are those of any of them. What
// the option Checkpoint gets can be merged again.
//
// An error is a [*configs.Error] if the runs do not belong together.
func Merge(ctx context.Context, settings configs.Settings, parts []Part, options Options) (*results.Result, error) {
	reading := methods.ByHeader
	if len(parts) > 0 {
		reading = readingIn(parts[0].Checkpoint)
	}
	s, err := prepare(settings, reading, Options{Threads: options.Threads, Progress: options.Progress})
	if err != nil {
		return nil, err
	}
	pool := pool{study: s, bySeed: map[int64]*record{}, names: map[int64]string{}}
	for _, part := range parts {
		if err := pool.add(part); err != nil {
			return nil, err
		}
	}
	seeds := slices.Sorted(maps.Keys(pool.bySeed))
	var runs []*record
	for _, seed := range seeds {
		runs = append(runs, pool.bySeed[seed])
	}
	s.cautions = checks.Cautions(ctx, s.Model, s.options.Threads)
	result, err := s.analyze(ctx, runs)
	if err != nil {
		return nil, err
	}
	if result.Estimates == (results.Estimates{}) {
		return nil, &configs.Error{Err: errors.New("there is nothing to merge, since no run has got past its warm-up")}
	}
	result.MergedSeeds = seeds
	if err := s.mergeBack(ctx, runs, pool.names, result); err != nil {
		return nil, err
	}
	for _, run := range runs {
		run.Pooled = s.Molecule != nil
		result.Cost.CPUSeconds, result.Cost.WallSeconds = result.Cost.CPUSeconds+run.CPUSeconds, result.Cost.WallSeconds+run.WallSeconds
	}
	if options.Checkpoint == nil {
		return result, nil
	}
	data, err := s.method.encode(runs)
	if err != nil {
		return nil, err
	}
	return result, options.Checkpoint(data)
}

// A pool collects runs, and gives its study the settings of the first.
type pool struct {
	study  *study
	first  string
	bySeed map[int64]*record
	names  map[int64]string
}

func (p *pool) add(part Part) error {
	runs, err := decodeRecords(part.Checkpoint)
	if err != nil {
		return &configs.Error{Where: part.Name, Err: err}
	}
	for _, run := range runs {
		settings, err := p.study.resolveStored(run.Decided)
		if err != nil {
			return err
		}
		if settings.Paths.Placement == configs.Auto && lookUp(settings.Method).places {
			return &configs.Error{Where: part.Name, Err: errors.New("was stopped before it had placed its interfaces; resume it, or leave it out")}
		}
		ours := &p.study.Settings
		if len(p.bySeed) == 0 {
			adoptChoices(ours, &settings)
		}
		keys := slices.DeleteFunc(differingKeys(ours, &settings), func(key string) bool { return mayDiffer(key, true) })
		if keys = append(keys, run.otherTables(p.study.record)...); len(keys) > 0 {
			return &configs.Error{Where: part.Name, Key: keys[0], Err: fmt.Errorf("is not as in %s, so the runs cannot be merged", cmp.Or(p.first, "the settings"))}
		}
		if other, taken := p.names[settings.Seed]; taken {
			return &configs.Error{Where: part.Name, Key: "seed", Err: fmt.Errorf("is %d, as in %s; counting the same paths twice would make the error bar too small", settings.Seed, other)}
		}
		p.first, p.bySeed[settings.Seed], p.names[settings.Seed] = cmp.Or(p.first, part.Name), run, part.Name
	}
	return p.study.method.decode(part.Checkpoint, runs)
}
