package main

func lookupKernels() []*kernel {
	return []*kernel{
		define("cubic", "dst = the cubic of the cell that scale·x + offset is in, up to the last, at the place in that cell", func(k *kernel) {
			dst, x, cubics := k.row("dst"), k.input("x"), k.declare("cubics", tableOperand)
			place := atMost(positivePart(mulAdd(x, k.scalar("scale"), k.offset("offset"))), k.scalar("last"))
			cell := floor(place)
			c, t := cubics.fetch(cell), sub(place, cell)
			dst.store(mulAdd(mulAdd(mulAdd(c[3], t, c[2]), t, c[1]), t, c[0]))
		}),
		define("mend", "dst = exact where it is NaN", func(k *kernel) {
			dst, exact := k.row("dst"), k.input("exact")
			old := dst.load(0)
			dst.store(ifLess(abs(old), k.pattern(infinity), old, exact))
		}),
		define("bilinear", "what Bilinear does, with the greatest column and row", func(k *kernel) {
			dst, column, row, patches := k.row("dst"), k.input("column"), k.input("row"), k.declare("patches", tableOperand)
			split := func(x, last *value) (whole, rest *value) {
				x = atMost(atLeast(x, k.number(0)), last)
				whole = floor(positivePart(x))
				return whole, sub(x, whole)
			}
			across, u := split(column, k.scalar("lastColumn"))
			up, v := split(row, k.scalar("lastRow"))
			c := patches.fetch(mulAdd(across, k.scalar("rows"), up))
			dst.store(mulAdd(mulAdd(c[3], u, c[2]), v, mulAdd(c[1], u, c[0])))
		}),
	}
}

const infinity = 0x7ff << 52
