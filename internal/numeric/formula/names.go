package formula

import (
	"errors"
	"maps"
	"math"
	"slices"
)

type builtin struct {
	name      string
	arguments int
	variadic  bool // further arguments are folded in one by one
	build     func(g *graph, a, b expr) expr
}

func unaryBuiltin(name string, op opcode) builtin {
	return builtin{name: name, arguments: 1, build: func(g *graph, a, _ expr) expr { return g.call(op, a) }}
}

var builtins = []builtin{
	unaryBuiltin("exp", opExp), unaryBuiltin("log", opLog), unaryBuiltin("ln", opLog), unaryBuiltin("sqrt", opSqrt),
	unaryBuiltin("sin", opSin), unaryBuiltin("cos", opCos), unaryBuiltin("tanh", opTanh),
	unaryBuiltin("erf", opErf), unaryBuiltin("erfc", opErfc), unaryBuiltin("abs", opAbs),
	{"min", 2, true, func(g *graph, a, b expr) expr { return g.ifLess(a, b, a, b) }},
	{"max", 2, true, func(g *graph, a, b expr) expr { return g.ifLess(a, b, b, a) }},
	{"mod", 2, false, func(g *graph, a, b expr) expr { return g.sub(a, g.mul(b, g.call(opFloor, g.div(a, b)))) }},
	{"atan2", 2, false, func(g *graph, a, b expr) expr { return g.call(opAtan2, a, b) }},
}

func functionNames() []string {
	names := []string{"if"}
	for _, b := range builtins {
		names = append(names, b.name)
	}
	return names
}

// CheckName says why a parameter or a definition cannot have this name.
func CheckName(name string) error {
	if name == "" || namePattern.FindString(name) != name {
		return errors.New("a name consists of letters, digits and _, and does not begin with a digit")
	}
	if slices.Contains(append(functionNames(), "x", "y", "pi", "and", "or"), name) {
		return errors.New("formulas already give this name a meaning; choose another")
	}
	return nil
}

// A resolver gives names their meaning, and parses each definition at most once.
type resolver struct {
	scope       Scope
	variables   []string
	graph       *graph
	defined     map[string]expr
	open        []string // the definitions being parsed
	depth       int
	usedY       bool
	usedEnergy  bool
	isCondition bool // whether the formula itself is one

	ofAtoms  bool // whether measures take the place of the variables
	measures []Measure
}

func newResolver(scope Scope, variables ...string) *resolver {
	return &resolver{scope: scope, variables: variables, graph: newGraph(), defined: map[string]expr{}}
}

func (r *resolver) definition(name string) (expr, error) {
	if e, known := r.defined[name]; known {
		return e, nil
	}
	r.open = append(r.open, name)
	e, err := r.parse(r.scope.Definitions[name], name)
	r.open, r.defined[name] = r.open[:len(r.open)-1], e
	return e, err
}

// predefined looks up every name but those of definitions.
func (r *resolver) predefined(name string) (expr, bool) {
	if axis := slices.Index(r.variables, name); axis >= 0 {
		r.usedY, r.usedEnergy = r.usedY || axis == 1, r.usedEnergy || name == energyName
		return r.graph.variable(axis), true
	} else if name == "pi" {
		return constant(math.Pi), true
	}
	value, known := r.scope.Parameters[name]
	return constant(value), known
}

func (r *resolver) valueNames() []string {
	return slices.Concat(r.variables, []string{"pi"},
		slices.Sorted(maps.Keys(r.scope.Parameters)), slices.Sorted(maps.Keys(r.scope.Definitions)))
}
