package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The routines here work along time, not across lanes. Memory bounds them, so
// AVX2 serves AVX-512 machines too. Their Go callers handle very short series.

const (
	compareLess    = 0x11 // ordered and quiet
	compareAtLeast = 0x1d
)

func begin(name, signature, doc string) {
	asm.TEXT(name, asm.NOSPLIT, signature)
	asm.Doc(name + " " + doc)
	asm.Pragma("noescape")
}

func finish() {
	asm.VZEROUPPER()
	asm.RET()
}

// broadcastParameter avoids asm.Load, whose SSE instruction stalls some processors for 100 ns among AVX ones.
func broadcastParameter(name string) reg.VecVirtual {
	parameter, err := asm.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	wide := asm.YMM()
	asm.VBROADCASTSD(parameter.Addr, wide)
	return wide
}

// loadSeries gives the addresses of the start and the end of the parameter x.
func loadSeries() (start, end reg.Register) {
	start, end = asm.Load(asm.Param("x").Base(), asm.GP64()), asm.Load(asm.Param("x").Len(), asm.GP64())
	asm.LEAQ(op.Mem{Base: start, Index: end, Scale: 8}, end)
	return start, end
}

func emitScatter() {
	const offsets, spacings = 8 * lanes, 16 * lanes // within vec.Tracks
	begin("scatterAVX2", "func(tracks **float64, first *float64, blocks, lanes int)", "transposes four lanes at a time into their tracks.")
	tracks, first := asm.Load(asm.Param("tracks"), asm.GP64()), asm.Load(asm.Param("first"), asm.GP64())
	left, block, distance := asm.Load(asm.Param("lanes"), asm.GP64()), asm.GP64(), asm.GP64()
	asm.Label("quad")
	var dst [4]reg.GPVirtual
	advance := func(field int) {
		for lane, to := range dst {
			asm.MOVQ(op.Mem{Base: tracks, Disp: field + 8*lane}, distance)
			asm.LEAQ(op.Mem{Base: to, Index: distance, Scale: 8}, to)
		}
	}
	for lane := range dst {
		dst[lane] = asm.GP64()
		asm.MOVQ(op.Mem{Base: tracks, Disp: 8 * lane}, dst[lane])
	}
	advance(offsets)
	blocks := asm.Load(asm.Param("blocks"), asm.GP64())
	asm.MOVQ(first, block)
	asm.Label("block")
	for _, to := range dst {
		// There are more tracks than the hardware prefetcher can follow.
		for line := 64; line <= 8*steps; line += 64 {
			asm.PREFETCHT1(op.Mem{Base: to, Disp: 8*steps + line})
		}
	}
	for lane := 0; lane < 4; lane += 2 {
		for step := 0; step < steps; step += 4 {
			var pairs [2]reg.VecVirtual // two lanes, at the even and at the odd steps
			for parity := range pairs {
				pairs[parity] = asm.YMM()
				source := op.Mem{Base: block, Disp: 8 * ((step+parity)*lanes + lane)}
				asm.VBROADCASTF128(source, pairs[parity])
				asm.VINSERTF128(op.U8(1), source.Offset(2*8*lanes), pairs[parity], pairs[parity])
			}
			low, high := asm.YMM(), asm.YMM()
			asm.VUNPCKLPD(pairs[1], pairs[0], low)
			asm.VUNPCKHPD(pairs[1], pairs[0], high)
			asm.VMOVUPD(low, op.Mem{Base: dst[lane], Disp: 8 * step})
			asm.VMOVUPD(high, op.Mem{Base: dst[lane+1], Disp: 8 * step})
		}
	}
	advance(spacings)
	asm.ADDQ(op.U32(8*lanes*steps), block)
	asm.DECQ(blocks)
	asm.JG(op.LabelRef("block"))
	asm.ADDQ(op.U8(32), tracks)
	asm.ADDQ(op.U8(32), first)
	asm.SUBQ(op.U8(4), left)
	asm.JG(op.LabelRef("quad"))
	finish()
}

