package fuse

import "encoding/binary"

// The encodings are those of the Intel 64 and IA-32 Architectures Software Developer's Manual, volume 2.

// An InstructionSet is a width of vectors.
type InstructionSet struct {
	lanes, registers int
	wide             bool // whether it has masks, and the prefix EVEX in place of VEX
}

// The instruction sets. AVX2 needs FMA too, and AVX512 the parts F and DQ.
var (
	AVX2   = &InstructionSet{lanes: 4, registers: 16}
	AVX512 = &InstructionSet{lanes: 8, registers: 32, wide: true}
)

func (s *InstructionSet) bytes() int { return 8 * s.lanes }

type register int

// maskRegister is k1, where an instruction takes a mask.
const maskRegister register = 1

// The integer registers. Their numbers need no prefix, and none is one that Go expects to be kept.
const (
	rowRegister    = 0 // rax: the address of a row or a table
	entryRegister  = 2 // rdx: the offset of an entry in a table
	movingRegister = 3 // rbx: the offset of the lanes in a row that moves
	noIndex        = 4
	laneRegister   = 6 // rsi: their offset in any other row
	frameRegister  = 7 // rdi
)

// An operand is a vector register, or memory at base + index + displacement.
type operand struct {
	isMemory     bool
	register     register
	address      uintptr // the base, or 0 for the frame
	index        byte
	displacement int
}

func direct(r register) operand { return operand{register: r} }
func inFrame(offset int) operand {
	return operand{isMemory: true, index: noIndex, displacement: offset}
}
func inTable(address uintptr) operand {
	return operand{isMemory: true, address: address, index: entryRegister}
}

func inRow(p Place) operand {
	if p.Moves {
		return operand{isMemory: true, address: p.Address, index: movingRegister}
	}
	return operand{isMemory: true, address: p.Address, index: laneRegister}
}

// An opcode has the prefix 66. With EVEX, the bit W is always set.
type opcode struct {
	table, code byte // the tables 1 to 3 are those of 0F, 0F38 and 0F3A
	vexW, mask  byte
}

var (
	vmovupd      = opcode{table: 1, code: 0x10}
	vmovupdStore = opcode{table: 1, code: 0x11}
	vunpcklpd    = opcode{table: 1, code: 0x14}
	vunpckhpd    = opcode{table: 1, code: 0x15}
	vsqrtpd      = opcode{table: 1, code: 0x51}
	vandpd       = opcode{table: 1, code: 0x54}
	vorpd        = opcode{table: 1, code: 0x56}
	vxorpd       = opcode{table: 1, code: 0x57}
	vaddpd       = opcode{table: 1, code: 0x58}
	vmulpd       = opcode{table: 1, code: 0x59}
	vsubpd       = opcode{table: 1, code: 0x5c}
	vminpd       = opcode{table: 1, code: 0x5d}
	vdivpd       = opcode{table: 1, code: 0x5e}
	vmaxpd       = opcode{table: 1, code: 0x5f}
	vcmppd       = opcode{table: 1, code: 0xc2}
	vpaddq       = opcode{table: 1, code: 0xd4}
	vfmadd132pd  = opcode{table: 2, code: 0x98, vexW: 1}
	vfmadd213pd  = opcode{table: 2, code: 0xa8, vexW: 1}
	vfmadd231pd  = opcode{table: 2, code: 0xb8, vexW: 1}

	// With EVEX these are vbroadcastf64x2, vinsertf64x2 and vrndscalepd.
	vbroadcastf128 = opcode{table: 2, code: 0x1a}
	vinsertf128    = opcode{table: 3, code: 0x18}
	vroundpd       = opcode{table: 3, code: 0x09}

	// The first two exist only with VEX, and the last two only with AVX-512.
	vtestpd   = opcode{table: 2, code: 0x0f}
	vblendvpd = opcode{table: 3, code: 0x4b}
	vblendmpd = opcode{table: 2, code: 0x65, mask: byte(maskRegister)}
	kortestw  = []byte{0xc5, 0xf8, 0x98, 0xc9} // k1, k1
)

// Shifts have a part of their opcode in the place of the first register.
var shifts = map[Op]struct {
	opcode    opcode
	extension register
}{
	ShiftLeft:  {opcode{table: 1, code: 0x73}, 6},
	ShiftRight: {opcode{table: 1, code: 0x73}, 2},
	RotateLeft: {opcode{table: 1, code: 0x72}, 1},
}

// An assembler appends machine code.
type assembler struct {
	set    *InstructionSet
	code   []byte
	base   uintptr // what rowRegister is known to hold
	doubts []int   // the ends of the jumps to the second try
}

func (a *assembler) write(code ...byte) { a.code = append(a.code, code...) }

func (a *assembler) write32(x int) { a.code = binary.LittleEndian.AppendUint32(a.code, uint32(x)) }

// vector writes an instruction with its operands in Intel's order. One that has only two takes 0 as the second.
func (a *assembler) vector(o opcode, first, second register, third operand, immediate ...byte) {
	if third.address != 0 {
		third.displacement = a.reach(third.address)
	}
	// The prefixes hold the high bits of the registers, inverted.
	not := func(r register, bit int) byte { return byte(^r >> bit & 1) }
	others := byte(^second&15)<<3 | 1
	if a.set.wide {
		a.write(0x62, not(first, 3)<<7|not(third.register, 4)<<6|not(third.register, 3)<<5|not(first, 4)<<4|o.table, 0x84|others, 0x40|not(second, 4)<<3|o.mask)
	} else {
		a.write(0xc4, not(first, 3)<<7|0x40|not(third.register, 3)<<5|o.table, o.vexW<<7|others|4)
	}
	a.write(o.code)
	switch field := byte(first&7) << 3; {
	case !third.isMemory:
		a.write(0xc0 | field | byte(third.register&7))
	case third.address == 0:
		a.write(0x80 | field | frameRegister)
		a.write32(third.displacement)
	default:
		a.write(0x84|field, third.index<<3|rowRegister)
		a.write32(third.displacement)
	}
	a.write(immediate...)
}

// reach returns the displacement of an address from rowRegister, which it loads if that is too far.
func (a *assembler) reach(address uintptr) int {
	if distance := int64(address) - int64(a.base); a.base != 0 && distance == int64(int32(distance)) {
		return int(distance)
	}
	a.write(0x48, 0xb8+rowRegister)
	a.code, a.base = binary.LittleEndian.AppendUint64(a.code, uint64(address)), address
	return 0
}

// loadOffset loads 32 bits from the frame into entryRegister.
func (a *assembler) loadOffset(displacement int) {
	a.write(0x8b, 0x80|entryRegister<<3|frameRegister)
	a.write32(displacement)
}

var (
	jumpAlways    = []byte{0xe9}
	jumpIfBelow   = []byte{0x0f, 0x82}
	jumpIfNotZero = []byte{0x0f, 0x85}
)

// label returns a place that can be jumped to.
func (a *assembler) label() int {
	a.base = 0
	return len(a.code)
}

// jump returns its own end, so that it can be aimed later.
func (a *assembler) jump(kind []byte, target int) (end int) {
	a.write(kind...)
	a.write32(0)
	a.aim(len(a.code), target)
	return len(a.code)
}

func (a *assembler) aim(jumpEnd, target int) {
	binary.LittleEndian.PutUint32(a.code[jumpEnd-4:], uint32(target-jumpEnd))
}
