package gromacs

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"github.com/rarepath/rarepath/internal/gromacs/gmx"
	"github.com/rarepath/rarepath/internal/gromacs/trr"
	"github.com/rarepath/rarepath/internal/numeric/frames"
)

// FilmFolder is where a run folder has the paths that can be looked at.
const FilmFolder = "transition-paths"

// Film writes some frames with whole molecules as NAME.xtc, and the first as NAME.gro. Of very many, it takes evenly spaced ones.
func (s *System) Film(ctx context.Context, folder, name string, path []frames.Frame) error {
	const mostFrames, raw = 500, "raw.trr"
	return s.inScratch(func(scratch string) error {
		file, err := os.Create(filepath.Join(scratch, raw))
		if err != nil {
			return err
		}
		// The stride is counted from the end, which is never left out.
		stride := (len(path)-1)/mostFrames + 1
		for i := (len(path) - 1) % stride; i < len(path) && err == nil; i += stride {
			var state *trr.State
			if state, err = path[i].(*frame).read(); err == nil {
				step := i * s.Subcycles
				_, err = file.Write(trr.Single.Append(nil, &trr.State{Step: step, Time: float64(step) * s.Timestep, Box: state.Box, Positions: state.Positions}))
			}
		}
		if err := cmp.Or(err, file.Close(), os.MkdirAll(folder, 0o777)); err != nil {
			return err
		}
		for _, format := range [][]string{{".xtc"}, {".gro", "-dump", "0"}} {
			arguments := append([]string{"trjconv", "-f", raw, "-s", filepath.Join("..", gmx.RunInput), "-pbc", "mol", "-ur", "compact", "-o", "film" + format[0]}, format[1:]...)
			if _, err := s.program.Tool(ctx, scratch, "0\n", arguments...); err != nil {
				return s.explain(err)
			}
			if err := os.Rename(filepath.Join(scratch, "film"+format[0]), filepath.Join(folder, name+format[0])); err != nil {
				return err
			}
		}
		return nil
	})
}