func emitReverse() {
	begin("reverseAVX2", "func(x *float64, length, spacing int, factors []float64)", "needs a length of at least 4.")
	x, length, spacing := asm.Load(asm.Param("x"), asm.GP64()), asm.Load(asm.Param("length"), asm.GP64()), asm.Load(asm.Param("spacing"), asm.GP64())
	factors, series := asm.Load(asm.Param("factors").Base(), asm.GP64()), asm.Load(asm.Param("factors").Len(), asm.GP64())
	front, back, left, factor := asm.GP64(), asm.GP64(), asm.GP64(), asm.YMM()
	asm.Label("series")
	asm.VBROADCASTSD(op.Mem{Base: factors}, factor)
	asm.MOVQ(x, front)
	asm.LEAQ(op.Mem{Base: x, Index: length, Scale: 8, Disp: -32}, back)
	asm.MOVQ(length, left)
	mirror := func(at op.Mem) reg.VecVirtual {
		quad := asm.YMM()
		asm.VPERMPD(op.U8(0x1b), at, quad)
		asm.VMULPD(factor, quad, quad)
		return quad
	}

	// The ragged middle is read first and written last, so it may overlap the rest.
	asm.SHRQ(op.U8(3), left)
	asm.SHLQ(op.U8(5), left)
	middleBack := asm.GP64()
	asm.MOVQ(back, middleBack)
	asm.SUBQ(left, middleBack)
	middle := [2]reg.VecVirtual{mirror(op.Mem{Base: front, Index: left, Scale: 1}), mirror(op.Mem{Base: middleBack})}
	asm.TESTQ(left, left)
	asm.JZ(op.LabelRef("middle"))

	asm.Label("quad")
	a, b := mirror(op.Mem{Base: front}), mirror(op.Mem{Base: back})
	asm.VMOVUPD(b, op.Mem{Base: front})
	asm.VMOVUPD(a, op.Mem{Base: back})
	asm.ADDQ(op.U8(32), front)
	asm.SUBQ(op.U8(32), back)
	asm.SUBQ(op.U8(32), left)
	asm.JG(op.LabelRef("quad"))

	asm.Label("middle")
	asm.VMOVUPD(middle[1], op.Mem{Base: front})
	asm.VMOVUPD(middle[0], op.Mem{Base: middleBack})
	asm.LEAQ(op.Mem{Base: x, Index: spacing, Scale: 8}, x)
	asm.ADDQ(op.U8(8), factors)
	asm.DECQ(series)
	asm.JG(op.LabelRef("series"))
	finish()
}

func emitExtent() {
	begin("extentAVX2", "func(x []float64) (lowest, highest float64)", "needs at least 8 numbers.")
	next, last := loadSeries()
	asm.SUBQ(op.U8(64), last)
	// Starting from the last eight covers the ragged end.
	folds := [2]func(...op.Op){asm.VMINPD, asm.VMAXPD}
	var extremes [2][2]reg.VecVirtual
	for fold := range folds {
		for half := range 2 {
			extremes[fold][half] = asm.YMM()
			asm.VMOVUPD(op.Mem{Base: last, Disp: 32 * half}, extremes[fold][half])
		}
	}
	asm.Label("eight")
	for fold, combine := range folds {
		for half, extreme := range extremes[fold] {
			combine(op.Mem{Base: next, Disp: 32 * half}, extreme, extreme)
		}
	}
	asm.ADDQ(op.U8(64), next)
	asm.CMPQ(next, last)
	asm.JB(op.LabelRef("eight"))
	for fold, combine := range folds {
		all, other := extremes[fold][0], asm.XMM()
		combine(extremes[fold][1], all, all)
		asm.VEXTRACTF128(op.U8(1), all, other)
		combine(other, all.AsX(), all.AsX())
		asm.VUNPCKHPD(all.AsX(), all.AsX(), other)
		combine(other, all.AsX(), all.AsX())
	}
	asm.VZEROUPPER()
	for fold := range folds {
		asm.Store(extremes[fold][0].AsX(), asm.ReturnIndex(fold))
	}
	asm.RET()
}

// emitInsideRuns scans groups of eight. The last group is moved back to end with
// the series, so there is no ragged end and no loop over single numbers.
func emitInsideRuns() {
	for _, name := range []string{"leadingInsideAVX2", "trailingInsideAVX2"} {
		leading := name[0] == 'l'
		begin(name, "func(x []float64, lo, hi float64) int", "needs at least 8 numbers.")
		x, last := asm.Load(asm.Param("x").Base(), asm.GP64()), asm.Load(asm.Param("x").Len(), asm.GP64())
		lo, hi := broadcastParameter("lo"), broadcastParameter("hi")
		count, at, outside := asm.GP64(), asm.GP64(), [2]reg.GPVirtual{asm.GP64(), asm.GP64()}
		asm.SUBQ(op.U8(8), last)
		asm.XORQ(count, count)
		asm.Label("eight")
		asm.CMPQ(count, last)
		asm.CMOVQGT(last, count)
		if leading {
			asm.MOVQ(count, at)
		} else {
			asm.MOVQ(last, at)
			asm.SUBQ(count, at)
		}
		for half, mask := range outside {
			quad, above, below := asm.YMM(), asm.YMM(), asm.YMM()
			if source := (op.Mem{Base: x, Index: at, Scale: 8}); leading {
				asm.VMOVUPD(source.Offset(32*half), quad)
			} else {
				asm.VPERMPD(op.U8(0x1b), source.Offset(32-32*half), quad)
			}
			asm.VCMPPD(op.U8(compareAtLeast), lo, quad, above)
			asm.VCMPPD(op.U8(compareLess), hi, quad, below)
			asm.VANDPD(below, above, above)
			asm.XORQ(mask, mask) // tells the register allocator that all of it is written
			asm.VMOVMSKPD(above, mask.As32())
		}
		asm.SHLQ(op.U8(4), outside[1])
		asm.ORQ(outside[1], outside[0])
		asm.NOTQ(outside[0])
		asm.BSFQ(outside[0], at) // 8 if all are inside
		asm.CMPQ(at, op.U8(8))
		asm.JNE(op.LabelRef("done"))
		asm.CMPQ(count, last)
		asm.JEQ(op.LabelRef("done"))
		asm.ADDQ(op.U8(8), count)
		asm.JMP(op.LabelRef("eight"))
		asm.Label("done")
		asm.ADDQ(at, count)
		asm.Store(count, asm.ReturnIndex(0))
		finish()
	}
}
