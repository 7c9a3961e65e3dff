package fuse

import "slices"

// The model of a processor is rough, since that reorders too. But it looks only
// some tens of instructions ahead, and an exponential alone is a chain of twenty.
const (
	lookAhead      = 96
	issuedAtOnce   = 3.0
	spareRegisters = 3
)

func latency(op Op) (cycles float64) {
	switch op {
	case Add, Sub, Mul, MulAdd, Floor, IfLess:
		return 4
	case minimum, maximum, less, blend:
		return 2
	case Div, fetchPairs:
		return 14
	case Sqrt:
		return 20
	}
	return 1
}

// schedule reorders instructions so that few wait for the one before, as far as the registers allow.
func schedule(list []*Node, registers int) (ordered []*Node) {
	doubts := 0
	for _, n := range list {
		if n.op == doubt {
			doubts++
		}
		for _, arg := range n.arguments() {
			arg.readers++
		}
	}
	now, live := 0.0, 0
	for len(list) > 0 {
		best, start := 0, max(now, list[0].earliest())
		for i := 1; i < min(len(list), lookAhead) && start > now; i++ {
			n := list[i]
			if !n.hasArguments() || (n.overwrites != nil && doubts > 0) {
				continue
			}
			if earliest := max(now, n.earliest()); earliest < start && (live < registers-spareRegisters || n.growth() <= 0) {
				best, start = i, earliest
			}
		}
		n := list[best]
		copy(list[1:], list[:best])
		list, ordered, live = list[1:], append(ordered, n), live+n.growth()
		if n.scheduled, n.ready, now = true, start+latency(n.op), start+1/issuedAtOnce; n.op == doubt {
			doubts--
		}
		for _, arg := range n.arguments() {
			arg.readers--
		}
	}
	return ordered
}

func (n *Node) hasArguments() bool {
	return !slices.ContainsFunc(n.arguments(), func(arg *Node) bool { return arg.position >= 0 && !arg.scheduled })
}

func (n *Node) earliest() (cycle float64) {
	for _, arg := range n.arguments() {
		cycle = max(cycle, arg.ready)
	}
	return cycle
}

// growth returns how many more results wait to be read after an instruction than before.
func (n *Node) growth() (more int) {
	args := n.arguments()
	for i, arg := range args {
		reads := 0
		for _, other := range args[i:] {
			if other == arg {
				reads++
			}
		}
		if arg.position >= 0 && reads == arg.readers {
			more--
		}
	}
	return more + min(n.readers, 1)
}
