package configs

import (
	"cmp"
	"math"
)

// A Direction is the coordinate that is pulled.
type Direction string

// The directions.
const (
	AlongX      Direction = "x"
	AlongRadius Direction = "radius" // the distance from the origin
)

// A Separation is a way to sort pulls into pathways.
type Separation string

// The separations.
const (
	Together  Separation = "none"
	ByRule    Separation = "rule"
	ByCluster Separation = "auto" // principal components and clustering
)

// Pulls holds the settings of pulling, which goes from [Dynamics.Start] to To.
type Pulls struct {
	// Along is, for a molecule, a formula such as "distance(1, 2)". Across is then another, which stands for y.
	Along    Direction `toml:"along,omitempty"`
	Across   string    `toml:"across,omitempty"`
	To       *float64  `toml:"to"`
	Velocity float64   `toml:"velocity,omitzero"`
	// These formulas take the place of the dynamics' friction, along the pulled coordinate and along the other.
	FrictionAlong  string `toml:"friction_along,omitempty"`
	FrictionAcross string `toml:"friction_across,omitempty"`
	Pulls          int    `toml:"pulls,omitzero"`
	// Warmup is the number of time steps for which each pull rests at its start.
	Warmup *int64 `toml:"warmup"`
	// Points is the number of intervals over which the force is recorded.
	Points int `toml:"points,omitzero"`
	// Smoothing is the standard deviation of the Gaussian that smooths the friction profile.
	Smoothing float64 `toml:"smoothing,omitzero"`

	Separation Separation `toml:"separation,omitempty"`
	// Rule is a formula whose value, rounded, is the pathway at a point.
	Rule string `toml:"rule,omitempty"`
	// Window is the part of the pull in which pathways are told apart.
	Window Interval `toml:"window,omitempty"`
	// Pathways is the number of clusters; 0 to find it.
	Pathways int `toml:"pathways,omitzero"`

	// Cores are the edges of the bound and the unbound state. With them, rates are computed.
	Cores Interval `toml:"cores,omitempty"`
	// RateFriction, if not 0, is used for the rates in place of the measured profile.
	RateFriction float64 `toml:"rate_friction,omitzero"`
	// BoostSteps is the number of time steps for each rate of each pathway.
	BoostSteps int64 `toml:"boost_steps,omitzero"`
}

const defaultBoostSteps = 200_000_000

func (c *checker) pulling() {
	const prefix = "pulling."
	p := &c.Pulling
	if c.Gromacs.Given() {
		c.moleculePull()
	} else {
		c.particlePull()
	}
	count(c, prefix+"pulls", &p.Pulls, byCost(c.Settings, 1000, 50), maxPulls)
	c.require(p.Pulls >= 2, prefix+"pulls", "must be at least 2, since the dissipation comes from their spread")
	count(c, prefix+"points", &p.Points, 200, 100_000)
	c.require(p.Points >= 8, prefix+"points", "must be at least 8")
	c.require(p.Pulls*p.Points <= maxRecords, prefix+"pulls", "times pulling.points is above the limit of %d", maxRecords)
	c.warmup(prefix+"warmup", &p.Warmup, byCost[int64](c.Settings, 2000, costlyWarmup))
	c.separation()
	c.require(p.RateFriction >= 0, prefix+"rate_friction", "must not be negative")
	if p.Cores != nil {
		count(c, prefix+"boost_steps", &p.BoostSteps, defaultBoostSteps, maxCycles)
	}
}

func (c *checker) particlePull() {
	const prefix = "pulling."
	p, start := &c.Pulling, c.Dynamics.Start
	c.needsLandscape("method", `"pulling"`)
	c.require(c.Dynamics.Integrator == Brownian || c.Dynamics.Integrator == Langevin, "method", `"pulling" needs Brownian or Langevin dynamics`)
	c.require(p.Across == "", prefix+"across", "serves only [gromacs]")
	choose(c, prefix+"along", &p.Along, AlongX, AlongRadius)
	from := start[0]
	if p.Along == AlongRadius {
		c.require(len(start) == 2, prefix+"along", `"radius" `+needsY)
		c.require(c.hasOneMass(), prefix+"along", `"radius" needs the same mass along x and y`)
		from = math.Hypot(start[0], start[len(start)-1])
		c.require(from > 0, "dynamics.start", "must not be the origin, where the radius has no direction")
	}
	if c.require(p.To != nil, prefix+"to", "is missing"); c.err != nil {
		return
	}
	c.require(*p.To != from && finite(*p.To), prefix+"to", "must be above or below the start, which is at %g", from)
	c.require(*p.To > 0 || p.Along != AlongRadius, prefix+"to", "must be positive, since it is a radius")
	if *p.To > from {
		c.require(!(p.Velocity < 0), prefix+"velocity", "must be positive, since pulling.to is above the start, which is at %g", from)
		c.positive(prefix+"velocity", p.Velocity)
	} else {
		c.require(p.Velocity < 0 && finite(p.Velocity), prefix+"velocity", "must be negative, since pulling.to is below the start, which is at %g", from)
	}
	c.require((*p.To-from)/(p.Velocity*c.Dynamics.Timestep) <= maxCycles, prefix+"velocity", "is so low that a pull would never end")
}

// moleculePull leaves open what the mdp file may tell, and what depends on the structure.
func (c *checker) moleculePull() {
	const prefix, noFriction = "pulling.", "means nothing to GROMACS; leave it out"
	p := &c.Pulling
	p.Along = cmp.Or(p.Along, Direction(c.Paths.Order))
	c.require(p.To == nil || (*p.To > 0 && finite(*p.To)), prefix+"to", "must be positive, since it is a distance")
	c.require(finite(p.Velocity), prefix+"velocity", "must be a finite number")
	c.require(p.FrictionAlong == "", prefix+"friction_along", noFriction)
	c.require(p.FrictionAcross == "", prefix+"friction_across", noFriction)
}

func (c *checker) separation() {
	const key = "pulling.separation"
	p := &c.Pulling
	if p.Rule != "" {
		choose(c, key, &p.Separation, ByRule, Together, ByCluster)
	} else {
		choose(c, key, &p.Separation, Together, ByRule, ByCluster)
	}
	c.require(p.Separation != ByRule || p.Rule != "", "pulling.rule", "is missing")
	if c.Gromacs.Given() {
		c.require(p.Separation == Together || p.Across != "", key, "needs pulling.across, a formula of atoms that tells the pathways apart")
	} else {
		c.require(p.Separation == Together || len(c.Dynamics.Start) == 2, key, needsY)
	}
}
