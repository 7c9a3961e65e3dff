package fuse

import (
	"math"
	"slices"
)

// An Op is an operation on 64 bits, which it reads as a float or as an integer.
type Op uint8

// The operations. Shifts and rotations are by the bits given to [Graph.Apply].
const (
	Constant Op = iota
	Load
	Store
	Add
	Sub
	Mul
	Div
	MulAdd
	Sqrt
	Floor
	IfLess // the third argument where the first is less than the second, and elsewhere the fourth
	And
	Or
	Xor
	AddBits
	ShiftLeft
	ShiftRight
	RotateLeft

	// Only the graph itself makes these.
	minimum
	maximum
	less
	blend
	fetchPairs
	unpackLow
	unpackHigh
	doubt
)

// A Place is the address of a row, which holds one number per lane. One that moves is further on in each round of [Routine.Run].
type Place struct {
	Address uintptr
	Moves   bool
}

type operation struct {
	op    Op
	args  [4]*Node
	bits  uint64
	place Place
}

// A Node is the result of an operation.
type Node struct {
	operation
	position int // in its graph's list, or −1 for what needs no instruction

	ready     float64 // the cycle at which the scheduler expects it
	scheduled bool
	readers   int // that are yet to be scheduled

	holding
}

func (n *Node) arguments() []*Node {
	if end := slices.Index(n.args[:], nil); end >= 0 {
		return n.args[:end]
	}
	return n.args[:]
}

// A Graph is what is computed for one vector of lanes. It holds each distinct operation once.
type Graph struct {
	set      *InstructionSet
	careful  bool
	known    map[operation]*Node
	nodes    []*Node
	contents map[Place]*Node
	written  []Place
}

// Careful reports whether this is the second try, after a [Graph.Doubt] has come true.
func (g *Graph) Careful() bool { return g.careful }

func (g *Graph) intern(o operation) *Node {
	n := g.known[o]
	if n == nil {
		n = &Node{operation: o, position: -1, holding: holding{register: none}}
		if g.known[o] = n; o.op != Constant && o.op != Load {
			n.position, g.nodes = len(g.nodes), append(g.nodes, n)
		}
	}
	return n
}

func (g *Graph) node(op Op, bits uint64, args ...*Node) *Node {
	o := operation{op: op, bits: bits}
	copy(o.args[:], args)
	return g.intern(o)
}

// Constant returns the same bits in every lane.
func (g *Graph) Constant(bits uint64) *Node { return g.node(Constant, bits) }

// Load returns what a row holds by now.
func (g *Graph) Load(p Place) *Node {
	if n := g.contents[p]; n != nil {
		return n
	}
	return g.intern(operation{op: Load, place: p})
}

// Store writes to a row. Only the last value reaches memory.
func (g *Graph) Store(p Place, value *Node) {
	if g.contents[p] == nil {
		g.written = append(g.written, p)
	}
	g.contents[p] = value
}

// Discard says that nothing outside the graph reads what has been stored in a row.
func (g *Graph) Discard(p Place) {
	g.written = slices.DeleteFunc(g.written, func(written Place) bool { return written == p })
}

// Fetch returns one of the four numbers of an entry in a table. The low 32 bits of index, which must be in range, pick the entry.
// Plain loads and a transposition beat the gather instructions.
func (g *Graph) Fetch(table uintptr, index *Node, number int) *Node {
	offsets := g.node(ShiftLeft, 5, index)
	pairs := func(parity uint64) *Node { // two numbers each, of the even or of the odd lanes
		return g.intern(operation{op: fetchPairs, args: [4]*Node{offsets}, bits: parity, place: Place{Address: table + 16*uintptr(number/2)}})
	}
	return g.node([2]Op{unpackLow, unpackHigh}[number%2], 0, pairs(0), pairs(1))
}

// Doubt abandons the first try, before it has changed anything that it reads, if a value is NaN in any lane.
func (g *Graph) Doubt(value *Node) { g.node(doubt, 0, value) }

// Apply returns the result of an operation from Add to RotateLeft.
func (g *Graph) Apply(op Op, bits uint64, args ...*Node) *Node {
	if simpler := g.simplify(op, args); simpler != nil {
		return simpler
	}
	switch {
	case g.set.wide:
	case op == IfLess:
		return g.node(blend, 0, g.node(less, 0, args[0], args[1]), args[2], args[3])
	case op == RotateLeft:
		return g.node(Or, 0, g.node(ShiftLeft, bits, args[0]), g.node(ShiftRight, 64-bits, args[0]))
	}
	return g.node(op, bits, args...)
}

func (n *Node) is(x float64) bool { return n.op == Constant && n.bits == math.Float64bits(x) }

// simplify returns nil if it knows no shorter way. Adding −0 changes nothing, but adding 0 turns −0 into 0.
func (g *Graph) simplify(op Op, args []*Node) *Node {
	if folded, ok := fold(op, args); ok {
		return g.Constant(math.Float64bits(folded))
	}
	switch minusZero := math.Copysign(0, -1); {
	case op == MulAdd && args[2].is(minusZero):
		return g.Apply(Mul, 0, args[0], args[1])
	case op == MulAdd && args[1].is(1):
		return g.Apply(Add, 0, args[0], args[2])
	case op == MulAdd && args[1].is(-1):
		return g.Apply(Sub, 0, args[2], args[0])
	case op == Mul && args[1].is(1), op == Add && args[1].is(minusZero), op == Sub && args[1].is(0):
		return args[0]
	case op == IfLess && args[2] == args[0] && args[3] == args[1]:
		return g.node(minimum, 0, args[0], args[1])
	case op == IfLess && args[2] == args[1] && args[3] == args[0]:
		return g.node(maximum, 0, args[1], args[0])
	}
	return nil
}

func fold(op Op, args []*Node) (result float64, ok bool) {
	var x [4]float64
	for i, arg := range args {
		if x[i] = math.Float64frombits(arg.bits); arg.op != Constant {
			return 0, false
		}
	}
	switch op {
	case Add:
		return x[0] + x[1], true
	case Mul:
		return x[0] * x[1], true
	case MulAdd:
		return math.FMA(x[0], x[1], x[2]), true
	}
	return 0, false
}

// list returns the instructions that are needed, with each store as early as it may be.
func (g *Graph) list() (list []*Node) {
	lastDoubt, needed := -1, make([]bool, len(g.nodes))
	for i, n := range g.nodes {
		if n.op == doubt {
			lastDoubt, needed[i] = i, true
		}
	}
	storesAfter := make([][]*Node, len(g.nodes)+1) // by position + 1
	for _, p := range g.written {
		value, old := g.contents[p], g.known[operation{op: Load, place: p}]
		store, after := &Node{operation: operation{op: Store, args: [4]*Node{value}, place: p}}, value.position
		if after >= 0 {
			needed[after] = true
		}
		if store.overwrites = old; old != nil {
			after = max(after, lastDoubt)
		}
		storesAfter[after+1] = append(storesAfter[after+1], store)
	}
	for i, n := range slices.Backward(g.nodes) {
		for _, arg := range n.arguments() {
			if needed[i] && arg.position >= 0 {
				needed[arg.position] = true
			}
		}
	}
	list = storesAfter[0]
	for i, n := range g.nodes {
		if needed[i] {
			list = append(list, n)
		}
		list = append(list, storesAfter[i+1]...)
	}
	return list
}
