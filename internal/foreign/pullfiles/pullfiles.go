// Package pullfiles analyses the constraint forces of pulls made with other programs.
package pullfiles

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/estimate/series"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/pulling"
	"github.com/rarepath/rarepath/internal/methods/pulling/work"
	"github.com/rarepath/rarepath/internal/numeric/vec"
	"github.com/rarepath/rarepath/internal/text/unit"
	"github.com/rarepath/rarepath/results"
)

// Options are in GROMACS units. Those that [configs.Pulls] has too mean the same,
// but positions are distances from the start, whatever the sign of the velocity.
type Options struct {
	Velocity, Temperature, Smoothing float64
	// These choose the force and the time, and overrule the header. TimeUnit may be a number of ps.
	Column, TimeColumn, ForceUnit, TimeUnit string
	// Stride is the number of rows from one point of the profiles to the next; 0 to keep about 2000.
	// The work is integrated over all rows.
	Stride int

	Labels         string // a file
	LabelColumn    string
	Features       []string // names or patterns: of a file per pull, or of one with a row per pull
	FeatureColumns []string
	Rule           string // a formula in the first two features, x and y
	Window         configs.Interval
	Pathways       int

	Cores      configs.Interval
	Mass       float64 // 0 for overdamped dynamics
	BoostSteps int64

	Threads  int
	Progress func(results.Progress)
}

// Analyze reads one force file per pull. An error is a [*configs.Error] or the context's.
func Analyze(ctx context.Context, paths []string, o Options) (*results.Result, error) {
	result := &results.Result{
		Format: results.Format, Method: string(configs.Pulling), Units: string(configs.GROMACS),
		Source: &results.Source{Kind: "constraint forces", Files: paths}, Warnings: []string{},
	}
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	if err := o.analyze(ctx, paths, result); err != nil {
		return nil, series.Blame(err)
	}
	return result, nil
}

func isPositive(x float64) bool { return x > 0 && isFinite(x) }

func (o *Options) check(paths []string) error {
	switch {
	case len(paths) == 0:
		return estimate.Fault("", "there are no force files")
	case !isPositive(math.Abs(o.Velocity)):
		return estimate.Fault("velocity", "must be a positive or negative number of nm/ps")
	case !isPositive(o.Temperature):
		return estimate.Fault("temperature", "must be a positive number of kelvin")
	case o.Mass != 0 && !isPositive(o.Mass):
		return estimate.Fault("mass", "must be a positive number of g/mol")
	case o.TimeUnit != "" && o.timeUnit().Kind != unit.Time:
		return estimate.Fault("time_unit", "must be a positive number of ps, or one of %s", strings.Join(unit.Names(unit.Time), ", "))
	case o.ForceUnit != "" && o.forceUnit(unit.Parse(o.ForceUnit)).Kind != unit.Force:
		return estimate.Fault("force_unit", "must be an energy over a length, or one of %s", strings.Join(unit.Names(unit.Force), ", "))
	case o.Stride < 0:
		return estimate.Fault("stride", "must not be negative")
	case o.BoostSteps < 1:
		return estimate.Fault("boost_steps", "must be positive")
	}
	return nil
}

func (o *Options) analyze(ctx context.Context, paths []string, result *results.Result) error {
	if err := o.check(paths); err != nil {
		return err
	}
	traces, err := o.readAll(paths, (*reading).chooseForce, result)
	if err != nil {
		return err
	} else if err := checkRepeats(traces, result); err != nil {
		return err
	}
	result.Inputs[0].Others = []results.Quantity{
		{Name: "velocity", Value: o.Velocity, Unit: "nm/ps", From: "--velocity"}, {Name: "temperature", Value: o.Temperature, Unit: "K", From: "--temperature"},
	}
	times, err := o.commonTimes(traces, result)
	if err != nil {
		return err
	}
	pulls := &work.Pulls{Velocity: math.Abs(o.Velocity), KT: o.kT(), Smoothing: o.Smoothing}
	for _, time := range times {
		pulls.X = append(pulls.X, pulls.Velocity*(time-times[0]))
	}
	for _, t := range traces {
		pulls.Work = append(pulls.Work, t.sample(t.work(o.Velocity), times))
	}
	sorting, err := o.sort(paths, times, result)
	if err != nil {
		return err
	}
	pulls.Labels, pulls.Names = sorting.Labels, sorting.Names
	profiles, err := pulls.Analyze()
	if err != nil {
		return err
	}
	result.Warnings = append(result.Warnings, sorting.Warnings("--pathways")...)
	if profiles.Report(result); o.Velocity < 0 {
		result.Notes = append(result.Notes, "The velocity is negative. Positions are distances from the start, and so they rise.")
	}
	o.doubtForces(traces, result)
	if result.Pulling.Velocity, result.Pulling.Temperature = o.Velocity, o.Temperature; o.Cores == nil {
		return nil
	}
	return o.addRates(ctx, profiles, result)
}

