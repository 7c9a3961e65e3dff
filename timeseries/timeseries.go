// Package timeseries reads one or two coordinates against time, for packages
// passage and populations.
//
// It takes plain columns, CSV, GROMACS xvg, PLUMED COLVAR and NumPy files, gzipped or not.
package timeseries

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/results"
)

// A Series is one trajectory at even steps of time.
type Series struct {
	// Name stands for it in messages.
	Name      string
	FrameTime float64
	// Coordinates are one or two lists of equal length.
	Coordinates [][]float64
	// Periods are those of the coordinates, and nil for one that has none.
	Periods []configs.Interval
	// Input says what was read, and Warnings what was mended or left open. An analysis passes both on.
	Input    results.Input
	Warnings []string
}

// Options say what to take from a file. Columns go by name, or by number from 1.
type Options struct {
	// Columns are the coordinates; nil for the first column that is not the time.
	Columns []string
	// TimeColumn is found if it is empty: by its name, or as a first column that rises.
	TimeColumn string
	// FrameTime, if not 0, is used in place of the file's times. With neither, time is counted in frames.
	FrameTime float64
	// Periods, where not nil, take the place of those in a PLUMED header. An infinite one stands for none.
	Periods []configs.Interval
}

// Read reads a file that holds one trajectory. An error is a [*configs.Error].
func Read(path string, o Options) (Series, error) {
	all, err := ReadAll([]string{path}, o)
	if err != nil {
		return Series{Name: path}, err
	}
	if len(all) > 1 {
		return Series{Name: path}, &configs.Error{Where: path, Err: fmt.Errorf("holds %d trajectories; read it with ReadAll", len(all))}
	}
	return all[0], nil
}

// ReadAll reads the trajectories in some files. Another begins wherever the time starts over.
// All get the units of the first file, and by default its coordinate. An error is a [*configs.Error].
func ReadAll(paths []string, o Options) (all []Series, err error) {
	var first *results.Input
	for _, path := range paths {
		f := file{Options: o, path: path, first: first}
		found, err := f.read()
		if err != nil {
			return nil, &configs.Error{Where: path, Err: err}
		}
		if all = append(all, found...); first == nil {
			first = &found[0].Input
		}
	}
	return all, nil
}

// A file is a table on its way to becoming series.
type file struct {
	Options
	*table.Table
	path  string
	first *results.Input // what was read from the first file, unless this is it

	time        int // −1 for none
	coordinates []int
	periods     []configs.Interval
	input       results.Input
	warnings    []string
}

func (f *file) warn(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

func (f *file) read() (all []Series, err error) {
	if f.Table, err = table.ReadFile(f.path); err != nil {
		return nil, err
	}
	f.input = results.Input{Role: "time series", Files: []string{f.path}}
	for _, step := range []func() error{f.chooseTime, f.chooseCoordinates, f.checkValues, f.findPeriods} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if len(f.Lines) < 2 {
		return nil, errors.New("has only one row")
	}
	pieces, err := f.divide()
	if err != nil {
		return nil, err
	}
	scales := f.matchUnits()
	for _, remark := range f.Remarks {
		f.warn("%s: %s", f.path, remark)
	}
	for _, p := range pieces {
		s := Series{Name: f.path, FrameTime: p.step * scales.time, Periods: f.periods, Input: f.input, Warnings: f.warnings}
		for axis, column := range f.coordinates {
			s.Coordinates = append(s.Coordinates, pick(f.Table.Columns[column], p.rows, scales.coordinates[axis]))
		}
		all = append(all, s)
	}
	for i := range all {
		all[i].Input.FrameTime.Value = all[0].FrameTime
	}
	return slices.Clip(all), nil
}

func pick(values []float64, rows []int, scale float64) []float64 {
	picked := make([]float64, len(rows))
	for i, row := range rows {
		picked[i] = scale * values[row]
	}
	return picked
}
