//go:build !purego && (unix || windows)

package fuse

//go:noescape
func enter(code *byte, frame *uint64, laneBytes, rounds, offset, stride int)
