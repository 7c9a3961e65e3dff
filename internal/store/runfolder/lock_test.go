//go:build unix

package runfolder

import (
	"io/fs"
	"syscall"
	"testing"
)

func TestOnlyALackOfLocksIsPassedOver(t *testing.T) {
	for number, want := range map[syscall.Errno]bool{
		syscall.ENOLCK: true, syscall.ENOSYS: true, syscall.EOPNOTSUPP: true, 524: true, syscall.EACCES: false, syscall.EROFS: false, syscall.ENOSPC: false,
	} {
		if got := lacksLocks(&fs.PathError{Op: "flock", Err: number}); got != want {
			t.Errorf("%v: got %v", number, got)
		}
	}
}
