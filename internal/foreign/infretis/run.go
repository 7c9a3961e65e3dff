package infretis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/internal/foreign/frametime"
	"github.com/rarepath/rarepath/results"
)

// Options take the place of what the files say, unless they are zero.
type Options struct {
	Skip       int64 // lines
	FrameTime  float64
	Interfaces []float64
	Input      string
	Repeats    string // KeepAll or KeepLast
}

type run struct {
	Options
	data, folder string // the folder is the one that was named, if any
	named        bool   // whether the input was named in place of the data
	layout       layout
	setup        *setup
	origin       string // of the interfaces
	result       *results.Result
}

func (r *run) warn(format string, args ...any) {
	r.result.Warnings = append(r.result.Warnings, fmt.Sprintf(format, args...))
}

// Analyze reads a data file and its input, given either or their folder. An error is a [*configs.Error] or the context's.
func Analyze(ctx context.Context, path string, o Options, result *results.Result) (err error) {
	r := &run{Options: o, result: result}
	if r.data, err = r.locate(path); err != nil {
		return err
	}
	r.layout = readLayout(r.data)
	if err := r.describe(); err != nil {
		return err
	}
	times := r.setup.times.Settle(o.FrameTime, result)
	data, err := r.read(ctx, times.Main().Value)
	if err != nil {
		return err
	}
	r.record(data, times)
	data.Import.Lacks = ledger.Lacks{Chains: true, Frames: r.layout.partial, Ends: r.setup.leftBoundary != nil}
	if r.layout.partial {
		r.warn("The flux and the rate are unknown. With partial paths they need the frames at which each path first and last crosses its middle interface, which the data file does not hold.")
	} else if data.Import.Lacks.Ends {
		r.warn("The flux and the rate are unknown. With lambda_minus_one they need the side on which each path in A ends, which the data file does not hold.")
	}
	data.AnalyzeImport(result)
	return nil
}

// describe settles the setup, from the options, the data file and its input.
func (r *run) describe() (err error) {
	if r.Interfaces != nil {
		if err := checkInterfaces(r.Interfaces); err != nil {
			return &configs.Error{Where: "--interfaces", Err: err}
		}
	}
	if r.setup, err = r.pair(); err != nil {
		if r.Interfaces == nil || r.FrameTime == 0 || r.Input != "" {
			return err
		}
		r.setup = nil
		cause, _ := errors.AsType[*configs.Error](err)
		r.warn("No input is used, and only the flags count (%v).", cause)
	}
	if r.setup == nil {
		r.setup = &setup{interfaces: r.Interfaces, knownMode: true, bare: true}
	}
	s := r.setup
	switch r.origin = s.path; {
	case r.Interfaces != nil:
		r.origin = "--interfaces"
	case r.layout.interfaces != nil && !slices.Equal(s.interfaces, r.layout.interfaces):
		if s.interfaces, r.origin = r.layout.interfaces, "its line #intf"; s.path != "" {
			r.warn("%s lists other interfaces than %s, and its own are used. Name its input with --input, or give --interfaces.", r.data, s.path)
		}
	case s.interfaces == nil:
		return &configs.Error{Where: r.data, Err: errors.New("has no infretis.toml or restart.toml beside it, nor an input of its own name; name one with --input, or give --interfaces and --frame-time")}
	}
	// An input of other interfaces is of another length.
	if s.times == nil {
		s.times = make(frametime.Times, 1)
	}
	for len(s.times) < len(s.interfaces) {
		s.times = append(s.times, s.times[len(s.times)-1])
	}
	s.times = s.times[:len(s.interfaces)]
	if r.result.Warnings = append(r.result.Warnings, s.doubts...); s.gromacs {
		r.result.Units = string(configs.GROMACS)
	}
	return r.checkMode()
}

func (r *run) checkMode() error {
	s, plain := r.setup, r.layout.columns == highestColumn+1+2*len(r.setup.interfaces) && !r.layout.partial
	switch {
	case r.layout.columns == 0:
	case !s.knownMode && !plain:
		return &configs.Error{Where: s.path, Key: "simulation.mode", Err: fmt.Errorf(`is %q; rarepath reads only full paths, and the partial ones of the mode "pp"`, s.mode)}
	case !s.knownMode:
		r.warn("The mode %q of %s is unknown to rarepath. The paths are taken for those of ∞RETIS, whose columns they have.", s.mode, s.path)
	case s.partial && plain:
		return &configs.Error{Where: r.data, Err: fmt.Errorf("holds full paths, but %s has the mode %q; name its input with --input", s.path, s.mode)}
	}
	return nil
}