// doubtForces warns of what no header has ruled out: positions for forces, and a velocity of the wrong sign.
func (o *Options) doubtForces(traces []*trace, result *results.Result) {
	if i := slices.IndexFunc(traces, func(t *trace) bool { return t.follows(o.Velocity) }); i >= 0 && traces[i].input.Columns[1].UnitFrom == "assumed" {
		result.Warnings = append(result.Warnings, about(traces[i].path, "its values advance at the velocity of the pull, as positions do. Give the forces, or confirm these with --force-unit."))
	}
	if mean := result.Pulling.All.MeanWork; mean.Value < -max(3*mean.Stderr, o.kT()) {
		result.Warnings = append(result.Warnings, "The mean work is negative. Unless the pulls go downhill, --velocity has the wrong sign: it needs that of the pull rate.")
	}
}

// commonTimes matches the files by time, on the grid of the coarsest.
func (o *Options) commonTimes(traces []*trace, result *results.Result) (times []float64, err error) {
	const usualPoints = 2000
	byEnd := func(a, b *trace) int { return cmp.Compare(a.end(), b.end()) }
	shortest, longest := slices.MinFunc(traces, byEnd), slices.MaxFunc(traces, byEnd)
	start, step := traces[0].time[0], slices.MaxFunc(traces, func(a, b *trace) int { return cmp.Compare(a.step, b.step) }).step
	for _, t := range traces {
		if math.Abs(t.time[0]-start) > step/2 {
			problem := fmt.Sprintf("%s: the time starts at %.10g ps, but at %.10g in %s", t.firstPlace, t.time[0], start, traces[0].path)
			// A damaged first row may have been passed over.
			return nil, &configs.Error{Where: t.path, Err: errors.New(strings.Join(append([]string{problem}, t.remarks[:min(1, len(t.remarks))]...), "; "))}
		}
	}
	if longest.end()-shortest.end() > step/2 {
		result.Warnings = append(result.Warnings, fmt.Sprintf("%s, %s: ends at time %.10g ps, while %s goes on to %.10g. All pulls are cut to the shortest; leave it out to use more.",
			shortest.path, shortest.lastPlace, shortest.end(), longest.path, longest.end()))
	}
	length := shortest.end() - start
	rows := max(1, int(math.Round(length/step)))
	for row := 0; row < rows; row += cmp.Or(o.Stride, (rows+usualPoints-1)/usualPoints) {
		times = append(times, start+length*float64(row)/float64(rows))
	}
	result.Sampling.Frames, result.Sampling.FrameTime = int64(len(traces)*(rows+1)), length/float64(rows)
	return append(times, shortest.end()), nil
}

func (o *Options) addRates(ctx context.Context, profiles *work.Analysis, result *results.Result) error {
	kernel, err := vec.Choose()
	if err != nil {
		return &configs.Error{Err: err}
	}
	b := &pulling.Boosting{
		Analysis: profiles, Steps: o.BoostSteps, Seed: 1, Kernel: kernel,
		Model:   results.RateModel{Integrator: string(configs.Langevin), Mass: o.Mass, Cores: [2]float64(o.Cores)},
		Control: &methods.Control[pulling.Boosts]{Threads: o.Threads, Progress: o.Progress, Keep: func(*pulling.Boosts) {}},
	}
	if o.Mass == 0 {
		b.Model.Integrator, b.Model.Mass = string(configs.Brownian), 1
	}
	result.Seed = b.Seed
	return b.AddRates(ctx, result)
}
