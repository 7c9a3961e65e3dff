// Package fuse compiles a straight line of arithmetic to one x86 loop over lanes.
//
// The potential is typed at run time, so no kernel that is built in advance can
// keep a whole time step in registers. Here the step is described as a [Graph],
// put in an order that hides latencies, given registers, and encoded as AVX2 or AVX-512.
//
// Every operation is correctly rounded and every simplification is exact, so the
// bits are those of the same operations in Go.
package fuse
