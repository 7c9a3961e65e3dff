package infretis

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/configs"
)

// infretis notes in restart.toml what it really ran.
const restartFile, inputFile = "restart.toml", "infretis.toml"

func glob(folder, pattern string) []string {
	names, _ := fs.Glob(os.DirFS(folder), pattern) // the patterns are sound
	for i, name := range names {
		names[i] = filepath.Join(folder, name)
	}
	return names
}

func exists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// stem returns a path without .txt, .txt.gz or .toml.
func stem(path string) string {
	path = strings.TrimSuffix(path, ".gz")
	return filepath.Clean(strings.TrimSuffix(path, filepath.Ext(path)))
}

func firstData(paths ...string) string {
	for _, path := range paths {
		for _, candidate := range []string{path, path + ".gz"} {
			if exists(candidate) {
				return candidate
			}
		}
	}
	return ""
}

// dataOf returns the data file that has the name of an input, or that the input names. It is empty if there is none.
func dataOf(path string) string {
	if data := firstData(stem(path) + ".txt"); data != "" && IsData(data) {
		return data
	}
	in, err := readInput(path)
	if err != nil || in.word("output", "data_file") == "" {
		return ""
	}
	// A folder that was copied still names the data of the original, if it does so by an absolute path.
	folder, name := filepath.Dir(path), in.word("output", "data_file")
	return firstData(filepath.Join(folder, name), filepath.Join(folder, filepath.Base(name)), filepath.Join(folder, filepath.Base(filepath.Dir(name)), filepath.Base(name)))
}

// DataFiles returns the data files of a folder.
func DataFiles(folder string) []string {
	files := glob(folder, "infretis_data*.txt*")
	if len(files) > 0 {
		return files
	}
	for _, path := range glob(folder, "*.toml") {
		if data := dataOf(path); data != "" && !slices.Contains(files, data) {
			files = append(files, data)
		}
	}
	return files
}

// locate returns the data file for a folder, an input or a data file. An input that is so named, or leads to the data, goes into o.
func (r *run) locate(path string) (data string, err error) {
	folder := path
	if exists(path) {
		if IsData(path) {
			return path, nil
		}
		if r.named, folder = r.Input == "", filepath.Dir(path); r.named {
			r.Input = path
		}
		if dataOf(path) != "" {
			return dataOf(path), nil
		}
	}
	files := DataFiles(folder)
	switch latest := dataOf(cmp.Or(r.Input, filepath.Join(folder, restartFile))); {
	case len(files) == 0:
		return "", &configs.Error{Where: path, Err: errors.New("is an input of infretis, but there is no infretis_data.txt beside it")}
	case len(files) == 1:
		data = files[0]
	case slices.Contains(files, latest):
		data = latest
		r.warn("There are several data files: %s. That of %s is used, which is %s; for another, name it in place of the folder.",
			strings.Join(files, ", "), cmp.Or(r.Input, restartFile), latest)
	default:
		return "", &configs.Error{Where: path, Err: fmt.Errorf("has several data files; name one of %s", strings.Join(files, ", "))}
	}
	r.folder = folder
	return data, nil
}

// The claims of an input on a data file, from the strongest.
const (
	sameName = iota
	isRestart
	namesIt
	isUsual
	noClaim
	ofAnotherRun // it names another data file that is there
	ofOtherData  // it has the name of one
)

func claim(path, data string) int {
	own, name := dataOf(path), filepath.Base(path)
	switch other := own != "" && stem(own) != stem(data); {
	case stem(path) == stem(data):
		return sameName
	case other && stem(own) == stem(path):
		return ofOtherData
	case other:
		return ofAnotherRun
	case name == restartFile:
		return isRestart
	case own != "":
		return namesIt
	case name == inputFile:
		return isUsual
	}
	return noClaim
}

// pair finds the input of the data. It returns nil if there is none.
func (r *run) pair() (*setup, error) {
	if r.Input != "" {
		chosen, err := readSetup(r.Input, r.Options)
		if ran := filepath.Join(filepath.Dir(r.Input), restartFile); err == nil && r.named && stem(r.Input) != stem(r.data) && claim(ran, r.data) == isRestart {
			r.compare(chosen, []string{ran})
		}
		return chosen, err
	}
	var claims [ofOtherData + 1][]string
	paths := glob(filepath.Dir(r.data), "*.toml")
	if len(paths) == 0 && r.folder != "" {
		paths = glob(r.folder, "*.toml")
	}
	for _, path := range paths {
		if c, name := claim(path, r.data), filepath.Base(path); c == sameName || name == restartFile || name == inputFile || IsInput(path) {
			claims[c] = append(claims[c], path)
		}
	}
	best := slices.IndexFunc(claims[:ofOtherData], func(paths []string) bool { return paths != nil })
	if best < 0 {
		return nil, nil
	}
	chosen, err := r.chooseAmong(claims[best])
	if err != nil || best == sameName {
		return chosen, err
	}
	if best == ofAnotherRun {
		r.warn("%s belongs to another data file, but is used for want of any other input. Name the right one with --input.", chosen.path)
	}
	r.compare(chosen, slices.Concat(claims[min(best+1, ofAnotherRun):ofAnotherRun]...))
	return chosen, nil
}

// compare warns of an input that fits the data too, and would give another result.
func (r *run) compare(chosen *setup, rivals []string) {
	for _, path := range rivals {
		if rival, err := readSetup(path, r.Options); err == nil && r.layout.fits(rival) && !rival.agrees(chosen, r.Options) {
			r.warn("%s and %s differ in the interfaces or the frame time. The first is used; name the other with --input if that is the one that ran.", chosen.path, path)
			return
		}
	}
}

// chooseAmong takes inputs with equal claims. All must be readable, and those that fit the data must agree.
func (r *run) chooseAmong(paths []string) (*setup, error) {
	var all, fitting []*setup
	for _, path := range paths {
		s, err := readSetup(path, r.Options)
		if err != nil {
			return nil, fmt.Errorf("%w\nTo analyse %s without this file, name another with --input, or give --interfaces and --frame-time", err, r.data)
		}
		if all = append(all, s); r.layout.fits(s) {
			fitting = append(fitting, s)
		}
	}
	switch {
	case len(all) == 1:
		return all[0], nil
	case fitting == nil || slices.ContainsFunc(fitting, func(s *setup) bool { return !s.agrees(fitting[0], r.Options) }):
		return nil, &configs.Error{Where: r.data, Err: fmt.Errorf("may belong to any of %s; name its input with --input", strings.Join(paths, ", "))}
	case len(fitting) < len(all):
		r.warn("Of the inputs %s, the data fit %s, which is used. Name the right one with --input.", strings.Join(paths, ", "), fitting[0].path)
	}
	return fitting[0], nil
}
