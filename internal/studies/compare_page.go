package studies

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods/checks"
	"github.com/rarepath/rarepath/internal/text/nullable"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/internal/views/chart"
	"github.com/rarepath/rarepath/internal/views/report"
	"github.com/rarepath/rarepath/internal/views/summary"
	"github.com/rarepath/rarepath/results"
)

// secondOpinion returns one for all runs, or nil. Those by reactive flux have independent shots, and are pooled by their steps.
// Of those from a grid, the one that needs the least allowance serves.
func (c *comparison) secondOpinion() *results.Check {
	var pooled results.Check
	var best *results.Check
	for _, r := range c.runs {
		if r.result == nil || r.result.Checks == nil {
			continue
		}
		if check := &r.result.Checks[0]; check.Name == string(configs.ReactiveFlux) {
			weight := float64(check.Steps)
			pooled.Name, pooled.Allowance, pooled.Steps = check.Name, check.Allowance, pooled.Steps+check.Steps
			pooled.Rate = results.Estimate{Value: pooled.Rate.Value + weight*check.Rate.Value, Stderr: math.Hypot(pooled.Rate.Stderr, weight*check.Rate.Stderr)}
		} else if best == nil || check.Allowance < best.Allowance {
			best = check
		}
	}
	if steps := float64(pooled.Steps); steps > 0 {
		pooled.Rate = results.Estimate{Value: pooled.Rate.Value / steps, Stderr: pooled.Rate.Stderr / steps}
		return &pooled
	}
	return best
}

// A standing is how a run compares. What is not known is NaN.
type standing struct {
	cost, stepCost float64 // CPU seconds or steps, times the square of the relative error
	deviation      float64 // the rate over the second opinion, less 1
	sigmas         float64 // the logarithm of that ratio, in combined errors
	disagrees      bool
}

func (r *run) standing(opinion *results.Check) standing {
	s, rate := standing{cost: math.NaN(), stepCost: math.NaN(), deviation: math.NaN(), sigmas: math.NaN()}, r.rate()
	if !(rate.Value > 0) {
		return s
	}
	isSampled := r.result.Cost.Steps > 0
	if variance := math.Pow(rate.RelativeError(), 2); isSampled {
		s.cost, s.stepCost = r.result.Cost.CPUSeconds*variance, float64(r.result.Cost.Steps)*variance
	}
	if opinion != nil {
		s.deviation, s.disagrees = rate.Value/opinion.Rate.Value-1, rate.Stderr >= 0 && !checks.Agree(rate, opinion)
		if isSampled {
			s.sigmas = math.Log(rate.Value/opinion.Rate.Value) / math.Hypot(rate.RelativeError(), opinion.Rate.RelativeError())
		}
	}
	return s
}

// move is that of the last ensemble, and empty for a method without moves.
func (r *run) move() string {
	if r.result == nil || r.result.Ensembles == nil || r.result.Settings.Paths.Move == nil {
		return ""
	}
	paths := &r.result.Settings.Paths
	move := string(paths.Move[len(paths.Move)-1])
	if len(r.result.Sampling.Trials) > 0 {
		move += ", trials"
	}
	return move
}

func formatted(format string, x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return fmt.Sprintf(format, x)
}

// rateQuantity has the label and the unit of the rates.
func (c *comparison) rateQuantity() summary.Quantity {
	return summary.Quantity{Label: "Rate", Unit: summary.UnitsOf(&results.Result{Units: string(c.runs[0].settings.Units)}).Per("")}
}

