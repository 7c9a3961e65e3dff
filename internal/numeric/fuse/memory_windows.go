//go:build amd64 && !purego

package fuse

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// makeExecutable copies code to pages that are never writable and executable at once.
func makeExecutable(code []byte) ([]byte, error) {
	size, before := uintptr(len(code)), uint32(0)
	address, err := windows.VirtualAlloc(0, size, windows.MEM_COMMIT|windows.MEM_RESERVE, windows.PAGE_READWRITE)
	if err != nil {
		return nil, err
	}
	pages := unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), size)
	copy(pages, code)
	if err := windows.VirtualProtect(address, size, windows.PAGE_EXECUTE_READ, &before); err != nil {
		release(pages)
		return nil, err
	}
	return pages, nil
}

func release(pages []byte) {
	_ = windows.VirtualFree(uintptr(unsafe.Pointer(&pages[0])), 0, windows.MEM_RELEASE)
}
