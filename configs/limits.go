package configs

// Limits, all far above real use.
const (
	maxFileBytes       = 4 << 20
	maxSegments        = 10_000
	maxInterfaces      = 500
	maxReplicas        = 4096
	maxWalkers         = 200_000
	maxSubcycles       = 1_000_000
	maxTimeout         = 1e9
	maxSubpaths        = 10_000
	maxEffort          = 1000
	maxMaxLength       = 1_000_000_000
	maxCycles          = 1_000_000_000_000_000
	maxBinWalkers      = 1000
	maxPulls           = 1_000_000
	maxRecords         = 100_000_000
	minCells, maxCells = 16, 400
)
