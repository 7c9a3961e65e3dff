package studies

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/internal/views/chart"
	"github.com/rarepath/rarepath/internal/views/report"
	"github.com/rarepath/rarepath/internal/views/summary"
	"github.com/rarepath/rarepath/results"
)

// A theme is what theory says of the rate against some key.
type theme interface {
	// explain turns the plain figure of the rate into its own, and adds its verdict and any further figure to the page.
	// The points have rates, and increase. It returns what it has fitted, or nil.
	explain(points []point, figure *report.Figure, p *report.Page) *fitJSON
}

// rated returns the points that have a rate, in the order of their values.
func (sc *scan) rated() []point {
	return slices.DeleteFunc(sc.sorted(), func(p point) bool { return !(p.rate().Value > 0) })
}

func (sc *scan) sorted() []point {
	return slices.SortedFunc(slices.Values(sc.points), func(a, b point) int { return cmp.Compare(a.value, b.value) })
}

// quantities returns one of each kind that any run has.
func (sc *scan) quantities() (all []summary.Quantity) {
	for _, p := range sc.points {
		if p.result == nil {
			continue
		}
		for _, q := range summary.Quantities(p.result) {
			if !slices.ContainsFunc(all, func(known summary.Quantity) bool { return known.Key == q.Key }) {
				all = append(all, q)
			}
		}
	}
	return all
}

// mainQuantities are those of the table and the figures. The parts of a rate are left to the sheet.
func (sc *scan) mainQuantities() (main []summary.Quantity) {
	keys, all := []string{"rate", "rate_back", "permeability"}, sc.quantities()
	if i := slices.IndexFunc(sc.points, func(p point) bool { return p.result != nil }); i >= 0 && sc.points[i].quantity("rate").Key == "" {
		keys = report.Headline(sc.points[i].result)
	}
	for _, key := range keys {
		if i := slices.IndexFunc(all, func(q summary.Quantity) bool { return q.Key == key }); i >= 0 {
			main = append(main, all[i])
		}
	}
	return main
}

func (p point) opinion() results.Estimate {
	if p.result == nil || p.result.Checks == nil {
		return results.Unknown()
	}
	return p.result.Checks[0].Rate
}

func (sc *scan) show(p *report.Page) { sc.showAndFit(p) }

func (sc *scan) showAndFit(p *report.Page) (fitted *fitJSON) {
	p.Description = []string{"Each run has its own random numbers"}
	if title := "Scan of " + sc.key; p.Title == "" {
		p.Title = title
	} else {
		p.Description[0] = title + ". " + p.Description[0] + "."
	}
	p.Sections = []summary.Section{{Title: "Results", Rows: sc.rows()}}
	for _, q := range sc.mainQuantities() {
		figure, place := sc.figure(q), len(p.Figures)
		if rated := sc.rated(); q.Key == "rate" && sc.theme != nil && len(rated) > 0 {
			fitted = sc.theme.explain(rated, &figure, p)
		}
		p.Figures = slices.Insert(p.Figures, place, figure)
	}
	return fitted
}

func (sc *scan) rows() [][]string {
	main, header := sc.mainQuantities(), []string{sc.key}
	for _, q := range main {
		header = append(header, withUnit(q.Label, q.Unit), "Error")
	}
	rows := [][]string{append(header, "Second opinion", "Method", "CPU s", "")}
	for _, p := range sc.points {
		row := []string{spell(p.value)}
		for _, q := range main {
			row = append(row, shown(p.quantity(q.Key)), p.quantity(q.Key).Percent())
		}
		var opinion, method, seconds string
		if p.result != nil {
			method, seconds = p.result.Method, fmt.Sprintf("%.1f", p.result.Cost.CPUSeconds)
		}
		if p.opinion().Known() {
			opinion = p.opinion().String()
		}
		rows = append(rows, append(row, opinion, method, seconds, p.remark()))
	}
	return rows
}

func (sc *scan) figure(q summary.Quantity) report.Figure {
	found := chart.Series{Name: "Simulation", Style: chart.Dots, Color: chart.Color(0)}
	var values []float64
	for _, p := range sc.sorted() {
		found.Add(p.value, p.quantity(q.Key).Estimate)
		values = append(values, p.value)
	}
	figure := report.Figure{
		Name: q.Key, Title: q.Label + " against " + sc.key, Reading: "Each dot is a run of its own.",
		Chart: chart.Chart{X: chart.Axis{Label: withUnit(sc.key, sc.unit()), Log: spansDecades(values)}, Y: axisOf(q), Series: []chart.Series{found}},
	}
	figure.Y.Log = spansDecades(found.Y)
	return figure
}

func (sc *scan) unit() string {
	if sc.points[0].settings.Units != configs.GROMACS {
		return ""
	}
	return map[string]string{"dynamics.temperature": "K", "dynamics.friction": "1/ps", "dynamics.timestep": "ps", "dynamics.mass": "g/mol"}[sc.key]
}

// spansDecades reports whether values want a logarithmic axis.
func spansDecades(values []float64) bool {
	return len(values) > 0 && slices.Min(values) > 0 && slices.Max(values) > 12*slices.Min(values)
}

func (sc *scan) sheetName() string { return "scan.csv" }

func (sc *scan) sheet() [][]string {
	quantities, header := sc.mainQuantities(), []string{sc.key}
	for _, q := range sc.quantities() {
		if !slices.ContainsFunc(quantities, func(main summary.Quantity) bool { return main.Key == q.Key }) {
			quantities = append(quantities, q)
		}
	}
	for _, q := range quantities {
		header = append(header, q.Key, q.Key+"_stderr")
	}
	rows := [][]string{slices.Concat(header, []string{"second_opinion", "second_opinion_stderr"}, runColumns)}
	for _, p := range sc.points {
		row := []string{table.Cell(p.value)}
		for _, q := range quantities {
			row = append(row, cells(p.quantity(q.Key).Estimate)...)
		}
		rows = append(rows, slices.Concat(row, cells(p.opinion()), p.cells()))
	}
	if sc.key == "seed" { // no two columns may have one name
		rows[0][slices.Index(rows[0][1:], "seed")+1] = "run_seed"
	}
	return rows
}

type scanJSON struct {
	Key      string      `json:"key"`
	Points   []pointJSON `json:"points"`
	Fit      *fitJSON    `json:"fit,omitempty"`
	Warnings []string    `json:"warnings"`
}

type pointJSON struct {
	Value float64 `json:"value"`
	runJSON
	Result *results.Result `json:"result"`
}

// A fitJSON has either the barrier and the prefactor, or the limit.
type fitJSON struct {
	Barrier    results.Estimate `json:"barrier,omitzero"`
	Prefactor  results.Estimate `json:"prefactor,omitzero"`
	Limit      results.Estimate `json:"limit,omitzero"`
	ChiSquared float64          `json:"chi_squared"`
	Freedom    int              `json:"degrees_of_freedom"`
}

func (sc *scan) encode(warnings []string) ([]byte, error) {
	found := scanJSON{Key: sc.key, Fit: sc.showAndFit(new(report.Page)), Warnings: warnings}
	for _, p := range sc.points {
		found.Points = append(found.Points, pointJSON{p.value, p.json(), p.result})
	}
	return indented(found)
}
