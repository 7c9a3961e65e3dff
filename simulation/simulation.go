// Package simulation runs what a [configs.Settings] describes.
package simulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/checks"
	"github.com/rarepath/rarepath/internal/methods/mechanism"
	"github.com/rarepath/rarepath/internal/methods/reactiveflux"
	"github.com/rarepath/rarepath/results"
)

// Options say how to run. None of them changes the estimates.
type Options struct {
	// Threads is the most processor cores to use; 0 for all.
	Threads int
	// Progress, if not nil, is called a few times a second, by the goroutine that called Run.
	Progress func(results.Progress)
	// Notice, if not nil, is told what should not wait for the result: what the run has chosen, the
	// warnings that its settings alone give, and advice if it is slow. It may be called by another
	// goroutine, but never at the same time as itself or Progress, and not after Run has returned.
	Notice func(text string)
	// Checkpoint, if not nil, is handed the state for [Resume] and [Merge]: at
	// intervals, when the context ends, and at the end. An error stops the run.
	Checkpoint func(data []byte) error
	// CheckpointInterval is the time between checkpoints; 0 for a minute.
	CheckpointInterval time.Duration
	// Folder, if not empty, is where a run on GROMACS keeps its frames and writes some transition paths. Its checkpoints then
	// go on only with that folder, or a copy of it. Without one, they carry their frames themselves, and may be large.
	Folder string
}

// A study is checked settings and what has been built from them.
type study struct {
	*methods.Model
	method  method
	options Options
	session *methods.Session

	voice     *voice
	asked     configs.Settings // with defaults, but before any choice
	takenOver string           // why the method is not path sampling, if that was chosen
	late      []string         // the keys that were given, but which a resumed run has yet to decide
	cautions  []string
	record    *record
	lastSaved []byte // the checkpoint of a molecule
	back      *study // from B to A; nil unless that is wanted
	isBack    bool
	began     time.Time
	cpuBefore time.Duration
}

// Check finds every fault that can be found without running, and returns the
// settings with their defaults filled in. An error is a [*configs.Error].
func Check(settings configs.Settings) (configs.Settings, error) {
	s, err := prepare(settings, methods.ByHeader, Options{})
	if err != nil {
		return settings, err
	}
	return s.asked, nil
}

func prepare(settings configs.Settings, reading methods.Reading, options Options) (*study, error) {
	s, err := prepareOneWay(settings, reading, options)
	if err == nil {
		s.back, err = s.openBack()
	}
	return s, err
}

func prepareOneWay(settings configs.Settings, reading methods.Reading, options Options) (*study, error) {
	if options.Threads < 0 {
		return nil, &configs.Error{Err: fmt.Errorf("the number of threads cannot be %d", options.Threads)}
	}
	options.Threads, options.CheckpointInterval = cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), cmp.Or(options.CheckpointInterval, time.Minute)
	s := &study{options: options, voice: &voice{options: options}, began: time.Now(), cpuBefore: methods.CPUTime()}
	settings, err := settings.Resolve()
	if err != nil {
		return nil, err
	}
	if s.Model, err = methods.Rebuild(settings, lookUp(settings.Method).coordinates, reading); err != nil {
		return nil, err
	}
	s.asked = s.Settings
	if s.record, err = newRecord(s.Model); err != nil {
		return nil, err
	}
	if s.takenOver, err = reactiveflux.TakeOver(context.Background(), s.Model); err != nil {
		return nil, err
	}
	session := &methods.Session{Threads: options.Threads, Progress: s.voice.progress(), Note: s.noteChoice, Folder: options.Folder}
	if s.session = session; s.Molecule != nil {
		session.Threads = max(1, options.Threads/s.Molecule.ThreadsEach())
	}
	if options.Notice != nil {
		session.Notice = s.voice.say
	}
	if options.Checkpoint != nil {
		session.Store, session.SaveInterval = s.save, options.CheckpointInterval
	}
	if s.method, err = lookUp(s.Settings.Method).open(s.Model, session, s.record); err != nil {
		return nil, s.blame(err)
	}
	return s, nil
}

// Run simulates until the settings say to stop. The same settings give the same
// estimates on any number of threads.
//
// If the context ends first, Run returns its error and, if there are any, the
// estimates so far. The error is a [*configs.Error] if other settings would mend
// it, as for dynamics that blow up or an interface that is out of reach.
func Run(ctx context.Context, settings configs.Settings, options Options) (*results.Result, error) {
	s, err := prepare(settings, methods.ByHeader, options)
	if err != nil {
		return nil, err
	}
	return s.run(ctx)
}

