package simulation

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods/bothways"
	"github.com/rarepath/rarepath/results"
)

// The way back is a study of its own, with the states exchanged. It runs after
// the way there, and its checkpoint lies within the record of that.

// openBack returns the study of the way back, before any sampling. It is nil if none is wanted.
func (s *study) openBack() (*study, error) {
	if !bothways.Wanted(s.Model) {
		return nil, nil
	}
	settings, err := s.settingsBack(s.record)
	if err != nil {
		return nil, err
	}
	back, err := prepareOneWay(settings, s.record.Reading, s.optionsBack())
	if err != nil {
		return nil, s.Settings.Fault(bothways.Key, fmt.Errorf("with the states exchanged: %w", err))
	}
	back.isBack = true
	return back, bothways.CheckParts(context.Background(), s.Model, back.Model)
}

func (s *study) settingsBack(run *record) (configs.Settings, error) {
	begun, err := s.resolveStored(run.Begun)
	if err != nil {
		return begun, err
	}
	start, err := s.startBack(run)
	return bothways.Exchange(&s.Settings, &begun, start), err
}

// startBack keeps to the start of a way back that has begun.
func (s *study) startBack(run *record) ([]float64, error) {
	if run.Back == nil {
		return bothways.Start(context.Background(), s.Model)
	}
	runs, err := decodeRecords(run.Back)
	if err != nil {
		return nil, err
	}
	begun, err := s.resolveStored(runs[0].Begun)
	return begun.Dynamics.Start, err
}

func (s *study) optionsBack() Options {
	options := s.options
	if report := s.options.Progress; report != nil {
		options.Progress = func(p results.Progress) {
			p.Phase, p.Rate = "way back: "+p.Phase, results.Estimate{}
			report(p)
		}
	}
	if say := s.options.Notice; say != nil {
		options.Notice = func(text string) {
			if !strings.HasPrefix(text, "Unused: ") {
				say(bothways.Reword(text))
			}
		}
	}
	if s.options.Checkpoint != nil {
		options.Checkpoint = func(data []byte) error {
			s.record.Back = data
			return s.save()
		}
	}
	return options
}

// restoreBack follows the restoring of the way there.
func (s *study) restoreBack() (err error) {
	if s.back, err = s.openBack(); err != nil || s.back == nil || s.record.Back == nil {
		return err
	}
	return s.back.restore(s.record.Back, nil)
}

// goBack runs the way back, unless the way there was stopped. Then it takes only what an earlier checkpoint has of it.
func (s *study) goBack(ctx context.Context, stopped error) (*results.Result, error) {
	switch {
	case s.back == nil:
		return nil, nil
	case stopped == nil:
		return s.back.run(ctx)
	case s.record.Back == nil:
		return nil, stopped
	}
	return s.back.analyze(ctx, []*record{s.back.record})
}

// addBack takes the outcome of goBack.
func (s *study) addBack(ctx context.Context, result, back *results.Result, failure error) {
	switch {
	case s.back == nil:
	case failure != nil && !errors.Is(failure, ctx.Err()):
		bothways.AddUnknown(result, "its run has failed: "+failure.Error())
	case back == nil || back.Estimates == (results.Estimates{}):
		bothways.AddUnknown(result, "the run was stopped before it had sampled that")
	default:
		bothways.Add(context.WithoutCancel(ctx), s.Model, s.back.Model, result, back)
	}
}

// mergeBack pools the ways back of those runs that have one.
func (s *study) mergeBack(ctx context.Context, runs []*record, names map[int64]string, result *results.Result) error {
	var parts []Part
	var settings configs.Settings
	for i, run := range runs {
		if s.back == nil || run.Back == nil {
			continue
		}
		var err error
		if parts = append(parts, Part{names[result.MergedSeeds[i]], run.Back}); len(parts) == 1 {
			if settings, err = s.settingsBack(run); err != nil {
				return err
			}
		}
	}
	if parts == nil {
		s.addBack(ctx, result, nil, nil)
		return nil
	}
	back, err := Merge(ctx, settings, parts, Options{Threads: s.options.Threads})
	if err != nil && !is[*configs.Error](err) {
		return err
	} else if err != nil {
		bothways.AddUnknown(result, "the ways back cannot be merged: "+err.Error())
		return nil
	}
	s.addBack(ctx, result, back, nil)
	return nil
}
