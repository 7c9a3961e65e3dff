package paths

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/moves"
	"github.com/rarepath/rarepath/results"
)

// A sampler is all walkers of a run, and the workers that drive them.
type sampler struct {
	job     *Job
	walkers [][]*walker // by replica and rung
	workers []*worker

	Stage
	atlas       *ledger.Atlas
	stepsBefore int64 // spent on the first paths
}

// shardCount splits the replicas so that there are about two workers per
// thread, but keeps enough in each shard to fill a vector register. Without
// lanes each walker gets a worker, and waits only for a core.
func shardCount(job *Job) int {
	if !job.Engine.HasLanes() {
		return job.Replicas
	}
	rungs := len(job.Ladder.Ensembles)
	return max(1, min((2*job.Control.Threads+rungs-1)/rungs, job.Control.Threads, job.Replicas/4))
}

// newSampler starts from paths given by replica and rung.
func newSampler(job *Job, paths [][]*ensembles.Path) *sampler {
	s := &sampler{job: job, walkers: make([][]*walker, job.Replicas)}
	shards, rungs := shardCount(job), len(job.Ladder.Ensembles)
	batches := job.Engine.NewBatches(shards*rungs, job.Control.Threads)
	for shard := range shards {
		turns := &rota{free: (job.Control.Threads + shard) / shards}
		if !job.Engine.HasLanes() {
			turns.free = rungs
		}
		for rung := range rungs {
			w := &worker{rota: turns, batch: batches[shard*rungs+rung], turn: make(chan struct{}, 1)}
			s.workers = append(s.workers, w)
			for replica := shard; replica < job.Replicas; replica += shards {
				s.addWalker(w, replica, rung, paths[replica][rung])
			}
		}
	}
	if job.Infinite {
		for replica, walkers := range s.walkers {
			newCircle(walkers[1:], random.New(job.Seed, random.Dealing, replica, 0))
		}
	}
	return s
}

func (s *sampler) addWalker(owner *worker, replica, rung int, path *ensembles.Path) {
	job := s.job
	w := &walker{
		job: job, worker: owner, ensemble: job.Ladder.Ensembles[rung], replica: replica, rung: rung, effort: 1, own: job.Moves[rung], kind: job.kindAt(rung),
		random:   random.New(job.Seed, random.Walking, replica, rung),
		schedule: random.New(job.Seed, random.Schedule, replica, 0),
	}
	if job.Effort != nil {
		w.effort = job.Effort[rung]
	}
	if w.driver = owner.batch.NewDriver(w.random); job.Hops != nil {
		w.driver.Hops = cmp.Or(job.Hops[rung], w.driver.Hops)
	}
	w.Walker = moves.NewWalker(w.ensemble, path, w.driver, job.MaxLength)
	if w.openAccounts(); job.Trials {
		w.tester = w.newTester(replica)
	}
	if rung > 0 {
		connect(s.walkers[replica][rung-1], w)
	}
	owner.walkers, s.walkers[replica] = append(owner.walkers, w), append(s.walkers[replica], w)
}

// walkTo sets every walker off towards a cycle. Their arrival is the only
// barrier. After an error the sampler is of no further use.
func (s *sampler) walkTo(ctx context.Context, cycle int64) <-chan error {
	for w := range s.all() {
		w.limit = cycle
	}
	return s.walk(ctx)
}

// walk is walkTo for walkers that have their limits.
func (s *sampler) walk(ctx context.Context) <-chan error {
	group, ctx := errgroup.WithContext(ctx)
	for _, w := range s.workers {
		group.Go(func() error { return w.walk(ctx) })
	}
	done := make(chan error, 1)
	go func() { done <- group.Wait() }()
	return done
}

func (s *sampler) all() iter.Seq[*walker] { return slices.Values(slices.Concat(s.walkers...)) }

// hold keeps all walkers still until release is called.
func (s *sampler) hold() (release func()) {
	for _, w := range s.workers {
		w.accounts.Lock()
	}
	return func() {
		for _, w := range s.workers {
			w.accounts.Unlock()
		}
	}
}

// pause makes the walkers stop as soon as they can. Those that swap must stop at the same cycle.
func (s *sampler) pause() {
	defer s.hold()()
	for _, replica := range s.walkers {
		furthest := slices.MaxFunc(replica, func(a, b *walker) int { return cmp.Compare(a.cycle, b.cycle) }).cycle
		for _, w := range replica {
			if s.job.SwapFrequency == 0 && !s.job.Infinite {
				furthest = w.cycle
			}
			w.limit = min(w.limit, furthest+1)
		}
	}
}

// lastCycle returns the cycle that every walker has reached.
func (s *sampler) lastCycle() int64 {
	last := int64(noGoal)
	for w := range s.all() {
		last = min(last, w.cycle)
	}
	return last
}

func (s *sampler) openAccounts() {
	s.Since = s.Goal
	for w := range s.all() {
		w.openAccounts()
	}
}

func (s *sampler) equipForCounting() {
	if s.atlas != nil {
		s.atlas.Open(s.job.Engine.System().Wrap)
	}
	axis := ledger.OrderAxis(s.job.Ladder.Interfaces)
	for w := range s.all() {
		w.effort, w.surveyor = s.Effort[w.rung], &ledger.Surveyor{Ensemble: w.ensemble, Order: axis, Atlas: s.atlas, Rung: w.rung}
	}
}

// accounts returns the ledgers of walkers that stand still.
func (s *sampler) accounts() *ledger.Data {
	data := s.job.newData()
	for _, replica := range s.walkers {
		var ledgers []*ledger.Ledger
		for _, w := range replica {
			ledgers = append(ledgers, w.ledger)
		}
		data.Ledgers = append(data.Ledgers, ledgers)
	}
	if s.job.Engine.IsCostly() {
		data.ChooseBlocks()
	}
	return data
}

// runningRate returns the cycles that have been counted, and their rate, even of running walkers.
func (s *sampler) runningRate() (cycles int64, rate func() results.Estimate) {
	defer s.hold()()
	data := s.accounts()
	return data.Cycles(), data.LaterRate()
}

func (s *sampler) paths() (paths []*ensembles.Path) {
	for w := range s.all() {
		paths = append(paths, w.Path())
	}
	return paths
}
