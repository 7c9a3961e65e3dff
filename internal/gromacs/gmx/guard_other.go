//go:build !unix

package gmx

import (
	"errors"
	"os"
	"syscall"
)

type guard struct{}

func newGuard() (*guard, error) {
	return nil, errors.New("GROMACS can be driven only on Linux and other Unix systems; on Windows, use WSL")
}

func (*guard) note(int, bool) {}
func (*guard) close()         {}

func kill(process *os.Process)         { _ = process.Kill() }
func attributes() *syscall.SysProcAttr { return nil }
