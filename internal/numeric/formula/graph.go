package formula

import "math"

type opcode int

const (
	opVariable opcode = iota // number is the axis
	opSum
	opProduct
	opReciprocal
	opPower // number is the exponent
	opIfLess
	opAtan2
	opExp
	opLog
	opSqrt
	opSin
	opCos
	opTanh
	opErf
	opErfc
	opAbs
	opFloor
	opHorner // ((b·a + c₂)·a + c₁)·a + c₀; made only for compiling
)

// An expr is scale·node + offset, or without a node the constant offset.
// Carrying the linear part beside the node folds most constants for free.
type expr struct {
	node          *node
	scale, offset float64
}

type operation struct {
	op           opcode
	args         [4]expr
	number       float64
	coefficients [3]float64
}

type node struct {
	operation
	id int
}

// A graph holds each distinct operation once, after those that it uses.
type graph struct {
	nodes []*node
	known map[operation]*node
}

func newGraph() *graph { return &graph{known: map[operation]*node{}} }

func constant(x float64) expr { return expr{offset: x} }

func (e expr) isZero() bool { return e.node == nil && e.offset == 0 }
func (e expr) base() expr   { return expr{node: e.node, scale: 1} }

func (e expr) plus(c float64) expr { return expr{e.node, e.scale, e.offset + c} }

func (e expr) times(c float64) expr {
	if c == 0 {
		return constant(0)
	}
	return expr{e.node, e.scale * c, e.offset * c}
}

// intern returns the node of an operation, or its value if the arguments are constant.
func (g *graph) intern(o operation) expr {
	var values [4]float64
	varies := o.op == opVariable
	for i, arg := range o.args {
		values[i], varies = arg.offset, varies || arg.node != nil
	}
	if !varies {
		return constant(o.apply(values[0], values[1], values[2], values[3]))
	}
	n := g.known[o]
	if n == nil {
		n = &node{o, len(g.nodes)}
		g.nodes, g.known[o] = append(g.nodes, n), n
	}
	return expr{node: n, scale: 1}
}

func (g *graph) call(op opcode, args ...expr) expr {
	o := operation{op: op}
	copy(o.args[:], args)
	return g.intern(o)
}

func (g *graph) variable(axis int) expr {
	return g.intern(operation{op: opVariable, number: float64(axis)})
}

func (g *graph) sub(a, b expr) expr { return g.add(a, b.times(-1)) }

func (g *graph) add(a, b expr) expr {
	switch {
	case a.node == nil:
		return b.plus(a.offset)
	case b.node == nil:
		return a.plus(b.offset)
	case a.node == b.node:
		return a.base().times(a.scale + b.scale).plus(a.offset + b.offset)
	case a.node.id > b.node.id:
		return g.add(b, a)
	}
	return g.call(opSum, a.base().times(a.scale), b.base().times(b.scale)).plus(a.offset + b.offset)
}

// splitScale takes out the factor, so that 2x·y and x·3y share a node.
func splitScale(e expr) (rest expr, factor float64) {
	if e.offset != 0 {
		return e, 1
	}
	return e.base(), e.scale
}

func (g *graph) mul(a, b expr) expr {
	switch {
	case a.node == nil:
		return b.times(a.offset)
	case b.node == nil:
		return a.times(b.offset)
	case a.node.id > b.node.id:
		return g.mul(b, a)
	}
	a, factorA := splitScale(a)
	b, factorB := splitScale(b)
	return g.call(opProduct, a, b).times(factorA * factorB)
}

func (g *graph) div(a, b expr) expr {
	switch {
	case b.node == nil && a.node == nil:
		return constant(a.offset / b.offset)
	case b.node == nil:
		return a.times(1 / b.offset)
	}
	return g.mul(a, g.call(opReciprocal, b))
}

func (g *graph) pow(a, b expr) expr {
	switch {
	case b.node != nil:
		return g.call(opExp, g.mul(b, g.call(opLog, a)))
	case b.offset == 0:
		return constant(1)
	case b.offset == 1:
		return a
	}
	return g.intern(operation{op: opPower, args: [4]expr{a}, number: b.offset})
}

func (g *graph) ifLess(a, b, then, otherwise expr) expr {
	if a.node == nil && b.node == nil {
		if a.offset < b.offset {
			return then
		}
		return otherwise
	}
	a, b = isolate(a, b)
	// Within a branch the same question has a known answer, as in the slope of max(x, 0)².
	settle := func(e expr, branch int) expr {
		if n := e.node; n != nil && n.op == opIfLess && n.args[0] == a && n.args[1] == b {
			return n.args[branch].times(e.scale).plus(e.offset)
		}
		return e
	}
	if then, otherwise = settle(then, 2), settle(otherwise, 3); then == otherwise {
		return then
	}
	return g.call(opIfLess, a, b, then, otherwise)
}

// isolate moves the scale and offset in a < b over to a side that is constant.
func isolate(a, b expr) (left, right expr) {
	switch {
	case a.node != nil && b.node != nil:
		return a, b
	case a.node == nil:
		return isolate(b.times(-1), a.times(-1))
	}
	bound := constant((b.offset - a.offset) / a.scale)
	if a.scale < 0 {
		return bound, a.base()
	}
	return a.base(), bound
}

func (e *expr) in(values []float64) float64 {
	if e.node == nil {
		return e.offset
	}
	return e.scale*values[e.node.id] + e.offset
}

// evaluate appends the value of every node to an empty slice.
func (g *graph) evaluate(values []float64, x, y, energy float64) []float64 {
	return evaluateNodes(g.nodes, values, []float64{x, y, energy})
}

// evaluateUpTo stops at a node, which may be nil. That spares the derivatives, which come after the value.
func (g *graph) evaluateUpTo(values []float64, last *node, x, y, energy float64) []float64 {
	if last == nil {
		return values
	}
	return evaluateNodes(g.nodes[:last.id+1], values, []float64{x, y, energy})
}

func evaluateNodes(nodes []*node, values, variables []float64) []float64 {
	for _, n := range nodes {
		var value float64
		switch args := &n.args; n.op {
		case opVariable:
			value = variables[int(n.number)]
		case opSum:
			value = args[0].in(values) + args[1].in(values)
		case opProduct:
			value = args[0].in(values) * args[1].in(values)
		default:
			value = n.apply(args[0].in(values), args[1].in(values), args[2].in(values), args[3].in(values))
		}
		values = append(values, value)
	}
	return values
}

var scalarFunctions = [...]func(float64) float64{
	opExp: math.Exp, opLog: math.Log, opSqrt: math.Sqrt, opSin: math.Sin, opCos: math.Cos,
	opTanh: math.Tanh, opErf: math.Erf, opErfc: math.Erfc, opAbs: math.Abs, opFloor: math.Floor,
}

func (o *operation) apply(a, b, then, otherwise float64) float64 {
	switch o.op {
	case opSum:
		return a + b
	case opProduct:
		return a * b
	case opReciprocal:
		return 1 / a
	case opPower:
		return power(a, o.number)
	case opAtan2:
		return math.Atan2(a, b)
	case opIfLess:
		if a < b {
			return then
		}
		return otherwise
	default:
		return scalarFunctions[o.op](a)
	}
}

// power takes a short cut for the usual exponents, with the roundings of math.Pow.
func power(x, exponent float64) float64 {
	switch square := x * x; exponent {
	case 2:
		return square
	case 3:
		return x * square
	case 4:
		return square * square
	}
	return math.Pow(x, exponent)
}
