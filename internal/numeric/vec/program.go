package vec

import (
	"math"
	"slices"
	"unsafe"
)

const (
	// Lanes is the most that one operation handles.
	Lanes = 32
	// Steps is the number of rows in a Block.
	Steps = 16

	rowBytes = 8 * Lanes
)

// A Row holds one number per lane.
type Row [Lanes]float64

// A Block holds one Row per time step.
type Block [Steps]Row

// operands point to the first numbers of rows, blocks and tables.
type operands [11]*float64

type instruction struct {
	operation int
	operands  operands
	moving    uint16        // a bit for each operand that Along moves
	ifNaN     []instruction // what follows if the first operand is left with NaN
}

// A Program is a list of operations on rows. An operation may write to a row
// that it reads. It is not safe for concurrent use.
type Program struct {
	kernel    Kernel
	stages    []stage
	constants map[uint64]*Row
	spare     []*Row
	moving    []Block
}

// NewProgram returns an empty program for an available kernel. Once it has run, nothing more may be appended.
func NewProgram(kernel Kernel) *Program {
	return &Program{kernel: kernel, stages: make([]stage, 1), constants: map[uint64]*Row{}}
}

func (p *Program) last() *stage { return &p.stages[len(p.stages)-1] }

func (p *Program) append(operation int, o operands) {
	in := instruction{operation: operation, operands: o}
	for i, first := range o {
		if p.moving != nil && addressOf(first)-addressOf(&p.moving[0][0][0]) < uintptr(len(p.moving)*Steps*rowBytes) {
			in.moving |= 1 << i
		}
	}
	p.last().instructions = append(p.last().instructions, in)
}

// then ends a stage.
func (p *Program) then(f func(lanes, step int)) {
	p.last().then, p.last().released = f, slices.Clone(p.spare)
	p.stages = append(p.stages, stage{})
}

// Call appends a Go function, for work that has no kernel. No row that it uses may be one that Along moves.
func (p *Program) Call(f func(lanes int)) { p.then(func(lanes, _ int) { f(lanes) }) }

// Repeat appends what build appends, to be run so many times over.
func (p *Program) Repeat(times int, build func()) {
	const mostAtOnce = 256 // the garbage collector may be waiting
	body := p.nested(build)
	p.then(func(lanes, step int) {
		for left := times; left > 0; left -= mostAtOnce {
			p.run(body, lanes, min(left, mostAtOnce), step, 0)
		}
	})
}

// Along appends what build appends, to be run for some rounds. In each, a row of the blocks stands for the one so many steps further.
func (p *Program) Along(blocks []Block, rounds, steps int, build func()) {
	outer := p.moving
	p.moving = blocks
	body := p.nested(build)
	p.moving = outer
	p.then(func(lanes, step int) { p.run(body, lanes, rounds, step, steps) })
}

// nested returns what build appends, and leaves the program as it was.
func (p *Program) nested(build func()) (body []stage) {
	outer := p.stages
	p.stages = make([]stage, 1)
	build()
	p.last().released = slices.Clone(p.spare)
	body, p.stages = p.stages, outer
	return body
}

// Kernel returns the kernel that the program runs on.
func (p *Program) Kernel() Kernel { return p.kernel }

// Constant returns a row, not to be written, with x in every lane.
func (p *Program) Constant(x float64) *Row {
	row := p.constants[toBits(x)]
	if row == nil {
		row = new(Row)
		for i := range row {
			row[i] = x
		}
		p.constants[toBits(x)] = row
	}
	return row
}

// offset is Constant for a number that is added. It takes 0 as −0, whose addition changes no bit and so can be left out.
func (p *Program) offset(x float64) *Row { return p.Constant(choose(x == 0, math.Copysign(0, -1), x)) }

// Borrow returns a row for intermediate results.
func (p *Program) Borrow() *Row {
	if len(p.spare) == 0 {
		return new(Row)
	}
	row := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	return row
}

// Release says that only the next operation may still read some borrowed rows. What is borrowed
// and released between two calls of Call, Repeat or Along can then stay in registers.
func (p *Program) Release(rows ...*Row) { p.spare = append(p.spare, rows...) }

// Normals appends: fill each row with standard normal numbers from the
// streams whose state is in state0 and state1. The rows are even in number.
func (p *Program) Normals(state0, state1 *Row, rows ...*Row) {
	if len(rows)%4 != 0 { // stored runs go on from streams that move by two draws at a time
		p.Random(rows[0], state0, state1)
	}
	for pair := range slices.Chunk(rows, 2) {
		p.Random(pair[1], state0, state1)
		p.Exponential(pair[0], pair[1])
		p.BoxMuller(pair[0], pair[1], pair[0], pair[1])
	}
}

// Run does the operations on the first lanes, from 1 to Lanes, of their rows.
// Later lanes may be overwritten too.
func (p *Program) Run(lanes int) {
	if lanes < 1 || lanes > Lanes {
		panic("vec: lane count out of range")
	}
	if last := p.last(); !last.tried {
		last.released = p.spare
	}
	p.run(p.stages, lanes, 1, 0, 0)
}

func addressOf(first *float64) uintptr { return uintptr(unsafe.Pointer(first)) }
