package studies

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/grid"
	"github.com/rarepath/rarepath/internal/methods/reactiveflux"
	"github.com/rarepath/rarepath/internal/text/spelling"
	"github.com/rarepath/rarepath/simulation"
)

const (
	defaultTarget = 0.04
	// plainSteps take some seconds. A run of plain dynamics to a target would otherwise go on for hours.
	plainSteps = 1e9
	// These end the runs that turn out slow for reasons that the grid cannot foresee.
	usualLimit, moleculeLimit = time.Minute, time.Hour
)

// A contender is a method, or RETIS with one of its moves.
type contender struct {
	method configs.Method
	move   configs.Move
}

func (c contender) name() string { return cmp.Or(string(c.move), string(c.method)) }

// contenders begin with the quick ones.
var contenders = []contender{
	{method: configs.Exact}, {method: configs.ReactiveFlux},
	{method: configs.RETIS}, {method: configs.TIS}, {method: configs.InfRETIS},
	{configs.RETIS, configs.Shooting}, {configs.RETIS, configs.RangeShooting}, {configs.RETIS, configs.WireFencing},
	{configs.RETIS, configs.StoneSkipping}, {configs.RETIS, configs.WebThrowing},
	{method: configs.REPPTIS}, {method: configs.PPTIS},
	{method: configs.FFS}, {method: configs.WeightedEnsemble}, {method: configs.MD},
	{method: configs.Populations}, {method: configs.Pulling},
}

func samplesFullPaths(m configs.Method) bool {
	return slices.Contains([]configs.Method{configs.Automatic, configs.RETIS, configs.TIS, configs.InfRETIS}, m)
}

func samplesPartialPaths(m configs.Method) bool { return m == configs.REPPTIS || m == configs.PPTIS }

// A comparison has one run for each contender that suits the system.
type comparison struct {
	runs    []*run
	leftOut []omission
	notes   []string // of what it has chosen
}

type omission struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// A planner derives the settings of each contender from those of a file.
type planner struct {
	base, checked configs.Settings
	model         *methods.Model // nil for a molecule
	grid          *grid.Solution // nil if there is none
	retisMove     []configs.Move // once that run is planned
}

// NewComparison plans runs by some methods or moves or, if none are named, by all that suit the system. An error is a [*configs.Error].
func NewComparison(ctx context.Context, base configs.Settings, names []string) (*Study, error) {
	entrants, err := lookUp(names)
	if err != nil {
		return nil, err
	}
	p := &planner{base: base}
	c, firstOfKind := new(comparison), map[bool]*run{} // by whether its paths are full
	if p.checked, err = c.complete(base); err == nil {
		p.checked, err = simulation.Check(p.checked)
	}
	if err != nil {
		return nil, err
	} else if !hasTwoStates(&base) && p.checked.Method != configs.WeightedEnsemble {
		return nil, base.Fault("states", errors.New("are missing; methods are compared by their rates from A to B, so give those two as [states] or by paths.interfaces"))
	}
	if p.model = modelOf(&p.checked); p.model != nil {
		p.grid, _ = p.model.Grid(ctx)
	}
	for _, entrant := range entrants {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		r, notes, err := p.plan(entrant)
		if err != nil && names != nil {
			return nil, &configs.Error{Where: "--methods " + entrant.name(), Err: err}
		} else if err != nil {
			c.leftOut = append(c.leftOut, omission{entrant.name(), err.Error()})
			continue
		}
		if r.optional = names == nil; r.optional && p.doubt(entrant, &r.settings) != "" {
			c.leftOut = append(c.leftOut, omission{entrant.name(), p.doubt(entrant, &r.settings)})
			continue
		}
		if isFull := samplesFullPaths(entrant.method); r.optional && (isFull || samplesPartialPaths(entrant.method)) {
			r.model, firstOfKind[isFull] = firstOfKind[isFull], cmp.Or(firstOfKind[isFull], r)
		}
		c.runs, c.notes = append(c.runs, r), append(c.notes, slices.DeleteFunc(notes, func(note string) bool { return slices.Contains(c.notes, note) })...)
	}
	if c.runs == nil {
		return nil, base.Fault("", errors.New("no method suits this system; name some with --methods"))
	}
	s := &Study{Name: "compare", base: base, design: c, runs: c.runs, Limit: usualLimit}
	if base.Gromacs.Given() {
		s.Limit = moleculeLimit
	}
	return s, nil
}

