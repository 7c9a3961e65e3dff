package renewal

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/estimate/bins"
	"github.com/rarepath/rarepath/results"
)

// Data is independent samples of the visits.
type Data struct {
	*Study
	Samples   []Tally
	FrameTime float64
	Turns     bins.Turns
	// Remedy says how to get more data.
	Remedy string
	// Sparse is whether the samples are a few blocks of a short run.
	Sparse bool

	ledger *ledger
	visits []float64 // by state
}

func (d *Data) name(state int) string { return d.Turns.Rename(d.Grid.Name(state)) }

// constants are what one resampling gives without solving in time.
type constants struct {
	*model
	frames   []float64
	bindings []binding
}

// prepare checks that the states which the options name have been visited.
func (d *Data) prepare() error {
	d.ledger, d.visits = newLedger(d.Samples, d.Grid), make([]float64, d.Grid.Cells())
	reached := make([]float64, d.Grid.Cells())
	for i, records := range d.ledger.records {
		for _, r := range records {
			if d.visits[d.ledger.entries[i].state] += r.weight; r.to >= 0 {
				reached[r.to]++
			}
		}
	}
	for i, region := range d.Regions() {
		evidence := reached
		if region.Option == "bound" || region.Option == "reactive" {
			evidence = d.visits
		}
		if region.Box != nil && sumOver(d.regions[i], evidence) == 0 {
			return estimate.Fault(region.Option, "is never visited from beginning to end; check its ends. %s", d.Remedy)
		}
	}
	return nil
}

// Analyze fills in the estimates, the populations and their profiles, and adds
// warnings. An error is an [*estimate.Error] or the context's.
func (d *Data) Analyze(ctx context.Context, result *results.Result) error {
	if err := d.prepare(); err != nil {
		return err
	}
	if d.ledger.bySide != nil {
		result.Notes = append(result.Notes, "One frame jumps over many bins, so a visit remembers only the side that it came from. Fewer bins would be faster.")
	}
	const draws = 200
	b := estimate.NewBootstrap(len(d.Samples), draws, func(multiplicity []float64) constants {
		m := d.ledger.newModel(d.Grid.Cells(), multiplicity, false)
		return constants{m, m.frames(d.decay), d.bindings(m)}
	})
	if !(b.All.weightOf(d.decay.initial) > 0) {
		return estimate.Fault("bound", "no visit leads back into it, so its equilibrium is unknown. %s", d.Remedy)
	}
	result.Populations = &results.Populations{States: d.states(b)}
	result.Estimates.TauOff = d.time(b, func(c constants) float64 { return sumOver(d.decay.initial, c.frames) })
	for i := range b.All.bindings {
		first, end := d.reactiveRange()
		row := results.Reactive{
			Width:     d.Grid.Side(first+i, 0).Hi - d.Grid.Side(first, 0).Lo,
			KStar:     b.Estimate(func(c constants) float64 { return c.bindings[i].kStar }),
			KIns:      b.Estimate(func(c constants) float64 { return 1 / (d.FrameTime * c.bindings[i].insertion) }),
			TauReturn: b.Estimate(func(c constants) float64 { return d.FrameTime * c.bindings[i].returning }),
			KOn:       b.Estimate(func(c constants) float64 { return c.bindings[i].kOn() / d.FrameTime }),
		}
		if result.Populations.Reactive = append(result.Populations.Reactive, row); first+i+1 == end {
			result.Estimates.KOn = row.KOn
		}
	}
	result.Warnings = append(result.Warnings, d.warnings(b.All.model, result)...)
	return d.addCurves(ctx, result)
}

func (d *Data) time(b estimate.Bootstrap[constants], frames func(constants) float64) results.Estimate {
	time := func(c constants) float64 { return d.FrameTime * frames(c) }
	if d.Sparse {
		return b.InLogs(time)
	}
	return b.Estimate(time)
}

func (d *Data) states(b estimate.Bootstrap[constants]) (states []results.State) {
	closed := slices.Repeat([]bool{true}, d.Grid.Cells())
	closed[len(closed)-1] = !d.Open
	for state, visits := range d.visits {
		row := results.State{Bin: results.Bin{Name: d.name(state), Population: results.Unknown()}, Visits: math.Round(visits), Time: results.Unknown()}
		var roles []string
		for i, region := range d.Regions() {
			if d.regions[i][state] {
				roles = append(roles, region.Option)
			}
		}
		if !closed[state] {
			roles = append(roles, "open")
		} else {
			row.Population = b.Estimate(func(c constants) float64 { return c.weights[state] / c.weightOf(closed) })
		}
		if closed[state] && !d.decay.absorbing[state] {
			row.Time = d.time(b, func(c constants) float64 { return c.frames[state] })
		}
		row.Role = strings.Join(roles, ", ")
		states = append(states, row)
	}
	return states
}

func (d *Data) warnings(m *model, result *results.Result) (warnings []string) {
	const muchUnseen, roughAtError, widthMatters = 0.02, 0.3, 0.15
	var unvisited, cutShort []string
	for state, visits := range d.visits {
		if visits == 0 && !d.decay.absorbing[state] && !d.decay.reflecting[state] {
			unvisited = append(unvisited, d.name(state))
		}
	}
	for i, k := range m.kernels {
		if k.unseen > muchUnseen*k.frames() {
			cutShort = append(cutShort, d.name(m.entries[i].state))
		}
	}
	if unvisited != nil && len(d.Grid) == 1 {
		warnings = append(warnings, fmt.Sprintf("The states %s were never visited from beginning to end, and so reflect. %s", strings.Join(unvisited, ", "), d.Remedy))
	}
	if cutShort != nil {
		warnings = append(warnings, fmt.Sprintf("Visits to %s outlast the trajectories, so their times are too short. Divide those states. %s",
			strings.Join(slices.Compact(cutShort), ", "), d.Remedy))
	}
	e := &result.Estimates
	if !e.TauOff.Known() {
		warnings = append(warnings, "The time constants are infinite, because the population is never lost. For those, make a state absorbing or the last one open.")
	} else if !(e.TauOff.RelativeError() < roughAtError) {
		warnings = append(warnings, fmt.Sprintf("The error of tau_off is unknown or above %.0f %%. Add edges where the potential is steep. %s", 100*roughAtError, d.Remedy))
	}
	if d.Open && !d.Radial {
		warnings = append(warnings, "Whatever has not come back from the last state counts as escaped. Late returns fade only as 1/√time, "+
			"so check that following them for longer changes nothing; for a distance in three dimensions, the radial option accounts for them.")
	}
	if rows := result.Populations.Reactive; rows != nil {
		first, end := d.reactiveRange()
		wider := rows[min(end-first, len(rows)-1)].KOn
		if !e.KOn.Known() {
			warnings = append(warnings, "k_on is unknown, because no visit escaped or none led to complete binding. "+d.Remedy)
		} else if math.Abs(wider.Value/e.KOn.Value-1) > widthMatters {
			warnings = append(warnings, fmt.Sprintf("A reactive state one bin wider gives k_on = %v. Widen it until k_on levels off.", wider))
		}
	}
	return warnings
}
