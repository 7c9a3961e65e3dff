package dynamics

import (
	"math"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// An Enclosure is walls that reflect. Its zero value has none.
type Enclosure struct {
	Axes   [2]*ensembles.Window
	Radius float64 // of a circle around the origin
}

// Holds reports whether a point is within the walls, or on one.
func (e *Enclosure) Holds(point [2]float64) bool {
	for axis, walls := range e.Axes {
		if walls != nil && (point[axis] < walls.Lo || point[axis] > walls.Hi) {
			return false
		}
	}
	return e.Radius == 0 || point[0]*point[0]+point[1]*point[1] <= e.Radius*e.Radius
}

// fold mirrors a coordinate that is behind a wall, as often as it takes, and returns the factor for its velocity.
func fold(w *ensembles.Window, x float64) (folded, direction float64) {
	if x > w.Hi {
		mirrored := ensembles.Window{Lo: -w.Hi, Hi: -w.Lo}
		folded, direction = fold(&mirrored, -x)
		return -folded, direction
	}
	depth := math.Mod(w.Lo-x, 2*w.Width())
	if depth <= w.Width() {
		return w.Lo + depth, -1
	}
	return w.Hi - (depth - w.Width()), 1
}

// emitReflection appends the mirroring of what has passed a wall. Velocity may be empty.
func (e *Enclosure) emitReflection(p *vec.Program, position, velocity []*vec.Row) {
	if len(velocity) == 0 {
		velocity = borrow(p, len(position))
		defer p.Release(velocity...)
	}
	for axis, x := range position {
		walls, v := e.Axes[axis], velocity[axis]
		if walls == nil {
			continue
		}
		if !math.IsInf(walls.Lo, 0) {
			p.Mirror(x, v, walls.Lo, 1)
		}
		if !math.IsInf(walls.Hi, 0) {
			p.Mirror(x, v, walls.Hi, -1)
		}
		if !math.IsInf(walls.Width(), 0) { // for a step that is longer than the gap
			p.Fold(x, v, walls.Lo, walls.Hi, 1/(2*walls.Width()))
		}
	}
	if e.Radius != 0 {
		p.Encircle(position[0], position[1], velocity[0], velocity[1], e.Radius)
	}
}
