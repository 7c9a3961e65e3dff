package runfolder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/rarepath/rarepath/internal/text/textfile"
	"github.com/rarepath/rarepath/internal/views/report"
	"github.com/rarepath/rarepath/results"
)

const (
	resultsFile  = "results.json"
	profilesFile = "profiles.json"
)

// JSON returns the text of results.json.
func JSON(r *results.Result) ([]byte, error) {
	data, err := json.MarshalIndent(r, "", "  ")
	return append(data, '\n'), err
}

// Save writes a result. Each file is replaced whole or not at all.
func (f *Folder) Save(r *results.Result) error {
	f.nameOriginalsIn(r)
	data, err := JSON(r)
	if err != nil {
		return err
	}
	if err := f.write(resultsFile, data); err != nil {
		return err
	}
	if f.saved = true; r.Source == nil {
		if err := f.WriteSettings(&r.Settings); err != nil {
			return err
		}
	}
	if data, err = json.Marshal(r.Profiles); err != nil {
		return err
	}
	if err := f.write(profilesFile, data); err != nil {
		return err
	}
	files, incomplete := report.DataFiles(r)
	if err := f.writeAll(files); err != nil {
		return err
	}
	return errors.Join(incomplete, f.removeStale(files), f.WriteReport(r))
}

// removeStale removes the data files that an earlier result has left, and that this one does not have.
func (f *Folder) removeStale(current []report.File) error {
	for _, pattern := range report.DataPatterns() {
		names, _ := fs.Glob(os.DirFS(f.Path), pattern) // the patterns are sound
		for _, name := range names {
			if slices.ContainsFunc(current, func(file report.File) bool { return file.Path == name }) {
				continue
			}
			if err := os.Remove(f.file(name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// WriteReport writes the page of a result, and its figures.
func (f *Folder) WriteReport(r *results.Result) error {
	settings, _ := os.ReadFile(f.file(settingsFile)) // an analysis has none
	return f.WritePage(report.New(r, string(settings)))
}

// WritePage writes a page and its figures.
func (f *Folder) WritePage(page *report.Page) error {
	files, err := page.Files()
	if err == nil {
		err = f.writeAll(files)
	}
	f.saved = f.saved || err == nil
	return err
}

func (f *Folder) writeAll(files []report.File) error {
	for _, file := range files {
		if err := os.MkdirAll(f.file(path.Dir(file.Path)), 0o777); err != nil {
			return fmt.Errorf("cannot write %s: %w", f.file(file.Path), textfile.Cause(err))
		}
		if err := f.write(file.Path, file.Data); err != nil {
			return err
		}
	}
	return nil
}

// IsRun reports whether a path is a folder with a result or a checkpoint of ours.
func IsRun(path string) bool {
	f := Folder{Path: path}
	return f.has(resultsFile) || f.has(checkpointFile) || f.has(previousFile) || f.has(settingsFile)
}

// Load reads the result of a run, with its profiles and, if it has any, its settings. An error is a [*configs.Error].
func Load(folder string) (*results.Result, error) {
	r := new(results.Result)
	err := readJSON(filepath.Join(folder, resultsFile), r)
	switch {
	case errors.Is(err, fs.ErrNotExist) && IsRun(folder):
		if f := (&Folder{Path: folder}); !f.has(checkpointFile) && !f.has(previousFile) {
			return nil, fault(folder, errors.New("has no result yet, and no checkpoint; if it was stopped, run it again"))
		}
		return nil, fault(folder, errors.New("has no result yet; go on with rarepath resume"))
	case err != nil:
		return nil, err
	case r.Format < 1 || r.Format > results.Format:
		return nil, fault(folder, fmt.Errorf("%s has format %d, and this version reads 1 to %d", resultsFile, r.Format, results.Format))
	}
	if err := readJSON(filepath.Join(folder, profilesFile), &r.Profiles); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if r.Source == nil {
		r.Settings, err = Settings(folder)
	}
	return r, err
}

func readJSON[T results.Result | results.Profiles](path string, into *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return fault(path, err)
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fault(path, fmt.Errorf("is damaged: %w", err))
	}
	return nil
}
