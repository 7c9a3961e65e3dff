// Package foreign tells what kind of input or output a path holds, and hands it to its reader.
package foreign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/foreign/infretis"
	"github.com/rarepath/rarepath/internal/foreign/pathstats"
	"github.com/rarepath/rarepath/internal/foreign/pyretis"
	"github.com/rarepath/rarepath/internal/text/textfile"
	"github.com/rarepath/rarepath/results"
)

// Options change how a run is read. Their zero values change nothing.
type Options = infretis.Options

func isPyRETISInput(path string) bool { return strings.EqualFold(filepath.Ext(path), ".rst") }

// IsInput reports whether a file is another program's input.
func IsInput(path string) bool { return isPyRETISInput(path) || infretis.IsInput(path) }

// IsOutput reports whether a folder holds another program's run.
func IsOutput(folder string) bool {
	return pyretis.IsRun(folder) || len(infretis.DataFiles(folder)) > 0
}

// Convert reads another program's input. An error is a [*configs.Error].
func Convert(path string) (*pyretis.Conversion, error) {
	if isPyRETISInput(path) {
		return pyretis.Convert(path)
	}
	if _, err := configs.Load(path); err == nil {
		return nil, &configs.Error{Where: path, Err: errors.New("is not a PyRETIS .rst or an infretis .toml; it reads as rarepath settings already")}
	}
	return infretis.Convert(path)
}

// Analyze reads another program's output. An error is a [*configs.Error] or the context's.
func Analyze(ctx context.Context, path string, o Options) (*results.Result, error) {
	switch {
	case o.Skip < 0:
		return nil, &configs.Error{Where: "--skip", Err: errors.New("must not be negative")}
	case !(0 <= o.FrameTime && o.FrameTime <= math.MaxFloat64):
		return nil, &configs.Error{Where: "--frame-time", Err: errors.New("must be positive")}
	case o.Repeats != "" && o.Repeats != infretis.KeepAll && o.Repeats != infretis.KeepLast:
		return nil, &configs.Error{Where: "--repeats", Err: fmt.Errorf("must be %s or %s", infretis.KeepAll, infretis.KeepLast)}
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, &configs.Error{Where: path, Err: textfile.Cause(err)}
	}
	result := &results.Result{Format: results.Format, Warnings: []string{}}
	switch isFile := !info.IsDir(); {
	case isPyRETISInput(path) && isFile:
		o.Input = cmp.Or(o.Input, path)
		err = analyzePyRETIS(ctx, filepath.Dir(path), o, result)
	case isPyRETISInput(o.Input) && !isFile:
		err = analyzePyRETIS(ctx, path, o, result)
	case isFile && (infretis.IsData(path) || infretis.IsInput(path)), !isFile && len(infretis.DataFiles(path)) > 0:
		if err = infretis.Analyze(ctx, path, o, result); err == nil && !isFile && pyretis.IsRun(path) {
			result.Warnings = append(result.Warnings, "The folder also holds a PyRETIS run. To analyse that, name its .rst file with --input.")
		}
	case !isFile && pyretis.IsRun(path):
		err = analyzePyRETIS(ctx, path, o, result)
	case isFile && pathstats.IsTable(path):
		err = analyzeTable(path, o, result)
	default:
		err = &configs.Error{Where: path, Err: whyUnknown(path)}
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// refuseInfRETISFlags is for the readers of anything else.
func refuseInfRETISFlags(o Options) error {
	switch cause := errors.New("is for infretis data files only"); {
	case o.Interfaces != nil:
		return &configs.Error{Where: "--interfaces", Err: cause}
	case o.Repeats != "":
		return &configs.Error{Where: "--repeats", Err: cause}
	}
	return nil
}

func analyzePyRETIS(ctx context.Context, folder string, o Options, result *results.Result) error {
	if err := refuseInfRETISFlags(o); err != nil {
		return err
	}
	return pyretis.Analyze(ctx, folder, pyretis.Options{Skip: o.Skip, FrameTime: o.FrameTime, Input: o.Input}, result)
}

func analyzeTable(path string, o Options, result *results.Result) error {
	switch err := refuseInfRETISFlags(o); {
	case err != nil:
		return err
	case o.Skip > 0:
		return &configs.Error{Where: "--skip", Err: errors.New("cannot apply to a table, which holds only totals")}
	case o.Input != "":
		return &configs.Error{Where: "--input", Err: errors.New("cannot apply to a table; give --frame-time")}
	}
	return pathstats.Analyze(path, o.FrameTime, result)
}

func whyUnknown(path string) error {
	folder := path
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		if folder = filepath.Dir(path); info.Size() == 0 {
			return errors.New("is empty")
		} else if _, err := textfile.ReadFile(path, 64<<20); err != nil && info.Size() < 1<<20 {
			return err
		}
	}
	if _, found := textfile.Find(filepath.Join(folder, "pathensemble.txt")); found {
		return fmt.Errorf("belongs to one ensemble of a PyRETIS run; name the folder of the whole run, %s", filepath.Join(folder, ".."))
	}
	return errUnknown
}

var errUnknown = fmt.Errorf(`is nothing that rarepath can analyse. It looked for:
  a rarepath run: a folder with results.json or checkpoint.bin
  a PyRETIS run: a folder with an .rst input, and pathensemble.txt in numbered folders such as 002
  an infretis run: infretis_data.txt, or a folder with it
  a table of partial-path statistics: a file with the header %s
Any of their text files may be gzipped`, strings.Join(pathstats.Header, ","))
