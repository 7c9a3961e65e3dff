package mechanism

import (
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
)

const (
	mazeKT, mazeStep, mazeFriction = 0.07, 0.01, 25.0
	pixel, divider                 = 1.0 / 60, 28.5 * pixel
)

// A mazeWall is rectangles without width, as x₁, y₁, x₂ and y₂ in pixels, of which only the nearest acts.
type mazeWall struct {
	height   float64
	segments [][4]float64
}

var mazeWalls = []mazeWall{
	{500, [][4]float64{{-600, 13.5, 600, 13.5}, {-600, 46.5, 600, 46.5}, {26.5, 28.5, 42.5, 28.5}}},
	{500, [][4]float64{{26.5, 28.5, 26.5, 34.5}, {26.5, 41.5, 26.5, 46.5}}},
	{25, [][4]float64{{42.5, 13.5, 42.5, 28.5}}},
}

// offset returns the way from the nearest segment to a point, in pixels.
func (w *mazeWall) offset(x, y float64) (right, up float64) {
	x, y, right = x/pixel, y/pixel, math.Inf(1)
	for _, s := range w.segments {
		if dx, dy := x-min(max(x, s[0]), s[2]), y-min(max(y, s[1]), s[3]); dx*dx+dy*dy < right*right+up*up {
			right, up = dx, dy
		}
	}
	return right, up
}

// A mazeRunner has a potential and an integrator of its own.
type mazeRunner struct {
	x, y, vx, vy float64
	noise        *rand.Rand
}

func (r *mazeRunner) energy() float64 {
	energy := 0.625 * (r.x - 0.2)
	for _, w := range mazeWalls {
		s := max(math.Hypot(w.offset(r.x, r.y)), 0.5)
		energy += w.height * pixel * (math.Exp(-s*s/2) - 0.5*math.Sqrt(math.Pi/2)*math.Erfc(s/math.Sqrt2))
	}
	return energy
}

// kick applies the force for half a step.
func (r *mazeRunner) kick() {
	r.vx -= mazeStep / 2 * 0.625
	for i := range mazeWalls {
		right, up := mazeWalls[i].offset(r.x, r.y)
		if square := right*right + up*up; square > 0.25 && square < 36 {
			push := mazeStep / 2 * mazeWalls[i].height * math.Exp(-square/2) * (1 - 0.5/math.Sqrt(square))
			r.vx, r.vy = r.vx+push*right, r.vy+push*up
		}
	}
}

var mazeKeep = math.Exp(-mazeFriction * mazeStep)

func (r *mazeRunner) step() {
	r.kick()
	spread := math.Sqrt(mazeKT * (1 - mazeKeep*mazeKeep))
	vx, vy := mazeKeep*r.vx+spread*r.noise.NormFloat64(), mazeKeep*r.vy+spread*r.noise.NormFloat64()
	r.x, r.y, r.vx, r.vy = r.x+mazeStep/2*(r.vx+vx), r.y+mazeStep/2*(r.vy+vy), vx, vy
	r.kick()
}

// leaveB draws frames from the equilibrium at the edge of B, until a step takes one out of it.
func (r *mazeRunner) leaveB() {
	for {
		r.x, r.y = 0.9+0.02*r.noise.Float64(), (13.5+33*r.noise.Float64())*pixel
		if r.noise.ExpFloat64() < (r.energy()-0.625*0.7)/mazeKT {
			continue
		}
		r.vx, r.vy = math.Sqrt(mazeKT)*r.noise.NormFloat64(), math.Sqrt(mazeKT)*r.noise.NormFloat64()
		if r.step(); r.x < 0.9 {
			return
		}
	}
}

// plainMazeTransitions follows independent exits from B downhill, since the transitions from B to A are those from A to B, reversed.
// Of each it returns the net crossings of x = 0.575 in the lower channel, and whether the one nearest B in time lies there.
func plainMazeTransitions(count int) (net, last []float64) {
	const middle = 0.575
	r := mazeRunner{noise: rand.New(rand.NewPCG(1, 2))}
	for len(net) < count {
		var lower []float64 // 1 or 0 for each crossing
		crossings := 0.0
		for r.leaveB(); r.x >= 0.2 && r.x < 0.9; {
			before := r.x - middle
			if r.step(); before*(r.x-middle) < 0 && r.y < divider {
				lower, crossings = append(lower, 1), crossings+math.Copysign(1, before)
			} else if before*(r.x-middle) < 0 {
				lower = append(lower, 0)
			}
		}
		if r.x < 0.2 {
			net, last = append(net, crossings), append(last, lower[0])
		}
	}
	return net, last
}

func TestLongTheMazesShareIsThatOfPlainDynamics(t *testing.T) {
	if os.Getenv("RAREPATH_LONG") == "" {
		t.Skip("see make long")
	}
	net, last := plainMazeTransitions(100_000)
	t.Logf("the share by the example's probe is %v", meanOf(last))
	settings, err := configs.Example("maze")
	if err != nil {
		t.Fatal(err)
	}
	m, err := methods.Build(settings, methods.AlongInterfaces)
	if err != nil {
		t.Fatal(err)
	}
	expectAgreement(t, "the share over the bump", find(t, m, 2, 1e10).Mechanism.Channels[1].Share, meanOf(net), 0.003)
}
