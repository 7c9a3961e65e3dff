// Package vec does arithmetic on many lanes at once.
//
// A [Program] is a list of whole-row operations, built once and run many
// times. On x86 its operations are fused into loops of AVX2 or AVX-512. Elsewhere
// each is a loop in plain Go. All come from one description in the folder gen,
// and all give the same bits.
package vec

//go:generate go run -C gen . -out ../series_gen_amd64.s -stubs ../series_gen_amd64.go -pkg vec
