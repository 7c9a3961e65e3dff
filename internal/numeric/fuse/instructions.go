package fuse

var binaryOpcodes = map[Op]opcode{
	Add: vaddpd, Sub: vsubpd, Mul: vmulpd, Div: vdivpd, And: vandpd, Or: vorpd, Xor: vxorpd, AddBits: vpaddq,
	minimum: vminpd, maximum: vmaxpd, unpackLow: vunpcklpd, unpackHigh: vunpckhpd,
}

func commutes(op Op) bool {
	return op == Add || op == Mul || op == And || op == Or || op == Xor || op == AddBits
}

const (
	compareUnordered = 0x03
	compareLess      = 0x11 // ordered and quiet
	roundDown        = 9    // and raise no exception
)

// emit writes the instructions of one node, and returns the register of its result.
func (a *allocator) emit(n *Node) (result register) {
	x, y := n.args[0], n.args[1]
	switch n.op {
	case Store:
		a.emitStore(n)
		return none
	case MulAdd:
		return a.emitMulAdd(x, y, n.args[2])
	case fetchPairs:
		return a.emitPairs(n)
	case doubt:
		a.emitDoubt(a.inRegister(x))
		return none
	case Sqrt:
		return a.emitResult(vsqrtpd, 0, a.anywhere(x))
	case Floor:
		return a.emitResult(vroundpd, 0, a.anywhere(x), roundDown)
	case ShiftLeft, ShiftRight, RotateLeft:
		source, form := direct(a.inRegister(x)), shifts[n.op]
		result = a.result()
		a.vector(form.opcode, form.extension, result, source, byte(n.bits))
		return result
	case less:
		return a.emitResult(vcmppd, a.inRegister(x), a.anywhere(y), compareLess)
	case blend:
		mask := a.inRegister(x)
		return a.emitResult(vblendvpd, a.inRegister(n.args[2]), a.anywhere(y), byte(mask)<<4)
	case IfLess:
		a.vector(vcmppd, maskRegister, a.inRegister(x), a.anywhere(y), compareLess)
		return a.emitResult(vblendmpd, a.inRegister(n.args[3]), a.anywhere(n.args[2]))
	}
	if x.register == none && commutes(n.op) && (y.register != none || x.op == Constant) {
		x, y = y, x
	}
	return a.emitResult(binaryOpcodes[n.op], a.inRegister(x), a.anywhere(y))
}

func (a *allocator) emitResult(o opcode, first register, second operand, immediate ...byte) register {
	result := a.result()
	a.vector(o, result, first, second, immediate...)
	return result
}

// emitStore first takes the old contents into a register, if they are still to be read.
func (a *allocator) emitStore(n *Node) {
	source := a.inRegister(n.args[0])
	if old := n.overwrites; old != nil && len(old.reads) > 0 {
		a.inRegister(old)
		old.home = operand{}
	}
	a.vector(vmovupdStore, source, 0, inRow(n.place))
}

// emitMulAdd chooses among the three forms of x·y + z, each of which overwrites one of its operands.
func (a *allocator) emitMulAdd(x, y, z *Node) register {
	spent := func(v *Node) bool { return v.register != none && a.dies(v) }
	if (spent(y) && !spent(x)) || (x.register == none && (y.register != none || x.op == Constant)) {
		x, y = y, x
	}
	switch {
	case spent(x) && y.register == none:
		a.vector(vfmadd132pd, x.register, a.inRegister(z), a.anywhere(y))
		return x.register
	case spent(x):
		a.vector(vfmadd213pd, x.register, y.register, a.anywhere(z))
		return x.register
	}
	first, second, sum := a.inRegister(x), a.anywhere(y), z.register
	if !spent(z) {
		addend := a.anywhere(z)
		sum = a.vacant()
		a.vector(vmovupd, sum, 0, addend)
	}
	a.vector(vfmadd231pd, sum, first, second)
	return sum
}

// emitPairs loads 16 bytes for every other lane, from the offsets that it reads back from memory.
func (a *allocator) emitPairs(n *Node) register {
	offsets := a.inMemory(n.args[0])
	result := a.result()
	for pair := range a.set.lanes / 2 {
		a.loadOffset(offsets.displacement + 8*(2*pair+int(n.bits)))
		if entry := inTable(n.place.Address); pair == 0 {
			a.vector(vbroadcastf128, result, 0, entry)
		} else {
			a.vector(vinsertf128, result, result, entry, byte(pair))
		}
	}
	return result
}

func (a *allocator) emitDoubt(value register) {
	if a.set.wide {
		a.vector(vcmppd, maskRegister, value, direct(value), compareUnordered)
		a.write(kortestw...)
	} else {
		mask := a.result()
		a.vector(vcmppd, mask, value, direct(value), compareUnordered)
		a.vector(vtestpd, mask, 0, direct(mask))
	}
	a.doubts = append(a.doubts, a.jump(jumpIfNotZero, 0))
}
