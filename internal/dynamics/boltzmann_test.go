package dynamics

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

func fastest() vec.Kernel {
	kernel, _ := vec.Choose() // the fallback will do
	return kernel
}

// boltzmannMean averages f over an interval.
func boltzmannMean(f, energy func(float64) float64, kT, lo, hi float64) float64 {
	weight := func(x float64) float64 { return math.Exp(-energy(x) / kT) }
	return quad.Fixed(func(x float64) float64 { return f(x) * weight(x) }, lo, hi, 200, nil, 0) / quad.Fixed(weight, lo, hi, 200, nil, 0)
}

// The friction grows twentyfold over the box, so without its drift the mean would be far off.
func TestEveryDynamicsKeepsBoltzmannBetweenWalls(t *testing.T) {
	if testing.Short() {
		t.Skip("statistical")
	}
	want := boltzmannMean(func(x float64) float64 { return x }, func(x float64) float64 { return x*x/2 - x/4 }, 0.7, 0, 2)
	for _, integrator := range []Integrator{Brownian, Langevin, Metropolis} {
		s := testSystem(t, integrator, "x^2/2 - x/4 + y^2")
		s.LogFriction, s.TrialStep, s.Timestep, s.Subcycles = parse(t, "1.5*x"), 0.8, 0.002, 100
		s.Enclosure.Axes[0] = &ensembles.Window{Lo: 0, Hi: 2}
		if integrator != Brownian {
			s.Timestep, s.Subcycles = 0.02, 10
		}
		e := New(s, fastest())
		var grown []float64
		mustDrive(t, e, 0, 256, func(d *Driver, _ int) { grown = append(grown, stat.Mean(store(launch(d, 3000)).Column(0)[200:], nil)) })
		expectMean(t, "⟨x⟩ of grown paths", grown, want)

		swarm, stream := e.NewSwarm([]*formula.Function{parse(t, "x")}), random.New(1, random.Plain, 0, 0)
		particles, means := make([]Particle, 256), make([]float64, 256)
		for i := range particles {
			particles[i] = swarm.Place([]float64{1, 0}, nil, stream)
		}
		for frame := -200; frame < 2800; frame++ {
			if err := swarm.Advance(particles, stream); err != nil {
				t.Fatal(err)
			}
			for i := 0; i < len(means) && frame >= 0; i++ {
				means[i] += particles[i].Coordinates[0] / 2800
			}
		}
		expectMean(t, "⟨x⟩ of a swarm", means, want)
	}
}

// The steps of reversible dynamics are symmetric in equilibrium. Euler's would have a skewness of 0.1 here.
func TestBrownianStepsAreReversibleWhereTheFrictionVaries(t *testing.T) {
	s := testSystem(t, Brownian, "4*x^2 + 4*y^2")
	s.LogFriction, s.Timestep = parse(t, "1 + 2*x + y"), 0.001
	var steps [2][]float64
	mustDrive(t, New(s, fastest()), 0, 64, func(d *Driver, _ int) {
		path := launch(d, 20_000)
		for frame := 4000; frame < path.Frames(); frame++ {
			for axis := range steps {
				steps[axis] = append(steps[axis], store(path).Value(axis, frame)-store(path).Value(axis, frame-1))
			}
		}
	})
	for axis := range steps {
		if skewness := stat.Skew(steps[axis], nil); !(math.Abs(skewness) < 0.03) {
			t.Errorf("the steps along axis %d have the skewness %.3f", axis, skewness)
		}
	}
}

func TestACircularWallLeavesTheDiscEvenlyFilled(t *testing.T) {
	for _, integrator := range []Integrator{Brownian, Langevin, Metropolis} {
		s := testSystem(t, integrator, "0")
		s.Mass, s.Order, s.Enclosure.Radius, s.TrialStep, s.Timestep = []float64{1, 1}, parse(t, "x^2 + y^2"), 0.5, 0.3, 0.002
		var squares []float64
		mustDrive(t, New(s, fastest()), 0, 64, func(d *Driver, _ int) { squares = append(squares, stat.Mean(launch(d, 30_000).Order()[2000:], nil)) })
		expectMean(t, "⟨r²⟩", squares, 0.5*0.5/2)
	}
}

// The mean work of a slow pull is the free energy, with its entropy of the growing
// circle, plus mγv times the distance.
func TestWorkAlongTheRadius(t *testing.T) {
	for _, integrator := range []Integrator{Brownian, Langevin} {
		s := testSystem(t, integrator, "2*x^2 + 3*y^2")
		s.Mass, s.Timestep = []float64{1, 1}, 0.005
		c := &Constraint{Radial: true, From: 0.5, To: 1.5, Speed: 0.02, Warmup: 1000, Intervals: 10}
		var pulls []Pull
		for streams := range slices.Chunk(random.Streams(1, random.Plain, 64), vec.Lanes) {
			more, err := New(s, fastest()).NewPuller(c).Pull(t.Context(), streams)
			if pulls = append(pulls, more...); err != nil {
				t.Fatal(err)
			}
		}
		works := make([]float64, len(pulls))
		for i, pull := range pulls {
			for _, force := range pull.Force {
				works[i] += 0.1 * float64(force)
			}
		}
		freeEnergy := func(r float64) float64 {
			weight := func(angle float64) float64 { return r * math.Exp(-r*r*(2+math.Pow(math.Sin(angle), 2))/s.KT) }
			return -s.KT * math.Log(quad.Fixed(weight, 0, math.Pi, 100, nil, 0))
		}
		expectMean(t, "the work", works, freeEnergy(1.5)-freeEnergy(0.5)+s.Friction*c.Speed)
	}
}
