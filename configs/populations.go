package configs

// Visits holds the settings of population dynamics. Each bin is a state, and
// each box consists of whole bins.
type Visits struct {
	// Coordinates are one or two formulas.
	Coordinates []string `toml:"coordinates,omitempty"`
	// Bins are the increasing edges along each coordinate.
	Bins [][]float64 `toml:"bins,omitempty"`
	// Bound is where the population starts, in equilibrium.
	Bound Box `toml:"bound,omitempty"`
	// Absorbing keeps what enters it, and Reflecting turns it back.
	Absorbing  Box `toml:"absorbing,omitempty"`
	Reflecting Box `toml:"reflecting,omitempty"`
	// Complete is where binding is complete, and Reactive the state on the way there. They give k_on.
	Complete Box `toml:"complete,omitempty"`
	Reactive Box `toml:"reactive,omitempty"`
	// Far is the value of the coordinate at which a visit to the last bin ends as an escape.
	Far *float64 `toml:"far"`
	// Radial says that the coordinate is a distance in three dimensions, with no
	// force beyond the last two edges. What returns from Far then counts too.
	Radial bool `toml:"radial,omitempty"`

	// Until is the time up to which the populations are solved, and Points the most time points to solve at.
	Until  float64 `toml:"until,omitzero"`
	Points int     `toml:"points,omitzero"`

	// Steps is the number of counted time steps in each state, summed over replicas.
	Steps int64 `toml:"steps,omitzero"`
	// Warmup is the number of time steps that each replica makes in each state before counting.
	Warmup   *int64 `toml:"warmup"`
	Replicas int    `toml:"replicas,omitzero"`
}

func (c *checker) populations() {
	const prefix = "populations."
	p := &c.Populations
	c.thermal()
	p.Bins = withoutInfiniteEnds(p.Bins)
	c.coordinates(prefix+"coordinates", &p.Coordinates)
	c.require(len(p.Bins) == len(p.Coordinates), prefix+"bins", "needs one list of edges per coordinate")
	c.require(!p.Radial || p.Far != nil, prefix+"far", "is missing; with radial = true, give a distance beyond the last edge")
	if p.Radial {
		c.needsLandscape(prefix+"radial", "the return from far away")
	}
	c.require(!p.Radial || c.Dynamics.Integrator != Metropolis, prefix+"radial", "needs a diffusion constant, and so Brownian or Langevin dynamics")
	if p.Far != nil && c.err == nil {
		edges := p.Bins[0]
		c.require(finite(*p.Far) && len(edges) > 0 && *p.Far > edges[len(edges)-1], prefix+"far", "must lie beyond the last edge of populations.bins")
	}
	count(c, prefix+"replicas", &p.Replicas, c.replicas(32), maxReplicas)
	count(c, prefix+"steps", &p.Steps, byCost[int64](c.Settings, 20_000_000, 100_000), maxCycles)
	c.warmup(prefix+"warmup", &p.Warmup, byCost[int64](c.Settings, 20_000, costlyWarmup))
}
