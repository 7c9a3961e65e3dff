package fuse

import "slices"

const none register = -1

// A holding says where a value is.
type holding struct {
	register register
	home     operand // in memory; its zero value if there is none
	spilled  bool
	reads    []int // the instructions that have yet to read it

	overwrites *Node // for a store, the load from the same place
}

// A frame is the memory of a routine: a slot for each constant, and for each value that has no room in the registers.
type frame struct {
	set       *InstructionSet
	slots     []uint64 // the bits that each begins with
	constants map[uint64]operand
}

func (f *frame) newSlot(bits uint64) operand {
	f.slots = append(f.slots, bits)
	return inFrame(f.set.bytes() * (len(f.slots) - 1))
}

func (f *frame) constant(bits uint64) operand {
	if _, known := f.constants[bits]; !known {
		f.constants[bits] = f.newSlot(bits)
	}
	return f.constants[bits]
}

// An allocator hands out registers in one pass. If none is free, it takes the one that is read last (Belady's rule).
type allocator struct {
	*assembler
	frame   *frame
	holders []*Node // by register
	current *Node   // the instruction, whose arguments keep their registers
	spare   []operand
}

func newAllocator(out *assembler, f *frame, list []*Node) *allocator {
	for i, n := range list {
		for _, arg := range n.arguments() {
			switch arg.reads = append(arg.reads, i); arg.op {
			case Constant:
				arg.home = f.constant(arg.bits)
			case Load:
				arg.home = inRow(arg.place)
			}
		}
	}
	return &allocator{assembler: out, frame: f, holders: make([]*Node, f.set.registers)}
}

// dies reports whether the current instruction is the last to read a value.
func (a *allocator) dies(v *Node) bool { return v.reads[0] == v.reads[len(v.reads)-1] }

// vacant returns a register that holds nothing.
func (a *allocator) vacant() register {
	victim, furthest := 0, -1
	for r, holder := range a.holders {
		if holder == nil {
			return register(r)
		}
		distance := holder.reads[0]
		if holder.home.isMemory { // it costs no store
			distance += 32
		}
		if distance > furthest && !slices.Contains(a.current.args[:], holder) {
			victim, furthest = r, distance
		}
	}
	v := a.holders[victim]
	a.inMemory(v)
	v.register, a.holders[victim] = none, nil
	return register(victim)
}

func (a *allocator) inMemory(v *Node) operand {
	if v.home.isMemory {
		return v.home
	}
	if last := len(a.spare) - 1; last >= 0 {
		v.home, a.spare = a.spare[last], a.spare[:last]
	} else {
		v.home = a.frame.newSlot(0)
	}
	v.spilled = true
	a.vector(vmovupdStore, v.register, 0, v.home)
	return v.home
}

func (a *allocator) inRegister(v *Node) register {
	if v.register == none {
		v.register = a.vacant()
		a.holders[v.register] = v
		a.vector(vmovupd, v.register, 0, v.home)
	}
	return v.register
}

// anywhere returns a register, or else memory. What is not in the frame is loaded if it will be read again.
func (a *allocator) anywhere(v *Node) operand {
	if v.register == none && (v.home.address == 0 || a.dies(v)) {
		return v.home
	}
	return direct(a.inRegister(v))
}

// result returns the register for what the current instruction makes, which may be that of an argument.
func (a *allocator) result() register {
	for _, arg := range a.current.arguments() {
		if arg.register != none && a.dies(arg) {
			return arg.register
		}
	}
	return a.vacant()
}

// retire ends the current instruction, whose result, if it has one, is in a register.
func (a *allocator) retire(result register) {
	for _, arg := range a.current.arguments() {
		if arg.reads = arg.reads[1:]; len(arg.reads) > 0 {
			continue
		}
		if arg.register != none {
			a.holders[arg.register], arg.register = nil, none
		}
		if arg.spilled {
			a.spare = append(a.spare, arg.home)
		}
	}
	if n := a.current; len(n.reads) > 0 {
		n.register, a.holders[result] = result, n
	}
}