func (c *comparison) show(p *report.Page) {
	p.Description = []string{"The cost of an answer is CPU seconds × (relative error)², so 0.001 means 10 seconds for an error of 1 %."}
	if title := "Comparison of methods"; p.Title == "" {
		p.Title = title
	} else {
		p.Description = append([]string{title}, p.Description...)
	}
	p.Notes = slices.Concat(c.notes, c.omissions())
	opinion, unit := c.secondOpinion(), c.rateQuantity()
	rows := [][]string{{"Method", "Move", withUnit("Rate", unit.Unit), "Error", "CPU s", "Cost", "From the second opinion", ""}}
	for _, r := range c.runs {
		s, rate, seconds := r.standing(opinion), r.quantity("rate"), math.NaN()
		if r.result != nil {
			seconds = r.result.Cost.CPUSeconds
		}
		distance, remark := formatted("%+.1f %%", 100*s.deviation)+formatted(", %.1f σ", math.Abs(s.sigmas)), r.remark()
		if s.disagrees {
			remark = strings.TrimSuffix("disagrees, "+remark, ", ")
			if !slices.ContainsFunc(r.result.Checks, func(own results.Check) bool { return !own.Agrees }) {
				p.Warnings = append(p.Warnings, fmt.Sprintf("%s: The rate is %.3g times the second opinion, which is further than the errors explain.", r.label, 1+s.deviation))
			}
		}
		rows = append(rows, []string{r.label, r.move(), shown(rate), rate.Percent(), formatted("%.1f", seconds), formatted("%.2g", s.cost), distance, remark})
	}
	p.Sections, p.Figures = []summary.Section{{Title: "Results", Rows: rows}}, c.figures(opinion)
	if opinion != nil {
		unit.Estimate = opinion.Rate
		source := "from the grid"
		if opinion.Steps > 0 {
			source = "by reactive flux beside all runs"
		}
		p.Cards = append(p.Cards, report.Card{Label: "Second opinion", Value: unit.WithUnit(), Note: fmt.Sprintf("%s; %.0f %% is allowed for time step and approximations", source, 100*opinion.Allowance)})
	}
	if names := c.cheapest(opinion); names != nil {
		p.Cards = append(p.Cards, report.Card{Label: "Cheapest answer", Value: strings.Join(names, ", "), Note: "of the sampled ones without a warning"})
	}
}

// cheapest names all whose costs cannot be told from the least, or none if there is nothing to choose from.
func (c *comparison) cheapest(opinion *results.Check) (names []string) {
	const alike = 1.7 // two errors of a ratio of costs, with 64 replicas
	sound := slices.DeleteFunc(slices.Clone(c.runs), func(r *run) bool {
		s := r.standing(opinion)
		return !(s.cost > 0) || s.disagrees || r.remark() != ""
	})
	slices.SortStableFunc(sound, func(a, b *run) int { return cmp.Compare(a.standing(opinion).cost, b.standing(opinion).cost) })
	for _, r := range sound {
		if len(sound) > 1 && r.standing(opinion).cost <= alike*sound[0].standing(opinion).cost {
			names = append(names, r.label)
		}
	}
	return names
}

// omissions gives each reason once.
func (c *comparison) omissions() (notes []string) {
	for i, o := range c.leftOut {
		if slices.IndexFunc(c.leftOut, func(other omission) bool { return other.Reason == o.Reason }) < i {
			continue
		}
		var names []string
		for _, other := range c.leftOut {
			if other.Reason == o.Reason {
				names = append(names, other.Name)
			}
		}
		notes = append(notes, fmt.Sprintf("Left out: %s (%s).", strings.Join(names, ", "), strings.TrimSuffix(o.Reason, ".")))
	}
	return notes
}

