// Package work finds free energies and friction from the work of pulling at constant speed.
//
// It follows Wolf, Post and Stock, "Path separation of dissipation-corrected
// targeted molecular dynamics simulations of protein-ligand unbinding", whose
// equation numbers the comments use.
package work

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
)

// Pulls is the work of some pulls along one grid.
type Pulls struct {
	X    []float64   // in the order of the pull, and so decreasing at a negative velocity
	Work [][]float64 // by pull and point
	// Labels give each pull's pathway from 1, or 0 to leave it out of all pathways. They may be nil.
	Labels []int
	Names  []string // of the pathways

	Velocity, KT float64
	// Smoothing is the standard deviation of the Gaussian that smooths the friction.
	Smoothing float64
}

// A Profile is what some pulls say at each point.
type Profile struct {
	Pulls                                           float64
	Mean, Dissipated, Cumulant, Jarzynski, Friction []float64
	// Weight and EquilibriumWeight are those of equations 21 and 23.
	Weight, EquilibriumWeight float64
}

// Profiles is all that one resampling of the pulls gives.
type Profiles struct {
	All      *Profile
	Pathways []*Profile // with no labels, just All
	Combined []float64
}

// moments holds, per point, the deviation of the work from its mean, the square
// of that, and exp(−W/kT) over that of the least work.
type moments struct {
	count float64
	sums  []float64 // the three lists, one after another
}

// An estimator holds what all resamplings share.
type estimator struct {
	*Pulls
	along         []float64 // X, mirrored if need be so that it increases
	centre, least []float64
	each          []moments // by pull
	bells         []bell    // by point
}

// A bell is the weights with which the intervals from first on enter a smoothed slope.
type bell struct {
	first   int
	weights []float64
}

func (p *Pulls) newEstimator() *estimator {
	n := len(p.X)
	e := &estimator{Pulls: p, centre: make([]float64, n), least: slices.Clone(p.Work[0])}
	for _, work := range p.Work {
		floats.AddScaled(e.centre, 1/float64(len(p.Work)), work)
		for i, w := range work {
			e.least[i] = min(e.least[i], w)
		}
	}
	for _, work := range p.Work {
		m := moments{1, make([]float64, 3*n)}
		for i, w := range work {
			deviation := w - e.centre[i]
			m.sums[i], m.sums[n+i], m.sums[2*n+i] = deviation, deviation*deviation, math.Exp((e.least[i]-w)/p.KT)
		}
		e.each = append(e.each, m)
	}
	for _, x := range p.X {
		e.along = append(e.along, x*math.Copysign(1, p.Velocity))
	}
	for _, x := range e.along {
		e.bells = append(e.bells, e.bellAt(x))
	}
	return e
}

func (e *estimator) bellAt(x float64) (b bell) {
	const reach = 3 // standard deviations
	b.first, _ = slices.BinarySearch(e.along, x-reach*e.Smoothing)
	b.first = max(b.first-1, 0)
	length := 0.0
	for i := b.first; i+1 < len(e.along) && e.along[i] <= x+reach*e.Smoothing; i++ {
		distance := min(math.Abs((e.along[i]+e.along[i+1])/2-x)/e.Smoothing, reach)
		weight := math.Exp(-distance * distance / 2)
		b.weights, length = append(b.weights, weight), length+weight*(e.along[i+1]-e.along[i])
	}
	floats.Scale(1/length, b.weights)
	return b
}

// profiles counts each pull as often as its multiplicity says.
func (e *estimator) profiles(multiplicity []float64) *Profiles {
	groups := make([]moments, len(e.Names)+2) // those left out, each pathway, and all
	for i := range groups {
		groups[i].sums = make([]float64, 3*len(e.X))
	}
	add := func(to *moments, times float64, m moments) {
		to.count += times * m.count
		floats.AddScaled(to.sums, times, m.sums)
	}
	for pull, times := range multiplicity {
		if group := &groups[0]; times > 0 {
			if e.Labels != nil {
				group = &groups[e.Labels[pull]]
			}
			add(group, times, e.each[pull])
		}
	}
	all := &groups[len(groups)-1]
	for _, group := range groups[:len(groups)-1] {
		add(all, 1, group)
	}
	p := &Profiles{All: e.profile(*all)}
	for _, group := range groups[1 : len(groups)-1] {
		p.Pathways = append(p.Pathways, e.profile(group))
	}
	if p.Pathways == nil {
		p.Pathways = []*Profile{p.All}
	}
	e.combine(p)
	return p
}

func (e *estimator) profile(m moments) *Profile {
	n := len(e.X)
	p := &Profile{Pulls: m.count, Weight: 1, EquilibriumWeight: 1}
	for _, list := range []*[]float64{&p.Mean, &p.Dissipated, &p.Cumulant, &p.Jarzynski, &p.Friction} {
		*list = make([]float64, n)
	}
	for i := range n {
		shift := m.sums[i] / m.count
		p.Mean[i], p.Dissipated[i] = e.centre[i]+shift, max(0, m.sums[n+i]/m.count-shift*shift)/(2*e.KT)
		p.Cumulant[i] = p.Mean[i] - p.Dissipated[i]                        // equation 2
		p.Jarzynski[i] = e.least[i] - e.KT*math.Log(m.sums[2*n+i]/m.count) // equation 1
	}
	gains := floats.SubTo(make([]float64, n-1), p.Dissipated[1:], p.Dissipated[:n-1])
	for i, b := range e.bells {
		p.Friction[i] = floats.Dot(b.weights, gains[b.first:][:len(b.weights)]) / math.Abs(e.Velocity) // equation 11
	}
	return p
}

// combine applies equations 21, 23 and 24, in logarithms. A pathway that a resampling has lost has no weight.
func (e *estimator) combine(p *Profiles) {
	pulls, terms := 0.0, make([]float64, len(p.Pathways))
	for _, pathway := range p.Pathways {
		pulls += pathway.Pulls
	}
	logDensity := func(pathway *Profile, point int) float64 {
		if pathway.Pulls == 0 {
			return math.Inf(-1)
		}
		return math.Log(pathway.Pulls/pulls) - pathway.Cumulant[point]/e.KT
	}
	for point := range e.X {
		for k, pathway := range p.Pathways {
			terms[k] = logDensity(pathway, point)
		}
		p.Combined = append(p.Combined, -e.KT*floats.LogSumExp(terms))
	}
	top, density := -floats.Min(p.Combined)/e.KT, make([]float64, len(e.X))
	for k, pathway := range p.Pathways {
		for point := range density {
			density[point] = math.Exp(logDensity(pathway, point) - top)
		}
		terms[k] = integrate.Trapezoidal(e.along, density)
	}
	for k, pathway := range p.Pathways {
		pathway.Weight, pathway.EquilibriumWeight = pathway.Pulls/pulls, terms[k]/floats.Sum(terms)
	}
}
