package paths

import (
	"testing"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
)

// BenchmarkRunnable counts the batches that have work, if each has a core of its own. It needs only one core for
// that, since it lets them take turns: in a round each makes one stint, and gets its messages of the round before.
func BenchmarkRunnable(b *testing.B) {
	const threads, cycles = 128, 300
	for _, name := range []string{"double-well", "two-bumps", "muller-brown"} {
		b.Run(name, func(b *testing.B) {
			s := exampleSampler(b, name, threads)
			for w := range s.all() {
				w.limit = cycles
			}
			stints, rounds := walkInRounds(b, s.workers)
			b.ReportMetric(float64(len(s.workers)), "batches")
			b.ReportMetric(float64(stints)/float64(rounds), "runnable")
		})
	}
}

func exampleSampler(b *testing.B, name string, threads int) *sampler {
	settings, err := configs.Example(name)
	if err != nil {
		b.Fatal(err)
	}
	m, err := methods.Build(settings, methods.AlongInterfaces)
	if err != nil {
		b.Fatal(err)
	}
	job, err := NewJob(m)
	if err != nil {
		b.Fatal(err)
	}
	job.Control = &methods.Control[State]{Threads: threads}
	s, err := begin(b.Context(), job)
	if err != nil {
		b.Fatal(err)
	}
	return s
}

func walkInRounds(b *testing.B, workers []*worker) (stints, rounds int) {
	for _, w := range workers {
		w.start()
	}
	for before := -1; stints > before; rounds++ {
		before = stints
		for _, w := range workers {
			w.rota.post(w)
		}
		for _, w := range workers {
			if w.woken, w.inbox = w.inbox, w.woken[:0]; len(w.woken)+w.batch.Load() == 0 {
				continue
			}
			if stints++; w.stint(b.Context()) != nil {
				b.Fatal("the dynamics failed")
			}
		}
	}
	return stints, rounds
}