// figures have a row for each run with a rate, from the top down.
func (c *comparison) figures(opinion *results.Check) []report.Figure {
	runs := slices.DeleteFunc(slices.Clone(c.runs), func(r *run) bool { return !(r.rate().Value > 0) })
	slices.Reverse(runs)
	rows, numbers := chart.Axis{EveryName: true}, table.CSV(c.sheet())
	rates := report.Figure{Name: "rates", Title: "Rate by each method", Numbers: numbers, Reading: "A bar should reach the second opinion in two cases out of three."}
	costs := report.Figure{Name: "costs", Title: "Cost of an answer", Numbers: numbers, Reading: "Further left is cheaper. Each cost is known to 20 % at best, and that of a short run is mostly its warm-up."}
	var values []float64
	for i, r := range runs {
		rate, row, s, color := r.rate(), float64(i), r.standing(opinion), chart.Color(0)
		if s.disagrees || r.remark() != "" {
			color = chart.Color(1)
		}
		rows.Names, values = append(rows.Names, r.label), append(values, rate.Value)
		if rate.Stderr > 0 {
			rates.Series = append(rates.Series, chart.Series{Color: color, X: []float64{max(rate.Value-rate.Stderr, rate.Value/10), rate.Value + rate.Stderr}, Y: []float64{row, row}})
		}
		rates.Series = append(rates.Series, chart.Series{Style: chart.Dots, Color: color, X: []float64{rate.Value}, Y: []float64{row}})
		if s.cost > 0 {
			costs.Series = append(costs.Series, chart.Series{Style: chart.Dots, Color: color, X: []float64{s.cost}, Y: []float64{row}})
		}
	}
	if opinion == nil || len(runs) == 0 {
		rates.Reading = "There is no second opinion, so the methods can only be held against each other."
	} else {
		k := opinion.Rate
		rates.Series = append([]chart.Series{{Style: chart.Dashed, Color: chart.Ink, X: []float64{k.Value, k.Value}, Y: []float64{-1, float64(len(runs))}}}, rates.Series...)
		rates.Marks, rates.Reading = []float64{k.Value - k.Stderr, k.Value + k.Stderr}, "The dashed line is the second opinion, and the dotted ones are its error. Orange marks a run that is unfinished, or has a warning."
	}
	rates.X, rates.Y = axisOf(c.rateQuantity()), rows
	rates.X.Log = spansDecades(values)
	costs.X, costs.Y = chart.Axis{Label: "CPU seconds × (relative error)²", Log: true}, rows
	return []report.Figure{rates, costs}
}

func (*comparison) sheetName() string { return "compare.csv" }

func (c *comparison) sheet() [][]string {
	opinion := c.secondOpinion()
	reference := results.Unknown()
	if opinion != nil {
		reference = opinion.Rate
	}
	rows := [][]string{append([]string{"name", "rate", "rate_stderr", "cost", "cost_in_steps", "second_opinion", "second_opinion_stderr", "deviation", "sigmas"}, runColumns...)}
	for _, r := range c.runs {
		s := r.standing(opinion)
		rows = append(rows, slices.Concat([]string{r.label}, cells(r.rate()), []string{table.Cell(s.cost), table.Cell(s.stepCost)},
			cells(reference), []string{table.Cell(s.deviation), table.Cell(s.sigmas)}, r.cells()))
	}
	return rows
}

type comparisonJSON struct {
	// Results are those of the runs that have one, in the order of Runs.
	Results       []*results.Result `json:"results"`
	Runs          []standingJSON    `json:"runs"`
	SecondOpinion results.Estimate  `json:"second_opinion,omitzero"`
	LeftOut       []omission        `json:"left_out"`
	Notes         []string          `json:"notes,omitempty"`
	Warnings      []string          `json:"warnings"`
}

type standingJSON struct {
	Name string `json:"name"`
	runJSON
	Result    *int     `json:"result,omitempty"` // its place in Results
	Cost      *float64 `json:"cost,omitempty"`
	Deviation *float64 `json:"deviation,omitempty"`
	Sigmas    *float64 `json:"sigmas,omitempty"`
}

func (c *comparison) encode(warnings []string) ([]byte, error) {
	found := comparisonJSON{Results: []*results.Result{}, LeftOut: append([]omission{}, c.leftOut...), Notes: c.notes, Warnings: warnings}
	opinion := c.secondOpinion()
	if opinion != nil {
		found.SecondOpinion = opinion.Rate
	}
	for _, r := range c.runs {
		s := r.standing(opinion)
		row := standingJSON{Name: r.label, runJSON: r.json(), Cost: nullable.Of(s.cost), Deviation: nullable.Of(s.deviation), Sigmas: nullable.Of(s.sigmas)}
		if r.result != nil {
			row.Result, found.Results = new(len(found.Results)), append(found.Results, r.result)
		}
		found.Runs = append(found.Runs, row)
	}
	return indented(found)
}
