// Package gromacs makes GROMACS an engine of rarepath.
//
// Each segment of a trajectory is one mdrun, which is started from a patched run
// input, read as it writes, and killed as soon as the method has seen enough. Its
// file goes onto a shelf, and a frame in memory is only a place in such a file.
package gromacs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/rarepath/rarepath/internal/gromacs/atoms"
	"github.com/rarepath/rarepath/internal/gromacs/gmx"
	"github.com/rarepath/rarepath/internal/gromacs/inputs"
	"github.com/rarepath/rarepath/internal/gromacs/shelf"
	"github.com/rarepath/rarepath/internal/gromacs/trr"
	"github.com/rarepath/rarepath/internal/text/textfile"
)

// Options describe a molecular system, and what it is wanted for.
type Options struct {
	inputs.Paths
	// Name stands for an observer that the settings do not describe.
	Name    string
	Command string
	Mdrun   []string
	Maxwarn int
	// Timeout is the longest wait for a frame or a tool; 0 to fit it to the system.
	Timeout time.Duration
	// Subcycles may be 0, for a frame every 20 fs.
	Subcycles int
	// Temperature serves only if the parameters give none.
	Temperature float64
	Use         Use
	Observer    Observer
}

// An Observer tells where a frame is.
type Observer interface {
	// Prepare is called once, before Observe. Index is costly to call.
	Prepare(masses []float64, index func() (atoms.Index, error)) error
	Observe(box *atoms.Box, state *trr.State) Place
	// Dimensions returns the number of coordinates: one or two.
	Dimensions() int
}

// A Place is all that the methods know of a frame. The names of its fields are part of the checkpoint format.
type Place struct {
	Coordinates []float64
	InA, InB    bool
}

// A System is checked files and, once it is launched, the means to run them. It is then safe for concurrent use.
type System struct {
	Plan
	options Options
	files   *inputs.Set

	program   *gmx.Program
	temporary string // the folder that holds all else, if the caller gave none
	workshop  string // holds the copies of the files, and the folder of each mdrun
	shelf     *shelf.Shelf
	masses    []float64
	index     string // the text of the user's, or of GROMACS's default groups once those were needed
	first     *trr.State
	start     *frame
	segments  *recipe
	cpuBefore time.Duration
}

// Open checks all that can be checked without GROMACS. An error is an [*inputs.Fault].
func Open(options Options) (*System, error) {
	if err := gmx.CheckFlags(options.Mdrun); err != nil {
		return nil, &inputs.Fault{Key: "gromacs.mdrun", Err: err}
	}
	files, err := inputs.Load(options.Paths)
	if err != nil {
		return nil, err
	}
	s := &System{options: options, files: files, index: files.Index.Text}
	if _, err := s.parseIndex(); err != nil {
		return nil, err
	}
	return s, s.plan()
}

// Files returns what was read.
func (s *System) Files() *inputs.Set { return s.files }

// ThreadsEach returns the cores that one mdrun takes.
func (s *System) ThreadsEach() int { return gmx.ThreadsOf(s.options.Mdrun) }

// FramesFolder is where a run folder has its segments.
const FramesFolder = "gromacs-frames"

// What is kept of the segments that nothing points to: about a minute's work on a small system.
var spare = shelf.Amount{Files: 4000, Bytes: 1 << 30}

// Launch runs grompp, and makes the first frame. Segments go into a run folder. If that is empty they go into a temporary
// one, and checkpoints carry their frames themselves. Whatever it returns, the system must be closed.
func (s *System) Launch(ctx context.Context, runFolder string) (err error) {
	if s.program, err = gmx.Find(ctx, s.options.Command, s.options.Mdrun, cmp.Or(s.options.Timeout, usualPatience)); errors.Is(err, gmx.ErrMissing) {
		return &inputs.Fault{Key: "gromacs.command", Err: err}
	} else if err != nil {
		return err
	}
	if err := s.furnish(runFolder); err != nil {
		return fmt.Errorf("GROMACS has no place to work: %w", err)
	}
	if err := s.survey(ctx); err != nil {
		return err
	}
	s.start = &frame{system: s, Place: s.First()}
	if s.segments = (&recipe{system: s, parameters: s.segmentParameters()}); s.options.Use == Pulling {
		return nil
	}
	return s.segments.findTemplate(ctx)
}