func (s *study) run(ctx context.Context) (*results.Result, error) {
	if s.Molecule != nil {
		return s.runMolecule(ctx)
	}
	return s.sample(ctx)
}

func (s *study) sample(ctx context.Context) (*results.Result, error) {
	if s.record.Notes != nil {
		s.takenOver = ""
	}
	s.noteChoice(s.takenOver)
	hush := s.speakUp(ctx)
	stopped := s.method.Sample(ctx)
	hush()
	if stopped != nil && !errors.Is(stopped, ctx.Err()) {
		return nil, s.blame(stopped)
	}
	back, errBack := s.goBack(ctx, stopped)
	if errBack != nil && errors.Is(errBack, ctx.Err()) {
		stopped = errBack
	} else if errBack != nil && !is[*configs.Error](errBack) { // a fault of its settings need not cost the rate that has been found
		return nil, errBack
	}
	result, err := s.analyze(ctx, []*record{s.record})
	if stopped != nil && err == nil && result.Estimates == (results.Estimates{}) && s.lastSaved != nil {
		if runs, err := s.lastSavedRuns(); err == nil {
			result, _ = s.analyze(ctx, runs) // without an estimate it is dropped below
		}
	}
	if err != nil && errors.Is(err, ctx.Err()) {
		stopped, err = ctx.Err(), nil
	}
	switch {
	case stopped != nil && (err != nil || result.Estimates == results.Estimates{}):
		return nil, stopped
	case err != nil:
		return nil, err
	}
	if s.addBack(ctx, result, back, errBack); stopped != nil {
		result.Warnings = append(result.Warnings, "The run was stopped before its end.")
	}
	s.addTime()
	result.Cost.CPUSeconds, result.Cost.WallSeconds = s.record.CPUSeconds, s.record.WallSeconds
	if result.Cost.Threads = s.options.Threads; s.Engine.HasLanes() {
		result.Cost.Kernel = s.Engine.Kernel().String()
	}
	return result, stopped
}

// noteChoice also notes, once each, the settings that are of no use after the choices so far.
func (s *study) noteChoice(text string) {
	s.note(text)
	for _, unused := range s.Settings.Unused() {
		if !slices.Contains(s.record.Notes, unused) {
			s.note(unused)
		}
	}
}

// analyze returns a result even with an error, since a stopped analysis may have found a part.
func (s *study) analyze(ctx context.Context, runs []*record) (*results.Result, error) {
	result := &results.Result{
		Format: results.Format, Title: s.Settings.Title, Method: string(s.Settings.Method), Units: string(s.Settings.Units), Seed: s.Settings.Seed,
		Notes: slices.Clone(runs[0].Notes), Inputs: slices.Clone(s.Inputs),
	}
	err := s.method.analyze(ctx, runs, result)
	var shots *mechanism.Study
	if result.Warnings = slices.Concat(s.cautions, result.Warnings); err == nil && result.Estimates != (results.Estimates{}) {
		checks.AddOpinion(context.WithoutCancel(ctx), s.Model, s.options.Threads, result) // a stopped run gets one too
		if !s.isBack {
			shots = mechanism.Add(context.WithoutCancel(ctx), s.Model, s.options.Threads, result)
		}
	}
	result.Settings, result.Profiles.Landscape = s.Settings, s.Landscape(&result.Profiles)
	result.Profiles.Flow = shots.Flow(result.Profiles.Landscape)
	result.Sampling.FrameTime, result.Warnings = s.Engine.System().FrameTime(), append([]string{}, result.Warnings...)
	return result, s.blame(err)
}

// blame marks the errors that lie in the settings.
func (s *study) blame(err error) error {
	if fault, ok := errors.AsType[*estimate.Error](err); ok {
		return s.Settings.Fault(s.keyOf(fault.Option), errors.New(fault.Problem))
	}
	if is[*dynamics.UnstableError](err) || is[*dynamics.MemoryError](err) {
		return s.Settings.Fault("", err)
	}
	return methods.Blame(&s.Settings, err)
}

// keyOf returns the key of an option of the method's analysis.
func (s *study) keyOf(option string) string {
	if option == "" {
		return ""
	}
	return strings.ReplaceAll(string(s.Settings.Method), "-", "_") + "." + option
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
