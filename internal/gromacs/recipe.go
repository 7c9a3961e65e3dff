package gromacs

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/rarepath/rarepath/internal/gromacs/gmx"
	"github.com/rarepath/rarepath/internal/gromacs/inputs"
	"github.com/rarepath/rarepath/internal/gromacs/mdp"
	"github.com/rarepath/rarepath/internal/gromacs/trr"
)

// inScratch does some work in a folder of its own.
func (s *System) inScratch(work func(folder string) error) error {
	folder, err := os.MkdirTemp(s.workshop, "")
	if err != nil {
		return fmt.Errorf("GROMACS has no place to work: %w", err)
	}
	defer func() { _ = os.RemoveAll(folder) }() // at worst it stays until the system is closed
	return work(folder)
}

// grompp returns the run input that starts from a state or, if that is nil, from the user's structure.
func (s *System) grompp(ctx context.Context, parameters *mdp.File, index string, from *trr.State, maxwarn int) (input []byte, err error) {
	files := *s.files
	files.Parameters.Text, files.Index.Text = parameters.Text(), index
	arguments := []string{
		"grompp", "-f", files.Parameters.Name, "-c", files.Structure.Name, "-r", files.Structure.Name, "-p", files.Topology.Name,
		"-o", gmx.RunInput, "-maxwarn", strconv.Itoa(maxwarn),
	}
	if index != "" {
		arguments = append(arguments, "-n", files.Index.Name)
	}
	start := &inputs.File{Name: "start.trr"}
	if from != nil {
		start.Text, arguments = string(trr.Double.Append(nil, from)), append(arguments, "-t", start.Name)
	}
	err = s.inScratch(func(folder string) error {
		for _, f := range append(files.Files(), start) {
			if err := writeFile(folder, f.Name, []byte(f.Text)); err != nil {
				return err
			}
		}
		if _, err := s.program.Tool(ctx, folder, "", arguments...); err != nil {
			return s.explain(err)
		}
		if input, err = os.ReadFile(filepath.Join(folder, gmx.RunInput)); err != nil {
			return errors.New("gmx grompp ended without an error, but wrote no run input")
		}
		return nil
	})
	return input, err
}

// explain adds to GROMACS's words what the user can do about them here.
func (s *System) explain(err error) error {
	failure, ok := errors.AsType[*gmx.Failure](err)
	if !ok {
		return err
	}
	switch failure.Words = s.files.NameOriginals(failure.Words); {
	case failure.Hung:
		return fmt.Errorf("%w\nIf it is only slow, raise gromacs.timeout", err)
	case failure.Program != "gmx grompp" || failure.Interrupted:
		return err
	case strings.Contains(failure.Words, "-maxwarn"):
		err = fmt.Errorf("%w\nHere that option is the setting gromacs.maxwarn", err)
	}
	return &inputs.Fault{Key: "gromacs", Err: err}
}

// follow runs an input, and hands over its frames until next has enough. Keep, unless nil, may then take the file of those frames.
func (s *System) follow(ctx context.Context, input []byte, stride int, next gmx.Taker, keep func(folder string, bytes int64) error, flags ...string) error {
	return s.inScratch(func(folder string) error {
		if err := writeFile(folder, gmx.RunInput, input); err != nil {
			return err
		}
		size, err := s.program.Follow(ctx, folder, s.patience(len(s.masses), stepsPerTool+stride), next, flags...)
		if failure, ok := errors.AsType[*gmx.Failure](err); keep != nil && size > 0 && (err == nil || (ok && failure.Interrupted)) {
			if err := keep(folder, size); err != nil {
				return err
			}
		}
		return s.explain(err)
	})
}

// lastFrame runs an input that writes a frame after so many steps.
func (s *System) lastFrame(ctx context.Context, input []byte, steps int) (last *trr.State, err error) {
	err = s.follow(ctx, input, steps, func(state *trr.State, _ int64) bool { last = state; return state.Step < steps }, nil)
	if err == nil && (last == nil || last.Step != steps) {
		err = errNoFrame
	} else if err == nil {
		err = s.checkParts(last)
	}
	return last, err
}

var errNoFrame = errors.New("gmx mdrun ended without an error, but also without the frame that it was asked for")

func (s *System) checkParts(state *trr.State) error {
	if len(state.Positions) != len(s.masses) || state.Velocities == nil || (s.leapFrog && state.Forces == nil) {
		return fmt.Errorf("gmx mdrun wrote a frame that lacks a part, or has not %d atoms", len(s.masses))
	}
	return nil
}

// A recipe makes the run inputs of some parameters.
type recipe struct {
	system     *System
	parameters *mdp.File
	template   *gmx.Template // nil if each input takes a grompp
}

// findTemplate trusts one only if, for a second state and seed, it gives what grompp does.
// That is judged by gmx dump, since grompp leaves a few unused bytes to chance.
func (r *recipe) findTemplate(ctx context.Context) error {
	random := rand.New(rand.NewPCG(0, 0))
	var found [2]*gmx.Template
	var versions [2][]byte // the second as the first template gives it, and as grompp does
	for i := range found {
		state, seed := r.system.marked(random), random.Int64()
		input, err := r.input(ctx, state, seed)
		if found[i] = gmx.NewTemplate(input, state, seed); err != nil || found[i] == nil {
			return err
		}
		versions = [2][]byte{found[0].Fill(state, seed), input}
	}
	patched, errPatched := r.system.dump(ctx, versions[0])
	made, errMade := r.system.dump(ctx, versions[1])
	if errPatched == nil && patched == made {
		r.template = found[0]
	}
	return cmp.Or(errMade, ctx.Err())
}

func (s *System) dump(ctx context.Context, input []byte) (text string, err error) {
	err = s.inScratch(func(folder string) error {
		if err = writeFile(folder, gmx.RunInput, input); err == nil {
			text, err = s.program.Tool(ctx, folder, "", "dump", "-s", gmx.RunInput)
		}
		return err
	})
	return text, s.explain(err)
}

// marked returns the first frame with numbers that occur nowhere else in a run input. Its velocities
// are those of the temperature but for a shuffle of signs, since grompp may size its buffers by them.
func (s *System) marked(random *rand.Rand) *trr.State {
	const jiggle = 1e-5 // nm
	state := &trr.State{Box: s.first.Box, Positions: slices.Clone(s.first.Positions), Velocities: s.maxwell(rand.New(rand.NewPCG(0, 0)))}
	for i := range state.Positions {
		state.Positions[i] = r3.Add(state.Positions[i], r3.Scale(jiggle, normalVector(random)))
		state.Velocities[i] = r3.Scale(float64(2*random.IntN(2)-1), state.Velocities[i])
	}
	return state
}

func (r *recipe) input(ctx context.Context, from *trr.State, seed int64) ([]byte, error) {
	if r.template != nil {
		return r.template.Fill(from, seed), nil
	}
	return r.system.grompp(ctx, r.parameters.With(mdp.Setting{Name: "ld-seed", Value: strconv.FormatInt(seed, 10)}), r.system.index, from, r.system.options.Maxwarn)
}

// nameOf names a segment after all that it follows from, within one run.
func nameOf(from *trr.State, seed int64) string {
	sum := sha256.Sum256(trr.Double.Append(binary.BigEndian.AppendUint64(nil, uint64(seed)), from))
	return hex.EncodeToString(sum[:12])
}

// NeedsGrompp reports whether segments are slow to start, since no template could be found for them.
func (s *System) NeedsGrompp() bool { return s.segments.template == nil && s.options.Use != Pulling }