func (s *System) furnish(runFolder string) (err error) {
	if runFolder == "" {
		if s.temporary, err = os.MkdirTemp("", "rarepath-"); err != nil {
			return err
		}
	}
	folder, err := filepath.Abs(filepath.Join(cmp.Or(runFolder, s.temporary), FramesFolder))
	if err != nil {
		return err
	}
	s.workshop = filepath.Join(folder, "work")
	if err := cmp.Or(os.RemoveAll(s.workshop), os.MkdirAll(s.workshop, 0o777)); err != nil {
		return err
	}
	keep := spare
	if runFolder == "" { // no run can come back for them
		keep = shelf.Amount{Files: spare.Files / 8, Bytes: spare.Bytes / 8}
	}
	s.shelf, err = shelf.Open(folder, keep)
	return err
}

// survey has the user's files checked, and learns the masses and the first frame from them.
func (s *System) survey(ctx context.Context) error {
	s.program.Patience = s.patience(len(s.files.Structure.Text)/bytesPerAtom, stepsPerTool)
	input, err := s.grompp(ctx, s.parameters.With(output(1, 0, s.leapFrog)...), s.index, nil, s.options.Maxwarn)
	if err == nil {
		err = writeFile(s.workshop, gmx.RunInput, input)
	}
	if err != nil {
		return err
	}
	dump, err := s.dump(ctx, input)
	if err != nil {
		return err
	} else if s.masses, err = gmx.Masses(dump); err != nil {
		return err
	}
	if err := s.options.Observer.Prepare(s.masses, func() (atoms.Index, error) { return s.groups(ctx) }); err != nil {
		return err
	}
	s.first, err = s.lastFrame(ctx, input, 0)
	return err
}

// groups returns those of the index file, or else the ones that GROMACS makes by itself.
func (s *System) groups(ctx context.Context) (atoms.Index, error) {
	if s.index == "" {
		const name = "default.ndx"
		if _, err := s.program.Tool(ctx, s.workshop, "q\n", "make_ndx", "-f", gmx.RunInput, "-o", name); err != nil {
			return nil, err
		}
		text, err := os.ReadFile(filepath.Join(s.workshop, name))
		if s.index = string(text); err != nil {
			return nil, err
		}
	}
	return s.parseIndex()
}

func (s *System) parseIndex() (atoms.Index, error) {
	index, err := atoms.ParseIndex(s.index)
	if err != nil {
		return nil, &inputs.Fault{Key: s.files.Index.Key, Err: fmt.Errorf("%s, %w", s.files.Index.Path, err)}
	}
	return index, nil
}

const (
	usualPatience = time.Minute
	// A core takes about 1.5 µs for a step of one atom in water.
	patiencePerAtomStep = 30 * time.Microsecond
	stepsPerTool        = 200 // what grompp, or the start of mdrun, is worth at most
	bytesPerAtom        = 45  // in a structure, at the least
)

func (s *System) patience(atoms, steps int) time.Duration {
	return cmp.Or(s.options.Timeout, usualPatience+time.Duration(atoms)*time.Duration(steps)*patiencePerAtomStep)
}

// Close ends all processes, and removes what is of no further use. After a run that is Finished, that is all but the frames of its checkpoints.
func (s *System) Close(finished bool) {
	if s.program != nil {
		s.program.Close()
		s.cpuBefore, s.program = s.CPUTime(), nil
	}
	if finished && s.shelf != nil {
		s.shelf.Clear()
	}
	if folder := cmp.Or(s.temporary, s.workshop); folder != "" {
		_ = os.RemoveAll(folder) // at worst it stays
	}
	s.shelf, s.temporary, s.workshop = nil, "", ""
}

// CPUTime returns what GROMACS has taken so far.
func (s *System) CPUTime() time.Duration {
	if s.program == nil {
		return s.cpuBefore
	}
	return s.cpuBefore + s.program.CPUTime()
}

// Atoms returns their number, once the system is launched.
func (s *System) Atoms() int { return len(s.masses) }

// Version returns that of GROMACS, while the system is launched.
func (s *System) Version() string { return s.program.Version }

// First returns the place of the user's structure, once the system is launched.
func (s *System) First() Place { return s.observe(s.first) }

// FirstAtoms returns the box and the positions of the user's structure.
func (s *System) FirstAtoms() (*atoms.Box, []r3.Vec) { return s.boxOf(s.first), s.first.Positions }

func (s *System) observe(state *trr.State) Place {
	return s.options.Observer.Observe(s.boxOf(state), state)
}

func (s *System) boxOf(state *trr.State) *atoms.Box {
	return &atoms.Box{Edges: state.Box, Slab: s.slab}
}

func writeFile(folder, name string, data []byte) error {
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, textfile.Cause(err))
	}
	return nil
}
