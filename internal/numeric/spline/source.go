package spline

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/rarepath/rarepath/internal/numeric/period"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/internal/text/unit"
)

// A Quantity is what a table gives at each point.
type Quantity string

// The quantities. Of a friction the logarithm is fitted, so that it stays positive between the knots.
const (
	Energy   Quantity = "energy"
	Friction Quantity = "friction"
)

// A Source is a table, and the choice of its columns.
type Source struct {
	*table.Table
	Path     string
	Quantity Quantity
	// Chosen are the columns of x, of y if there is one, and of the quantity.
	Chosen []int
	// Asked says that the user chose them, and Named that the last was found by its name.
	Asked, Named bool
	// Doubt is a sentence on a choice that was open, or empty.
	Doubt string
	// Scales are factors for the chosen columns.
	Scales []float64
}

// Open reads a table. Columns names the coordinates and the quantity, or is nil
// to find them. Its errors leave naming the file to the caller.
func Open(path string, quantity Quantity, columns []string) (*Source, error) {
	t, err := table.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s := &Source{Table: t, Path: path, Quantity: quantity}
	return s, s.choose(columns)
}

func (s *Source) choose(names []string) error {
	for _, name := range names {
		column, err := s.Column(name)
		if err != nil {
			return err
		}
		s.Chosen, s.Asked = append(s.Chosen, column), true
	}
	if !s.Asked {
		if err := s.find(); err != nil {
			return err
		}
	}
	s.Scales = slices.Repeat([]float64{1}, len(s.Chosen))
	return s.Check(s.Chosen...)
}

// A match says how well the name of a column suits the quantity. The better come first.
type match int

const (
	exactName match = iota
	nearName
	anyName
	otherName // of something else, such as an error or a force
)

var (
	exactNames = map[Quantity]*regexp.Regexp{
		Energy:   regexp.MustCompile(`^((d|δ|delta ?)g|delta ?f|(free ?|potential ?)?energy|free|fes|pmf|potential|projection|.*\.free)$`),
		Friction: regexp.MustCompile(`^friction$`),
	}
	nearNames = map[Quantity]*regexp.Regexp{
		Energy:   regexp.MustCompile(`energ|free|pmf|potential|\b(dg|fes|ff)\b|^[egu](\(.*\))?$`),
		Friction: regexp.MustCompile(`friction|gamma|γ`),
	}
	symbol     = regexp.MustCompile(`^[aefguvw](\(.*\))?$`)
	companion  = regexp.MustCompile(`^(s|d|der) |\b(err|errors?|std|stdev|stddev|stderr|sd|sem|sigma|uncertainty|var|variance)\b|\+/-|±|^d.+/d.+$`)
	otherThing = regexp.MustCompile(`^(w ?mean|w ?diss|work|forces?|mean force|grad(ient)?|p|prob(ability)?|counts?|hist(ogram)?|density|weights?|samples|friction|gamma)\b`)
)

func (s *Source) plainName(column int) string {
	return strings.ToLower(strings.NewReplacer("_", " ", "-", " ").Replace(s.BareName(column)))
}

// match takes a letter for the energy only in the usual place, since F is often the force.
func (s *Source) match(column int, isUsual bool) match {
	name, kind := s.plainName(column), s.Unit(column).Kind
	wanted := map[Quantity]unit.Kind{Energy: unit.Energy, Friction: unit.Rate}[s.Quantity]
	switch {
	case companion.MatchString(name) || strings.Contains(s.Name(column), "+/-") || (kind != "" && kind != wanted):
		return otherName
	case exactNames[s.Quantity].MatchString(name), s.Quantity == Energy && isUsual && symbol.MatchString(name):
		return exactName
	case nearNames[s.Quantity].MatchString(name):
		return nearName
	case otherThing.MatchString(name), s.Quantity == Friction && exactNames[Energy].MatchString(name):
		return otherName
	case kind == wanted:
		return nearName
	}
	return anyName
}

func (s *Source) find() error {
	columns := s.candidates()
	if len(columns) < 2 {
		return cmp.Or(s.Check(s.Where(func(int) bool { return true })...), fmt.Errorf("needs at least two columns: x and the %s", s.Quantity))
	}
	coordinates, err := s.findCoordinates(columns)
	if err != nil {
		return err
	}
	columns = slices.DeleteFunc(columns, func(column int) bool { return slices.Contains(coordinates, column) })
	if len(columns) == 0 {
		return errors.New("has no column beside its coordinates")
	}
	usual := columns[0]
	matchOf := func(column int) match { return s.match(column, column == usual) }
	best := slices.MinFunc(columns, func(a, b int) int { return int(matchOf(a) - matchOf(b)) })
	s.Chosen, s.Named = slices.Concat(coordinates, []int{best}), matchOf(best) < anyName
	rivals := slices.DeleteFunc(columns, func(column int) bool {
		return matchOf(column) > matchOf(best) && !(matchOf(column) == anyName && column < best)
	})
	if matchOf(best) == otherName {
		s.Doubt = fmt.Sprintf("column %s is taken for the %s, though its name says otherwise.", s.Describe(best), s.Quantity)
	} else if len(rivals) > 1 {
		s.Doubt = fmt.Sprintf("column %s is taken for the %s, of %s.", s.Describe(best), s.Quantity, s.Describe(rivals...))
	}
	return nil
}

