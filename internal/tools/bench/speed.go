package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
)

const longPaths = "double-well dynamics.timestep=0.002 paths.move=shooting "

// A speedCase has a target in steps per CPU second, as a share of those of a bare loop.
var speedCases = []struct {
	name, words, loop string
	least             float64
}{
	{"double well, time step 0.002, shooting", longPaths, "double-well", 0.5},
	{"two bumps, RETIS", "two-bumps method=retis", "two-bumps", 0.6},
	{"Müller–Brown", "muller-brown", "muller-brown", 0.5},
	{"maze", "maze", "maze", 0.5},
	{"double well, wire fencing", "double-well", "double-well", 0.2},
	{name: "flat, Brownian REPPTIS", words: "flat paths.cycles=800000"},
	{name: "rugged dip, Langevin REPPTIS", words: "rugged-dip dynamics.integrator=langevin paths.cycles=40000"},
}

// speed runs the bare loop just before and after each run of ours, so that a busy spell of the machine slows both.
func (b *bench) speed() {
	for _, c := range speedCases {
		if !strings.Contains(c.words, b.selection) {
			continue
		}
		var ours measurement
		var speeds, shares []float64
		before := bareLoop("systems", c.loop)
		for range b.rounds {
			ours = b.ours.run(1, c.words)
			after := bareLoop("systems", c.loop)
			speeds, shares, before = append(speeds, ours.speed()), append(shares, 2*ours.speed()/(before+after)), after
		}
		if b.note("Steps per CPU second: "+c.name, middleOf(speeds)); before > 0 {
			b.atLeast("… over the bare loop's", middleOf(shares), c.least)
		}
		if b.release == nil {
			continue
		}
		theirs := b.release.run(1, c.words)
		if b.note("… over the release's", ours.speed()/theirs.speed()); !sameEstimates(theirs, ours) {
			b.remark("The estimates are not those of the release bit for bit: %s.", c.name)
		}
	}
	b.remark("Speeds are on one thread, the median of %d. The release ran once, after the last of those.", b.rounds)
	b.againstScalarLoop()
}

// sameEstimates compares JSON, which keeps every bit of a number and has an unknown one equal to itself.
func sameEstimates(a, b measurement) bool {
	textA, errA := json.Marshal(a.Estimates)
	textB, errB := json.Marshal(b.Estimates)
	return errA == nil && errB == nil && bytes.Equal(textA, textB)
}

// againstScalarLoop gives the cost in a unit that other programs can be measured in too.
// It averages over seeds, since one squared error bar is good to 18 % only.
func (b *bench) againstScalarLoop() {
	const seeds = 4
	var seconds, steps float64
	for seed := range seeds {
		m := b.ours.run(1, fmt.Sprint("double-well seed=", seed+1))
		square := math.Pow(m.Estimates.Rate.RelativeError(), 2) / seeds
		seconds, steps = seconds+m.cpu*square, steps+float64(m.Cost.Steps)*square
	}
	b.note("Steps × error²: double well", steps)
	if scalar := bareLoop("steps", "scalar"); scalar > 0 {
		b.note("CPU seconds × error² × a scalar loop's steps per second", seconds*scalar)
	} else {
		b.remark("The bare loops of ../shared/baseline are not at hand.")
	}
}

func middleOf(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
