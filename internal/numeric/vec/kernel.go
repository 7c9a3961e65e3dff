package vec

import (
	"fmt"
	"os"
	"strings"

	"github.com/rarepath/rarepath/internal/numeric/fuse"
)

// A Kernel is one implementation of the operations.
type Kernel int

// The kernels, slowest first.
const (
	Go Kernel = iota
	AVX2
	AVX512
)

// KernelVariable names the environment variable that forces a kernel.
const KernelVariable = "RAREPATH_KERNEL"

func (k Kernel) String() string { return [...]string{"go", "avx2", "avx512"}[k] }

func (k Kernel) instructionSet() *fuse.InstructionSet {
	return [...]*fuse.InstructionSet{AVX2: fuse.AVX2, AVX512: fuse.AVX512}[k]
}

// Choose returns the kernel that the environment asks for, or else the fastest one.
func Choose() (Kernel, error) {
	available := Available()
	wanted := strings.TrimSpace(os.Getenv(KernelVariable))
	if wanted == "" {
		return available[len(available)-1], nil
	}
	var names []string
	for _, kernel := range available {
		if strings.EqualFold(wanted, kernel.String()) {
			return kernel, nil
		}
		names = append(names, kernel.String())
	}
	return Go, fmt.Errorf("%s is %q, but the kernels of this machine are: %s", KernelVariable, wanted, strings.Join(names, ", "))
}
