package paths

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/results"
)

// Run samples until the job is done or the context ends, and leaves its state with the control.
func Run(ctx context.Context, job *Job) error {
	s, err := begin(ctx, job)
	if err != nil {
		return err
	}
	for {
		if err := s.walkUntilPause(ctx, s.end()); err != nil {
			err = job.Control.CutShort(ctx, err)
			// A state that was kept before shares memory with walkers that are now in the middle of a move.
			job.Control.Keep(nil)
			return err
		}
		paused := s.lastCycle() < s.end()
		goesOn := paused || s.planNextStage()
		if goesOn && !paused && ctx.Err() == nil && !job.Control.SaveIsWorthwhile() {
			continue
		}
		if err := job.Control.Save(s.state()); err != nil || !goesOn {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
}

func begin(ctx context.Context, job *Job) (*sampler, error) {
	if state := job.Control.Restored; state != nil && state.FirstPaths == nil {
		return restore(job, state)
	}
	paths, steps, err := findFirstPaths(ctx, job)
	if err != nil {
		return nil, err
	}
	s := newSampler(job, paths)
	s.stepsBefore, s.Goal = steps, s.pieces()*firstWarmup/2
	if job.Trials {
		s.setTrials(s.firstTrials())
	}
	if job.Trials && job.Above != nil {
		if s.Goal = s.pieces() * drawnWarmup / 2; job.Ladder.Partial { // nothing is measured that would prolong it
			s.Goal *= 2
		}
	}
	if job.Warmup != nil {
		s.Goal = *job.Warmup / 2
	}
	return s, nil
}

// A Stage says where a run is heading. Stages follow from the estimates before
// them and never from timing, so that pausing changes nothing.
type Stage struct {
	Goal     int64 // the cycle at which to plan again
	Counting bool
	Since    int64 // the cycle at which the accounts were opened
	Effort   []int // by rung, once counting
	Trials   []int // by rung, after each move
}

const (
	// The warm-up doubles until its later half spans this many inefficiencies.
	// It then lasts at least 12 correlation times.
	warmupInefficiencies = 3
	firstWarmup          = 32
	drawnWarmup          = 12 // first paths that are shot from Boltzmann's distribution arrive as all others do
	longestWarmup        = 8192

	noGoal = math.MaxInt64
)

func (s *sampler) pieces() int64 { return int64(ledger.PiecesPerReplica(s.job.Replicas)) }

// end returns the cycle at which the present stage ends.
func (s *sampler) end() int64 {
	if !s.Counting {
		return s.Goal
	}
	return min(s.Goal, s.ceiling())
}

func (s *sampler) ceiling() int64 {
	replicas := int64(s.job.Replicas)
	return s.Since + (s.job.Cycles+replicas-1)/replicas
}

// planNextStage reports whether there is one.
func (s *sampler) planNextStage() bool {
	data := s.accounts()
	switch {
	case !s.Counting && s.needsMoreWarmup(data):
		s.openAccounts()
		if s.Goal *= 2; s.job.Warmup != nil {
			s.Goal = *s.job.Warmup
		}
		return true
	case !s.Counting:
		s.beginCounting(data)
		return true
	case s.Goal >= s.ceiling():
		return false
	}
	shortfall := math.Pow(data.Rate().RelativeError()/s.job.TargetError, 2)
	if shortfall <= 1 {
		return false
	}
	// Few, generous stages: each look is a chance to stop on an error bar that is small by luck.
	growth := 8.0
	switch {
	case s.job.Engine.IsCostly():
		if growth = costlyGrowth; 1.1*shortfall < growth {
			growth = 1.1 * shortfall
		}
	case s.job.Trials && 2 < shortfall && shortfall < growth: // its first stage is short, so this error is a rough guide
		growth = 0.8 * shortfall
	case shortfall < growth:
		growth = 1.15 * shortfall
	}
	s.Goal = s.Since + int64(growth*float64(s.Goal-s.Since))
	return true
}

// needsMoreWarmup follows the measured correlation time, since more replicas do
// nothing against the bias of the first paths.
func (s *sampler) needsMoreWarmup(data *ledger.Data) bool {
	if s.job.Warmup != nil {
		return s.Goal < *s.job.Warmup
	} else if s.Goal >= s.pieces()*longestWarmup {
		return false
	}
	slowest := 0.0
	for _, mixing := range data.Mixing() {
		slowest = max(slowest, mixing.Inefficiency)
	}
	return s.Since == 0 || !(float64((s.Goal-s.Since)/s.pieces()) >= warmupInefficiencies*slowest)
}

func (s *sampler) beginCounting(warmup *ledger.Data) {
	job := s.job
	s.Effort = slices.Repeat([]int{1}, len(job.Ladder.Ensembles))
	switch {
	case s.Goal == s.Since:
	case job.Trials:
		var counts []int
		s.Effort, counts = s.divideTrials(warmup)
		s.setTrials(counts)
	case job.TargetError > 0 && !job.Engine.IsCostly(): // with a set number of cycles, a cycle stays one move in every ensemble
		s.Effort = ledger.DivideEffort(warmup.VarianceShares(), s.costsPerCycle())
	}
	if job.Effort != nil {
		s.Effort = job.Effort
	}
	s.openAccounts()
	s.Counting, s.Goal = true, noGoal
	if job.TargetError > 0 {
		s.Goal = s.Since + s.firstLook(s.Since/int64(slices.Max(s.Effort)))
	}
	if system := job.Engine.System(); len(system.Mass) == 2 {
		s.atlas = ledger.NewAtlas(system.Wrap, len(s.Effort), s.paths())
	}
	s.equipForCounting()
}

// firstLook returns the counted cycles after which the error is first looked at, after a warm-up that is worth so many.
func (s *sampler) firstLook(warmup int64) int64 {
	if s.job.Engine.IsCostly() {
		return costlyFirstLook
	} else if s.job.Trials {
		return s.pieces() * fewestCycles * 2 / 3
	}
	return max(warmup, 128*s.pieces())
}

// stepsPerShot is what the bookkeeping of a shot is worth.
const stepsPerShot = 60

// costsPerCycle returns what each rung has spent on a cycle, in steps. Seconds would not be repeatable.
func (s *sampler) costsPerCycle() []float64 {
	costs := make([]float64, len(s.job.Ladder.Ensembles))
	for rung := range costs {
		costs[rung] = stepsPerShot
		if move, fenced := s.job.Fencing(rung); fenced {
			costs[rung] *= float64(move.Subpaths + 1)
		}
		for _, replica := range s.walkers {
			costs[rung] += float64(replica[rung].stepsBefore+replica[rung].driver.Steps()) / float64(s.Goal*int64(len(s.walkers)))
		}
	}
	return costs
}

func (s *sampler) walkUntilPause(ctx context.Context, cycle int64) error {
	patient, release := methods.Patient(ctx)
	defer release()
	done, ended := s.walkTo(patient, cycle), ctx.Done()
	ticker := time.NewTicker(10 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case err := <-done:
			return err
		case <-ended:
			s.pause()
			ended = nil
		case <-ticker.C:
			if s.job.Control.SaveIsDue() {
				s.pause()
			}
			s.job.Control.Report(s.progress)
		}
	}
}

func (s *sampler) progress() results.Progress {
	job, replicas := s.job, int64(s.job.Replicas)
	cycles, rate := s.runningRate()
	counted := results.Progress{Phase: "sampling", Done: cycles, Total: (s.ceiling() - s.Since) * replicas}
	if counted.Done > 0 && (s.Counting || job.TargetError > 0) {
		counted.Rate = rate()
	}
	if s.Counting {
		return methods.Towards(job.TargetError, (s.end()-s.Since)*replicas, counted)
	}
	// The warm-up may double, and the effort is yet to be divided, so its own error and pace are only a rough guide.
	p, end := results.Progress{Phase: "warming up", Done: s.Since*replicas + counted.Done}, s.Goal
	if job.Warmup != nil {
		end = *job.Warmup
	} else if s.Since == 0 {
		end *= 2
	}
	if ahead := methods.Towards(job.TargetError, s.firstLook(end)*replicas, counted).Total; ahead > 0 {
		p.Remaining = job.Control.TimeFor(p, end*replicas-p.Done+ahead)
	}
	p.Detail, p.Rough = fmt.Sprintf("cycle %d", p.Done/replicas), p.Remaining > 0
	return p
}
