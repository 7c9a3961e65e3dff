package validation

import (
	"slices"
	"strings"

	"github.com/rarepath/rarepath/results"
)

const flatMembrane = "flat paths.left_boundary=-0.2 paths.reference=[-0.2,-0.1]"

func permeationCases() (cases []Case) {
	for _, method := range []string{"retis", "repptis", "md"} {
		cases = append(cases, Case{
			Name: "flat-permeability/" + method, Quick: method != "retis",
			run: precisely(flatMembrane+" md.steps=2e7 method="+method, func(r *results.Result) []Check {
				return []Check{compare("permeability", r.Estimates.Permeability, figure{0.4873})}
			}),
		})
	}
	return append(cases,
		Case{Name: "maze/retis", run: precisely("maze paths.cycles=1e9 paths.target_error=0.05", mazeChecks)},
		Case{Name: "maze/repptis", run: partialMaze("", "(2.14 ± 0.26)e-04")},
		Case{Name: "maze/repptis/extra-interface", run: partialMaze("paths.interfaces=[0.2,0.325,0.55,0.62,0.69,0.75,0.9]", "(2.94 ± 0.26)e-04")},
		Case{Name: "maze/pptis", run: precisely("maze method=pptis paths.cycles=12800 paths.warmup=100", stuckMazeChecks)},
		Case{Name: "ibuprofen/repptis", run: precisely("ibuprofen", func(r *results.Result) []Check {
			return []Check{ibuprofenCheck(r).atError(0.05).paper("(3.0 ± 0.2)e-04")}
		})},
		Case{Name: "ibuprofen/exact", run: precisely("ibuprofen method=exact dynamics.integrator=brownian dynamics.timestep=0.001", func(r *results.Result) []Check {
			return []Check{ibuprofenCheck(r)}
		})},
	)
}

// The reference is the overdamped limit.
func ibuprofenCheck(r *results.Result) Check {
	return compare("permeability", r.Estimates.Permeability, figure{2.16e-4}).within(0.2)
}

// The maze's references come from 7,611 crossings of plain dynamics.
func mazeCrossing(r *results.Result) Check {
	return compare("crossing probability", r.Estimates.CrossingProbability, figure{2.558e-4, 0.029e-4})
}

func mazePermeability(r *results.Result) Check {
	return compare("permeability", r.Estimates.Permeability, figure{2.547e-5, 0.029e-5})
}

func mazeChecks(r *results.Result) []Check {
	const maxError = 0.03
	return []Check{
		mazeCrossing(r).atError(maxError).paper("(2.65 ± 0.13)e-04"),
		mazePermeability(r).atError(maxError).paper("(2.54 ± 0.20)e-05"),
		compare("share over the bump", r.Estimates.Probe, figure{0.205, 0.0046}).atError(maxError),
		// This counts a path that falls back behind the gate as over the bump. The reference is from the long test of internal/methods/mechanism.
		compare("the same by the net current", shareNear(r, 1, 0.35), figure{0.2198, 0.0013}).atError(maxError),
	}
}

func partialMaze(interfaces, paper string) func(*runner) ([]Check, error) {
	return precisely("maze method=repptis paths.cycles=1e9 paths.target_error=0.06 "+interfaces, func(r *results.Result) []Check {
		return []Check{mazeCrossing(r).by(Tabled).atError(0.08).paper(paper), mazePermeability(r).by(Tabled).atError(0)}
	})
}

func stuckMazeChecks(r *results.Result) []Check {
	warned := slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "stuck in different channels") })
	return []Check{mazeCrossing(r).by(Tabled).atError(0).paper("6.44e-04 or 9.3e-05"), expect("warns of channels", warned)}
}
