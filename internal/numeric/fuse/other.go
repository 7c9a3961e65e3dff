//go:build !amd64 || purego || !(unix || windows)

package fuse

import "errors"

func makeExecutable([]byte) ([]byte, error) { return nil, errors.ErrUnsupported }

func release([]byte) {}

func enter(*byte, *uint64, int, int, int, int) {}
