// Package atoms reads distances, angles and positions off atoms in a periodic box.
package atoms

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Box is a periodic cell as GROMACS has it: the first edge lies along x, and the second in the plane of x and y.
type Box struct {
	Edges [3]r3.Vec
	// Slab says that the box repeats along its first two edges only.
	Slab bool
}

func (b *Box) periodicEdges() int {
	if b.Slab {
		return 2
	}
	return 3
}

func component(v r3.Vec, axis int) float64 { return [3]float64{v.X, v.Y, v.Z}[axis] }

// reduce subtracts edges from the last to the first, so that each settles one component.
func (b *Box) reduce(v r3.Vec, whole func(float64) float64) r3.Vec {
	for axis := b.periodicEdges() - 1; axis >= 0; axis-- {
		edge := b.Edges[axis]
		v = r3.Sub(v, r3.Scale(whole(component(v, axis)/component(edge, axis)), edge))
	}
	return v
}

// Wrap returns the image whose every component lies between 0 and the box's height along that axis.
func (b *Box) Wrap(position r3.Vec) r3.Vec { return b.reduce(position, math.Floor) }

// Between returns the shortest of the vectors from one point to the images of another.
func (b *Box) Between(from, to r3.Vec) r3.Vec {
	reduced := b.reduce(r3.Sub(to, from), math.Round)
	e, best, square := &b.Edges, reduced, r3.Norm2(reduced)
	if safe := min(e[0].X, e[1].Y, e[2].Z) / 2; square <= safe*safe || (e[1].X == 0 && e[2].X == 0 && e[2].Y == 0) {
		return reduced
	}
	// In a skewed box a neighbouring image may be nearer. Once the last two edges are chosen, the first follows.
	const reach = 2
	layers := float64(reach * (b.periodicEdges() - 2))
	for k := -layers; k <= layers; k++ {
		for j := float64(-reach); j <= reach; j++ {
			image := r3.Add(reduced, r3.Add(r3.Scale(j, e[1]), r3.Scale(k, e[2])))
			if image.X -= e[0].X * math.Round(image.X/e[0].X); r3.Norm2(image) < square {
				best, square = image, r3.Norm2(image)
			}
		}
	}
	return best
}

// fractions returns a position in units of the edges.
func (b *Box) fractions(v r3.Vec) (f [3]float64) {
	for axis := 2; axis >= 0; axis-- {
		f[axis] = component(v, axis) / component(b.Edges[axis], axis)
		v = r3.Sub(v, r3.Scale(f[axis], b.Edges[axis]))
	}
	return f
}

// A Group is some atoms, counted from 0, each with its share of their mass.
type Group struct {
	Atoms  []int
	Shares []float64
	Mass   float64
}

// Centre returns the centre of mass of a group that may be broken across the box. Each atom counts at its image
// nearest to the circular mean of Bai and Breen (2008), which needs no atom to be central.
func (b *Box) Centre(g *Group, positions []r3.Vec) r3.Vec {
	if len(g.Atoms) == 1 {
		return positions[g.Atoms[0]]
	}
	var guess, shift r3.Vec
	for axis, mean := range b.circularMeans(g, positions) {
		guess = r3.Add(guess, r3.Scale(cmplx.Phase(mean)/(2*math.Pi), b.Edges[axis]))
	}
	for i, atom := range g.Atoms {
		shift = r3.Add(shift, r3.Scale(g.Shares[i], b.Between(guess, positions[atom])))
	}
	return r3.Add(guess, shift)
}

// circularMeans takes each edge for a circle.
func (b *Box) circularMeans(g *Group, positions []r3.Vec) (means [3]complex128) {
	for i, atom := range g.Atoms {
		for axis, fraction := range b.fractions(positions[atom]) {
			means[axis] += cmplx.Rect(g.Shares[i], 2*math.Pi*fraction)
		}
	}
	return means
}

// Focus is, along each edge, 1 for a group at one place, and 0 for one that fills the box evenly.
func (b *Box) Focus(g *Group, positions []r3.Vec) (focus [3]float64) {
	for axis, mean := range b.circularMeans(g, positions) {
		focus[axis] = cmplx.Abs(mean)
	}
	return focus
}
