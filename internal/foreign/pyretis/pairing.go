package pyretis

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/foreign/frametime"
)

// PyRETIS notes in out.rst what it really ran.
const echoFile = "out.rst"

// findSetup reads the input that is named, or else finds that of the folder.
func (r *run) findSetup() (*setup, error) {
	if r.Input != "" {
		in, err := readInput(r.Input)
		if err != nil {
			return nil, err
		}
		return in.setup(r.Options)
	}
	echo, others, faults := r.readInputs()
	whole := slices.DeleteFunc(slices.Clone(others), func(s *setup) bool { return s.single })
	switch {
	case faults.echo != nil:
		return nil, withRemedy(faults.echo)
	case echo != nil && !echo.single:
		return r.compare(echo, whole), nil
	case faults.other != nil:
		return nil, withRemedy(faults.other)
	case len(whole) > 0:
		for _, s := range whole {
			if !s.agrees(whole[0], r.Options) {
				return nil, r.rivals(whole[0], s)
			}
		}
		return r.compare(whole[0], whole), nil
	case len(others) > 0:
		return r.join(others)
	case echo != nil:
		return echo, nil
	case faults.task != nil:
		return nil, faults.task
	}
	return nil, &configs.Error{Where: r.folder, Err: errors.New("has PyRETIS output, but no .rst input with the interfaces; put that beside the numbered folders, or name it with --input")}
}

func withRemedy(fault error) error {
	return fmt.Errorf("%w\nTo analyse the run without this file, name another with --input", fault)
}

func (r *run) rivals(a, b *setup) error {
	return &configs.Error{Where: r.folder, Err: fmt.Errorf("%s and %s describe different runs; name the right one with --input", filepath.Base(a.files[0]), filepath.Base(b.files[0]))}
}

// inputFaults are those of out.rst, of the first other input, and of one for another task.
type inputFaults struct{ echo, other, task error }

// readInputs passes over reports, which end in .rst too, and over the inputs of other tasks, such as a run for the flux.
func (r *run) readInputs() (echo *setup, others []*setup, faults inputFaults) {
	names, _ := fs.Glob(os.DirFS(r.folder), "*.[rR][sS][tT]") // the pattern is sound
	for _, name := range names {
		var s *setup
		in, err := readInput(filepath.Join(r.folder, name))
		if err == nil {
			s, err = in.setup(r.Options)
		}
		switch {
		case err == nil && name == echoFile:
			echo = s
		case err == nil:
			others = append(others, s)
		case in != nil && tasks[in.task()] == "":
			faults.task = err
		case name == echoFile:
			faults.echo = err
		case faults.other == nil && (in == nil || in.stray > 0 || in.task() != "" || in.find("simulation", "interfaces") != nil):
			faults.other = err
		}
	}
	return echo, others, faults
}

// compare warns of an input that differs from the chosen one. From one that does not, it takes
// the reference interval, which belongs to the analysis and is often added after the run.
func (r *run) compare(chosen *setup, others []*setup) *setup {
	warned := false
	for _, s := range others {
		switch mine, theirs := chosen.plan.Reference, s.plan.Reference; {
		case !s.agrees(chosen, r.Options) || (mine != nil && theirs != nil && *mine != *theirs):
			if !warned {
				r.warn("%s and %s differ in the task, the interfaces, the reference interval or the frame time. The first is used; name the other with --input to use that.", chosen.files[0], s.files[0])
			}
			warned = true
		case mine == nil && theirs != nil:
			chosen.plan.Reference, chosen.files = theirs, append(chosen.files, s.files...)
		}
	}
	return chosen
}

// join makes one ladder of inputs for single ensembles.
func (r *run) join(parts []*setup) (*setup, error) {
	all := *parts[0]
	all.files, all.plan.Interfaces = nil, nil
	for _, s := range parts {
		all.files, all.plan.Interfaces = append(all.files, s.files...), append(all.plan.Interfaces, s.plan.Interfaces...)
	}
	levels := slices.Compact(slices.Sorted(slices.Values(all.plan.Interfaces)))
	all.plan.Interfaces, all.required, all.single = levels, len(levels), len(parts) == 1
	all.folders, all.times = slices.Repeat([]int{-1}, len(levels)), slices.Repeat(frametime.Times{parts[0].times.Main()}, len(levels))
	owners := make([]*setup, len(levels))
	for _, s := range parts {
		own := slices.IndexFunc(s.folders, func(number int) bool { return number >= 0 })
		rung, ends := slices.Index(levels, s.plan.Interfaces[own-1])+1, s.plan.Interfaces
		if ends[0] != levels[0] || ends[len(ends)-1] != levels[len(levels)-1] {
			return nil, r.rivals(parts[0], parts[max(1, slices.Index(parts, s))])
		} else if other := slices.Index(all.folders, s.folders[own]); other >= 0 && other != rung {
			return nil, r.rivals(owners[other], s)
		} else if owners[rung] != nil && (other != rung || !s.agrees(owners[rung], r.Options)) {
			return nil, r.rivals(owners[rung], s)
		}
		owners[rung], all.folders[rung], all.times[rung] = s, s.folders[own], s.times[own]
	}
	return &all, nil
}
