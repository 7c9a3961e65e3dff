package potentials

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

func TestEnergyAndForce(t *testing.T) {
	profile, err := formula.Scope{Definitions: map[string]string{"s": "2*d"}}.ParseProfile("exp(-s^2)")
	if err != nil {
		t.Fatal(err)
	}
	segments := [][4]float64{{0, 0, 1, 0}, {-1, 1, 0.5, 2}, {2, 2, 2, 2}, {1.5, 1, 1.5, -0.5}}
	energy := func(x, y float64) float64 { // by trying points along the segments
		nearest := math.Inf(1)
		for _, s := range segments {
			for u := range 20_001 {
				along := float64(u) / 20_000
				nearest = min(nearest, math.Hypot(s[0]+along*(s[2]-s[0])-x, s[1]+along*(s[3]-s[1])-y))
			}
		}
		return math.Exp(-4 * nearest * nearest)
	}
	g, rng := newWalls(profile, segments), rand.New(rand.NewPCG(1, 2))
	var x, y, forcesX, forcesY vec.Row
	x[0] = 0.5 // on a segment
	for i := 1; i < vec.Lanes; i++ {
		x[i], y[i] = 4*rng.Float64()-1.5, 3*rng.Float64()-0.5
	}
	for _, kernel := range vec.Available() {
		p := vec.NewProgram(kernel)
		g.EmitForce(p, []*vec.Row{&x, &y}, []*vec.Row{&forcesX, &forcesY})
		p.Run(vec.Lanes)
		for i := range x {
			const h = 1e-6
			at := func(dx, dy float64) float64 { e, _, _ := g.At(x[i]+dx, y[i]+dy); return e }
			_, forceX, forceY := g.At(x[i], y[i])
			miss := math.Abs(at(0, 0)-energy(x[i], y[i])) + math.Abs(forcesX[i]-forceX) + math.Abs(forcesY[i]-forceY) +
				math.Abs(forceX-(at(-h, 0)-at(h, 0))/(2*h)) + math.Abs(forceY-(at(0, -h)-at(0, h))/(2*h))
			if !(miss < 1e-6) {
				t.Errorf("%v at (%v, %v): off by %v", kernel, x[i], y[i], miss)
			}
		}
	}
}
