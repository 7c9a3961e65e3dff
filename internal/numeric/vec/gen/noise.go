package main

import "math"

// One draw of 64 bits makes two normal numbers: 40 bits for the radius, which
// reaches 7.5 standard deviations, 22 for the angle and two for the signs. The
// polynomials are good to a few parts in 1e9.

func noiseKernels() []*kernel {
	return []*kernel{
		define("Random", "dst = 64 bits from the xoroshiro128++ stream of each lane", func(k *kernel) {
			dst, state0, state1 := k.row("dst"), k.row("state0"), k.row("state1")
			s0, s1 := state0.load(0), state1.load(0)
			dst.store(addBits(rotateLeft(addBits(s0, s1), 17), s0))
			s1 = xor(s1, s0)
			state0.store(xor(xor(rotateLeft(s0, 49), s1), shiftLeft(s1, 21)))
			state1.store(rotateLeft(s1, 28))
		}),
		unary("Exponential", "dst = −ln u, with u in (0, 1) made from the high 40 of the random bits x", func(x *value) *value {
			k := x.kernel
			high := and(oneToTwo(x), k.pattern(^uint64(1<<12-1)))
			return abs(logOfNormal(sub(k.number(2-0x1p-41), high), 3))
		}),
		unary("Uniform", "dst = a number in (−½, ½) made from the random bits x", func(x *value) *value {
			return add(sub(oneToTwo(x), x.kernel.number(1.5)), x.kernel.number(0x1p-53))
		}),
		define("BoxMuller", "two standard normal numbers from an exponential one and random bits", boxMuller),
	}
}

// oneToTwo turns the high 52 bits into a number in [1, 2).
func oneToTwo(bits *value) *value {
	return or(shiftRight(bits, 12), bits.kernel.number(1))
}

// boxMuller draws the angle π/4 + φ in the first quadrant, where √2 times its
// cosine and sine are cos φ ∓ sin φ, and takes the two signs from the low bits.
func boxMuller(k *kernel) {
	first, second := k.row("first"), k.row("second")
	radius, bits := sqrt(k.input("exponential")), k.input("random")
	t := sub(oneToTwo(shiftLeft(bits, 40)), k.number(1.5))
	cosine := evenFunction(mul(t, t), func(t float64) float64 { return math.Cos(math.Pi / 2 * t) }, 0.5, 4)
	sine := oddFunction(t, func(t float64) float64 { return math.Sin(math.Pi / 2 * t) }, 0.5, 3)
	first.store(xor(mul(radius, sub(cosine, sine)), shiftLeft(bits, 63)))
	second.store(xor(mul(radius, add(cosine, sine)), signOf(shiftLeft(bits, 62))))
}
