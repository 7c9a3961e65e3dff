package runfolder

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/gromacs"
	"github.com/rarepath/rarepath/internal/gromacs/inputs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/text/textfile"
	"github.com/rarepath/rarepath/results"
)

// A folder has its own copy of each file that its settings name.
const (
	potentialCopy  = "potential-table.dat"
	frictionCopy   = "friction-table.dat"
	moleculeCopies = "gromacs-inputs"
)

// moleculeNames are the folders of a run on GROMACS. A user may have such names too, so they are ours only with the mark, which comes last.
var moleculeNames = []string{gromacs.FramesFolder, gromacs.FilmFolder, moleculeCopies, moleculeMark}

const moleculeMark = ".gromacs-run"

func hasMoleculeRun(path string) bool { return (&Folder{Path: path}).has(moleculeMark) }

func (f *Folder) markMoleculeRun() error {
	for _, name := range moleculeNames {
		if f.has(name) && !hasMoleculeRun(f.Path) {
			return fault(f.Path, fmt.Errorf("has a %s of yours, which a run on GROMACS would replace; choose another folder", name))
		}
	}
	return os.WriteFile(f.file(moleculeMark), nil, 0o666)
}

// An input is a setting that names a file, and the name of the copy.
type input struct {
	path *string
	name string
}

func inputsOf(s *configs.Settings) []input {
	all, g := []input{{&s.Potential.Table, potentialCopy}, {&s.Dynamics.FrictionTable, frictionCopy}}, &s.Gromacs
	for i, file := range inputs.Named(methods.MoleculeFiles(s)).Files() {
		all = append(all, input{[]*string{&g.Structure, &g.Topology, &g.Parameters, &g.Index}[i], moleculeCopies + "/" + file.Name})
	}
	return slices.DeleteFunc(all, func(in input) bool { return *in.path == "" })
}

// readInputs returns what the copies will hold, in the order of inputsOf.
func readInputs(s *configs.Settings) (copies [][]byte, err error) {
	if s.Gromacs.Given() {
		set, err := inputs.Load(methods.MoleculeFiles(s))
		if err != nil {
			return nil, methods.Blame(s, err)
		}
		for _, file := range set.Files() {
			if file.Path != "" {
				copies = append(copies, []byte(file.Text))
			}
		}
		return copies, nil
	}
	for _, in := range inputsOf(s) {
		data, err := os.ReadFile(*in.path)
		if copies = append(copies, data); err != nil {
			return nil, fault(*in.path, err)
		}
	}
	return copies, nil
}

// writeInputs makes the settings name the copies.
func (f *Folder) writeInputs(s *configs.Settings, copies [][]byte) error {
	if s.Gromacs.Given() {
		if err := f.markMoleculeRun(); err != nil {
			return err
		}
	}
	for i, in := range inputsOf(s) {
		own := f.file(in.name)
		if err := os.MkdirAll(filepath.Dir(own), 0o777); err != nil {
			return fmt.Errorf("cannot write %s: %w", own, textfile.Cause(err))
		}
		if err := f.write(in.name, copies[i]); err != nil {
			return err
		}
		*in.path, f.originals = own, append(f.originals, own, *in.path)
	}
	return nil
}

// NameOriginals lets a text speak of the files that the user gave, not of the folder's copies.
func (f *Folder) NameOriginals(text string) string {
	return strings.NewReplacer(f.originals...).Replace(text)
}

func (f *Folder) nameOriginalsIn(r *results.Result) {
	rename := func(texts []string) []string {
		texts = slices.Clone(texts)
		for i, text := range texts {
			texts[i] = f.NameOriginals(text)
		}
		return texts
	}
	r.Inputs, r.Warnings, r.Notes = slices.Clone(r.Inputs), rename(r.Warnings), rename(r.Notes)
	for i := range r.Inputs {
		r.Inputs[i].Files = rename(r.Inputs[i].Files)
	}
}
