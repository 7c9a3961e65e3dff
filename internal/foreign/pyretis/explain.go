package pyretis

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/estimate/inputs"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/results"
)

// record notes what was read, and gives the ensembles their frame times.
func (r *run) record(data *ledger.Data) {
	paths := results.Input{Role: "paths", Columns: []results.Column{
		{Role: "length", Number: framesColumn + 1, Unit: "frames"}, {Role: "status", Number: statusColumn + 1}, {Role: "maximum", Number: highestColumn + 1},
	}}
	if slices.ContainsFunc(r.chains, func(c *chain) bool { return c.weighted }) {
		paths.Columns = append(paths.Columns, results.Column{Role: "weight", Number: weightColumn + 1})
	}
	r.times.Apply(data, &paths)
	r.result.Source = &results.Source{Kind: "PyRETIS run", Files: slices.Clone(r.files)}
	for _, c := range r.chains {
		paths.Files = []string{c.attempts.path}
		inputs.Add(r.result, paths)
		if r.result.Source.Files = append(r.result.Source.Files, c.attempts.path); c.orders != nil {
			inputs.Add(r.result, results.Input{Role: "frames", Files: []string{c.orders.path}, Columns: []results.Column{{Role: "order parameter", Number: 2}}})
			r.result.Source.Files = append(r.result.Source.Files, c.orders.path)
		}
	}
	settings := results.Input{Role: "settings", Files: r.files, Others: []results.Quantity{{Name: "number of interfaces", Value: float64(len(r.plan.Interfaces))}}}
	if left := r.plan.LeftBoundary; left != nil {
		settings.Others = append(settings.Others, results.Quantity{Name: "left boundary", Value: *left, From: "zero_left"})
	}
	if w := r.plan.Reference; w != nil {
		settings.Others = append(settings.Others, results.Quantity{Name: "reference interval from", Value: w.Lo}, results.Quantity{Name: "to", Value: w.Hi, From: "tau_ref_bin"})
	}
	inputs.Add(r.result, settings)
}

// explain warns of what was mended, and of what the files do not tell.
func (r *run) explain(data *ledger.Data) {
	var loaded, rested int64
	for _, c := range r.chains {
		loaded, rested = loaded+c.loaded, rested+c.rested
	}
	if i := slices.IndexFunc(r.chains, func(c *chain) bool { return c.attempts.restarts != nil }); i >= 0 {
		restarted := r.chains[i].attempts
		first := restarted.restarts[0]
		r.warn("The run was restarted: line %d of %s goes back to cycle %d. Of repeated cycles, the later ones are used.", first.line, restarted.path, first.cycle)
	}
	if shortest, longest := slices.MinFunc(r.chains, byEnd).last, slices.MaxFunc(r.chains, byEnd).last; shortest != longest {
		r.result.Notes = append(r.result.Notes, fmt.Sprintf("The ensembles ran apart, up to cycles between %d and %d, and all their cycles are used.", shortest, longest))
	} else if slices.ContainsFunc(r.chains, func(c *chain) bool { return c.cutOff }) {
		r.warn("The files are cut off or of unequal length, as after a crash. The cycles up to %d, which all of them have, are used.", shortest)
	}
	if rested > 0 {
		r.result.Notes = append(r.result.Notes, fmt.Sprintf("%d null moves have no line. In each, the ensemble's path counts again.", rested))
	}
	if loaded*20 > data.Cycles() {
		r.warn("First paths that were loaded or do not belong to their ensemble, and so are left out, take up %d cycles in all. What follows them may still be like them; try --skip.", loaded)
	}
	if r.skip > 0 && r.Skip == 0 {
		r.warn("The input has PyRETIS's analysis skip %g cycles, but all are used here. To leave them out, give --skip %g.", r.skip, r.skip)
	}
	if slices.ContainsFunc(r.chains[0].outcomes, func(o outcome) bool { return string(o.status[:]) == "0-L" }) {
		r.warn("PyRETIS rejected the paths in A that reach zero_left, so the time in A is too short, and the flux and the rate are too high. Run it with permeability = True.")
	}
	r.explainAbsent(data)
	r.explainFrames(data)
}

func (r *run) explainAbsent(data *ledger.Data) {
	var names []string
	absent := r.absent()
	for _, rung := range absent {
		names = append(names, data.Ladder.Ensembles[rung].Name())
	}
	switch list := strings.Join(names, ", "); {
	case absent == nil:
		return
	case slices.Max(absent) == 0:
		r.warn("The flux and the rate are unknown, because the run has no ensemble in A (the folder 000). The rate is the crossing probability times a flux from elsewhere, such as PyRETIS's task md-flux.")
	default:
		r.warn("Only the local probabilities are known, because the run has no paths of %s. Without zero_ensemble = True and flux = True, PyRETIS begins TIS and PPTIS at the folder 002.", list)
	}
	if i := slices.IndexFunc(r.chains, func(c *chain) bool { return r.folders[c.rung] != c.rung }); i >= 0 {
		c := r.chains[i]
		r.result.Notes = append(r.result.Notes, fmt.Sprintf("The ensembles are numbered by the interfaces that the input gives, so %s is %s here.",
			filepath.Dir(c.attempts.path), data.Ladder.Ensembles[c.rung].Name()))
	}
}

func (r *run) explainFrames(data *ledger.Data) {
	var lacking [2]string // why the frames are unknown: in A, and above it
	for _, c := range slices.Backward(r.chains) {
		if why := &lacking[min(c.rung, 1)]; c.missing != nil {
			*why = fmt.Sprintf("%s lacks cycle %d", c.orders.path, *c.missing)
		} else if c.orders == nil && r.needsOrders(c.rung) {
			*why = "there is no " + filepath.Join(filepath.Dir(c.attempts.path), ordersFile)
		}
	}
	const remedy = "Run PyRETIS with order-file = 1."
	inA := r.chains[0].rung == 0
	if lacking[0] != "" {
		r.warn("The permeability is unknown, because %s. It needs the time that each path spends in the reference interval. %s", lacking[0], remedy)
	}
	if lacking[0] != "" || !inA {
		data.Ladder.Reference = nil
	}
	if data.Import.Lacks.Frames = lacking[1] != "" || (r.plan.Partial && !inA); lacking[1] != "" {
		r.warn("The flux and the rate are unknown, because %s. They need the frames at which each path first and last crosses its middle interface. %s", lacking[1], remedy)
	}
}
