package main

import "math"

func functionKernels() []*kernel {
	return []*kernel{
		unary("Exp", "dst = exp x", exp),
		unary("Log", "dst = ln x", logarithm),
		sinusoid("Sin", "dst = sin(scale·x + offset)", 0),
		sinusoid("Cos", "dst = cos(scale·x + offset)", 0.5),
		unary("Tanh", "dst = tanh x", tanh),
		unary("Erf", "dst = erf x", func(x *value) *value {
			return xor(sub(x.kernel.number(1), erfcOfMagnitude(x)), signOf(x))
		}),
		unary("Erfc", "dst = erfc x", func(x *value) *value {
			tail := erfcOfMagnitude(x)
			return ifLess(x, x.kernel.number(0), sub(x.kernel.number(2), tail), tail)
		}),
		binary("Atan2", "dst = atan2(a, b)", atan2),
	}
}

// Adding rounder rounds a number to an integer and leaves that in the low bits.
const rounder = 0x1.8p52

// exp uses e^x = 2ⁿ·e^r with |r| ≤ ln(2)/2. Results below 1e-307 are 0.
func exp(x *value) *value {
	k := x.kernel
	const ln2Tail = math.Ln2 - 0x1.62e42fefa39efp-1
	biased := mulAdd(x, k.number(math.Log2E), k.number(rounder+1023))
	n := sub(biased, k.number(rounder+1023))
	r := mulAdd(n, k.number(-ln2Tail), mulAdd(n, k.number(-math.Ln2), x))
	result := mul(polynomial(r, fit(math.Exp, -math.Ln2/2, math.Ln2/2, 11)), shiftLeft(biased, 52))
	result = ifLess(x, k.number(-707), k.number(0), result)
	return ifLess(k.number(709), x, k.number(math.Inf(1)), result)
}

// logOfNormal uses ln x = n·ln 2 + 2·atanh((m−1)/(m+1)) with x = 2ⁿ·m and √½ ≤ m < √2.
func logOfNormal(x *value, degree int) *value {
	k := x.kernel
	lowest := math.Float64bits(math.Sqrt2 / 2)
	moved := addBits(x, k.pattern(math.Float64bits(1)-lowest))
	n := sub(or(shiftRight(moved, 52), k.number(0x1p52)), k.number(0x1p52+1023))
	m := addBits(and(moved, k.pattern(1<<52-1)), k.pattern(lowest))
	s := div(sub(m, k.number(1)), add(m, k.number(1)))
	logM := oddFunction(s, func(s float64) float64 { return 2 * math.Atanh(s) }, 3-2*math.Sqrt2, degree)
	return mulAdd(n, k.number(math.Ln2), logM)
}

// logarithm counts subnormal numbers as 0.
func logarithm(x *value) *value {
	k := x.kernel
	result := ifLess(x, k.number(math.Inf(1)), logOfNormal(x, 6), x)
	result = ifLess(x, k.number(0x1p-1022), k.number(math.Inf(-1)), result)
	return ifLess(x, k.number(0), k.number(math.NaN()), result)
}

// sinusoid uses sin π(n + r) = (−1)ⁿ·sin πr with |r| ≤ ½. The phase is in half turns.
func sinusoid(name, doc string, phase float64) *kernel {
	return define(name, doc, func(k *kernel) {
		dst, angle := k.row("dst"), mulAdd(k.input("x"), k.scalar("scale"), k.offset("offset"))
		halfTurns := mulAdd(angle, k.number(1/math.Pi), k.number(phase))
		rounded := add(halfTurns, k.number(rounder))
		r := sub(halfTurns, sub(rounded, k.number(rounder)))
		sine := oddFunction(r, func(r float64) float64 { return math.Sin(math.Pi * r) }, 0.5, 7)
		dst.store(xor(sine, shiftLeft(rounded, 63)))
	})
}

func tanh(x *value) *value {
	k := x.kernel
	decay := exp(mul(abs(x), k.number(-2)))
	return xor(div(sub(k.number(1), decay), add(k.number(1), decay)), signOf(x))
}

// erfcOfMagnitude uses erfc z = exp(−z²)·g(t)/(z + pivot), where g is smooth
// in t = (z − pivot)/(z + pivot).
func erfcOfMagnitude(x *value) *value {
	const pivot, largest = 3.0, 26.0
	g := func(t float64) float64 {
		z := pivot * (1 + t) / (1 - t)
		square := float64(z * z)
		return math.Erfc(z) * math.Exp(square) * (1 + math.FMA(z, z, -square)) * (z + pivot)
	}
	k, z := x.kernel, abs(x)
	inverse := div(k.number(1), add(z, k.number(pivot)))
	t := mulAdd(inverse, k.number(-2*pivot), k.number(1))
	smooth := polynomial(t, fit(g, -1, (largest-pivot)/(largest+pivot), 20))
	return mul(mul(smooth, inverse), exp(xor(mul(z, z), k.pattern(signBit))))
}

// atan2 folds the angle into the first octant, and that about π/8.
func atan2(y, x *value) *value {
	const tanEighth = math.Sqrt2 - 1
	k, rise, run := x.kernel, abs(y), abs(x)
	small, large := ifLess(run, rise, run, rise), ifLess(run, rise, rise, run)
	slope := div(small, ifLess(large, k.number(0x1p-1022), k.number(1), large))
	turned := div(sub(slope, k.number(tanEighth)), mulAdd(slope, k.number(tanEighth), k.number(1)))
	angle := add(oddFunction(turned, math.Atan, tanEighth, 10), k.number(math.Pi/8))
	angle = ifLess(run, rise, sub(k.number(math.Pi/2), angle), angle)
	angle = ifLess(x, k.number(0), sub(k.number(math.Pi), angle), angle)
	return xor(angle, signOf(y))
}
