package methods

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/methods/grid"
	"github.com/rarepath/rarepath/internal/numeric/formula"
)

// addStates gives a system its two conditions, and what follows from the grid between them.
func (m *Model) addStates(system *dynamics.System) (err error) {
	s, states := &m.Settings, new(dynamics.States)
	if states.A, err = parseBy(scopeOf(s).ParseCondition, s, "states.a", s.States.A); err != nil {
		return err
	}
	if states.B, err = parseBy(scopeOf(s).ParseCondition, s, "states.b", s.States.B); err != nil {
		return err
	}
	if system.States, m.Coordinates[0] = states, nil; system.OrderUsesEnergy() && !system.HasLandscape() {
		return s.Fault("states", fmt.Errorf("cannot use the energy, which the engine %q keeps to itself", s.Dynamics.EngineName))
	}
	if err := m.checkStates(system); err != nil {
		return err
	}
	wantsHops := s.Paths.Hops != nil && *s.Paths.Hops
	if m.grid == nil && (system.Order == nil || wantsHops) {
		return s.Fault("", fmt.Errorf("%w, and the committor cannot be solved. Add walls to the formula or by potential.reflecting, "+
			"or give paths.order as a formula, without paths.hops", m.noGrid))
	}
	if system.Order == nil {
		m.Field = m.grid.NewField()
		system.Field = m.Field
	}
	if m.grid != nil {
		m.Bands = m.grid.NewBands()
		m.expectGrid(system)
	}
	if s.Paths.Hops = new(wantsHops || (s.Paths.Hops == nil && m.grid != nil)); *s.Paths.Hops {
		system.Hops = &dynamics.Hops{Proposer: m.Bands, Share: 0.5}
	}
	if m.coordinates().Levels == nil {
		if s.Paths.Interfaces, err = m.findEdges(system); err != nil {
			return err
		}
	}
	states.Edges = m.Between()
	return nil
}

// checkStates solves the grid on the way, if there can be one.
func (m *Model) checkStates(system *dynamics.System) error {
	s, p := &m.Settings, m.gridProblem(system)
	overlap := func(at [2]float64) error {
		return s.Fault("states", fmt.Errorf("A and B overlap, as at %s; make one of them smaller", system.Describe(at))) //nolint:staticcheck // A is a name.
	}
	empty := func(key string) error {
		hint := ""
		if system.Periodic[0] != nil || system.Periodic[1] != nil {
			hint = ", and remember that a periodic coordinate is wrapped first"
		} else if system.States.UseEnergy() {
			hint = ", and remember that the energy is never below the potential"
		}
		return s.Fault(key, fmt.Errorf("is empty, or too small to find: it holds at no point that was tried, near the start or far from it. Check its signs and numbers%s", hint))
	}
	switch region := p.Locate(p.Start); {
	case region == grid.Both:
		return overlap(p.Start)
	case region != grid.A:
		at, found := find(p, grid.A)
		if !found {
			return empty("states.a")
		}
		return s.Fault("dynamics.start", fmt.Errorf("is outside state A, where %s must hold; a point in A is %s", s.States.A, system.Describe(wellInA(p, at))))
	}
	_, err := m.solveGrid(context.Background(), system)
	if both, ok := errors.AsType[*grid.OverlapError](err); ok {
		return overlap(both.At)
	}
	if err == nil {
		if at, touch := m.grid.Contact(); touch {
			return m.contactFault(system, at)
		}
		return nil
	}
	at, found := find(p, grid.B)
	switch touch, ok := errors.AsType[*grid.ContactError](err); {
	case ok:
		return m.contactFault(system, touch.At)
	case !found:
		return empty("states.b")
	case p.Locate(at) == grid.Both:
		return overlap(at)
	case errors.Is(err, grid.ErrNoWay):
		return s.Fault("states.b", fmt.Errorf("is never reached: it holds at %s, but %w. Check the walls, the potential and dynamics.temperature", system.Describe(at), err))
	}
	if beyond := firstBeyondA(p, at); p.Locate(beyond) == grid.B { // without a grid, only the straight way can be looked at
		return m.contactFault(system, beyond)
	}
	return nil
}

// firstBeyondA returns a point just outside A on the line from the start to a point in B.
func firstBeyondA(p *grid.Problem, inB [2]float64) [2]float64 {
	const halvings = 20 // few enough to step over an edge that belongs to neither, as with x < 0 and x > 0
	inside, outside := p.System.Wrap(p.Start), inB
	for range halvings {
		if middle := along(inside, outside, 0.5); p.Locate(middle) == grid.A {
			inside = middle
		} else {
			outside = middle
		}
	}
	return along(inside, outside, 2)
}

