package paths

import (
	"context"
	"math"
	"slices"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/methods"
)

const (
	// With n ensembles of local probability p, cost × variance goes as
	// n²(1−p)/p at a fixed pⁿ. That is least near 0.2, and flat around there.
	goodShare = 0.2
	// The weights of wire fencing add a variance to each ensemble, so fewer do better.
	fencedShare = 0.13
	// With the gap g = −ln p, the least cost has g·eᵍ − eᵍ + 1 in proportion to
	// the cost of a move. Near these shares, g then grows as this power of it.
	costPower = 0.37
	// A gap of fewer steps than this is often jumped.
	fewestSteps = 3
)

// A Station is a point of ln P(λ).
type Station struct {
	Level, LogP float64
	Way         float64 // −ln P, less where it is costly
	Step        float64 // of the order parameter, from frame to frame
}

// trace follows ln P(λ) up to B.
func (p *pilot) trace(ctx context.Context) error {
	for p.Curve[len(p.Curve)-1].Level < p.edgeB {
		from := p.Curve[len(p.Curve)-1]
		if p.Stages == mostLevels/2 {
			return p.stuckAt(from.Level)
		}
		view, err := p.look(ctx, ensembles.Window{Lo: p.edgeA, Hi: p.edgeB}, from.Level)
		if err != nil {
			return err
		}
		for share := 0.96; share > goodShare && p.Curve[len(p.Curve)-1].Level < p.edgeB; share *= 0.96 {
			way := from.Way - math.Log(share)/math.Pow(view.length+stepsPerShot, costPower)
			p.Curve = append(p.Curve, Station{min(view.reachedBy(share), p.edgeB), from.LogP + math.Log(share), way, view.step})
		}
		p.Stages++
		p.hold()
	}
	return nil
}

// placeForFullPaths divides ln P(λ) evenly, but for wider gaps where paths are long.
func (p *pilot) placeForFullPaths(ctx context.Context) ([]float64, error) {
	if err := p.trace(ctx); err != nil {
		return nil, err
	}
	curve := p.Curve
	end, share := curve[len(curve)-1], goodShare
	if _, fenced := p.job.Fencing(1); fenced {
		share = fencedShare
	}
	gaps := math.Ceil(end.LogP/math.Log(share) - 0.25)
	levels := []float64{p.edgeA}
	for i := 1.0; i < gaps; i++ {
		at, previous := curve[slices.IndexFunc(curve, func(c Station) bool { return c.Way >= end.Way*i/gaps })], levels[len(levels)-1]
		// On a steep slope, even a gap of a few steps would be too hard to cross.
		furthest := curve[slices.IndexFunc(curve, func(c Station) bool { return c.Way >= end.Way*min(1, (i+0.5)/gaps) })].Level
		if level := max(at.Level, min(previous+fewestSteps*at.Step, furthest)); level > previous && level+fewestSteps*at.Step < p.edgeB {
			levels = append(levels, methods.Rounded(level, level-previous))
		}
	}
	return append(levels, p.edgeB), nil
}

// Partial paths forget all that lies beyond their window. Gaps are therefore
// widened towards the distance over which the velocity is remembered, as far as
// these limits on the cost allow.
const (
	hardShare = 0.05
	// A gap may fall by so many kT. More would hide a well in it, or make the way back rare.
	gentleDrop, steepDrop = 1.5, 3
	fewestGaps            = 6
	downhillShare         = 0.8
)

// placeForPartialPaths goes from level to level. It never grows a full path, so wells do not hold it up.
func (p *pilot) placeForPartialPaths(ctx context.Context) ([]float64, error) {
	for p.Levels[len(p.Levels)-1] < p.edgeB {
		i := len(p.Levels) - 1
		level := p.Levels[i]
		if i == mostLevels-1 {
			return nil, p.stuckAt(level)
		}
		view, wanted, err := p.lookAhead(ctx, p.Levels[max(i-1, 0)], level, p.Gap)
		if err != nil {
			return nil, err
		}
		next := p.edgeB
		if rest := p.edgeB - level; rest > 1.2*wanted {
			p.Gap = min(wanted, rest/2)
			next = methods.Rounded(level+p.Gap, p.Gap)
		}
		if p.Levels = append(p.Levels, next); view.shareReaching(min(next, level+wanted)) < downhillShare {
			p.LastClimb = i
		}
		p.hold()
	}
	// Past the last climb, nothing is left to find out.
	return append(slices.Clone(p.Levels[:min(p.LastClimb+3, len(p.Levels)-1)]), p.edgeB), nil
}

// lookAhead widens its window until that holds the gap which it asks for.
func (p *pilot) lookAhead(ctx context.Context, left, level, guess float64) (view *outlook, gap float64, err error) {
	for reach := 1.25 * guess; ; reach *= 2 {
		right := min(level+reach, p.edgeB)
		if view, err = p.look(ctx, ensembles.Window{Lo: left, Hi: right}, level); err != nil {
			return nil, 0, err
		}
		within := func(share, drop float64) float64 {
			return min(view.reachedBy(share), p.levelOfDrop(level, right, drop)) - level
		}
		cheap := min(within(goodShare, gentleDrop), (p.edgeB-p.edgeA)/fewestGaps)
		gap = max(cheap, min(within(hardShare, steepDrop), p.memoryLength()), fewestSteps*view.step)
		if level+gap < right || right == p.edgeB {
			return view, gap, nil
		}
	}
}

// levelOfDrop returns where the mean energy of the leads, as they first get there, has fallen by so many kT.
func (p *pilot) levelOfDrop(from, to, drop float64) float64 {
	const stations = 32
	system, peak := p.job.Engine.System(), math.Inf(-1)
	for station := 0; station <= stations && system.HasLandscape(); station++ {
		level := from + (to-from)*float64(station)/stations
		var sum, count float64
		for _, lead := range p.leads {
			if frame := lead.FirstOutside(ensembles.LeftOf(level), 0); frame < lead.Frames() {
				energy, _ := system.At(lead.Position(frame))
				sum, count = sum+energy, count+1
			}
		}
		if count < float64(len(p.leads))/4 {
			break
		}
		if peak = max(peak, sum/count); peak-sum/count > drop*system.KT {
			return level
		}
	}
	return math.Inf(1)
}

// memoryLength is how far the order parameter coasts in two friction times.
func (p *pilot) memoryLength() float64 {
	system := p.job.Engine.System()
	switch system.Integrator {
	case dynamics.Own:
		return p.coastingLength()
	case dynamics.Brownian, dynamics.Metropolis:
		return 0
	case dynamics.Newtonian:
		return math.Inf(1)
	}
	squaredLength := 0.0
	for _, lead := range p.leads {
		at := lead.Position(lead.Frames() / 2)
		_, slope := system.Guide(at)
		friction, _ := system.FrictionAt(at)
		for axis, mass := range system.Mass {
			squaredLength += math.Pow(slope[axis]/friction, 2) * system.KT / mass / float64(len(p.leads))
		}
	}
	return 2 * math.Sqrt(squaredLength)
}

// coastingLength is memoryLength without a known friction. Steps of the size s whose
// correlation decays by the factor c from frame to frame coast s/(1 − c) in one friction time.
func (p *pilot) coastingLength() float64 {
	var squares, products, count float64
	for _, lead := range p.leads {
		for order := lead.Order(); len(order) > 2; order = order[1:] {
			first, second := order[1]-order[0], order[2]-order[1]
			squares, products, count = squares+(first*first+second*second)/2, products+first*second, count+1
		}
	}
	if !(products > 0) {
		return 0
	}
	return 2 * math.Sqrt(squares/count) * products / (squares - products)
}
