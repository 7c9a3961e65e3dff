package main

import (
	"fmt"
	"math"
	"os"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/results"
)

// The target errors are the same for both programs, and as tight as the release can reach in minutes.
var costCases = []struct {
	name, words, ours string
	least             float64
}{
	{"double-well", "method=retis paths.cycles=1e9 paths.target_error=0.01", "../shared/typed/cost/double-well.toml", 1.5},
	{"two-bumps", "method=retis paths.cycles=1e9 paths.target_error=0.01", "../shared/typed/cost/two-bumps.toml", 5},
	{"muller-brown", "method=retis paths.cycles=1e9 paths.target_error=0.04", "../shared/typed/cost/muller-brown.toml", 4},
	{"maze", "method=retis paths.cycles=1e9 paths.target_error=0.05", "../shared/typed/cost/maze.toml", 12},
	{"ibuprofen", "", "ibuprofen", 4},
}

// A costSample is CPU seconds × (relative error)² of one program, over seeds.
type costSample struct {
	program *program
	words   string

	costs             []float64
	replicas, warmups float64 // the last, as a share of all cycles, summed over the runs
	seconds           float64
}

func (s *costSample) addSeed() {
	m := s.program.run(1, fmt.Sprint(s.words, " seed=", len(s.costs)+1))
	n, answer := m.Sampling, answerOf(&m.Result)
	warmup := float64(n.Warmup) * float64(n.Replicas)
	s.costs = append(s.costs, m.cpu*math.Pow(answer.RelativeError(), 2))
	s.replicas, s.warmups, s.seconds = float64(n.Replicas), s.warmups+warmup/(warmup+float64(n.Cycles)), m.cpu
}

// answerOf returns the permeability of a run with partial paths that has one, and else the rate.
func answerOf(r *results.Result) results.Estimate {
	if strings.Contains(r.Method, "pptis") && r.Estimates.Permeability.Known() {
		return r.Estimates.Permeability
	}
	return r.Estimates.Rate
}

// variance is that of the mean cost, relative to it. The replicas alone leave each cost a variance of 2/(n − 1).
func (s *costSample) variance() float64 {
	mean, variance := stat.MeanVariance(s.costs, nil)
	return max(variance/(mean*mean), 2/(s.replicas-1)) / float64(len(s.costs))
}

// gain is what one more seed would take off the variance, per second.
func (s *costSample) gain() float64 { return s.variance() / float64(len(s.costs)+1) / s.seconds }

// cost takes seeds until it knows each ratio of costs to 20 %.
func (b *bench) cost() {
	const fewestRounds, goal = 2, 0.2
	for _, c := range costCases {
		if !strings.Contains(c.name, b.selection) {
			continue
		}
		if _, err := os.Stat(c.ours); b.release == nil || (err != nil && c.ours != c.name) {
			b.remark("No cost of %s: that needs the release and %s.", c.name, c.ours)
			continue
		}
		theirs, ours := &costSample{program: b.release, words: c.name + " " + c.words}, &costSample{program: b.ours, words: c.ours + " " + c.words}
		for range fewestRounds {
			ours.addSeed()
			theirs.addSeed()
			ours.addSeed()
		}
		for theirs.variance()+ours.variance() > goal*goal {
			if theirs.gain() > ours.gain() {
				theirs.addSeed()
			} else {
				ours.addSeed()
			}
		}
		cost := stat.Mean(ours.costs, nil)
		b.note(fmt.Sprintf("CPU seconds × error²: %s, %d seeds", c.name, len(ours.costs)), cost)
		b.atLeast(fmt.Sprintf("… the release's over that, %d seeds, ± %.0f %%", len(theirs.costs), 100*math.Sqrt(theirs.variance()+ours.variance())), stat.Mean(theirs.costs, nil)/cost, c.least)
		b.note("… the share of the release's cycles that warmed up", theirs.warmups/float64(len(theirs.costs)))
	}
}
