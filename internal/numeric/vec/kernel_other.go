//go:build !amd64 || purego

package vec

// Available lists the kernels that this machine can run, slowest first.
func Available() []Kernel { return []Kernel{Go} }

// Only the Go kernel is available, so nothing below is ever called.

const noAssembly = "vec: no assembly in this build"

func scatterAVX2(**float64, *float64, int, int)          { panic(noAssembly) }
func reverseAVX2(*float64, int, int, []float64)          { panic(noAssembly) }
func extentAVX2([]float64) (lowest, highest float64)     { panic(noAssembly) }
func leadingInsideAVX2([]float64, float64, float64) int  { panic(noAssembly) }
func trailingInsideAVX2([]float64, float64, float64) int { panic(noAssembly) }
