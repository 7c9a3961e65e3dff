package formula

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Kind is what a measure reads off some atoms.
type Kind int

// The kinds. X, Y and Z are components of a position, or of one relative to another.
const (
	X Kind = iota
	Y
	Z
	Distance
	Angle
	Dihedral
)

var kinds = [...]struct {
	name         string
	fewest, most int
}{{"x", 1, 2}, {"y", 1, 2}, {"z", 1, 2}, {"distance", 2, 2}, {"angle", 3, 3}, {"dihedral", 4, 4}}

// A Site is an atom, counted from 1, or else the centre of mass of a group.
type Site struct {
	Atom  int
	Group string
}

// A Measure is a call such as distance(1, 2). The sites that it does not take are zero.
type Measure struct {
	Kind  Kind
	Sites [4]Site
}

// A Measured is a formula whose variables are measures. It is safe for concurrent use.
type Measured struct {
	Measures []Measure
	graph    *graph
	value    expr
}

// ParseMeasured reads a formula of atoms, or a condition on them, whose value is 1 where it holds. An error is an [*Error].
func (s Scope) ParseMeasured(source string, isCondition bool) (*Measured, error) {
	names := newResolver(s)
	names.ofAtoms, names.isCondition = true, isCondition
	value, err := names.parse(source, "")
	return &Measured{names.measures, names.graph, value}, err
}

// Value asks read for each measure.
func (m *Measured) Value(read func(Measure) float64) float64 {
	variables := make([]float64, len(m.Measures))
	for i, measure := range m.Measures {
		variables[i] = read(measure)
	}
	return m.value.in(evaluateNodes(m.graph.nodes, nil, variables))
}

// IsConstant reports whether the formula depends on no measure.
func (m *Measured) IsConstant() bool { return m.value.node == nil }

// Only returns the measure that is the whole formula, if one is.
func (m *Measured) Only() (measure Measure, ok bool) {
	if n := m.value.node; n != nil && n.op == opVariable && m.value == m.value.base() {
		return m.Measures[int(n.number)], true
	}
	return measure, false
}

func (r *resolver) measureNames() (names []string) {
	for i := 0; i < len(kinds) && r.ofAtoms; i++ {
		names = append(names, kinds[i].name)
	}
	return names
}

func (p *parser) measure(name token, kind Kind) expr {
	p.expect("(")
	sites := []Site{p.site()}
	for p.accept(",") {
		sites = append(sites, p.site())
	}
	p.expect(")")
	if k := kinds[kind]; len(sites) < k.fewest || len(sites) > k.most {
		wanted := strconv.Itoa(k.most)
		if k.fewest < k.most {
			wanted = fmt.Sprint(k.fewest, " or ", k.most)
		}
		return p.fail(name, fmt.Sprintf("%s takes %s atoms or groups, not %d", name.text, wanted, len(sites)))
	}
	m := Measure{Kind: kind}
	for i, site := range sites {
		if m.Sites[i] = site; slices.Contains(sites[:i], site) {
			return p.fail(name, name.text+" is given the same atom or group twice")
		}
	}
	if !slices.Contains(p.measures, m) {
		p.measures = append(p.measures, m)
	}
	return p.graph.variable(slices.Index(p.measures, m))
}

// site reads a number, a parameter that holds one, or the name of a group, which may stand in quotes.
func (p *parser) site() Site {
	at := p.next
	number, isParameter := p.scope.Parameters[at.text]
	switch {
	case p.sees(`"`, "'"):
		name, _, closed := strings.Cut(p.source[at.offset+1:], at.text)
		if !closed || name == "" {
			p.fail(at, "these quotes must close round the name of a group")
			return Site{}
		}
		p.next = scan(p.source, at.offset+len(name)+2)
		return Site{Group: name}
	case at.kind == nameToken && !isParameter:
		if p.take(); p.sees("-", "+", "&") {
			p.fail(at, "write a group's name that has such signs in quotes, as in 'C-alpha'")
		}
		return Site{Group: at.text}
	case at.kind == numberToken:
		number, _ = strconv.ParseFloat(at.text, 64) // too large a one is refused below
	case !isParameter:
		p.unexpected("the number of an atom or the name of a group")
		return Site{}
	}
	if p.take(); number < 1 || number > math.MaxInt32 || number != math.Floor(number) {
		p.fail(at, "atoms have whole numbers, counted from 1")
		return Site{}
	}
	return Site{Atom: int(number)}
}
