package paths

import (
	"fmt"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/moves"
)

// A walker is the chain of one replica in one ensemble, with its accounts.
type walker struct {
	*moves.Walker
	job      *Job
	worker   *worker
	driver   *dynamics.Driver
	ensemble *ensembles.Ensemble
	replica  int
	rung     int // the ensemble's place in the ladder
	own      moves.Move
	kind     Kind // of that move

	random *random.Stream
	// Every walker of a replica has a copy of the same schedule, so all agree on
	// which cycles swap without asking each other.
	schedule     *random.Stream
	below, above *link // nil at the ends of the ladder

	tester *tester // nil without trials
	seat   *seat   // nil without infinite swapping

	cycle, limit int64
	effort       int
	stepsBefore  int64 // from before a checkpoint
	ledger       *ledger.Ledger
	counts       Counts
	surveyor     *ledger.Surveyor // nil during the warm-up
	survey       ledger.Survey
	witness      *witness // nil but in a replay
	films        int
	nextFilm     int64 // the cycle
}

func (w *walker) walk() {
	for ; w.cycle < w.limit; w.cycle++ {
		w.driver.Turn = w.cycle
		if w.schedule.Uniform() >= w.job.SwapFrequency || !w.swap() {
			for range w.effort - 1 {
				w.move()
				w.ledger.Count(w.Record(), 1)
			}
			w.move()
		}
		if w.seat != nil {
			w.swapInfinitely()
		} else {
			w.ledger.Count(w.Record(), 1)
		}
		if w.tester != nil {
			w.ledger.EndTrialCycle(w.Record(), w.tester.success)
		} else {
			w.ledger.EndCycle(w.Record())
		}
		if w.surveyor != nil {
			w.surveyor.Visit(&w.survey, w.Path(), w.Record(), w.cycle)
		}
		if w.witness != nil {
			w.testify()
		}
		if w.job.Camera != nil {
			w.film()
		}
	}
}

func (w *walker) note(kind Kind, outcome moves.Outcome) {
	if w.counts[kind][outcome]++; w.witness != nil {
		w.witness.note(kind, outcome)
	}
}

func (w *walker) move() {
	move, kind := w.own, w.kind
	if w.job.ReversalFrequency > 0 && w.Uniform() < w.job.ReversalFrequency {
		move, kind = moves.TimeReversal{}, TimeReversal
	}
	before := w.Path()
	outcome := move.Attempt(w.Walker)
	if outcome < 0 || outcome >= Outcomes || (outcome == moves.Accepted) == (w.Path() == before) {
		w.fail(move, outcome)
	}
	if w.note(kind, outcome); w.tester != nil {
		w.test()
	}
}

// fail ends the run for a move that breaks its contract. It does not return.
func (w *walker) fail(move moves.Move, outcome moves.Outcome) {
	problem := "must return what Accept did, or one of the reasons for a rejection"
	if outcome == moves.Unfinished {
		problem = "made a trial that does not span the window: both its ends must lie outside, and all other frames inside"
	}
	w.halt(fmt.Errorf("in %s, the move %q %s", w.ensemble.Name(), move.Name(), problem))
}

// halt ends the run. It does not return.
func (w *walker) halt(err error) {
	for w.worker.fault = err; ; {
		w.driver.Sleep()
	}
}

// swap pairs either the even or the odd rungs with the one above, and reports
// whether that takes up the cycle. A walker left without a partner keeps its
// path. Infinite swapping leaves only the swap across λ₀ to do.
func (w *walker) swap() bool {
	lower := w.schedule.Below(2)
	if w.job.Infinite {
		if lower = 0; w.rung > 1 {
			return false
		}
	}
	kind, link := SwapDown, w.below
	if w.rung%2 == lower {
		kind, link = SwapUp, w.above
	}
	if link != nil {
		w.note(kind, w.Swap(link.far.walker.ensemble, link))
	}
	return true
}

// openAccounts discards what has been counted.
func (w *walker) openAccounts() {
	w.ledger, w.counts = ledger.NewLedger(w.ensemble, w.job.Replicas), Counts{}
}
