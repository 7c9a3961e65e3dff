package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate/bins"
	"github.com/rarepath/rarepath/internal/estimate/series"
	"github.com/rarepath/rarepath/internal/numeric/period"
	"github.com/rarepath/rarepath/timeseries"
)

// seriesFlags serve the commands that read time series.
type seriesFlags struct {
	analysisFlags
	reading timeseries.Options
	bins    []string
}

func (f *seriesFlags) attach(cmd *cobra.Command, binsDefault string) {
	f.analysisFlags.attach(cmd)
	cmd.Args = someFiles
	cmd.Flags().StringSliceVar(&f.reading.Columns, "column", nil, "the `NAME` or number of the coordinate; two for two coordinates (default the first after the time)")
	cmd.Flags().StringVar(&f.reading.TimeColumn, "time-column", "", "the `NAME` or number of the time, if it is not found")
	cmd.Flags().Float64Var(&f.reading.FrameTime, "frame-time", 0, "the `TIME` from one row to the next, in place of the files' own times")
	cmd.Flags().Var((*boxValue)(&f.reading.Periods), "period", "the period of the coordinate, such as -180:180 or -pi:pi, or : for none; two for two coordinates (default from a PLUMED header)")
	cmd.Flags().StringArrayVar(&f.bins, "bins", nil, "the `EDGES` as A,B,C, or LO:HI:N, or a number of even bins; once for each coordinate"+binsDefault)
}

func someFiles(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("%s takes one or more files", cmd.Name())
	}
	return nil
}

// read returns the series, and the edges of the bins if any were given.
func (f *seriesFlags) read(paths []string) (all []timeseries.Series, edges [][]float64, err error) {
	if len(f.reading.Columns) > 2 {
		return nil, nil, &configs.Error{Where: "--column", Err: errors.New("takes one coordinate or two")}
	}
	if all, err = timeseries.ReadAll(paths, f.reading); err != nil {
		return nil, nil, err
	}
	for i, text := range f.bins {
		axis := min(i, len(all[0].Coordinates)-1)
		along, err := parseBins(text, series.Periods(all)[axis], func(count int) []float64 { return series.EvenEdges(all, axis, count) })
		if err != nil {
			return nil, nil, &configs.Error{Where: "--bins " + text, Err: err}
		}
		edges = append(edges, along)
	}
	return all, edges, nil
}

func parseBins(text string, turn *period.Period, spanData func(count int) []float64) (edges []float64, err error) {
	parts := strings.Split(text, ":")
	count, notCount := strconv.Atoi(strings.TrimSpace(parts[len(parts)-1]))
	switch {
	case len(parts) == 1 && (notCount != nil || count < 2):
		return parseNumbers(strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }))
	case notCount != nil || len(parts) == 2 || len(parts) > 3 || count < 1 || count > bins.MostBins:
		return nil, fmt.Errorf("must be edges such as 0,0.5,1, or LO:HI:N, or N, with N up to %d", bins.MostBins)
	case len(parts) == 1:
		return spanData(count), nil
	}
	ends, err := parseNumbers(parts[:2])
	if err == nil && math.IsInf(ends[0]-ends[1], 0) {
		return nil, errors.New("even bins need finite ends; the outer bins reach to infinity anyway")
	} else if err == nil && turn != nil && ends[1] < ends[0] {
		ends[1] += turn.Width()
	}
	for i := 0; i <= count && err == nil; i++ {
		// Rounding lets an edge be the very number that a state was typed with.
		edge, _ := strconv.ParseFloat(fmt.Sprintf("%.12g", (ends[0]*float64(count-i)+ends[1]*float64(i))/float64(count)), 64)
		edges = append(edges, edge)
	}
	return edges, err
}

func parseNumbers(words []string) (numbers []float64, err error) {
	for _, word := range words {
		number, err := period.Number(word)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

// An intervalValue is a flag of the form LO:HI. An end that is left out is infinite.
type intervalValue configs.Interval

func (v *intervalValue) Type() string   { return "LO:HI" }
func (v *intervalValue) String() string { return "" }

func (v *intervalValue) Set(text string) (err error) {
	if *v, err = parseEnds(text); err == nil && (*v)[0] >= (*v)[1] {
		return errors.New("LO must be below HI")
	}
	return err
}

func parseEnds(text string) ([]float64, error) {
	lo, hi, found := strings.Cut(strings.ReplaceAll(text, " ", ""), ":")
	if !found {
		return nil, errors.New("write it as LO:HI, such as 0.5:2, or :2 for all below 2")
	}
	return parseNumbers([]string{cmp.Or(lo, "-inf"), cmp.Or(hi, "inf")})
}

// A boxValue is a flag of one interval, or of two with a comma between them. They may wrap round, with LO above HI.
type boxValue configs.Box

func (v *boxValue) Type() string   { return "LO:HI" }
func (v *boxValue) String() string { return "" }

func (v *boxValue) Set(text string) error {
	*v = nil
	for side := range strings.SplitSeq(text, ",") {
		ends, err := parseEnds(side)
		if err != nil {
			return err
		}
		*v = append(*v, ends)
	}
	return nil
}
