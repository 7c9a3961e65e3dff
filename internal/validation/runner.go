package validation

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/results"
	"github.com/rarepath/rarepath/simulation"
)

// A runner runs the simulations of a case.
type runner struct {
	ctx     context.Context
	options simulation.Options
	slack   float64 // by which errors may be larger
	results []*results.Result
}

// Settings reads the name of an example and assignments, separated by spaces.
func Settings(words string) (configs.Settings, error) {
	fields := strings.Fields(words)
	settings, err := configs.Example(fields[0])
	for _, assignment := range fields[1:] {
		if err == nil {
			err = settings.Set(assignment)
		}
	}
	return settings, err
}

// run takes words as Settings does.
func (r *runner) run(words string) (*results.Result, error) {
	result, _, err := r.refine(words, func(*results.Result) []Check { return nil })
	return result, err
}

func (r *runner) refine(words string, checks func(*results.Result) []Check) (*results.Result, []Check, error) {
	settings, err := Settings(words)
	if err != nil {
		return nil, nil, err
	}
	return r.refineSettings(settings, checks)
}

// refineSettings extends a run until every figure that it is checked on has an
// error small enough. It looks only at the errors, never at the agreement.
func (r *runner) refineSettings(settings configs.Settings, checks func(*results.Result) []Check) (*results.Result, []Check, error) {
	const mostExtensions = 8
	mostGrowth := 16.0
	if settings.Gromacs.Given() { // the errors of its short runs are rough, and an overshoot costs dearly
		mostGrowth = 1.5
	}
	var state []byte
	options := r.options
	options.Checkpoint = func(data []byte) error { state = data; return nil }
	settings.Paths.TargetError *= r.slack
	result, err := simulation.Run(r.ctx, settings, options)
	for extension := 0; err == nil; extension++ {
		found, excess := checks(result), 0.0
		for _, c := range found {
			excess = math.Max(excess, c.excess()/r.slack)
		}
		if !(excess > 1) || extension == mostExtensions || state == nil {
			r.results = append(r.results, result)
			return result, found, nil
		}
		settings = lengthen(result, min(1.15*excess*excess, mostGrowth))
		result, err = simulation.Resume(r.ctx, settings, state, options)
	}
	return nil, nil, err
}

func lengthen(result *results.Result, factor float64) configs.Settings {
	settings := result.Settings
	if settings.Paths.TargetError > 0 && !slices.Contains([]configs.Method{configs.Pulling, configs.Populations, configs.WeightedEnsemble}, settings.Method) {
		settings.Paths.TargetError = min(settings.Paths.TargetError, result.Estimates.Rate.RelativeError()) / math.Sqrt(factor)
		return settings
	}
	for _, length := range []*int64{&settings.Paths.Cycles, &settings.MD.Steps, &settings.WeightedEnsemble.Iterations, &settings.Populations.Steps} {
		*length = int64(factor * float64(*length))
	}
	settings.Pulling.Pulls = int(factor * float64(settings.Pulling.Pulls))
	return settings
}

// precisely is the case that refines one run.
func precisely(words string, checks func(*results.Result) []Check) func(*runner) ([]Check, error) {
	return func(r *runner) ([]Check, error) {
		_, found, err := r.refine(words, checks)
		return found, err
	}
}
