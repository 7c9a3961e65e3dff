package gmx

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rarepath/rarepath/internal/gromacs/trr"
)

// The files of an mdrun, within its folder.
const (
	RunInput   = "topol.tpr"
	Trajectory = "traj.trr"
)

// A Taker gets a frame and its place in the file, and reports whether it wants more.
type Taker func(state *trr.State, offset int64) bool

// Follow runs mdrun on the input in a folder, and hands each frame to next as soon as it is written. It stops when
// next returns false, and returns the bytes of the frames handed over. Patience is the longest wait for a frame.
func (p *Program) Follow(ctx context.Context, folder string, patience time.Duration, next Taker, flags ...string) (bytes int64, err error) {
	began := time.Now()
	run, err := p.start(folder, nil, nil, p.mdrunEnv, slices.Concat([]string{"mdrun"}, p.mdrun, flags))
	if err != nil {
		return 0, err
	}
	var file *os.File
	err = run.watch(ctx, time.Duration(p.quickest.Load())*9/10, patience, func() (news, enough bool, err error) {
		if file == nil {
			if file, err = os.Open(filepath.Join(folder, Trajectory)); errors.Is(err, fs.ErrNotExist) {
				return false, false, nil
			} else if err != nil {
				return false, false, err
			}
		}
		state, size, err := trr.ReadAt(file, bytes)
		if errors.Is(err, io.EOF) {
			return false, false, nil
		} else if err != nil {
			return false, false, fmt.Errorf("gmx mdrun wrote what cannot be read: %w", err)
		}
		if took, quickest := int64(time.Since(began)), p.quickest.Load(); bytes == 0 && (quickest == 0 || took < quickest) {
			p.quickest.Store(took)
		}
		bytes += size
		return true, !next(state, bytes-size), nil
	})
	if file != nil {
		_ = file.Close() // it was only read
	}
	return bytes, err
}
