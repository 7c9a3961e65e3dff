package grid

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

func each(t *testing.T, e *dynamics.Engine, members int, task func(d *dynamics.Driver, member int)) {
	t.Helper()
	crew := e.NewCrew(1, random.Streams(1, random.Walking, members))
	if err := crew.Each(t.Context(), func(i int) { task(crew.Drivers[i], i) }); err != nil {
		t.Fatal(err)
	}
}

func TestGrownPathsHaveTheOrderOfTheirFrames(t *testing.T) {
	for _, l := range []landscape{well, torus, {"x^4 - 2*x^2 + y^2", "x < 0 and energy < -0.7", "x > 0 and energy < -0.7", []float64{-1, 0}, [2]*ensembles.Window{}}} {
		s := l.solve(t, 40)
		system := *s.System
		system.Field, system.KT, system.Timestep = s.NewField(), 2*kT, 0.05 // hot enough to visit both states
		var first []float64
		for _, kernel := range vec.Available() {
			orders := make([][]float64, 11)
			e := dynamics.New(system, kernel)
			each(t, e, len(orders), func(d *dynamics.Driver, i int) {
				path := e.AtRest(l.start)
				d.Grow(path, ensembles.Everywhere(), 2000)
				orders[i] = slices.Clone(path.Order())
				for frame, got := range orders[i] {
					if want := system.OrderAt(path.Position(frame), 0); !(math.Abs(got-want) < 1e-12) {
						t.Errorf("%s on %v: the order is %v at %v, want %v", l.potential, kernel, got, path.Position(frame), want)
						return
					}
				}
			})
			all := slices.Concat(orders...)
			if first == nil {
				first = all
			}
			if !slices.Equal(all, first) || slices.Min(all) >= 0 || slices.Max(all) != 1 {
				t.Errorf("%s on %v: the orders differ from the first kernel's, or miss a state", l.potential, kernel)
			}
		}
	}
}

// Hops alone must fill A, or a zone, with Boltzmann's distribution: across a barrier, and within cells so large that the potential varies.
func TestHopsKeepBoltzmann(t *testing.T) {
	s := landscape{"x^4 - 2*x^2 + 2*(y^2 - 1)^2 + 0.2*y", "x < -0.8", "x > 0.8", []float64{-1, 1}, [2]*ensembles.Window{}}.solve(t, 24)
	// The zone ends inside the window, so that frames beyond it never hop, and none hops there.
	zone := s.NewBands().NewZone(func(n *Node) bool { return n.Region == Between && n.Point[0] < 0 })
	t.Run("A", func(t *testing.T) { expectBoltzmannAcross(t, s, s.NewBands(), -1, ensembles.LeftOf(-0.8)) })
	t.Run("zone", func(t *testing.T) { expectBoltzmannAcross(t, s, zone, -0.4, ensembles.Window{Lo: -0.6, Hi: 0.5}) })
}

func expectBoltzmannAcross(t *testing.T, s *Solution, hops dynamics.Proposer, x float64, within ensembles.Window) {
	system := *s.System
	system.Order, system.States.Edges, system.Hops = must(formula.Scope{}.Parse("x")), ensembles.Window{Lo: -0.8, Hi: 0.8}, &dynamics.Hops{Proposer: hops, Share: 0.5}
	// The cells end where the grid has them end, so only y is free of that edge.
	across := line(func(y float64) float64 { return 2*(y*y-1)*(y*y-1) + 0.2*y })
	const chains, warmup, tries = 64, 100, 12000
	observables := []func(float64) float64{func(y float64) float64 { return y }, across}
	means, e := [][]float64{make([]float64, chains), make([]float64, chains)}, dynamics.New(system, vec.Go)
	each(t, e, chains, func(d *dynamics.Driver, i int) {
		here, next := e.AtRest([]float64{x, 1}), e.NewPath()
		for hop := -warmup; hop < tries; hop++ {
			d.Redraw(next, here, 0, within)
			if here, next = next, here; !within.Holds(here.Position(0)[0]) {
				t.Errorf("a hop has left the window, to %v", here.Position(0))
				return
			}
			for k := 0; k < len(means) && hop >= 0; k++ {
				means[k][i] += observables[k](here.Position(0)[1]) / tries
			}
		}
	})
	for k, f := range observables {
		want := integral(func(y float64) float64 { return f(y) * across.weight(y) }, -2, 2) / integral(across.weight, -2, 2)
		mean, spread := stat.MeanStdDev(means[k], nil)
		if stderr := stat.StdErr(spread, chains); !(math.Abs(mean-want) < 4*stderr && stderr < 0.005) {
			t.Errorf("observable %d is %.4f ± %.4f, want %.4f", k, mean, stderr, want)
		}
	}
}
