package dynamics

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/internal/numeric/vec"
	"github.com/rarepath/rarepath/potentials"
)

func parse(t *testing.T, source string) *formula.Function {
	t.Helper()
	f, err := formula.Scope{}.Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func testSystem(t *testing.T, integrator Integrator, potential string) System {
	return System{
		Terms: []potentials.Potential{parse(t, potential)}, Order: parse(t, "x + y/2"), Integrator: integrator,
		KT: 0.7, Friction: 2, Timestep: 0.02, Subcycles: 1, Mass: []float64{1.5, 0.5},
	}
}

// drive runs body once for each of the numbered drivers, in one batch.
func drive(t *testing.T, e *Engine, first, count int, body func(d *Driver, number int)) error {
	batch := e.NewBatches(1, 1)[0]
	defer batch.Close()
	for number := first; number < first+count; number++ {
		d := batch.NewDriver(random.New(1, random.Walking, number, 0))
		d.Start(func() { body(d, number) })
	}
	return batch.Drain(t.Context())
}

func mustDrive(t *testing.T, e *Engine, first, count int, body func(d *Driver, number int)) {
	t.Helper()
	if err := drive(t, e, first, count, body); err != nil {
		t.Fatal(err)
	}
}

func launch(d *Driver, frames int) *ensembles.Path {
	e := d.batch.engine
	path := e.NewPath()
	d.Redraw(path, e.AtRest([]float64{0.1, -0.2}), 0, ensembles.Everywhere())
	d.Grow(path, ensembles.Everywhere(), frames)
	return path
}

func expectMean(t *testing.T, what string, samples []float64, want float64) {
	t.Helper()
	mean, spread := stat.MeanStdDev(samples, nil)
	stderr := stat.StdErr(spread, float64(len(samples)))
	if !(math.Abs(mean-want) < 4*stderr && stderr < 0.01*want) {
		t.Errorf("%s is %.5g ± %.2g, want %.5g with an error below 1 %%", what, mean, stderr, want)
	}
}

func meanSquare(x []float64) float64 { return stat.MomentAbout(2, x, 0, nil) }

// In a harmonic well both schemes have known stationary variances at any time step.
func TestStationaryVariancesInAHarmonicWell(t *testing.T) {
	if testing.Short() {
		t.Skip("statistical")
	}
	stiffness := []float64{3, 8}
	for _, kernel := range vec.Available() {
		for _, integrator := range []Integrator{Langevin, Brownian} {
			s := testSystem(t, integrator, "1.5*x^2 + 4*y^2")
			s.Timestep = 0.1
			squares := make([][]float64, 4)
			mustDrive(t, New(s, kernel), 0, 100, func(d *Driver, _ int) {
				path := launch(d, 20_000)
				for c := range store(path).Layout().Order {
					squares[c] = append(squares[c], meanSquare(store(path).Column(c)[200:]))
				}
			})
			for axis, k := range stiffness {
				if integrator == Brownian {
					expectMean(t, "Brownian ⟨x²⟩", squares[axis], s.KT/k/(1-k*s.Timestep/(2*s.Mass[axis]*s.Friction)))
					continue
				}
				expectMean(t, "Langevin ⟨x²⟩", squares[axis], s.KT/k)
				expectMean(t, "Langevin ⟨v²⟩", squares[2+axis], s.KT/s.Mass[axis]*(1-k*s.Timestep*s.Timestep/(4*s.Mass[axis])))
			}
		}
	}
}

func TestFreeDiffusion(t *testing.T) {
	if testing.Short() {
		t.Skip("statistical")
	}
	for _, integrator := range []Integrator{Langevin, Brownian, Newtonian} {
		s := testSystem(t, integrator, "0")
		s.Subcycles = 5
		var squares [2][]float64
		mustDrive(t, New(s, vec.Go), 0, 50, func(d *Driver, _ int) {
			for range 600 {
				path := launch(d, 11)
				for axis := range squares {
					squares[axis] = append(squares[axis], math.Pow(path.Position(10)[axis]-path.Position(0)[axis], 2))
				}
			}
		})
		for axis, mass := range s.Mass {
			diffusion, time := s.KT/(mass*s.Friction), 50*s.Timestep
			want := [...]float64{
				Langevin:  2 * diffusion * (time + math.Expm1(-s.Friction*time)/s.Friction),
				Brownian:  2 * diffusion * time,
				Newtonian: s.KT / mass * time * time,
			}
			expectMean(t, "mean square displacement", squares[axis], want[integrator])
		}
	}
}

func TestNewtonianIsVelocityVerletAndRetracesItsSteps(t *testing.T) {
	for _, kernel := range vec.Available() {
		s := testSystem(t, Newtonian, "x^4 + cos(x*y) + y^2")
		mustDrive(t, New(s, kernel), 0, 3, func(d *Driver, _ int) {
			path := launch(d, 41)
			d.Grow(path, ensembles.Everywhere(), 100)
			x, v := path.Position(0), [2]float64{store(path).Column(2)[0], store(path).Column(3)[0]}
			back := path.Blank()
			back.CopyFrom(path, 98, 99)
			back.Reverse()
			d.Grow(back, ensembles.Everywhere(), 100)
			back.Reverse()
			for frame := range 100 {
				for c, want := range []float64{x[0], x[1], v[0], v[1], x[0] + x[1]/2} {
					if math.Abs(store(path).Column(c)[frame]-want) > 1e-10 || math.Abs(store(back).Column(c)[frame]-want) > 1e-10 {
						t.Errorf("frame %d, column %d: forward %v, backward %v, want %v", frame, c, store(path).Column(c)[frame], store(back).Column(c)[frame], want)
						return
					}
				}
				_, before := s.At(x)
				for axis, mass := range s.Mass {
					x[axis] += s.Timestep * (v[axis] + s.Timestep*before[axis]/(2*mass))
				}
				_, after := s.At(x)
				for axis, mass := range s.Mass {
					v[axis] += s.Timestep * (before[axis] + after[axis]) / (2 * mass)
				}
			}
		})
	}
}

func TestFramesDependOnNeitherKernelNorCompany(t *testing.T) {
	const drivers = 90
	s := testSystem(t, Langevin, "exp(x^2) + y^2 + sin(y)")
	wander := func(kernel vec.Kernel, together int) (orders [drivers][]float64) {
		for first := 0; first < drivers; first += together {
			mustDrive(t, New(s, kernel), first, together, func(d *Driver, number int) {
				for range 5 {
					path := launch(d, 1)
					d.Grow(path, ensembles.Window{Lo: -0.8, Hi: 0.8}, 300)
					orders[number] = append(orders[number], path.Order()...)
				}
			})
		}
		return orders
	}
	alone := wander(vec.Go, 1)
	for _, kernel := range vec.Available() {
		for _, together := range []int{5, drivers} {
			for number, order := range wander(kernel, together) {
				if !slices.Equal(order, alone[number]) {
					t.Fatalf("%v, %d together: driver %d took another course", kernel, together, number)
				}
			}
		}
	}
}

func TestGoFunctionsAddUpToTheSameFormula(t *testing.T) {
	whole, parts := testSystem(t, Langevin, "x^2 + x*y + y^4"), testSystem(t, Langevin, "y^4")
	parts.Terms = append(parts.Terms,
		potentials.Func1D(func(x float64) (float64, float64) { return x * x, -2 * x }),
		potentials.Func2D(func(x, y float64) (float64, float64, float64) { return x * y, -y, -x }))
	for _, kernel := range vec.Available() {
		var ends [2]float64
		for i, s := range []System{whole, parts} {
			mustDrive(t, New(s, kernel), 0, 1, func(d *Driver, _ int) { ends[i] = launch(d, 200).End() })
		}
		if math.Abs(ends[0]-ends[1]) > 1e-10 {
			t.Errorf("%v: the formula ends at %v, the functions at %v", kernel, ends[0], ends[1])
		}
	}
}

func TestGrowStopsAtTheWindowOrTheLimit(t *testing.T) {
	s := System{Terms: []potentials.Potential{parse(t, "0")}, Order: parse(t, "x"), Integrator: Newtonian, KT: 1, Timestep: 1, Subcycles: 1, Mass: []float64{1}}
	for _, kernel := range vec.Available() {
		e := New(s, kernel)
		// At unit speed, frame number edge lies exactly on the interface.
		mustDrive(t, e, 1, 300, func(d *Driver, edge int) {
			for maxFrames := edge; maxFrames <= edge+2; maxFrames++ {
				path, before := e.AtRest([]float64{0}), d.Steps()
				store(path).Column(1)[0] = 1
				escaped := d.Grow(path, ensembles.LeftOf(float64(edge)), maxFrames)
				frames := min(maxFrames, edge+1)
				if escaped != (maxFrames > edge) || path.Frames() != frames || path.End() != float64(frames-1) || d.Steps()-before != int64(frames-1) {
					t.Errorf("%v, edge %d, limit %d: escaped %v with %d frames at %v", kernel, edge, maxFrames, escaped, path.Frames(), path.End())
				}
			}
		})
	}
}

func TestUndefinedForceIsAnError(t *testing.T) {
	err := drive(t, New(testSystem(t, Brownian, "sqrt(x)"), vec.Go), 0, 10, func(d *Driver, _ int) { launch(d, 1000) })
	if unstable, ok := errors.AsType[*UnstableError](err); !ok || !unstable.Overflow {
		t.Errorf("got %v", err)
	}
}

func TestTrajectoryGivesBackTheRoomOfALongPath(t *testing.T) {
	long, path := ensembles.NewPath(make([]float64, 100_000)...), ensembles.NewPath()
	path.CopyFrom(long, 0, 99_999)
	for range 100 {
		path.CopyFrom(long, 0, 99)
	}
	if store(path).Capacity() > 512 {
		t.Errorf("room for %d frames is kept for paths of 100", store(path).Capacity())
	}
}

func TestPeriodsWrapThePotentialButNotTheFrames(t *testing.T) {
	wrapped, spelledOut := testSystem(t, Langevin, "x^2 + abs(y)"), testSystem(t, Langevin, "x^2 + abs(mod(y + 0.1, 0.3) - 0.1)")
	wrapped.Periodic[1] = &ensembles.Window{Lo: -0.1, Hi: 0.2}
	var ends [2]float64
	for i, s := range []System{wrapped, spelledOut} {
		mustDrive(t, New(s, vec.Go), 0, 1, func(d *Driver, _ int) { ends[i] = launch(d, 500).End() })
	}
	if math.Abs(ends[0]-ends[1]) > 1e-10 {
		t.Errorf("ends %v", ends)
	}
}

func TestGrowBothWaysIsTwoGrows(t *testing.T) {
	e, window := New(testSystem(t, Langevin, "x^2 + y^2"), vec.Go), ensembles.Window{Lo: -0.3, Hi: 0.4}
	type outcome struct {
		escaped    bool
		start, end float64
		steps      int64
	}
	var outcomes [2][200]outcome
	for way := range outcomes {
		mustDrive(t, e, 0, 200, func(d *Driver, number int) {
			path, starts, limit := launch(d, 1+number%3*10), []ensembles.Window{ensembles.Everywhere(), ensembles.LeftOf(0)}[number%2], 70
			o := &outcomes[way][number]
			if way == 0 {
				o.escaped = d.GrowBothWays(path, window, starts, limit)
			} else if path.Reverse(); d.Grow(path, window, limit) {
				path.Reverse()
				o.escaped = !starts.Holds(path.Start()) || d.Grow(path, window, limit)
			}
			o.start, o.end, o.steps = path.Start(), path.End(), d.Steps()
		})
	}
	if outcomes[0] != outcomes[1] {
		t.Errorf("got %v\nwant %v", outcomes[0], outcomes[1])
	}
}
