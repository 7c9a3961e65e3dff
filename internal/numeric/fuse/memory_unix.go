//go:build amd64 && !purego && unix

package fuse

import "golang.org/x/sys/unix"

// makeExecutable copies code to pages that are never writable and executable at once.
func makeExecutable(code []byte) ([]byte, error) {
	pages, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return nil, err
	}
	copy(pages, code)
	if err := unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		release(pages)
		return nil, err
	}
	return pages, nil
}

func release(pages []byte) { _ = unix.Munmap(pages) }