func lookUp(names []string) (named []contender, err error) {
	if names == nil {
		return contenders, nil
	}
	var known []string
	for _, c := range contenders {
		known = append(known, c.name())
	}
	for _, name := range names {
		i := slices.Index(known, strings.ToLower(strings.NewReplacer("_", "-", " ", "-").Replace(strings.TrimSpace(name))))
		if i < 0 {
			return nil, &configs.Error{Where: "--methods", Err: fmt.Errorf("unknown method or move %q (%s)", name, spelling.Hint(name, known))}
		} else if slices.Contains(named, contenders[i]) {
			return nil, &configs.Error{Where: "--methods", Err: fmt.Errorf("names %s twice", known[i])}
		}
		named = append(named, contenders[i])
	}
	return named, nil
}

// plan returns the run of a contender and what was chosen for it, or why it cannot give the rate.
func (p *planner) plan(c contender) (r *run, notes []string, err error) {
	if c.method == configs.Populations || c.method == configs.Pulling {
		return nil, nil, errors.New("would give no rate from A to B")
	}
	s := p.base
	s.Populations, s.Pulling = configs.Visits{}, configs.Pulls{}
	if s.Method = c.method; !p.isAkin(c.method) {
		s.Paths = withoutTuning(s.Paths)
	}
	notes = slices.DeleteFunc([]string{p.giveStates(&s), p.giveLength(&s), oneWay(&s)}, func(note string) bool { return note == "" })
	if c.move != "" {
		s.Paths.Move = []configs.Move{c.move}
	}
	if s, err = afresh(s); err == nil {
		s, err = simulation.Check(s)
	}
	if fault, ok := errors.AsType[*configs.Error](err); ok && fault.Key == "method" {
		return nil, nil, errors.New(strings.TrimPrefix(fault.Err.Error(), fmt.Sprintf("%q ", c.method)))
	} else if err != nil {
		return nil, nil, err
	} else if slices.ContainsFunc(s.Unused(), func(note string) bool { return strings.Contains(note, "paths.left_boundary") }) {
		return nil, nil, errors.New("knows no paths.left_boundary, and so would give the rate of another state A")
	}
	if s.Seed = seedFor(&s, c.name()); c == (contender{method: configs.RETIS}) {
		p.retisMove = s.Paths.Move
	}
	return &run{label: c.name(), folder: c.name(), settings: s}, notes, nil
}

// isAkin reports whether the file's tuning of [paths] serves a method too.
func (p *planner) isAkin(m configs.Method) bool {
	own := p.checked.Method
	return m == own || (samplesFullPaths(m) && samplesFullPaths(own)) || (samplesPartialPaths(m) && samplesPartialPaths(own))
}

// giveStates lets a method have the file's A and B, and something between them.
func (p *planner) giveStates(s *configs.Settings) (note string) {
	w, isWeighted := &s.WeightedEnsemble, s.Method == configs.WeightedEnsemble
	if states, ok := boxesAsStates(&p.checked); ok && w.StateA != nil {
		if isWeighted {
			return ""
		}
		s.States, s.Paths, *w = states, configs.Paths{TargetError: s.Paths.TargetError}, configs.Splitting{}
		return fmt.Sprintf("Chosen: the states of the weighted ensemble for all methods, as a = %q and b = %q.", states.A, states.B)
	}
	switch {
	case isWeighted && w.StateA != nil:
		w.Coordinates, w.Bins, w.StateA, w.StateB = nil, nil, nil, nil
		return "Chosen: the states of [paths] for the weighted ensemble too, and bins to match, in place of its own."
	case isWeighted && w.Bins == nil && p.checked.Method != s.Method && p.grid != nil && methods.AsStates(p.model) != "" && p.model.OneWayAxis(p.grid.System) < 0:
		s.States.A, s.States.B = p.model.Conditions()
		s.Paths = configs.Paths{}
		return fmt.Sprintf("Chosen: a = %q and b = %q for the weighted ensemble, so that it can place its own bins.", s.States.A, s.States.B)
	case needsInterfaces(s.Method) && !p.isAkin(s.Method) && len(s.Paths.Interfaces) == 2 && s.Paths.Placement == "":
		s.Paths.Placement = configs.Auto
		return "Chosen: a pilot run to place interfaces, since the file has none between A and B."
	}
	return ""
}

// oneWay keeps a second run from counting in the cost of the first.
func oneWay(s *configs.Settings) (note string) {
	if !s.States.BothWays {
		return ""
	}
	s.States.BothWays = false
	return "Unused: states.both_ways has no effect on a comparison, which is of the rate from A to B."
}