// wellInA moves a point off the edge of A, so that it is still in A when printed with few digits.
func wellInA(p *grid.Problem, onEdge [2]float64) [2]float64 {
	for step := 0.125; step > 1e-3; step /= 2 {
		if start := p.System.Wrap(p.Start); p.Locate(along(start, onEdge, 1+step)) == grid.A && p.Locate(along(start, onEdge, 1+2*step)) == grid.A {
			return p.System.Wrap(along(start, onEdge, 1+step))
		}
	}
	return onEdge
}

func along(from, to [2]float64, share float64) [2]float64 {
	return [2]float64{from[0] + share*(to[0]-from[0]), from[1] + share*(to[1]-from[1])}
}

func (m *Model) contactFault(system *dynamics.System, at [2]float64) error {
	return m.Settings.Fault("states", fmt.Errorf("A and B touch near %s, so that every step back and forth would count as a transition; "+ //nolint:staticcheck // A is a name.
		"leave the barrier between them to neither", system.Describe(system.Wrap(at))))
}

// find looks for the point of a state that is nearest the start, on ever wider grids.
func find(p *grid.Problem, state grid.Region) (nearest [2]float64, found bool) {
	reach := [2]int{2000, 0}
	if len(p.System.Mass) == 2 {
		reach = [2]int{100, 100}
	}
	for width := 1e-4; width < 1e5 && !found; width *= 4 {
		least := math.Inf(1)
		for i := -reach[0]; i <= reach[0]; i++ {
			for j := -reach[1]; j <= reach[1]; j++ {
				point := [2]float64{p.Start[0] + width*float64(i)/float64(reach[0]), p.Start[1] + width*float64(j)/float64(reach[0])}
				if distance := float64(i*i + j*j); distance < least {
					if region := p.Locate(point); region == state || region == grid.Both {
						nearest, found, least = point, true, distance
					}
				}
			}
		}
	}
	return p.System.Wrap(nearest), found
}

// findEdges returns the values of the user's order parameter at which A ends and B begins.
func (m *Model) findEdges(system *dynamics.System) ([]float64, error) {
	guide := func(point [2]float64) float64 { value, _ := system.Guide(point); return value }
	p := m.gridProblem(system)
	edgeA, edgeB := math.Inf(1), math.Inf(-1)
	if m.grid == nil {
		inB, _ := find(p, grid.B)
		edgeA, edgeB = guide(p.Start), guide(inB)
	} else {
		m.grid.Edges(func(n *grid.Node, state grid.Region) {
			if state == grid.A && n.Energy < m.grid.Pass {
				edgeA = min(edgeA, guide(n.Point))
			} else if state == grid.B {
				edgeB = max(edgeB, guide(n.Point))
			}
		})
		if math.IsInf(edgeA, 1) { // there is no barrier
			edgeA = guide(p.Start)
		}
	}
	if c := m.coordinates(); math.Abs(edgeB-edgeA) <= 0.05*math.Abs(edgeA-guide(p.Start)) {
		return nil, m.Settings.Fault(c.Key, fmt.Errorf("must rise from A to B, but is about %.3g at both; leave it out, or give one that tells them apart", edgeA))
	} else if !(edgeA < edgeB) {
		return nil, m.Settings.Fault(c.Key, fmt.Errorf("must rise from A to B, but is %.4g at A and %.4g at B; turn its sign, as in %q", edgeA, edgeB, "-("+c.Formulas[0]+")"))
	}
	return []float64{Rounded(edgeA, edgeB-edgeA), Rounded(edgeB, edgeB-edgeA)}, nil
}

// Rounded returns a level with few digits, at most 1 % of a gap below it.
func Rounded(level, gap float64) float64 {
	digits := int(math.Ceil(-math.Log10(gap / 100)))
	if digits < 0 {
		return math.Floor(level/math.Pow10(-digits)) * math.Pow10(-digits)
	}
	return math.Floor(level*math.Pow10(digits)+1e-6) / math.Pow10(digits)
}

// expectGrid tells the formula where each coordinate will mostly be.
func (m *Model) expectGrid(system *dynamics.System) {
	term, isFormula := system.Terms[0].(*formula.Function)
	for axis := 0; axis < len(system.Mass) && isFormula && m.Settings.Potential.Formula != ""; axis++ {
		if lo, hi := m.grid.Extent(axis); lo < hi && system.Periodic[axis] == nil {
			term.Expect(axis, lo-(hi-lo)/8, hi+(hi-lo)/8)
		}
	}
}
