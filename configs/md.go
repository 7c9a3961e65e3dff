package configs

// Plain holds the settings of plain dynamics.
type Plain struct {
	// Steps is the number of counted time steps, summed over replicas.
	Steps int64 `toml:"steps,omitzero"`
	// Warmup is the number of time steps that each replica makes before counting.
	Warmup int64 `toml:"warmup,omitzero"`
}

func (c *checker) plainDynamics() {
	c.thermal()
	fallbackSteps := byCost[int64](c.Settings, 1e9, 1e6)
	if c.Paths.TargetError > 0 {
		fallbackSteps = 1e12
	}
	count(c, "md.steps", &c.MD.Steps, fallbackSteps, maxCycles)
	count(c, "md.warmup", &c.MD.Warmup, byCost[int64](c.Settings, 100_000, costlyWarmup), maxCycles)
}
