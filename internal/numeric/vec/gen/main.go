// Command gen writes the kernels of package vec.
//
// Each kernel is described once, as the operations on one lane. It is emitted as a
// Go loop, and as a recipe from which package fuse makes AVX2 and AVX-512. Only
// correctly rounded operations are offered, so the three agree to the last bit.
package main

import (
	"errors"
	"log"
	"slices"

	"github.com/mmcloughlin/avo/build"
)

// These mirror vec.Lanes and vec.Steps.
const (
	lanes = 32
	steps = 16
)

func main() {
	kernels := slices.Concat(arithmeticKernels(), functionKernels(), noiseKernels(), dynamicsKernels(), lookupKernels())
	if err := errors.Join(writeGo("../kernels_gen.go", kernels), writeRecipes("../recipes_gen.go", kernels)); err != nil {
		log.Fatal(err)
	}

	build.ConstraintExpr("amd64,!purego")
	emitScatter()
	emitReverse()
	emitExtent()
	emitInsideRuns()
	build.Generate()
}
