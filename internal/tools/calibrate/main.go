// Command calibrate checks that error bars are honest: it repeats runs with
// default replicas and warm-up over many seeds, and compares the spread and the
// mean of their rates with the reference. Given settings files, it takes those
// in place of its own runs, and the second opinion of the first seed as the reference.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/validation"
	"github.com/rarepath/rarepath/internal/views/summary"
	"github.com/rarepath/rarepath/results"
	"github.com/rarepath/rarepath/simulation"
)

type system struct {
	run       string           // an example and assignments, or a file
	reference results.Estimate // zero for a file
}

var (
	doubleWell = results.Estimate{Value: 2.5735e-7, Stderr: 0.0005e-7}
	twoBumps   = results.Estimate{Value: 0.79269, Stderr: 7.9e-5}
)

var systems = []system{
	{"flat paths.cycles=30000", results.Estimate{Value: 1.1463, Stderr: 0.0015}},
	{"double-well", doubleWell},
	{"double-well paths.move=shooting", doubleWell},
	{"double-well paths.move=stone-skipping paths.cycles=7000", doubleWell},
	{"double-well paths.move=web-throwing paths.cycles=10000", doubleWell},
	{"double-well method=ffs paths.cycles=4000 " + validation.AlongEnergy, validation.RateAlongEnergy},
	{"two-bumps method=retis paths.move=stone-skipping paths.cycles=7000", twoBumps},
	{"two-bumps method=retis paths.move=stone-skipping paths.cycles=28000", twoBumps},
	{"two-bumps method=retis paths.move=web-throwing paths.cycles=10000", twoBumps},
	{"two-bumps method=ffs paths.target_error=0.04", twoBumps},
}

func main() {
	seeds := flag.Int("seeds", 200, "use the seeds from 1 to this")
	only := flag.String("only", "", "calibrate only the runs whose description has this text")
	flag.Parse()
	if flag.NArg() > 0 {
		systems = nil
	}
	for _, path := range flag.Args() {
		systems = append(systems, system{run: path})
	}
	rows, honest := [][]string{{"Run", "Within 2σ", "Spread", "Error bar", "Bias", "Warned", ""}}, true
	for _, s := range systems {
		if !strings.Contains(s.run, *only) {
			continue
		}
		row, ok, err := s.calibrate(*seeds)
		if err != nil {
			log.Fatal(err)
		}
		rows, honest = append(rows, row), honest && ok
	}
	fmt.Print(summary.Table(rows))
	if !honest {
		os.Exit(1)
	}
}

func (s system) calibrate(seeds int) (row []string, honest bool, err error) {
	load, isFile := validation.Settings, s.reference == results.Estimate{}
	if isFile {
		load = configs.Load
	}
	settings, err := load(s.run)
	if err != nil {
		return nil, false, err
	}
	var deviations []float64 // in per cent, as are the errors
	var covered, warned, variance float64
	for seed := range seeds {
		settings.Seed = int64(seed + 1)
		result, err := simulation.Run(context.Background(), settings, simulation.Options{})
		if err != nil {
			return nil, false, err
		}
		if s.reference == (results.Estimate{}) {
			if result.Checks == nil {
				return nil, false, fmt.Errorf("%s: %s", s.run, result.Unchecked)
			}
			s.reference = result.Checks[0].Rate
		}
		for _, warning := range result.Warnings {
			log.Printf("%s, seed %d: %s", s.run, settings.Seed, warning)
		}
		deviation, stderr := 100*(result.Estimates.Rate.Value/s.reference.Value-1), 100*result.Estimates.Rate.Stderr/s.reference.Value
		deviations, variance = append(deviations, deviation), variance+stderr*stderr
		if math.Abs(deviation) <= 2*stderr {
			covered++
		}
		warned += float64(min(1, len(result.Warnings)))
	}
	n := float64(seeds)
	mean, spread := stat.MeanStdDev(deviations, nil)
	bias := results.Estimate{Value: mean, Stderr: math.Hypot(stat.StdErr(spread, n), 100*s.reference.RelativeError())}
	ratio := spread / math.Sqrt(variance/n)
	honest = 0.8 <= ratio && ratio <= 1.25 && warned < 0.05*n
	if !isFile { // a second opinion may lack the time step
		honest = honest && 0.90 <= covered/n && covered/n <= 0.99 && math.Abs(bias.Value) <= 3*bias.Stderr
	}
	verdict := "ok"
	if !honest {
		verdict = "MISS"
	}
	return []string{
		strings.Replace(s.run, validation.AlongEnergy, "along the energy", 1), fmt.Sprintf("%.1f %%", 100*covered/n), fmt.Sprintf("%.2f %%", spread), fmt.Sprintf("%.2f %%", math.Sqrt(variance/n)),
		bias.String() + " %", fmt.Sprintf("%.1f %%", 100*warned/n), verdict,
	}, honest, nil
}
