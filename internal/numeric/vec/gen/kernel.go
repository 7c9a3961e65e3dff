package main

import "math"

// An opcode is the name of a fuse.Op, or of the method of fuse.Graph that does it.
type opcode string

const (
	opConstant   opcode = "Constant"
	opLoad       opcode = "Load"
	opStore      opcode = "Store"
	opFetch      opcode = "Fetch"
	opAdd        opcode = "Add"
	opSub        opcode = "Sub"
	opMul        opcode = "Mul"
	opDiv        opcode = "Div"
	opMulAdd     opcode = "MulAdd"
	opSqrt       opcode = "Sqrt"
	opFloor      opcode = "Floor"
	opIfLess     opcode = "IfLess"
	opAnd        opcode = "And"
	opOr         opcode = "Or"
	opXor        opcode = "Xor"
	opAddBits    opcode = "AddBits"
	opShiftLeft  opcode = "ShiftLeft"
	opShiftRight opcode = "ShiftRight"
	opRotateLeft opcode = "RotateLeft"
)

type operandKind int

const (
	rowOperand    operandKind = iota // one number per lane
	blockOperand                     // one row per step
	scalarOperand                    // one number for all lanes
	offsetOperand                    // a scalar that is only added
	tableOperand                     // entries of four numbers
)

// A kernel is a straight line of operations on one lane.
type kernel struct {
	name, doc string
	operands  []*operand
	body      []*value
}

type operand struct {
	kernel *kernel
	name   string
	kind   operandKind
	index  int
}

// A value is 64 bits, read as a float or as an integer by the operation that uses it.
type value struct {
	kernel  *kernel
	op      opcode
	args    []*value
	operand *operand
	bits    uint64 // the constant, the shift, the step or the number in an entry
}

func define(name, doc string, body func(*kernel)) *kernel {
	k := &kernel{name: name, doc: doc}
	body(k)
	return k
}

func (k *kernel) declare(name string, kind operandKind) *operand {
	o := &operand{kernel: k, name: name, kind: kind, index: len(k.operands)}
	k.operands = append(k.operands, o)
	return o
}

func (k *kernel) record(v value) *value {
	v.kernel = k
	k.body = append(k.body, &v)
	return &v
}

func (k *kernel) row(name string) *operand { return k.declare(name, rowOperand) }
func (k *kernel) input(name string) *value { return k.row(name).load(0) }
func (k *kernel) number(x float64) *value  { return k.pattern(math.Float64bits(x)) }

func (k *kernel) pattern(bits uint64) *value {
	return &value{kernel: k, op: opConstant, bits: bits}
}

func (k *kernel) scalar(name string) *value { return k.declare(name, scalarOperand).load(0) }
func (k *kernel) offset(name string) *value { return k.declare(name, offsetOperand).load(0) }

// fetch returns the entry of a table at a whole number, which must be in range.
func (o *operand) fetch(whole *value) (entry [4]*value) {
	index := add(whole, o.kernel.number(0x1p52))
	for i := range entry {
		entry[i] = o.kernel.record(value{op: opFetch, operand: o, args: []*value{index}, bits: uint64(i)})
	}
	return entry
}

func (o *operand) load(step int) *value {
	return o.kernel.record(value{op: opLoad, operand: o, bits: uint64(step)})
}

func (o *operand) store(v *value) {
	o.kernel.record(value{op: opStore, operand: o, args: []*value{v}})
}

func apply(op opcode, args ...*value) *value {
	return args[0].kernel.record(value{op: op, args: args})
}

func shift(op opcode, a *value, by uint64) *value {
	return a.kernel.record(value{op: op, args: []*value{a}, bits: by})
}

func add(a, b *value) *value       { return apply(opAdd, a, b) }
func sub(a, b *value) *value       { return apply(opSub, a, b) }
func mul(a, b *value) *value       { return apply(opMul, a, b) }
func div(a, b *value) *value       { return apply(opDiv, a, b) }
func mulAdd(a, b, c *value) *value { return apply(opMulAdd, a, b, c) }
func sqrt(a *value) *value         { return apply(opSqrt, a) }
func floor(a *value) *value        { return apply(opFloor, a) }
func and(a, b *value) *value       { return apply(opAnd, a, b) }
func or(a, b *value) *value        { return apply(opOr, a, b) }
func xor(a, b *value) *value       { return apply(opXor, a, b) }
func addBits(a, b *value) *value   { return apply(opAddBits, a, b) }

// ifLess gives otherwise when a or b is NaN.
func ifLess(a, b, then, otherwise *value) *value { return apply(opIfLess, a, b, then, otherwise) }

// atLeast and atMost let NaN through.
func atLeast(a, bound *value) *value { return ifLess(a, bound, bound, a) }
func atMost(a, bound *value) *value  { return ifLess(bound, a, bound, a) }

// positivePart gives 0 for NaN.
func positivePart(a *value) *value { return ifLess(a.kernel.number(0), a, a, a.kernel.number(0)) }

func shiftLeft(a *value, by uint64) *value  { return shift(opShiftLeft, a, by) }
func shiftRight(a *value, by uint64) *value { return shift(opShiftRight, a, by) }
func rotateLeft(a *value, by uint64) *value { return shift(opRotateLeft, a, by) }

const signBit = 1 << 63

func abs(a *value) *value    { return and(a, a.kernel.pattern(signBit-1)) }
func signOf(a *value) *value { return and(a, a.kernel.pattern(signBit)) }