// read counts all paths, and counts again if some turn out to be superseded.
func (r *run) read(ctx context.Context, frameTime float64) (*ledger.Data, error) {
	plan := ensembles.Plan{Interfaces: r.setup.interfaces, Partial: r.layout.partial}
	file, repeated := &reader{path: r.data, layout: r.layout, ladder: ensembles.NewLadder(plan), origin: r.origin}, newRepeats()
	var data *ledger.Data
	var paths, turned int64
	tally := func(counts func(*entry) bool) error {
		data, paths, turned = ledger.NewImport(plan, frameTime), 0, 0
		return file.each(ctx, func(e *entry) {
			if !counts(e) {
				return
			}
			if paths++; paths > r.Skip {
				if count(data, e); e.fractions[0] > 0 && e.highest < plan.Interfaces[0]-rounding {
					turned++
				}
			}
		})
	}
	err := tally(func(e *entry) bool { repeated.note(e); return true })
	if err == nil && repeated.firstLine > 0 {
		if err = r.settleRepeats(ctx, file, repeated); err == nil && r.Repeats == KeepLast {
			err = tally(func(e *entry) bool { return !repeated.isSuperseded(e) })
		}
	}
	switch {
	case err != nil:
		return nil, err
	case paths == 0:
		return nil, &configs.Error{Where: r.data, Err: errors.New("has no paths yet")}
	case paths <= r.Skip:
		return nil, &configs.Error{Where: r.data, Err: fmt.Errorf("has no path after the first %d", r.Skip)}
	}
	if file.cutOff {
		r.warn("The last line of %s is cut off, as after a crash, and is left out.", r.data)
	}
	if turned > 0 && r.setup.bare {
		r.warn("%d paths in A do not reach the first interface. If the run had lambda_minus_one, the flux and the rate are wrong; name its input with --input.", turned)
	}
	return data, nil
}

func (r *run) settleRepeats(ctx context.Context, file *reader, repeated *repeats) (err error) {
	const several = "Path numbers come again from line %d of %s on, as in runs that were combined, so all paths are counted."
	switch {
	case r.Repeats != "":
		return nil
	case r.setup.bare && r.setup.path != "" && !r.layout.headed: // both as inftools writes them
		r.Repeats, r.result.Notes = KeepAll, append(r.result.Notes, fmt.Sprintf(several, repeated.firstLine, r.data))
		return nil
	}
	combined, err := repeated.startOver(ctx, file)
	if r.Repeats = KeepLast; combined {
		r.Repeats = KeepAll
		r.warn(several+" If a restart has repeated them, give --repeats last.", repeated.firstLine, r.data)
	} else {
		r.warn("The run was restarted: line %d of %s repeats a path. Of repeated paths, the later lines are used. If the file combines several runs, give --repeats all.", repeated.firstLine, r.data)
	}
	return err
}

// record notes what was read, and gives the ensembles their frame times.
func (r *run) record(data *ledger.Data, times frametime.Times) {
	result, s := r.result, r.setup
	if result.Method = string(configs.InfRETIS); r.layout.partial {
		result.Method = string(configs.REPPTIS)
	}
	paths := results.Input{Role: "paths", Files: []string{r.data}, Columns: r.layout.used(len(s.interfaces))}
	times.Apply(data, &paths)
	paths.Others = append(paths.Others, results.Quantity{Name: "number of interfaces", Value: float64(len(s.interfaces)), From: r.origin})
	result.Source, result.Inputs = &results.Source{Kind: "infretis run", Files: []string{r.data}}, []results.Input{paths}
	if s.path != "" {
		settings := results.Input{Role: "settings", Files: []string{s.path}}
		if s.leftBoundary != nil {
			settings.Others = []results.Quantity{{Name: "left boundary", Value: *s.leftBoundary, From: "lambda_minus_one"}}
		}
		result.Source.Files, result.Inputs = append(result.Source.Files, s.path), append(result.Inputs, settings)
	}
}
