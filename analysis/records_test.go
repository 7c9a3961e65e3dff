package analysis_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rarepath/rarepath/analysis"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/results"
)

// The walk steps up or down between the sites 0 and top, and stays put where
// it would leave them. State A is the sites 0 and 1, and B is the top.
const (
	top      = 7
	up, down = 0.4, 0.6
)

var walkInterfaces = []float64{1.5, 2.5, 4.5, top - 0.5}

// cutRecords returns the records of an ensemble's first members in a plain trajectory.
func cutRecords(e *ensembles.Ensemble, count int, random *rand.Rand) (records []ensembles.Record) {
	for order := []float64{0}; len(records) < count; {
		site := order[len(order)-1] - 1
		if random.Float64() < up {
			site += 2
		}
		site = min(max(site, 0), top)
		if order = append(order, site); e.Window.Holds(site) {
			continue
		}
		if len(order) > 2 {
			if path := ensembles.NewPath(order...); e.Spans(path) && e.Contains(path) {
				records = append(records, e.Record(path))
			}
		}
		order = append(order[:0], site)
	}
	return records
}

// exactWalk solves the walk, which is a birth and death process.
func exactWalk() (climb [top]float64, probability float64) {
	for site, before := 0, 0.0; site < top; site++ {
		climb[site] = (1 + down*before) / up // the mean number of steps to the next site
		before = climb[site]
	}
	return climb, (down/up - 1) / (math.Pow(down/up, top-1) - 1)
}

func TestRecordsOfAPlainWalkGiveItsExactKinetics(t *testing.T) {
	if testing.Short() {
		t.Skip("statistical")
	}
	const frameTime, paths = 0.5, 40_000
	climb, probability := exactWalk()
	passage := 0.0
	for _, steps := range climb[1:] {
		passage += frameTime * steps
	}
	random, cut := rand.New(rand.NewPCG(1, 2)), map[bool][][]ensembles.Record{}
	for _, partial := range []bool{false, true} {
		for _, ensemble := range ensembles.NewLadder(ensembles.Plan{Interfaces: walkInterfaces, Partial: partial}).Ensembles {
			cut[partial] = append(cut[partial], cutRecords(ensemble, paths, random))
		}
	}
	for _, c := range []struct {
		name    string
		partial bool
		chains  [][]ensembles.Record
	}{
		{"full paths", false, cut[false]},
		{"partial paths", true, cut[true]},
		{"weighted", false, favourLongPaths(cut[false], random)},
		{"by hand", false, keepOnlyWhatIsNeeded(cut[false])},
	} {
		t.Run(c.name, func(t *testing.T) {
			result, err := analysis.FromRecords(ensembles.Plan{Interfaces: walkInterfaces, Partial: c.partial}, frameTime, c.chains)
			if err != nil {
				t.Fatal(err)
			}
			expect := func(what string, got results.Estimate, want float64) {
				t.Logf("%s is %v, exactly %.5g", what, got, want)
				if !(math.Abs(got.Value-want) < 4*got.Stderr && got.RelativeError() < 0.02) {
					t.Errorf("%s must agree within 4 standard errors of less than 2 %%", what)
				}
			}
			expect("the time in A", result.Estimates.Tau0Minus, frameTime*climb[1])
			expect("the crossing probability", result.Estimates.CrossingProbability, probability)
			expect("the flux", result.Estimates.Flux, 1/(passage*probability))
			expect("the rate", result.Estimates.Rate, 1/passage)
		})
	}
}

// favourLongPaths drops half of the short paths, so that the long ones are oversampled by 2.
func favourLongPaths(chains [][]ensembles.Record, random *rand.Rand) [][]ensembles.Record {
	kept := make([][]ensembles.Record, len(chains))
	for rung, chain := range chains {
		for _, r := range chain {
			if r.Length > 5 {
				r.Weight = 2
			} else if random.Float64() < 0.5 {
				continue
			}
			kept[rung] = append(kept[rung], r)
		}
	}
	return kept
}

func keepOnlyWhatIsNeeded(chains [][]ensembles.Record) [][]ensembles.Record {
	bare := make([][]ensembles.Record, len(chains))
	for rung, chain := range chains {
		for _, r := range chain {
			bare[rung] = append(bare[rung], ensembles.Record{Type: r.Type, Highest: r.Highest, Length: r.Length})
		}
	}
	return bare
}

func TestFaultsOfRecordsAreNamed(t *testing.T) {
	type chain = []ensembles.Record
	visit, toB := chain{{Type: ensembles.RMR, Highest: 0.5, Length: 3}}, chain{{Type: ensembles.LMR, Highest: 2, Length: 3}}
	try := func(partial bool, chains ...chain) error {
		_, err := analysis.FromRecords(ensembles.Plan{Interfaces: []float64{0, 1, 2}, Partial: partial}, 1, chains)
		return err
	}
	if err := try(false, visit, toB, toB); err != nil {
		t.Fatal(err)
	}
	expectError(t, try(false, visit, toB), "3 interfaces make as many ensembles, with the one in A, but there are 2 chains")
	expectError(t, try(false, visit, nil, toB), "the chain of [0+] is empty")
	expectError(t, try(false, visit, toB, slices.Repeat(toB, 100)), "at least 32 records each, but that in A has 1 and that of [1+] has 100")
	expectError(t, try(false, toB, toB, toB), "record 1 of [0-] has a type that the ensemble does not hold")
	expectError(t, try(true, visit, visit, toB), "record 1 of [0+-] has a type that the ensemble does not hold")
	for record, want := range map[ensembles.Record]string{
		{Type: ensembles.RML, Highest: 2}:          "has a type that the ensemble does not hold",
		{Highest: 0.5}:                             "does not cross the interface at 1",
		{Type: ensembles.LML, Highest: 2}:          "must have the type LMR if it gets to B, and else LML",
		{Type: ensembles.LMR, Highest: 1.5}:        "must have the type LMR if it gets to B, and else LML",
		{Highest: 1, Weight: -1}:                   "needs a positive Weight",
		{Highest: math.NaN()}:                      "needs a positive Weight, a Highest",
		{Highest: 1, Length: 1, First: 1, Last: 1}: "needs a positive Weight, a Highest, and a Length that First and Last fit into",
	} {
		expectError(t, try(false, visit, toB, chain{record}), "record 1 of [1+] "+want)
	}
}