// candidates leaves out text, and row numbers that stand before a coordinate.
func (s *Source) candidates() []int {
	columns := s.Where(func(column int) bool { return slices.ContainsFunc(s.Columns[column], isFinite) })
	if len(columns) < 3 {
		return columns
	}
	first, second := s.Columns[columns[0]], s.Columns[columns[1]]
	isNumbered := (first[0] == 0 || first[0] == 1) && first[len(first)-1] == first[0]+float64(len(first)-1) && isEven(first)
	if !slices.Contains(s.Data(), columns[0]) && s.match(columns[1], true) >= anyName {
		return columns[1:]
	} else if isNumbered && s.plainName(columns[0]) != "x" && s.match(columns[1], true) >= anyName && isEven(distinct(second)) {
		s.Doubt = fmt.Sprintf("column %s is taken for the numbers of the rows.", s.Describe(columns[0]))
		return columns[1:]
	}
	return columns
}

func isEven(values []float64) bool {
	if len(values) < fewestKnots {
		return false
	}
	even := floats.Span(make([]float64, len(values)), values[0], values[len(values)-1])
	return floats.Distance(values, even, math.Inf(1)) < 0.1*math.Abs(even[1]-even[0])
}

// mayBeCoordinate is true of values that only rise or fall, or that repeat as in a grid.
func (s *Source) mayBeCoordinate(column int) bool {
	values := s.Columns[column]
	return slices.IsSorted(values) || slices.IsSortedFunc(values, func(a, b float64) int { return cmp.Compare(b, a) }) || fewestKnots*len(distinct(values)) <= len(values)
}

func (s *Source) findCoordinates(columns []int) ([]int, error) {
	free := slices.IndexFunc(s.Names, func(name string) bool { return strings.HasSuffix(name, ".free") || name == "projection" })
	if free < 0 {
		free = len(s.Where(func(column int) bool { return s.Plumed["nbins_"+s.Name(column)] != "" }))
	}
	if free > 2 {
		return nil, fmt.Errorf("has %d coordinates; at most two are possible", free)
	} else if free > 0 {
		return []int{0, 1}[:free], nil
	}
	others := slices.Clone(columns)
	if first := columns[0]; exactNames[s.Quantity].MatchString(s.plainName(first)) && !s.mayBeCoordinate(first) {
		others = append(others[1:], first)
	}
	x := others[max(0, slices.IndexFunc(others, func(column int) bool { return s.plainName(column) == "x" }))]
	last := s.Columns[x][s.lastGrid(x):]
	if len(columns) == 2 || 2*len(distinct(last)) > len(last) {
		if first := others[0]; x != first && len(columns) > 2 && isEven(s.Columns[first]) && !isEven(s.Columns[x]) {
			x = first
		}
		return []int{x}, nil
	}
	// The first of the two is x, whatever it is called.
	if x != others[0] && x != others[1] {
		return []int{x, others[max(0, slices.IndexFunc(others, func(column int) bool { return s.plainName(column) == "y" }))]}, nil
	}
	return others[:2:2], nil
}

// lastGrid returns the row from which a file that has been written again and again holds the latest grid.
func (s *Source) lastGrid(coordinates ...int) int {
	for _, start := range slices.Backward(s.Starts) {
		rows := len(s.Lines) - start
		if rows <= start && !slices.ContainsFunc(coordinates, func(c int) bool { return !slices.Equal(s.Columns[c][start:], s.Columns[c][:rows]) }) &&
			len(distinct(s.Columns[coordinates[0]][start:])) == len(distinct(s.Columns[coordinates[0]])) {
			return start
		}
	}
	return 0
}

func distinct(values []float64) []float64 {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}

// Fit checks that the table is a grid, and fits it. A period that is nil is taken from a PLUMED header, if there is one.
func (s *Source) Fit(periods [2]*period.Period) (p *Potential, err error) {
	g := grid{Source: s}
	for i, column := range s.Chosen[:len(s.Chosen)-1] {
		if periods[i] != nil {
			continue
		}
		if periods[i], err = period.Of(s.Table, column, true); err != nil {
			return nil, fmt.Errorf("%w; give potential.periodic", err)
		} else if periods[i] != nil {
			periods[i].Lo, periods[i].Hi = s.Scales[i]*periods[i].Lo, s.Scales[i]*periods[i].Hi
		}
	}
	if err := g.read(periods); err != nil {
		return nil, err
	}
	axes := make([]axis, len(g.knots))
	for i, knots := range g.knots {
		if axes[i], err = closeAxis(knots, periods[i]); err != nil {
			return nil, fmt.Errorf("%c %w", "xy"[i], err)
		}
	}
	if p, err = newPotential(axes, g.energies(axes)); err == nil {
		p.Source = s
	}
	return p, err
}
