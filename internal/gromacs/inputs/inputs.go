// Package inputs reads the files that describe a molecular system, and holds those of the examples.
package inputs

import (
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/gromacs/mdp"
	"github.com/rarepath/rarepath/internal/text/textfile"
)

// Paths name the files. Index may be empty.
type Paths struct{ Structure, Topology, Parameters, Index string }

// A File is a text, where it came from, and the name of its copies.
type File struct{ Key, Path, Name, Text string }

// A Set is all that GROMACS needs beside its own force fields.
type Set struct{ Structure, Topology, Parameters, Index File }

// Files returns the four in the order of [Paths]. One without a Path is not given.
func (s *Set) Files() []*File { return []*File{&s.Structure, &s.Topology, &s.Parameters, &s.Index} }

// A Fault is one that another value of a setting, or a change in the file that it names, would mend.
type Fault struct {
	Key string
	Err error
}

func (f *Fault) Error() string { return f.Err.Error() }

// Unwrap returns the cause.
func (f *Fault) Unwrap() error { return f.Err }

// Named returns the files without their texts.
func Named(p Paths) *Set {
	return &Set{
		File{Key: "gromacs.structure", Path: p.Structure, Name: "structure" + strings.ToLower(filepath.Ext(p.Structure))},
		File{Key: "gromacs.topology", Path: p.Topology, Name: "topology.top"},
		File{Key: "gromacs.parameters", Path: p.Parameters, Name: "parameters.mdp"},
		File{Key: "gromacs.index", Path: p.Index, Name: "index.ndx"},
	}
}

// Load reads the files, and puts into the topology those that it includes from the user's folders. An error is a [*Fault].
func Load(p Paths) (s *Set, err error) {
	s = Named(p)
	if !slices.Contains([]string{".gro", ".g96", ".pdb"}, path.Ext(s.Structure.Name)) {
		return nil, &Fault{s.Structure.Key, fmt.Errorf("%s must be a gro, g96 or pdb file; gmx editconf converts the others", p.Structure)}
	}
	for _, f := range s.Files() {
		if f.Path == "" {
			continue
		}
		if f.Text, err = read(f.Path); err == nil && strings.TrimSpace(f.Text) == "" {
			err = errors.New("is empty")
		}
		if err != nil {
			return nil, &Fault{f.Key, fmt.Errorf("%s: %w", f.Path, err)}
		}
	}
	folders := []string{filepath.Dir(p.Topology)}
	for word := range strings.FieldsSeq(mdp.Parse(s.Parameters.Text).Get("include")) {
		folders = append(folders, textfile.Within(filepath.Dir(p.Parameters), strings.TrimPrefix(word, "-I")))
	}
	if s.Topology.Text, err = inline(p.Topology, s.Topology.Text, folders, 0); err != nil {
		return nil, &Fault{s.Topology.Key, err}
	}
	return s, nil
}

// Checksum tells systems apart, wherever their files lie.
func (s *Set) Checksum() [sha256.Size]byte {
	return sha256.Sum256([]byte(strings.Join([]string{s.Structure.Text, originMark.ReplaceAllString(s.Topology.Text, ""), s.Parameters.Text, s.Index.Text}, "\x00")))
}

// ExamplePrefix begins the path of a file that is built in.
const ExamplePrefix = "example:"

//go:embed examples
var examples embed.FS

func read(name string) (string, error) {
	const mostBytes = 1 << 30
	if own, isExample := strings.CutPrefix(name, ExamplePrefix); isExample {
		data, err := examples.ReadFile(path.Join("examples", filepath.ToSlash(own)))
		if err != nil {
			return "", fs.ErrNotExist
		}
		return string(data), nil
	}
	return textfile.ReadFile(name, mostBytes)
}

// Unpack writes the files of an example into a folder, if it has any.
func Unpack(example, folder string) error {
	own := path.Join("examples", example)
	if _, err := fs.Stat(examples, own); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	files, _ := fs.Sub(examples, own) // it has just been found
	return os.CopyFS(folder, files)
}
