package pyretis

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/foreign/frametime"
	"github.com/rarepath/rarepath/results"
)

// tasks are those that sample path ensembles.
var tasks = map[string]configs.Method{
	"": configs.RETIS, "retis": configs.RETIS, "repptis": configs.REPPTIS, "pptis": configs.PPTIS,
	"tis": configs.TIS, "make-tis-files": configs.TIS, "tis-multiple": configs.TIS,
}

// A setup is what an analysis needs of the input.
type setup struct {
	files        []string
	title, units string
	method       configs.Method
	plan         ensembles.Plan
	times        frametime.Times
	folders      []int // the number of each ensemble's folder, or −1 if it has none
	required     int   // the first ensemble from which on all must be there
	single       bool  // whether the input is for one ensemble
	separate     bool  // whether each ensemble was a run of its own
	gaps         gapRule
	sparseOrders bool
	skip         float64 // of PyRETIS's own analysis
	doubts       []string
}

func (in *input) withoutInterfaces() error {
	if in.err == nil && in.stray > 0 {
		return &configs.Error{Where: fmt.Sprintf("%s:%d", in.path, in.stray), Err: errors.New("the interfaces must stand under the heading Simulation, which is underlined with ---")}
	}
	return cmp.Or[error](in.err, &configs.Error{Where: in.path, Err: errors.New("is no PyRETIS input for path sampling: it has no interfaces under Simulation")})
}

// single returns the number of the one ensemble that an input is for, as make-tis-files writes them.
func (in *input) single() (number int, ok bool) {
	number, err := strconv.Atoi(cmp.Or(in.word("tis", "ensemble_number"), in.word("simulation", "ensemble")))
	return number, err == nil && number > 0 && tasks[in.task()] == configs.TIS && len(in.words("simulation", "interfaces")) == 3
}

func (in *input) memory() float64 {
	if memory := in.number("repptis", "memory", 1); in.task() == "repptis" {
		return memory
	}
	return 1
}

// setup leaves faults in the frame time alone if a flag gives that.
func (in *input) setup(o Options) (*setup, error) {
	levels := in.words("simulation", "interfaces")
	s := &setup{files: []string{in.path}, title: in.title, units: strings.ToLower(in.word("system", "units")), method: tasks[in.task()]}
	if number, single := in.single(); single {
		in.singleEnsemble(s, number)
	} else {
		s.plan.Interfaces = in.interfaces()
		for number := range levels {
			s.folders = append(s.folders, number)
		}
	}
	switch {
	case s.plan.Interfaces == nil:
		return nil, in.withoutInterfaces()
	case s.method == "":
		return nil, &configs.Error{Where: in.path, Key: "task", Err: fmt.Errorf("is %q, which samples no path ensembles; rarepath reads tis, retis, pptis and repptis", in.task())}
	case in.memory() != 1:
		in.fail(in.find("repptis", "memory"), "must be 1 for rarepath's Markov model")
	}
	s.plan.Partial, s.plan.LeftBoundary = s.method == configs.PPTIS || s.method == configs.REPPTIS, in.optional("simulation", "zero_left")
	switch {
	case s.method == configs.TIS || s.method == configs.PPTIS:
		s.required, s.separate = len(s.folders), s.single || (s.method == configs.TIS && in.task() != "tis")
	case in.isFalse("simulation", "zero_ensemble"):
		s.required = 2
	case in.isFalse("simulation", "flux"):
		s.required = 1
	}
	needed := in.err
	if s.times = in.frameTimes(s); o.FrameTime == 0 {
		needed = in.err
	} else {
		s.doubts = nil
	}
	in.err = nil
	in.extras(s)
	return s, needed
}

// singleEnsemble makes a ladder of the three interfaces of one ensemble, and the next one that it detects.
func (in *input) singleEnsemble(s *setup, number int) {
	levels := in.numbers("simulation", "interfaces")
	if len(levels) != 3 || !slices.IsSorted(levels) || levels[1] == levels[2] {
		in.fail(in.find("simulation", "interfaces"), "must be three increasing numbers")
		return
	}
	next := in.number("tis", "detect", in.number("simulation", "detect", levels[2]))
	s.plan.Interfaces, s.single = slices.Compact(slices.Sorted(slices.Values(append(levels, min(max(next, levels[1]), levels[2]))))), true
	s.folders = slices.Repeat([]int{-1}, len(s.plan.Interfaces))
	s.folders[slices.Index(s.plan.Interfaces, levels[1])+1] = number
}

