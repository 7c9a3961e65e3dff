package simulation

import (
	"context"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/exact"
	"github.com/rarepath/rarepath/internal/methods/forwardflux"
	"github.com/rarepath/rarepath/internal/methods/md"
	"github.com/rarepath/rarepath/internal/methods/paths"
	"github.com/rarepath/rarepath/internal/methods/populations"
	"github.com/rarepath/rarepath/internal/methods/pulling"
	"github.com/rarepath/rarepath/internal/methods/reactiveflux"
	"github.com/rarepath/rarepath/internal/methods/weightedensemble"
	"github.com/rarepath/rarepath/results"
)

var registry = []registered{
	register(paths.Method),
	register(forwardflux.Method),
	register(md.Method),
	register(exact.Method),
	register(reactiveflux.Method),
	register(weightedensemble.Method),
	register(populations.Method),
	register(pulling.Method),
}

// registered is a definition, less the type of what its method samples.
type registered struct {
	names       []configs.Method
	coordinates func(*configs.Settings) methods.Coordinates
	open        func(*methods.Model, *methods.Session, *record) (method, error)
	methods.Keys
	places bool
}

// A method keeps what each run has sampled, and knows the runs by their records.
type method interface {
	Sample(ctx context.Context) error
	methods.Costed
	analyze(ctx context.Context, runs []*record, result *results.Result) error
	encode(runs []*record) ([]byte, error)
	// decode reads what the runs of a checkpoint have sampled.
	decode(data []byte, runs []*record) error
	// goOnFrom makes what another run has sampled the own run's.
	goOnFrom(own, other *record)
}

type methodOf[S any] struct {
	methods.Method[S]
	sampled map[*record]*S
}

func register[S any](d methods.Definition[S]) registered {
	return registered{d.Names, d.Coordinates, func(m *methods.Model, session *methods.Session, own *record) (method, error) {
		state := new(S)
		opened, err := d.Open(m, session, state)
		return &methodOf[S]{opened, map[*record]*S{own: state}}, err
	}, d.Keys, d.Places}
}

func lookUp(name configs.Method) registered {
	return registry[slices.IndexFunc(registry, func(r registered) bool { return slices.Contains(r.names, name) })]
}

func (m *methodOf[S]) of(runs []*record) (sampled []*S) {
	for _, run := range runs {
		sampled = append(sampled, m.sampled[run])
	}
	return sampled
}

func (m *methodOf[S]) analyze(ctx context.Context, runs []*record, result *results.Result) error {
	return m.Analyze(ctx, m.of(runs), result)
}

// Workload serves the methods whose settings allow a molecule.
func (m *methodOf[S]) Workload() (methods.Workload, error) {
	return m.Method.(methods.Costed).Workload()
}

func (m *methodOf[S]) goOnFrom(own, other *record) { *m.sampled[own] = *m.sampled[other] }

// labelKeys change nothing that has been sampled. Files are compared by their content.
var labelKeys = []string{
	"title", "states.both_ways", "potential.table", "dynamics.friction_table",
	"gromacs.structure", "gromacs.topology", "gromacs.parameters", "gromacs.index", "gromacs.command", "gromacs.mdrun", "gromacs.maxwarn", "gromacs.timeout",
}

// mayDiffer reports whether a key may change on resuming or, if merging, between runs.
// The keys of the other methods may too, since settings can serve several.
func mayDiffer(key string, merging bool) bool {
	return slices.Contains(labelKeys, key) || (merging && key == "seed") || slices.ContainsFunc(registry, func(r registered) bool {
		return slices.Contains(r.Free, key) || (merging && slices.Contains(r.Size, key))
	})
}
