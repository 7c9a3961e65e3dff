//go:build !purego

package vec

import (
	"golang.org/x/sys/cpu"

	"github.com/rarepath/rarepath/internal/numeric/fuse"
)

// Available lists the kernels that this machine can run, slowest first.
func Available() []Kernel {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA || !fuse.IsAllowed():
		return []Kernel{Go}
	case !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ:
		return []Kernel{Go, AVX2}
	default:
		return []Kernel{Go, AVX2, AVX512}
	}
}