// extras reads what the rate does not depend on, and so is never at fault.
func (in *input) extras(s *setup) {
	if in.garbled != "" {
		s.doubts = append(s.doubts, "Check "+in.garbled+".")
	}
	if ends := in.interval("analysis", "tau_ref_bin"); ends != nil {
		s.plan.Reference = &ensembles.Window{Lo: ends[0], Hi: ends[1]}
	} else if in.err != nil {
		s.doubts = append(s.doubts, fmt.Sprintf("The permeability is unknown, because of %v.", in.err))
	}
	s.gaps.silent = in.isFalse("retis", "nullmoves") || in.isFalse("tis", "nullmoves") ||
		(in.find("tis", "relative_shoots") != nil && !in.isTrue("tis", "nullmoves"))
	s.gaps.thinned, s.sparseOrders = in.number("output", "pathensemble-file", 1) > 1, in.number("output", "order-file", 1) > 1
	s.skip = in.number("analysis", "skip", 0)
}

// frameTimes heeds the sections Ensemble, which may give an ensemble an engine of its own.
func (in *input) frameTimes(s *setup) frametime.Times {
	class, name := in.word("engine", "class"), filepath.Base(in.path)
	step, subcycles := in.number("engine", "timestep", 0), in.number("engine", "subcycles", 1)
	general := results.Quantity{Unit: frametime.Unit(class), From: "timestep × subcycles in " + name}
	scripted := false
	if strings.EqualFold(class, "lammps") { // this engine goes by its script alone
		script := frametime.ReadScript(in.path, in.text("engine", "input_path"), "lammps.in")
		if general.Unit = script.Unit; script.Timestep > 0 {
			if step != 0 && step != script.Timestep {
				s.doubts = append(s.doubts, fmt.Sprintf("%s has the timestep %g, but LAMMPS ran with the %g of %s, which is used. --frame-time overrules both.", in.path, step, script.Timestep, script.Path))
			}
			scripted, step, general.From = true, script.Timestep, fmt.Sprintf("timestep in %s × subcycles in %s", script.Path, name)
		}
	} else if general.Unit == "" && (s.units == "gromacs" || s.units == "openmm") {
		general.Unit = "ps"
	}
	general.Value = step * subcycles
	times := slices.Repeat(frametime.Times{general}, len(s.folders))
	for _, e := range in.ensembles() {
		rung := slices.Index(s.folders, int(e.number("tis", "ensemble_number", -2)))
		if level := e.optional("ensemble", "interface"); rung < 0 && level != nil && slices.Contains(s.plan.Interfaces[:len(times)-1], *level) {
			rung = slices.Index(s.plan.Interfaces, *level) + 1
		}
		if e.err = nil; rung < 0 {
			continue
		}
		ownStep := step
		if !scripted {
			ownStep = e.number("engine", "timestep", step)
		}
		own := results.Quantity{
			Value: ownStep * e.number("engine", "subcycles", subcycles),
			Unit:  cmp.Or(frametime.Unit(e.word("engine", "class")), general.Unit), From: "its section Ensemble in " + name,
		}
		if in.err = cmp.Or(in.err, e.err); own.Value != general.Value || own.Unit != general.Unit {
			// Without a number, a section for the first interface holds for both its ensembles.
			if times[rung] = own; rung == 1 && e.find("tis", "ensemble_number") == nil {
				times[0] = own
			}
		}
	}
	return times
}

// agrees reports whether another input would give the same rate.
func (s *setup) agrees(other *setup, o Options) bool {
	return slices.Equal(s.plan.Interfaces, other.plan.Interfaces) && reflect.DeepEqual(s.plan.LeftBoundary, other.plan.LeftBoundary) &&
		s.method == other.method && (o.FrameTime > 0 || s.times.Equal(other.times))
}
