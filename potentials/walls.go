package potentials

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// A segment is the points origin + t·direction with t from 0 to 1.
type segment struct {
	x, y, alongX, alongY float64
	inverseSquare        float64 // of the length; 0 for a point
}

// A wallGroup adds U(d), where d is the distance to its nearest segment.
type wallGroup struct {
	profile  *formula.Function
	segments []segment

	tabulated sync.Once
	reach     float64
	table     *vec.Table
}

// softening is added to d², which makes the force on a segment itself 0, not 0/0.
const softening = 1e-200

// Walls returns the potential of some line segments, each given as x₁, y₁, x₂, y₂.
// Its energy is the profile, a formula in the distance d to the nearest one.
func Walls(profile string, names Names, segments ...[4]float64) (Potential, error) {
	if len(segments) == 0 {
		return nil, errors.New("walls need at least one segment")
	} else if formula.Scope(names).Defines("d") {
		return nil, errors.New(`"d" is the distance to a wall; choose another name`)
	} else if err := names.check(); err != nil {
		return nil, err
	}
	for i, ends := range segments {
		if !isFinite(ends[0] + ends[1] + ends[2] + ends[3]) {
			return nil, fmt.Errorf("segment %d must be four finite numbers", i+1)
		}
	}
	f, err := formula.Scope(names).ParseProfile(profile)
	if err != nil {
		return nil, err
	}
	return newWalls(f, segments), nil
}

// newWalls takes U as a function of its first variable, and segments as x₁, y₁, x₂, y₂.
func newWalls(profile *formula.Function, segments [][4]float64) *wallGroup {
	g := &wallGroup{profile: profile}
	for _, ends := range segments {
		s := segment{x: ends[0], y: ends[1], alongX: ends[2] - ends[0], alongY: ends[3] - ends[1]}
		if square := s.alongX*s.alongX + s.alongY*s.alongY; square > 0 {
			s.inverseSquare = 1 / square
		}
		g.segments = append(g.segments, s)
	}
	return g
}

// At implements [Potential].
func (g *wallGroup) At(x, y float64) (energy, forceX, forceY float64) {
	var awayX, awayY float64
	square := math.Inf(1)
	for _, s := range g.segments {
		t := min(max(((x-s.x)*s.alongX+(y-s.y)*s.alongY)*s.inverseSquare, 0), 1)
		if dx, dy := x-s.x-t*s.alongX, y-s.y-t*s.alongY; !(dx*dx+dy*dy >= square) {
			awayX, awayY, square = dx, dy, dx*dx+dy*dy
		}
	}
	distance := math.Sqrt(square + softening)
	energy, push, _ := g.profile.At(distance, 0)
	return energy, push * awayX / distance, push * awayY / distance
}

// EmitForce appends the force to a program.
func (g *wallGroup) EmitForce(p *vec.Program, position, force []*vec.Row) {
	g.tabulated.Do(func() {
		if g.reach = g.findReach(); g.reach > 0 {
			g.table = vec.Tabulate(p.Kernel(), g.emitPush, 0, 1.01*g.reach*g.reach)
		}
	})
	square, push := p.Borrow(), p.Borrow()
	// What is further than the reach counts as at the reach, and in no direction.
	p.Copy(square, p.Constant(cmp.Or(g.reach*g.reach, math.Inf(1))))
	for _, row := range force {
		p.Copy(row, p.Constant(0))
	}
	for _, s := range g.segments {
		s.emitNearer(p, force, square, position)
	}
	p.Lookup(push, square, g.table, g.emitPush)
	for _, row := range force {
		p.Product(row, row, push, 1, 0)
	}
	p.Release(square, push)
}

// emitNearer appends: where the segment is nearer than √square, make away the vector from it. One along an axis takes half the work.
func (s segment) emitNearer(p *vec.Program, away []*vec.Row, square *vec.Row, position []*vec.Row) {
	switch endX, endY := s.x+s.alongX, s.y+s.alongY; {
	case s.alongY == 0:
		p.NearestAligned(away[0], away[1], square, position[0], position[1], min(s.x, endX), max(s.x, endX), s.y)
	case s.alongX == 0:
		p.NearestAligned(away[1], away[0], square, position[1], position[0], min(s.y, endY), max(s.y, endY), s.x)
	default:
		p.NearestSegment(away[0], away[1], square, position[0], position[1], s.x, s.y, s.alongX, s.alongY, s.inverseSquare)
	}
}

// emitPush appends −U′(d)/d, given d².
func (g *wallGroup) emitPush(p *vec.Program, dst, square *vec.Row) {
	distance := p.Borrow()
	p.Affine(distance, square, 1, softening)
	p.Sqrt(distance, distance)
	g.profile.EmitForce(p, []*vec.Row{distance}, []*vec.Row{dst})
	p.Div(dst, dst, distance)
	p.Release(distance)
}

// findReach returns the distance beyond which the force is lost in rounding, or 0 if
// there is none. The force times the distance is an energy, and tells what matters.
func (g *wallGroup) findReach() float64 {
	const nearest, furthest, stride = 1e-12, 1e12, 1.01
	var reach, strongest float64
	for d := nearest; d < furthest; d *= stride {
		_, push, _ := g.profile.At(d, 0)
		work := math.Abs(push * d)
		if strongest = max(strongest, work); !(work <= 1e-14*strongest) {
			reach = d * stride
		}
	}
	// A core that rises without bound would dwarf a tail that matters.
	if _, core, _ := g.profile.At(nearest, 0); reach >= furthest || math.Abs(core*nearest) > 1e-3*strongest {
		return 0
	}
	return reach
}

// DependsOn reports that walls need both coordinates.
func (*wallGroup) DependsOn(int) bool { return true }
