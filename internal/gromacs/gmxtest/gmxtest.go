// Package gmxtest serves the tests that run GROMACS.
package gmxtest

import (
	"os"
	"os/exec"
	"testing"
)

// IsWanted is false if tests are to be short, or lack GROMACS. With RAREPATH_NEEDS_GROMACS set, that lack makes them fail instead.
func IsWanted() bool {
	_, err := exec.LookPath("gmx")
	return !testing.Short() && (err == nil || os.Getenv("RAREPATH_NEEDS_GROMACS") != "")
}

// Need skips a test unless GROMACS is wanted.
func Need(t testing.TB) {
	if t.Helper(); !IsWanted() {
		t.Skip("runs GROMACS")
	}
}