func needsInterfaces(m configs.Method) bool {
	return samplesFullPaths(m) || samplesPartialPaths(m) || m == configs.FFS
}

// giveLength keeps the file's target or its cycles, and bounds plain dynamics.
func (p *planner) giveLength(s *configs.Settings) (note string) {
	isNative := !s.Gromacs.Given() // a molecule has small budgets by default
	if s.Method == configs.MD && isNative {
		s.MD.Steps = cmp.Or(s.MD.Steps, plainSteps)
	}
	hasCycles := s.Paths.Cycles != 0 && (samplesFullPaths(s.Method) || samplesPartialPaths(s.Method))
	switch {
	case s.Method == configs.Exact:
		s.Paths.TargetError = 0
	case s.Method == configs.WeightedEnsemble:
		s.Paths.TargetError = 0
		if w := &s.WeightedEnsemble; isNative && w.Replicas == 0 && w.Iterations == 0 && p.checked.Method != s.Method {
			w.Replicas, w.Iterations = 16, 160_000 // each replica as long as by default, so that its weights settle as well
			return fmt.Sprintf("Chosen: %d iterations in %d replicas for the weighted ensemble, which cannot stop at a target.", w.Iterations, w.Replicas)
		}
	case s.Paths.TargetError == 0 && !hasCycles && isNative:
		s.Paths.TargetError = defaultTarget
		return fmt.Sprintf("Chosen: paths.target_error = %g for the methods to which the file gives no length.", defaultTarget)
	}
	return ""
}

// doubt says why a contender that could run does not suit the system, and is empty if it does.
func (p *planner) doubt(c contender, s *configs.Settings) string {
	const underdamped, highBarrier = 0.3, 10 // the friction over the barrier's frequency, and kT
	g := p.grid
	switch {
	case c.move != "" && slices.Equal(p.retisMove, s.Paths.Move):
		return "is the move of the run retis"
	case c.move == configs.RangeShooting && s.States.Given():
		return "is the move that retis chooses wherever it suits"
	case g == nil:
		return ""
	case c.method == configs.MD:
		return doubtPlain(g, s)
	case c.method == configs.Exact || c.method == configs.ReactiveFlux || (c.method == p.checked.Method && c.move == ""):
		return ""
	case reactiveflux.Suits(g) && c != contender{method: configs.RETIS}:
		return fmt.Sprintf("would take minutes on a barrier of %.0f kT", barrierOf(g))
	case c.method == configs.FFS && g.HiddenExits() > 0:
		return fmt.Sprintf("may miss the %.0f %% of the transitions that leave A where plain dynamics hardly gets", 100*g.HiddenExits())
	case samplesPartialPaths(c.method):
		return doubtPartial(g)
	case c.method == configs.WeightedEnsemble && g.Damping() < underdamped && barrierOf(g) > highBarrier:
		return "bins the position, while at this low friction it is the energy that is rare"
	case samplesFullPaths(c.method) && g.Wells() != nil && (g.Wells().TooDeep() || c.move != "" || !s.States.Given()):
		well := g.Wells()[0]
		return fmt.Sprintf("would linger for %.0e frames in the well near %s", well.Stay, g.System.Describe(well.Bottom.Point))
	}
	return ""
}

func doubtPlain(g *grid.Solution, s *configs.Settings) string {
	const fewestTransitions = 30
	if stepsEach := 1 / (g.Rate() * g.Kramers() * g.System.Timestep); float64(s.MD.Steps) < fewestTransitions*stepsEach {
		return fmt.Sprintf("would need about %.0e steps for each transition, and md.steps is %.3g", stepsEach, float64(s.MD.Steps))
	}
	return ""
}

func doubtPartial(g *grid.Solution) string {
	const overdamped = 1.5
	switch {
	case g.Bypassed():
		return "would confuse a well with the way past it"
	case g.Damping() < overdamped && g.Wells() == nil:
		return "would need a path to forget its velocity between interfaces, for which the friction is too low"
	}
	return ""
}

func (*comparison) kind() string { return "a comparison" }

// complete passes over a target that the file's own method would refuse, since it is for the others.
func (*comparison) complete(base configs.Settings) (configs.Settings, error) {
	if hasTwoStates(&base) || base.Paths.TargetError == 0 {
		return base, nil
	}
	base.Paths.TargetError = 0
	return afresh(base)
}
