package grid

import "math"

// A Jump is a step in the energy, which no force shows.
type Jump struct {
	Point  [2]float64
	Height float64 // in kT
}

// A sounding is the energy at a point, and its slope along one axis, both in kT.
type sounding struct {
	point         [2]float64
	energy, slope float64
}

// Jump returns a step in the energy where the particle can meet it, if there is one.
func (s *Solution) Jump() (jump Jump, found bool) {
	energies, forces := make([]float64, len(s.Nodes)), make([][2]float64, len(s.Nodes))
	for i := range s.Nodes {
		energies[i], forces[i] = s.System.At(s.Nodes[i].Point)
	}
	soundingOf := func(i, axis int) sounding {
		return sounding{s.Nodes[i].Point, energies[i] / s.System.KT, -forces[i][axis] / s.System.KT}
	}
	for i := range s.Nodes {
		for side := range s.sides() {
			axis, sign := direction(side)
			next := sounding{point: s.Nodes[i].Point}
			next.point[axis] += float64(sign) * s.size[axis]
			if j := s.numberAt(s.neighbour(s.Nodes[i].site, side)); j >= 0 {
				next.energy, next.slope = soundingOf(j, axis).energy, soundingOf(j, axis).slope
			} else if s.System.Enclosure.Holds(next.point) && s.Locate(next.point) != B {
				next = s.sound(next.point, axis)
			} else {
				continue
			}
			if jump, found = s.jumpBetween(soundingOf(i, axis), next, axis); found {
				return jump, true
			}
		}
	}
	return Jump{}, false
}

func (s *Solution) sound(point [2]float64, axis int) sounding {
	energy, force := s.System.At(point)
	return sounding{point, energy / s.System.KT, -force[axis] / s.System.KT}
}

// jumpBetween halves a stretch for as long as the slopes at its ends leave some of its rise unexplained.
func (s *Solution) jumpBetween(a, b sounding, axis int) (Jump, bool) {
	const leastHeight, reach, finest = 0.05, 8, 1e-7 // kT, kT above the pass, and cells
	length, rise := b.point[axis]-a.point[axis], b.energy-a.energy
	if !(math.Abs(rise-length*(a.slope+b.slope)/2) > leastHeight) || min(a.energy, b.energy) > s.Pass+reach {
		return Jump{}, false
	} else if math.Abs(length) < finest*s.size[axis] {
		return Jump{a.point, math.Abs(rise)}, math.Abs(rise) > leastHeight && math.Abs(rise) > 10*math.Abs(length)*max(math.Abs(a.slope), math.Abs(b.slope))
	}
	point := a.point
	point[axis] += length / 2
	middle := s.sound(point, axis)
	if jump, found := s.jumpBetween(a, middle, axis); found {
		return jump, true
	}
	return s.jumpBetween(middle, b, axis)
}
