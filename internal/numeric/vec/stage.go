package vec

import (
	"math"
	"math/bits"
	"runtime"
	"slices"
	"unsafe"

	"github.com/rarepath/rarepath/internal/numeric/fuse"
)

// A stage is a run of instructions and the Go function, if any, that follows it.
type stage struct {
	instructions []instruction
	released     []*Row // by its end
	then         func(lanes, step int)

	tried   bool
	routine *fuse.Routine // nil if the Go loops do the work
}

// run goes through stages for some rounds. What moves begins at a step, and goes on by a stride.
func (p *Program) run(stages []stage, lanes, rounds, step, stride int) {
	if only := &stages[0]; len(stages) == 1 && p.routineOf(only) != nil {
		only.routine.Run(lanes, rounds, step*rowBytes, stride*rowBytes)
		rounds = 0
	}
	for ; rounds > 0; rounds, step = rounds-1, step+stride {
		for i := range stages {
			s := &stages[i]
			if p.routineOf(s) != nil {
				s.routine.Run(lanes, 1, step*rowBytes, 0)
			} else {
				runLoops(s.instructions, lanes, step)
			}
			if s.then != nil {
				s.then(lanes, step)
			}
		}
	}
	runtime.KeepAlive(p)
}

func (p *Program) routineOf(s *stage) *fuse.Routine {
	if !s.tried {
		p.compile(s)
	}
	return s.routine
}

func (p *Program) compile(s *stage) {
	if s.tried = true; p.kernel == Go || len(s.instructions) == 0 {
		return
	}
	// Should this fail after all, the Go loops give the same bits.
	s.routine, _ = fuse.Compile(p.kernel.instructionSet(), func(g *fuse.Graph) {
		p.describe(g, s.instructions)
		for _, row := range s.released {
			g.Discard(fuse.Place{Address: addressOf(&row[0])})
		}
	})
}

func (p *Program) describe(g *fuse.Graph, instructions []instruction) {
	for i := range instructions {
		c := cook{g, p, &instructions[i]}
		if recipes[c.operation](c); g.Careful() {
			p.describe(g, c.ifNaN)
		} else if c.ifNaN != nil {
			g.Doubt(c.load(0, 0))
		}
	}
}

// A cook lets a recipe reach the operands of an instruction.
type cook struct {
	*fuse.Graph
	program *Program
	*instruction
}

func (c cook) place(operand, step int) fuse.Place {
	return fuse.Place{Address: addressOf(c.operands[operand]) + uintptr(step*rowBytes), Moves: c.moving>>operand&1 != 0}
}

func (c cook) load(operand, step int) *fuse.Node {
	first := c.operands[operand]
	if constant := c.program.constants[toBits(*first)]; constant != nil && &constant[0] == first {
		return c.Constant(toBits(*first))
	}
	return c.Load(c.place(operand, step))
}

func (c cook) store(operand int, value *fuse.Node) { c.Store(c.place(operand, 0), value) }

func (c cook) fetch(operand int, index *fuse.Node, number int) *fuse.Node {
	return c.Fetch(addressOf(c.operands[operand]), index, number)
}

func runLoops(instructions []instruction, lanes, step int) {
	for i := range instructions {
		in := &instructions[i]
		in.move(step)
		loops[in.operation](&in.operands, lanes)
		missed := in.ifNaN != nil && slices.ContainsFunc(rowAt(in.operands[0])[:lanes], math.IsNaN)
		if in.move(-step); missed {
			runLoops(in.ifNaN, lanes, step)
		}
	}
}

func (in *instruction) move(steps int) {
	for moving := in.moving; moving != 0; moving &= moving - 1 {
		first := &in.operands[bits.TrailingZeros16(moving)]
		*first = (*float64)(unsafe.Add(unsafe.Pointer(*first), steps*rowBytes))
	}
}

// The generated Go loops use these.

func toBits(x float64) uint64       { return math.Float64bits(x) }
func fromBits(bits uint64) float64  { return math.Float64frombits(bits) }
func rowAt(first *float64) *Row     { return (*Row)(unsafe.Pointer(first)) }
func blockAt(first *float64) *Block { return (*Block)(unsafe.Pointer(first)) }

func entryAt(first *float64, index float64) *[4]float64 {
	return (*[4]float64)(unsafe.Add(unsafe.Pointer(first), 32*uintptr(uint32(toBits(index)))))
}

func choose(condition bool, then, otherwise float64) float64 {
	if condition {
		return then
	}
	return otherwise
}
