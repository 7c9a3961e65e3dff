package fuse

import (
	"runtime"
	"sync"
	"unsafe"
)

// A Routine is compiled code. It is not safe for concurrent use.
type Routine struct {
	code  []byte
	frame []uint64
}

// Compile returns the routine of what describe puts into a graph, which it may do twice.
// The rows and tables must be on the heap and outlive the routine. Rows must have room for a
// multiple of 8 lanes. It fails if the system lets no new code run.
func Compile(set *InstructionSet, describe func(*Graph)) (*Routine, error) {
	code, slots := assemble(set, describe)
	executable, err := makeExecutable(code)
	if err != nil {
		return nil, err
	}
	// A slot that straddled two cache lines would take twice as long to read.
	const line = 64
	frame := make([]uint64, len(slots)*set.lanes+line/8)
	r := &Routine{code: executable, frame: frame[-uintptr(unsafe.Pointer(&frame[0]))%line/8:]}
	for i := range len(slots) * set.lanes {
		r.frame[i] = slots[i/set.lanes]
	}
	runtime.AddCleanup(r, release, executable)
	return r, nil
}

// Run computes the first lanes of the rows, and perhaps later ones, so many rounds over. The rows that
// move are offset by some bytes, and by a stride more in each round. Go cannot interrupt it.
func (r *Routine) Run(lanes, rounds, offset, stride int) {
	enter(&r.code[0], &r.frame[0], 8*lanes, rounds, offset, stride)
	runtime.KeepAlive(r)
}

// assemble writes the two loops. enter has put the bytes of the lanes in rcx, the offset in r8, the rounds in r9 and the stride in r10.
func assemble(set *InstructionSet, describe func(*Graph)) (code []byte, slots []uint64) {
	a, f := &assembler{set: set}, &frame{set: set, constants: map[uint64]operand{}}
	round := a.label()
	a.write(0x31, 0xf6) // xor esi, esi
	lanes := a.label()
	a.write(0x4a, 0x8d, 0x1c, 0x06) // lea rbx, [rsi + r8]
	a.body(f, describe, false)
	next := a.label()
	a.write(0x48, 0x81, 0xc6) // add rsi, …
	a.write32(set.bytes())
	a.write(0x48, 0x39, 0xce) // cmp rsi, rcx
	a.jump(jumpIfBelow, lanes)
	a.write(0x4d, 0x01, 0xd0) // add r8, r10
	a.write(0x49, 0xff, 0xc9) // dec r9
	a.jump(jumpIfNotZero, round)
	a.write(0xc3) // ret
	if a.doubts != nil {
		again := a.label()
		for _, jump := range a.doubts {
			a.aim(jump, again)
		}
		a.body(f, describe, true)
		a.jump(jumpAlways, next)
	}
	return a.code, f.slots
}

func (a *assembler) body(f *frame, describe func(*Graph), careful bool) {
	g := &Graph{set: a.set, careful: careful, known: map[operation]*Node{}, contents: map[Place]*Node{}}
	describe(g)
	list := schedule(g.list(), a.set.registers)
	registers := newAllocator(a, f, list)
	for _, n := range list {
		registers.current = n
		registers.retire(registers.emit(n))
	}
}

// IsAllowed reports whether this system lets new code run. Some security policies do not.
var IsAllowed = sync.OnceValue(func() bool {
	_, err := Compile(AVX2, func(*Graph) {})
	return err == nil
})
