package paths

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/grid"
)

// A chooser fills in what the settings leave to the run, and keeps its reasons.
type chooser struct {
	*methods.Model
	grid    *grid.Solution // nil if there is none
	wells   grid.Wells     // nil if paths do not linger
	placed  bool           // whether the interfaces come from the grid
	reasons []string
}

// Choose settles the method, the move, the trials, the replicas and, along the committor, the
// interfaces of full paths. It returns a line that says what it chose and why, which may be empty.
func Choose(ctx context.Context, m *methods.Model) (string, error) {
	s, c := &m.Settings, chooser{Model: m}
	if !s.States.Given() && s.Method != configs.Automatic && s.Paths.Move[0] != configs.AutoMove {
		return "", nil
	}
	if c.grid, _ = m.Grid(ctx); ctx.Err() != nil {
		return "", ctx.Err()
	} else if c.grid != nil {
		c.wells = c.grid.Wells()
	}
	c.method()
	c.interfaces()
	c.move()
	c.replicas()
	resolved, err := s.Resolve()
	if *s = resolved; c.reasons == nil {
		return "", err
	}
	return "Chosen: " + strings.Join(c.reasons, "; ") + ".", err
}

func (c *chooser) say(format string, args ...any) {
	c.reasons = append(c.reasons, fmt.Sprintf(format, args...))
}

func (c *chooser) method() {
	s := &c.Settings
	switch {
	case s.Method != configs.Automatic:
	case c.wells.TooDeep() && s.Paths.Horizon == nil:
		s.Method, s.Paths.MemoryCheck = configs.REPPTIS, cmp.Or(s.Paths.MemoryCheck, new(false)) // the second opinion shows that error
		c.say("REPPTIS, since full paths would linger for %.0e frames in the well near %s", c.wells[0].Stay, c.Engine.System().Describe(c.wells[0].Bottom.Point))
	case c.grid != nil:
		s.Method = configs.RETIS
		c.say("RETIS, since no well holds paths up too long")
	default:
		s.Method = configs.RETIS
		c.say("RETIS, since nothing is known of wells on the way")
	}
}

func (c *chooser) isPartial() bool {
	return c.Settings.Method == configs.PPTIS || c.Settings.Method == configs.REPPTIS
}

func (c *chooser) interfaces() {
	p := &c.Settings.Paths
	switch {
	case p.Placement != configs.Auto || !c.Settings.States.Given():
	case c.Field == nil:
		c.say("interfaces along %s, placed by a pilot run", p.Order)
	default:
		inner := c.levelsForFullPaths
		if c.isPartial() {
			inner, p.MemoryCheck = c.levelsForPartialPaths, cmp.Or(p.MemoryCheck, new(true))
		}
		levels, edgeB := []float64{p.Interfaces[0]}, p.Interfaces[len(p.Interfaces)-1]
		for _, level := range inner() {
			if previous := levels[len(levels)-1]; level > previous+1e-9 && level < edgeB && (p.Cap == nil || level < *p.Cap) && (p.Horizon == nil || level < *p.Horizon) {
				levels = append(levels, methods.Rounded(level, level-previous))
			}
		}
		p.Interfaces, p.Placement, c.placed = slices.Concat(levels, []float64{edgeB}), configs.Manual, true
		c.say("%d interfaces on surfaces of equal committor, which follow every channel", len(p.Interfaces))
	}
}

// isDiffusive reports whether a path forgets its velocity on the way over the barrier.
func (c *chooser) isDiffusive() bool {
	const overdamped = 1.5
	if c.grid != nil {
		return c.grid.Damping() > overdamped
	}
	integrator := c.Engine.System().Integrator
	return integrator == dynamics.Brownian || integrator == dynamics.Metropolis
}

// Hops do the work of swaps, each of which makes a walker wait.
const fewSwaps = 0.02

func (c *chooser) move() {
	p, system := &c.Settings.Paths, c.Engine.System()
	move, trials, why := configs.WireFencing, false, "paths coast over the barrier"
	switch {
	case c.Engine.IsCostly() && !c.isPartial():
		why = "that wastes the fewest segments"
	case !system.HasLandscape():
		move, why = configs.Shooting, "that suits any dynamics"
	case c.isPartial():
		move, trials, why = configs.Shooting, system.Integrator != dynamics.Newtonian, "partial paths are short"
	case p.Cap != nil:
		why = "paths.cap is given"
	case c.isDiffusive():
		move, trials, why = configs.RangeShooting, true, "paths diffuse"
	case c.wells.First() != nil:
		move, trials, why = configs.RangeShooting, true, "paths linger in a well"
	case system.States.UseEnergy() && system.Integrator == dynamics.Langevin:
		move, trials, why = configs.RangeShooting, true, "the energy diffuses"
	case system.Integrator == dynamics.Langevin && len(system.Mass) == 2 && c.Field != nil:
		trials = true // the paths of [0+] are slow to change the side on which they leave A, and plain dynamics is not
	}
	var chosen []string
	if p.Move[0] == configs.AutoMove {
		p.Move, chosen = []configs.Move{move}, append(chosen, strings.ReplaceAll(string(move), "-", " "))
	} else if !c.Settings.States.Given() {
		return
	}
	if p.Trials == nil && trials {
		chosen = append(chosen, "forward trials")
	}
	if p.Trials = cmp.Or(p.Trials, &trials); chosen != nil {
		c.say("%s, since %s", strings.Join(chosen, " with "), why)
	}
	if *p.Trials && system.Hops != nil && p.SwapFrequency == nil {
		p.SwapFrequency = new(fewSwaps)
	}
	if last := len(p.Interfaces) - 1; *p.Trials && p.Horizon == nil && c.placed && !c.isPartial() && c.wells.First() != nil && last > 1 && p.Cap == nil && p.Probe.Formula == "" {
		if level := c.levelOf(0.6 * c.wells.First().Bottom.ToB); level > p.Interfaces[last-1] {
			p.Horizon = new(methods.Rounded(level, level-p.Interfaces[last-1]))
			c.say("paths end before the well near %s, which only trials cross", system.Describe(c.wells.First().Bottom.Point))
		}
	}
	if c.Field != nil && p.Cap == nil && slices.Contains(chosen, "wire fencing") && c.placed {
		const logit = 1.5 // a fence that goes on downhill would fill with paths from B to B
		if level, last := c.Field.Level(logit), len(p.Interfaces)-1; p.Interfaces[last-1] < level && level < p.Interfaces[last] {
			p.Cap = new(methods.Rounded(level, level-p.Interfaces[last-1]))
		}
	}
	if p.Move[0] == configs.WireFencing && hopsOverFences(c.Model) && p.Subpaths == 0 {
		p.Subpaths, p.SwapFrequency = 1, cmp.Or(p.SwapFrequency, new(fewSwaps))
		c.say("one subpath in a move, since its shooting point hops to anywhere in the fence")
	}
}

func (c *chooser) replicas() {
	const longPaths = 1000
	switch p := &c.Settings.Paths; {
	case p.Replicas > 0:
	case c.Engine.IsCostly():
		p.Replicas = 2
		c.say("2 replicas, since each costs a warm-up")
	case !c.Engine.HasLanes():
		p.Replicas = 16
		c.say("16 replicas, the fewest that make a sound error bar")
	case *p.Trials && !c.isPartial() && c.grid != nil && c.grid.TransitionFrames() > longPaths:
		p.Replicas = 32
		c.say("32 replicas, since paths are long")
	default:
		p.Replicas = 64
		c.say("64 replicas, since paths are short")
	}
}
