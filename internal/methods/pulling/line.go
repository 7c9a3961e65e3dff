package pulling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/results"
)

// A Line is a pathway as a system of one dimension, between two reflecting walls.
type Line struct {
	X, Energy []float64
	Friction  []float64 // per unit time, as in the settings
	Floored   bool      // whether the measured friction had to be raised somewhere
}

// NewLine keeps about a hundred points, since the noise between closer ones would
// only stiffen the spline. Coefficients is the friction times the mass.
func NewLine(m *results.RateModel, x, energy, coefficients []float64) *Line {
	const mostKnots, floorShare = 100, 0.1
	l, last := new(Line), len(x)-1
	floor, knots := floorShare*stat.Mean(coefficients, nil), min(last, mostKnots)
	for knot := range knots + 1 {
		i := knot * last / knots
		if x[last] < x[0] { // pulled downward
			i = last - i
		}
		friction := m.Friction
		if friction == 0 {
			friction, l.Floored = max(coefficients[i], floor)/m.Mass, l.Floored || coefficients[i] < floor
		}
		l.X, l.Energy, l.Friction = append(l.X, x[i]), append(l.Energy, energy[i]), append(l.Friction, friction)
	}
	return l
}

// A Way is a direction along a line.
type Way int

// The ways.
const (
	Off Way = iota // from the lower core to the upper
	On
)

func (w Way) String() string { return [...]string{"off", "on"}[w] }

// Setup returns the order parameter, the edges of A and B along it, and the lowest point of A.
func (l *Line) Setup(m *results.RateModel, way Way) (order string, interfaces []float64, start float64) {
	order, interfaces = "x", m.Cores[:]
	inA := func(x float64) bool { return x < m.Cores[0] }
	if way == On {
		order, interfaces, inA = "-x", []float64{-m.Cores[1], -m.Cores[0]}, func(x float64) bool { return x > m.Cores[1] }
	}
	lowest := math.Inf(1)
	for i, x := range l.X {
		if inA(x) && l.Energy[i] < lowest {
			start, lowest = x, l.Energy[i]
		}
	}
	return order, slices.Clone(interfaces), start
}

// barrier returns the climb from the lowest point on the way to the highest after it.
func (l *Line) barrier(m *results.RateModel, way Way) (climb float64) {
	lowest := math.Inf(1)
	for i := range l.X {
		if way == On {
			i = len(l.X) - 1 - i
		}
		if lowest = min(lowest, l.Energy[i]); m.Cores[0] <= l.X[i] && l.X[i] <= m.Cores[1] {
			climb = max(climb, l.Energy[i]-lowest)
		}
	}
	return climb
}

// overdampedRate is the inverse of the mean first passage time from core to core,
// ∫ dx e^(G/kT)·Γ/kT ∫ dx′ e^(−G/kT), with the inner integral from the wall behind.
func (l *Line) overdampedRate(m *results.RateModel, way Way, kT float64) float64 {
	var behind float64 // the inner integral, times e^(G/kT)
	integrand := make([]float64, len(l.X))
	for step := 1; step < len(l.X); step++ {
		i, previous := step, step-1
		if way == On {
			i, previous = len(l.X)-1-step, len(l.X)-step
		}
		rise := math.Exp((l.Energy[i] - l.Energy[previous]) / kT)
		behind = behind*rise + math.Abs(l.X[i]-l.X[previous])*(1+rise)/2
		integrand[i] = behind * m.Mass * l.Friction[i] / kT
	}
	time := 0.0
	for i := 1; i < len(l.X); i++ {
		if from, to := max(l.X[i-1], m.Cores[0]), min(l.X[i], m.Cores[1]); from < to {
			share := ((from+to)/2 - l.X[i-1]) / (l.X[i] - l.X[i-1])
			time += (to - from) * ((1-share)*integrand[i-1] + share*integrand[i])
		}
	}
	return 1 / time
}

// timestep resolves the curvature of a line, and keeps a step shorter than the knots are apart.
func (l *Line) timestep(m *results.RateModel, kT float64) float64 {
	const rim = 3 // knots; a radius has a steep wall of entropy there
	step := math.Inf(1)
	for i := rim; i+rim < len(l.X); i++ {
		left, right := l.X[i]-l.X[i-1], l.X[i+1]-l.X[i]
		curvature := math.Abs((l.Energy[i+1]-l.Energy[i])/right-(l.Energy[i]-l.Energy[i-1])/left) * 2 / (left + right)
		drag := m.Mass * l.Friction[i]
		step = min(step, 0.1*drag/curvature, 0.25*left*left*drag/kT)
		if m.Integrator == string(configs.Langevin) {
			step = min(step, 0.3/l.Friction[i], 0.2*math.Sqrt(m.Mass/curvature), 0.5*left*math.Sqrt(m.Mass/kT))
		}
	}
	unit := math.Pow10(int(math.Floor(math.Log10(step))) - 1)
	return math.Floor(step/unit) * unit
}
