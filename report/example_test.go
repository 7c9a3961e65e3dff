package report_test

import (
	"fmt"
	"log"

	"github.com/rarepath/rarepath/analysis"
	"github.com/rarepath/rarepath/analysis/markov"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/report"
)

// One in four exits from A gets to B, and a round takes 10 frames in A and 5 outside.
func ExampleSummary() {
	result, err := analysis.FromPartialPaths([]float64{0.2, 0.8}, 0.5, []markov.Ensemble{
		{ensembles.RMR: {Weight: 1, Middle: 10}},
		{ensembles.LML: {Weight: 3, Middle: 4}, ensembles.LMR: {Weight: 1, Last: 8}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(report.Summary(result))
	// Output:
	// REPPTIS
	// Source: table of partial-path statistics
	//
	// Ensemble   Path time   P(LMR)           P(RML)
	// [0-]       5
	// [0+-]      2.5         0.25 ± unknown   1 ± unknown
	//
	// Interface   Crossing probability   Mean first passage time
	// 0.2         1 ± unknown            5 ± unknown
	// 0.8         0.25 ± unknown         30 ± unknown
	//
	// Time in A, τ[0-]          5 ± unknown
	// Time outside A, τ[0+]     2.5 ± unknown
	// Flux                      0.133333 ± unknown
	// Crossing probability      0.25 ± unknown
	// Mean first passage time   30 ± unknown
	// Rate                      0.0333333 ± unknown
	//
	// Warning: The errors are unknown, since the table holds only totals. For error bars, analyse the run
	//   that it came from.
}
