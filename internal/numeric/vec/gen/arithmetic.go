package main

func unary(name, doc string, f func(x *value) *value) *kernel {
	return define(name, doc, func(k *kernel) { k.row("dst").store(f(k.input("x"))) })
}

func binary(name, doc string, f func(a, b *value) *value) *kernel {
	return define(name, doc, func(k *kernel) { k.row("dst").store(f(k.input("a"), k.input("b"))) })
}

func arithmeticKernels() []*kernel {
	return []*kernel{
		unary("Copy", "dst = x", func(x *value) *value { return x }),
		unary("Abs", "dst = |x|", abs),
		unary("Sqrt", "dst = √x", sqrt),
		unary("Floor", "dst = ⌊x⌋", floor),
		binary("Div", "dst = a/b", div),
		define("Affine", "dst = scale·x + offset", func(k *kernel) {
			k.row("dst").store(mulAdd(k.input("x"), k.scalar("scale"), k.offset("offset")))
		}),
		define("Product", "dst = scale·a·b + offset", func(k *kernel) {
			k.row("dst").store(mulAdd(mul(k.input("a"), k.input("b")), k.scalar("scale"), k.offset("offset")))
		}),
		define("Sum", "dst = scaleA·a + scaleB·b + offset", func(k *kernel) {
			dst, a, b := k.row("dst"), k.input("a"), k.input("b")
			scaleA, scaleB, offset := k.scalar("scaleA"), k.scalar("scaleB"), k.offset("offset")
			dst.store(mulAdd(a, scaleA, mulAdd(b, scaleB, offset)))
		}),
		define("Horner", "dst = ((top·x + c2)·x + c1)·x + c0", func(k *kernel) {
			dst, x, top := k.row("dst"), k.input("x"), k.input("top")
			dst.store(mulAdd(mulAdd(mulAdd(top, x, k.offset("c2")), x, k.offset("c1")), x, k.offset("c0")))
		}),
		define("IfLess", "dst = scaleU·u + offsetU where a < b, and scaleV·v + offsetV elsewhere", func(k *kernel) {
			dst, a, b, u, v := k.row("dst"), k.input("a"), k.input("b"), k.input("u"), k.input("v")
			dst.store(ifLess(a, b, mulAdd(u, k.scalar("scaleU"), k.offset("offsetU")), mulAdd(v, k.scalar("scaleV"), k.offset("offsetV"))))
		}),
	}
}
