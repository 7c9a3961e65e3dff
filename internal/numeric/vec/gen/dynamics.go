package main

func dynamicsKernels() []*kernel {
	return []*kernel{
		define("Brownian", "next = x + mobility·force + spread·noise", func(k *kernel) {
			next, x, force, noise := k.row("next"), k.input("x"), k.input("force"), k.input("noise")
			mobility, spread := k.scalar("mobility"), k.scalar("spread")
			next.store(mulAdd(force, mobility, mulAdd(noise, spread, x)))
		}),
		define("Langevin", "the last B of one BAOAB step, which gives frameVelocity, and the BAOA of the next", langevin),
		define("NearestSegment", "where a segment is nearer than √square, make away the vector from it and square its square", nearestSegment),
		define("NearestAligned", "NearestSegment for a segment along the axis x, from lo to hi at a level of y", nearestAligned),
		define("Mirror", "where x is below a wall, mirror it there and turn its velocity; a side of −1 swaps below and above", mirror),
		define("Fold", "where x is outside [lo, hi], mirror it and its velocity as often as it takes", fold),
		define("Encircle", "where a point is outside a circle around the origin, mirror it and its velocity there", encircle),
		define("FirstExit", "dst = the first step at which order is not in [lo, hi), or Steps", firstExit),
	}
}

// langevin needs one force per step. owedKick is the kick that velocity still
// lacks: 0 at the start of a segment, and kick afterwards.
func langevin(k *kernel) {
	next, frameVelocity, velocity := k.row("next"), k.row("frameVelocity"), k.row("velocity")
	x, force, noise, owedKick := k.input("x"), k.input("force"), k.input("noise"), k.input("owedKick")
	kick, drift, damping, spread := k.scalar("kick"), k.scalar("drift"), k.scalar("damping"), k.scalar("spread")

	// The next force waits for next, so only two operations lie between force and next.
	before, push := velocity.load(0), mul(noise, spread)
	frameVelocity.store(mulAdd(force, owedKick, before))
	kicked := mulAdd(force, add(owedKick, kick), before)
	velocity.store(mulAdd(kicked, damping, push))
	next.store(mulAdd(kicked, mulAdd(drift, damping, drift), mulAdd(push, drift, x)))
}

func firstExit(k *kernel) {
	dst, order, lo, hi := k.row("dst"), k.declare("order", blockOperand), k.input("lo"), k.input("hi")
	first := k.number(steps)
	for step := steps - 1; step >= 0; step-- {
		x, here := order.load(step), k.number(float64(step))
		first = ifLess(x, lo, here, ifLess(x, hi, first, here))
	}
	dst.store(first)
}

func nearestSegment(k *kernel) {
	awayX, awayY, square, x, y := k.row("awayX"), k.row("awayY"), k.row("square"), k.input("x"), k.input("y")
	x, y = sub(x, k.scalar("originX")), sub(y, k.scalar("originY"))
	alongX, alongY, zero, one := k.scalar("alongX"), k.scalar("alongY"), k.number(0), k.number(1)
	t := mul(mulAdd(x, alongX, mul(y, alongY)), k.scalar("inverseSquare"))
	t = atMost(atLeast(t, zero), one)
	keepNearer(awayX, awayY, square, sub(x, mul(t, alongX)), sub(y, mul(t, alongY)))
}

func nearestAligned(k *kernel) {
	awayX, awayY, square, x, y := k.row("awayX"), k.row("awayY"), k.row("square"), k.input("x"), k.input("y")
	nearest := atMost(atLeast(x, k.scalar("lo")), k.scalar("hi"))
	keepNearer(awayX, awayY, square, sub(x, nearest), sub(y, k.scalar("level")))
}

func keepNearer(awayX, awayY, square *operand, x, y *value) {
	ours, best := mulAdd(x, x, mul(y, y)), square.load(0)
	awayX.store(ifLess(best, ours, awayX.load(0), x))
	awayY.store(ifLess(best, ours, awayY.load(0), y))
	square.store(ifLess(best, ours, best, ours))
}

func mirror(k *kernel) {
	position, velocity, wall, side := k.row("x"), k.row("velocity"), k.scalar("wall"), k.scalar("side")
	x, v, zero := position.load(0), velocity.load(0), k.number(0)
	depth := sub(wall, x)
	behind := mul(depth, side)
	position.store(ifLess(zero, behind, add(wall, depth), x))
	velocity.store(ifLess(zero, behind, xor(v, k.pattern(signBit)), v))
}

func fold(k *kernel) {
	position, velocity, lo, hi := k.row("x"), k.row("velocity"), k.scalar("lo"), k.scalar("hi")
	x, v, zero, period := position.load(0), velocity.load(0), k.number(0), mul(sub(hi, lo), k.number(2))
	// The distance from the nearest image of lo is negative after an odd number of mirrorings.
	beyond := sub(x, lo)
	beyond = sub(beyond, mul(period, floor(mulAdd(beyond, k.scalar("inversePeriod"), k.number(0.5)))))
	outside := mul(sub(x, lo), sub(x, hi))
	position.store(ifLess(zero, outside, atMost(add(lo, abs(beyond)), hi), x))
	velocity.store(ifLess(zero, outside, xor(v, signOf(beyond)), v))
}

func encircle(k *kernel) {
	position, velocity, radius := [2]*operand{k.row("x"), k.row("y")}, [2]*operand{k.row("vx"), k.row("vy")}, k.scalar("radius")
	x, v := [2]*value{position[0].load(0), position[1].load(0)}, [2]*value{velocity[0].load(0), velocity[1].load(0)}
	square, limit := add(mul(x[0], x[0]), mul(x[1], x[1])), mul(radius, radius)
	turn := mul(div(add(mul(v[0], x[0]), mul(v[1], x[1])), square), k.number(-2))
	shrink := atLeast(sub(div(add(radius, radius), sqrt(square)), k.number(1)), k.number(0))
	for axis := range x {
		velocity[axis].store(ifLess(limit, square, add(v[axis], mul(turn, x[axis])), v[axis]))
		position[axis].store(ifLess(limit, square, mul(shrink, x[axis]), x[axis]))
	}
}
