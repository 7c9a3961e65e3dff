package pulling

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/pulling/work"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/potentials"
	"github.com/rarepath/rarepath/results"
)

// Method is pulling at constant speed.
var Method = methods.Definition[sampled]{
	Names: []configs.Method{configs.Pulling}, Coordinates: coordinates, Open: open,
	Keys: methods.Keys{Free: []string{
		"pulling.pulls", "pulling.smoothing", "pulling.separation", "pulling.rule", "pulling.window", "pulling.pathways",
		"pulling.cores", "pulling.rate_friction", "pulling.boost_steps",
	}},
}

func coordinates(s *configs.Settings) methods.Coordinates {
	if p := &s.Pulling; s.Gromacs.Given() {
		return methods.Coordinates{Key: "pulling.along", SecondKey: "pulling.across", Formulas: slices.Compact([]string{string(p.Along), cmp.Or(p.Across, string(p.Along))})}
	}
	to := *s.Pulling.To
	c := methods.Coordinates{Key: "pulling.along", Formulas: []string{"x"}, Levels: s.Pulling.Cores, Reach: &[2][]float64{{to}}}
	if s.Pulling.Along == configs.AlongRadius {
		radius := max(to, floats.Norm(s.Dynamics.Start, 2))
		c.Formulas, c.Reach = []string{"sqrt(x^2 + y^2)"}, &[2][]float64{{-radius, radius}, {-radius, radius}}
	}
	return c
}

type sampled struct {
	Pulls  *State
	Boosts *Boosts
}

type method struct {
	model    *methods.Model
	settings *configs.Settings
	job      *Job
	rule     *formula.Function // may be nil
	session  *methods.Session
	state    *sampled
	course   *Course // of a molecule, once that is known
}

func open(m *methods.Model, session *methods.Session, state *sampled) (methods.Method[sampled], error) {
	s, p := &m.Settings, &m.Settings.Pulling
	rule, err := m.Formula("pulling.rule", p.Rule)
	if err != nil {
		return nil, err
	}
	opened := &method{model: m, settings: s, job: &Job{Engine: m.Engine, Pulls: p.Pulls, Seed: s.Seed}, rule: rule, session: session, state: state}
	if m.Molecule != nil {
		opened.job.Constraint = &dynamics.Constraint{Warmup: *p.Warmup, Intervals: p.Points}
		return opened, checkMolecule(m)
	}
	c, err := newConstraint(m)
	if opened.job.Constraint = c; err != nil {
		return nil, err
	}
	if walls := m.Engine.System().Enclosure; (c.Radial && (walls.Axes[0] != nil || walls.Axes[1] != nil)) || (!c.Radial && walls.Radius != 0) {
		return nil, estimate.Fault("along", "must suit potential.reflecting: the radius goes with a round wall, and x with straight ones")
	}
	return opened, opened.checkRange()
}

func (m *method) checkRange() error {
	switch p, c := &m.settings.Pulling, m.job.Constraint; {
	case p.Window != nil && !(len(p.Window) == 2 && max(p.Window[0], min(c.From, c.To)) < min(p.Window[1], max(c.From, c.To))):
		return estimate.Fault("window", "must be an interval [lo, hi] that holds a part of the pull")
	case p.Cores != nil:
		return CheckCores(p.Cores, c.From, c.To)
	}
	return nil
}

func newConstraint(m *methods.Model) (c *dynamics.Constraint, err error) {
	p, start := &m.Settings.Pulling, m.Engine.AtRest(m.Settings.Dynamics.Start).Position(0)
	c = &dynamics.Constraint{From: start[0], Free: start[1], To: *p.To, Speed: p.Velocity, Warmup: *p.Warmup, Intervals: p.Points}
	if c.Radial = p.Along == configs.AlongRadius; c.Radial {
		c.From, c.Free = math.Hypot(start[0], start[1]), math.Atan2(start[1], start[0])
	}
	if c.LogAlong, err = logarithm(m, "pulling.friction_along", p.FrictionAlong); err == nil {
		c.LogAcross, err = logarithm(m, "pulling.friction_across", p.FrictionAcross)
	}
	return c, err
}

func logarithm(m *methods.Model, key, source string) (potentials.Potential, error) {
	f, err := m.Formula(key, source)
	if f == nil {
		return nil, err
	}
	return f.Logarithm(), nil
}

func (m *method) Sample(ctx context.Context) error {
	if m.job.Control = methods.ControlOf(m.session, &m.state.Pulls); m.model.Molecule != nil {
		return m.pullMolecule(ctx)
	}
	return Run(ctx, m.job)
}

// Analyze goes on to the rates, which need dynamics on the profiles. If the
// context ends, the result has all but those.
func (m *method) Analyze(ctx context.Context, runs []*sampled, result *results.Result) error {
	states := methods.Collect(runs, func(s *sampled) *State { return s.Pulls })
	if states != nil && states[0].Course != nil {
		if err := m.steer(states[0].Course); err != nil {
			return err
		}
	}
	record, err := m.job.Gather(states)
	if err != nil || record.Count() == 0 {
		return err
	}
	pulls := record.Work()
	sorting, agreement, err := m.sort(record)
	if err != nil {
		return err
	}
	pulls.Labels, pulls.Names, pulls.Smoothing = sorting.Labels, sorting.Names, m.settings.Pulling.Smoothing
	profiles, err := pulls.Analyze()
	if err != nil {
		return err
	}
	if result.Profiles.Paths, result.Warnings, err = record.Tracks(pulls); err != nil {
		return err
	}
	result.Warnings = append(result.Warnings, sorting.Warnings("pulling.pathways")...)
	profiles.Report(result)
	result.Pulling.Temperature, result.Pulling.Agreement, result.Cost.Steps = m.settings.Dynamics.Temperature, agreement, record.Steps()
	if m.settings.Pulling.Cores == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	return m.addRates(ctx, profiles, result)
}

// sort labels the pulls as the settings ask. If that is by clustering and
// there is a rule too, it returns how well the two agree.
func (m *method) sort(record *Record) (sorting work.Sorting, agreement *float64, err error) {
	p := &m.settings.Pulling
	if p.Separation == configs.Together {
		return sorting, nil, nil
	}
	features, err := record.Features(p.Window)
	if err == nil && m.rule != nil {
		sorting, err = features.ByRule(func(point []float64) float64 {
			value, _, _ := m.rule.At(point[0], point[1])
			return value
		})
	}
	if byRule := sorting; err == nil && p.Separation == configs.ByCluster {
		if sorting, err = features.ByCluster(p.Pathways); err == nil && m.rule != nil {
			agreement = new(sorting.Agreement(byRule))
		}
	}
	return sorting, agreement, err
}

func (m *method) addRates(ctx context.Context, profiles *work.Analysis, result *results.Result) error {
	s, p := m.settings, &m.settings.Pulling
	b := &Boosting{
		Analysis: profiles, Steps: p.BoostSteps, Seed: s.Seed, Kernel: m.job.Engine.Kernel(), Control: methods.ControlOf(m.session, &m.state.Boosts),
		Model: results.RateModel{Integrator: string(cmp.Or(s.Dynamics.Integrator, configs.Langevin)), Friction: p.RateFriction, Cores: [2]float64(p.Cores)},
	}
	if m.course != nil {
		b.Model.Mass = m.course.Mass
	} else {
		b.Model.Mass = s.Dynamics.Mass[0]
	}
	return b.AddRates(ctx, result)
}
