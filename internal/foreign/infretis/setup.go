package infretis

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/foreign/frametime"
	"github.com/rarepath/rarepath/results"
)

// A setup is what an analysis needs of an input.
type setup struct {
	path         string // empty if there is no input
	interfaces   []float64
	leftBoundary *float64
	times        frametime.Times
	mode         string
	partial      bool
	knownMode    bool
	gromacs      bool
	bare         bool     // whether it holds nothing but the interfaces, as inftools writes it
	doubts       []string // about the frame time
}

// readSetup takes from a file what the options leave open.
func readSetup(path string, o Options) (*setup, error) {
	in, err := readInput(path)
	if err != nil {
		return nil, err
	}
	s := &setup{path: path, interfaces: o.Interfaces, leftBoundary: in.optional("simulation", "tis_set", "lambda_minus_one")}
	if s.interfaces == nil {
		s.interfaces = in.interfaces()
	}
	if in.err != nil {
		return nil, in.err
	}
	s.mode, s.partial, s.knownMode = in.mode()
	s.bare = len(in.meta.Keys()) <= 2
	sections := in.engines(len(s.interfaces))
	for _, section := range sections {
		s.times = append(s.times, s.frameTime(in, section))
	}
	s.gromacs = strings.EqualFold(in.word(sections[1], "class"), "gromacs")
	if o.FrameTime > 0 {
		s.doubts, in.err = nil, nil
	}
	return s, in.err
}

func (s *setup) frameTime(in *input, section string) results.Quantity {
	class := in.word(section, "class")
	q := results.Quantity{
		Value: in.number(0, section, "timestep") * max(in.number(1, section, "subcycles"), 1), Unit: frametime.Unit(class),
		From: fmt.Sprintf("timestep × subcycles of [%s] in %s", section, filepath.Base(in.path)),
	}
	if strings.EqualFold(class, "lammps") {
		q.Unit = frametime.ReadScript(in.path, in.word(section, "input_path"), "lammps.input").Unit
	}
	// With an integrator of the user's own, as for OpenMM, the engine's timestep is 0.
	if step, _ := peek[float64](in, section, "calculator_settings", "timestep_ps"); q.Value == 0 && step > 0 {
		subcycles, _ := peek[float64](in, section, "calculator_settings", "subcycles")
		q = results.Quantity{
			Value: step * max(subcycles, 1), Unit: "ps",
			From: fmt.Sprintf("timestep_ps × subcycles of [%s.calculator_settings] in %s", section, filepath.Base(in.path)),
		}
		s.doubts = []string{"The engine has no timestep, so that of its calculator_settings is taken. " +
			"The Python that uses it was not read; if it steps otherwise, give --frame-time."}
	}
	return q
}

// agrees reports whether another input would give the same result.
func (s *setup) agrees(other *setup, o Options) bool {
	return slices.Equal(s.interfaces, other.interfaces) && reflect.DeepEqual(s.leftBoundary, other.leftBoundary) &&
		s.partial == other.partial && (o.FrameTime > 0 || s.times.Equal(other.times))
}
