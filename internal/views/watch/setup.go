package watch

import (
	"fmt"
	"slices"

	"github.com/rarepath/rarepath/configs"
)

// Edits are all that the page can change. None of them can name a file.
type edits struct {
	Formula     string         `json:"formula"`
	Temperature float64        `json:"temperature"`
	Interfaces  []float64      `json:"interfaces"`
	Method      configs.Method `json:"method"`
	Move        configs.Move   `json:"move"`
}

type setupRequest struct {
	Example string // empty for the command's own settings
	Edits   *edits // nil to take them as they are
}

var shownMethods = []configs.Method{configs.RETIS, configs.PPTIS, configs.REPPTIS, configs.TIS}

type choice struct {
	Name  string `json:"name"`
	Title string `json:"title"`
}

// examples lists those that sample paths.
func examples() (choices []choice) {
	for _, name := range configs.ExampleNames() {
		if s, err := configs.Example(name); err == nil && !s.Gromacs.Given() && (slices.Contains(shownMethods, s.Method) || s.States.Given()) {
			choices = append(choices, choice{name, s.Title})
		}
	}
	return choices
}

func (r *setupRequest) settings(own configs.Settings) (s configs.Settings, err error) {
	if s = own; r.Example != "" {
		if !slices.ContainsFunc(examples(), func(c choice) bool { return c.Name == r.Example }) {
			return s, fmt.Errorf("there is no example %.40q of path sampling", r.Example)
		}
		s, err = configs.Example(r.Example)
	}
	if r.Edits == nil || err != nil {
		return s, err
	}
	return r.Edits.apply(s)
}

func (e *edits) apply(s configs.Settings) (configs.Settings, error) {
	const longestFormula, mostInterfaces = 2000, 32
	p := &s.Paths
	switch {
	case len(e.Formula) > max(longestFormula, len(s.Potential.Formula)):
		return s, fmt.Errorf("on this page a formula has at most %d characters", longestFormula)
	case len(e.Interfaces) > max(mostInterfaces, len(p.Interfaces)):
		return s, fmt.Errorf("on this page there are at most %d interfaces", mostInterfaces)
	case !slices.Contains(shownMethods, e.Method):
		return s, fmt.Errorf("this page cannot show the method %.40q", e.Method)
	}
	if e.Move == configs.RangeShooting && (e.Method == configs.PPTIS || e.Method == configs.REPPTIS) {
		e.Move = configs.Shooting
	}
	if e.Method != s.Method && (p.SwapFrequency == nil || *p.SwapFrequency == 0) {
		p.SwapFrequency = nil
	}
	s.Potential.Formula, s.Dynamics.Temperature, s.Method = e.Formula, e.Temperature, e.Method
	p.Interfaces, p.Placement, p.Move, p.Effort, p.Cap = e.Interfaces, configs.Manual, []configs.Move{e.Move}, nil, nil
	if e.Method == configs.PPTIS || e.Method == configs.REPPTIS {
		p.Trials, p.Horizon = nil, nil
	}
	if s.States.Given() {
		if len(e.Interfaces) == 0 {
			p.Interfaces, p.Placement, p.Horizon = nil, configs.Auto, nil
		}
		return s, nil
	}
	// Dragging the first interface past the start takes the start along.
	if levels := e.Interfaces; len(levels) > 1 && (p.Order == "" || p.Order == "x") && s.Dynamics.Start[0] >= levels[0] {
		s.Dynamics.Start = append([]float64{levels[0] - (levels[1]-levels[0])/20}, s.Dynamics.Start[1:]...)
	}
	return s, nil
}
