package pullfiles

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods/pulling/work"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/results"
)

// expand takes each word for a pattern, unless it is the name of a file.
func expand(patterns []string) (paths []string, err error) {
	for _, pattern := range patterns {
		matches, err := filepath.Glob(pattern)
		if _, absent := os.Stat(pattern); absent == nil {
			matches = []string{pattern}
		} else if err != nil || matches == nil {
			return nil, estimate.Fault("features", "no file matches %q", pattern)
		}
		paths = append(paths, matches...)
	}
	return paths, nil
}

func (o *Options) readFeatures(pulls []string, times []float64, result *results.Result) (work.Features, error) {
	files, err := expand(o.Features)
	if err != nil {
		return nil, err
	} else if len(files) == 1 {
		features, err := o.readFeatureTable(files[0], pulls, result)
		if err != nil {
			return nil, &configs.Error{Where: files[0], Err: err}
		}
		return features, nil
	}
	if files, err = o.pair(pulls, files, result); err != nil {
		return nil, err
	}
	return o.readFeatureSeries(files, times, result)
}

// pair puts the files in the order of their pulls. Only a list that the user has spelled out may go by its order.
func (o *Options) pair(pulls, files []string, result *results.Result) (paired []string, err error) {
	partners, lone := pairByName(pulls, files)
	if partners == nil && len(files) == len(pulls) && slices.Equal(files, o.Features) {
		result.Warnings = append(result.Warnings, fmt.Sprintf("The names of the feature files do not match those of the force files, so they are paired as --features lists them: %s with %s, and so on.", files[0], pulls[0]))
		return files, nil
	} else if partners == nil {
		return nil, estimate.Fault("features", "none of the %d files is the one for %s by its name; name them alike, as pullf_7.xvg and contacts_7.xvg, or give --features once for each pull, in their order", len(files), lone)
	}
	for _, partner := range partners {
		paired = append(paired, files[partner])
	}
	result.Notes = append(result.Notes, fmt.Sprintf("Feature files are paired with force files by name, as %s with %s.", paired[0], pulls[0]))
	return paired, nil
}

func (o *Options) readFeatureSeries(files []string, times []float64, result *results.Result) (work.Features, error) {
	const mostPoints = 200
	var within []float64
	for i := 0; i < len(times); i += len(times)/mostPoints + 1 {
		if x := math.Abs(o.Velocity) * (times[i] - times[0]); o.Window == nil || (o.Window[0] <= x && x <= o.Window[1]) {
			within = append(within, times[i])
		}
	}
	if within == nil {
		return nil, estimate.Fault("window", "holds no part of the pull, which goes from 0 to %g nm from its start", math.Abs(o.Velocity)*(times[len(times)-1]-times[0]))
	}
	traces, err := o.readAll(files, (*reading).chooseFeatures, result)
	features := make(work.Features, len(traces))
	for pull, t := range traces {
		if from, to := within[0], within[len(within)-1]; t.time[0]-t.step > from || t.end()+t.step < to {
			return nil, &configs.Error{Where: t.path, Err: fmt.Errorf("goes from %g to %g ps, but features are needed from %g to %g; --window chooses a part of the pull", t.time[0], t.end(), from, to)}
		}
		features[pull] = make([][]float64, len(within))
		for _, column := range t.columns {
			for point, value := range t.sample(column, within) {
				features[pull][point] = append(features[pull][point], value)
			}
		}
	}
	return features, err
}

func (o *Options) readFeatureTable(path string, pulls []string, result *results.Result) (features work.Features, err error) {
	r, err := readRoster(path, pulls, "--feature-columns", o.FeatureColumns)
	if err != nil {
		return nil, err
	}
	columns, from, err := r.featureColumns(o.FeatureColumns)
	if err != nil {
		return nil, err
	}
	for _, row := range r.rows {
		if len(row.Cells) > max(r.width, len(r.header)) && row.IsNumber(r.width) {
			return nil, row.Fault("has %d cells, but most rows have %d", len(row.Cells), r.width)
		}
		values := make([]float64, len(columns))
		for i, column := range columns {
			if values[i], err = r.Number(row, column); err != nil {
				return nil, err
			} else if !isFinite(values[i]) {
				return nil, row.Fault("the value in column %d is missing or not finite", column+1)
			}
		}
		features = append(features, [][]float64{values})
	}
	r.record(result, "feature", columns, from)
	return features, nil
}

func (r *roster) featureColumns(names []string) (columns []int, from string, err error) {
	for _, name := range names {
		column, err := r.column(name)
		if err != nil {
			return nil, "", err
		}
		columns, from = append(columns, column), "--feature-columns"
	}
	if names == nil {
		columns = slices.DeleteFunc(r.others(), func(column int) bool {
			return !slices.ContainsFunc(r.rows, func(row table.Row) bool { return row.IsNumber(column) })
		})
	}
	if len(columns) == 0 {
		return nil, "", errors.New("has no column of numbers; if it holds labels, give it to --labels")
	}
	return columns, from, nil
}
