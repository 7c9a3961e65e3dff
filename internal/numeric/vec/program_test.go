package vec

import (
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"testing"
)

func forEachKernel(t *testing.T, test func(*testing.T, Kernel)) {
	for _, kernel := range Available() {
		t.Run(kernel.String(), func(t *testing.T) { test(t, kernel) })
	}
}

func sameBits(a, b float64) bool {
	return toBits(a) == toBits(b) || (math.IsNaN(a) && math.IsNaN(b))
}

func TestFunctionsMatchPackageMath(t *testing.T) {
	inf := math.Inf(1)
	cases := []struct {
		name     string
		emit     func(p *Program, dst, x *Row)
		want     func(float64) float64
		lo, hi   float64
		relative bool
		within   float64
		special  []float64
	}{
		{"exp", (*Program).Exp, math.Exp, -700, 700, true, 1e-14, []float64{-inf, -800, 800, inf}},
		{"log", (*Program).Log, math.Log, 0, 3, true, 1e-14, []float64{-1, 0, 1, inf}},
		{"log of large", (*Program).Log, math.Log, 1, 1e300, true, 1e-14, nil},
		{"sin", func(p *Program, dst, x *Row) { p.Sin(dst, x, 1, 0) }, math.Sin, -30, 30, false, 1e-14, []float64{0, inf}},
		{"cos", func(p *Program, dst, x *Row) { p.Cos(dst, x, 1, 0) }, math.Cos, -30, 30, false, 1e-14, []float64{inf}},
		{"tanh", (*Program).Tanh, math.Tanh, -20, 20, false, 1e-14, []float64{-inf, 1000}},
		{"erf", (*Program).Erf, math.Erf, -7, 7, false, 1e-14, []float64{-inf, 1000}},
		{"erfc", (*Program).Erfc, math.Erfc, -5, 25, true, 1e-13, []float64{-inf, 1000, inf}},
		{"floor", (*Program).Floor, math.Floor, -9, 9, false, 0, []float64{-2, inf}},
		{"atan2 right", func(p *Program, dst, x *Row) { p.Atan2(dst, x, p.Constant(2)) },
			func(y float64) float64 { return math.Atan2(y, 2) }, -9, 9, false, 1e-14, nil},
		{"atan2 left", func(p *Program, dst, x *Row) { p.Atan2(dst, x, p.Constant(-2)) },
			func(y float64) float64 { return math.Atan2(y, -2) }, -9, 9, false, 1e-14, nil},
	}
	forEachKernel(t, func(t *testing.T, kernel Kernel) {
		rng := rand.New(rand.NewPCG(3, 4))
		for _, c := range cases {
			var x, got Row
			p := NewProgram(kernel)
			c.emit(p, &got, &x)
			for range 300 {
				for i := range x {
					x[i] = c.lo + (c.hi-c.lo)*rng.Float64()
				}
				p.Run(Lanes)
				for i := range x {
					want := c.want(x[i])
					if !(math.Abs(got[i]-want) <= c.within*choose(c.relative, math.Abs(want), 1)) {
						t.Fatalf("%s(%v) = %v, want %v", c.name, x[i], got[i], want)
					}
				}
			}
			for _, x[0] = range append(c.special, math.NaN()) {
				if p.Run(1); !sameBits(got[0], c.want(x[0])) {
					t.Errorf("%s(%v) = %v, want %v", c.name, x[0], got[0], c.want(x[0]))
				}
			}
		}
	})
}

func TestFirstExitPutsTheBoundsOnTheRightSides(t *testing.T) {
	forEachKernel(t, func(t *testing.T, kernel Kernel) {
		var order Block
		var exit Row
		order[3][0], order[5][1], order[7][2], order[9][3], order[11][3] = -1, 1, math.NaN(), -2, 5
		p := NewProgram(kernel)
		p.FirstExit(&exit, &order, p.Constant(-1), p.Constant(1))
		p.Run(4)
		if got, want := [4]float64(exit[:4]), [4]float64{Steps, 5, 7, 9}; got != want {
			t.Errorf("exits %v, want %v", got, want)
		}
	})
}

func TestChoose(t *testing.T) {
	for _, want := range Available() {
		t.Setenv(KernelVariable, want.String())
		if got, err := Choose(); got != want || err != nil {
			t.Errorf("asked for %v, got %v, %v", want, got, err)
		}
	}
	t.Setenv(KernelVariable, "sse")
	if _, err := Choose(); err == nil {
		t.Error("an unknown kernel was accepted")
	}
}

// The generator's register allocator takes these when it runs short, and the
// code would then crash on just those machines that lack AVX-512.
func TestAVX2CodeUsesOnlyTheFirstSixteenRegisters(t *testing.T) {
	source, err := os.ReadFile("series_gen_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	if found := regexp.MustCompile(`\b[XY](1[6-9]|[23]\d)\b`).Find(source); found != nil {
		t.Errorf("register %s needs AVX-512", found)
	}
}
