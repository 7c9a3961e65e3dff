package foreign_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/internal/foreign"
	"github.com/rarepath/rarepath/internal/foreign/pathstats"
	"github.com/rarepath/rarepath/internal/foreign/pyretis"
	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/internal/validation"
	"github.com/rarepath/rarepath/internal/views/summary"
	"github.com/rarepath/rarepath/results"
	"github.com/rarepath/rarepath/simulation"
)

func exported(t *testing.T, words string) (native *results.Result, folder string) {
	t.Helper()
	settings, err := validation.Settings(words + " paths.cycles=600 paths.replicas=3 paths.warmup=20 paths.effort=1")
	if folder = filepath.Join(t.TempDir(), "new"); err == nil {
		native, err = simulation.Run(t.Context(), settings, simulation.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	if warning, err := pyretis.Export(t.Context(), native, pyretis.ExportOptions{Folder: folder, Threads: 2}); err != nil || warning != "" {
		t.Fatal(warning, err)
	}
	return native, folder
}

// Another seed stands in for a version that takes other paths.
func TestAnExportWarnsOfPathsThatAreNotTheRuns(t *testing.T) {
	native, folder := exported(t, "flat")
	native.Settings.Seed++
	warning, err := pyretis.Export(t.Context(), native, pyretis.ExportOptions{Folder: folder + "2", Replicas: 1, Threads: 1})
	if err != nil || !strings.Contains(warning, "not the run's own paths") {
		t.Errorf("got %q, %v", warning, err)
	}
}

func analyze(t *testing.T, path string, frameTime float64) *results.Result {
	t.Helper()
	result, err := foreign.Analyze(t.Context(), path, foreign.Options{FrameTime: frameTime})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func expectEqual(t *testing.T, got, want *results.Result, keys ...string) {
	t.Helper()
	for _, key := range keys {
		if a, b := summary.Find(got, key).Value, summary.Find(want, key).Value; !(math.Abs(a/b-1) < 1e-9) {
			t.Errorf("%s is %.12g, want %.12g", key, a, b)
		}
	}
}

func TestFullPathsComeBack(t *testing.T) {
	for _, words := range []string{"double-well dynamics.temperature=0.15", "flat method=retis dynamics.subcycles=3 paths.left_boundary=-0.2 paths.reference=[-0.2,-0.1]"} {
		native, folder := exported(t, words)
		again := analyze(t, folder, 0)
		if expectEqual(t, again, native, "crossing_probability", "crossing_probability_product"); native.Settings.Paths.Reference != nil {
			expectEqual(t, again, native, "tau_ref")
		} else {
			expectEqual(t, again, native, "tau_0minus")
		}
		if got, want := again.Estimates.Tau0Plus.Value, native.Ensembles[1].PathTime.Value; !(math.Abs(got/want-1) < 1e-9) || !(again.Estimates.Rate.Stderr > 0) {
			t.Errorf("τ[0+] is %v, want %v; the rate is %v", got, want, again.Estimates.Rate)
		}
	}
}

// The table of a run holds its plain counts.
func TestPartialPathsComeBackPackedOrCutOff(t *testing.T) {
	native, folder := exported(t, "flat dynamics.timestep=0.001 paths.swap_frequency=0.3 paths.left_boundary=-0.2")
	statistics := filepath.Join(t.TempDir(), "statistics.csv")
	if err := os.WriteFile(statistics, table.CSV(pathstats.Rows(native)), 0o600); err != nil {
		t.Fatal(err)
	}
	plain := analyze(t, statistics, native.Sampling.FrameTime)
	expectEqual(t, analyze(t, folder, 0), plain, "crossing_probability", "xi", "flux", "rate")

	orders := filepath.Join(folder, "002", "order.txt")
	text, err := os.ReadFile(orders)
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write(text) // to memory
	if err := errors.Join(err, packer.Close(), os.WriteFile(orders+".gz", packed.Bytes(), 0o600), os.Remove(orders)); err != nil {
		t.Fatal(err)
	}
	expectEqual(t, analyze(t, folder, 0), plain, "rate")

	if err := os.Truncate(orders+".gz", int64(packed.Len()/2)); err != nil {
		t.Fatal(err)
	}
	cut := analyze(t, folder, 0)
	if n := cut.Sampling.Cycles; n < 200 || n > 400 || !slices.ContainsFunc(cut.Warnings, func(w string) bool { return strings.Contains(w, "cut off") }) {
		t.Errorf("half a file gives %d of 600 cycles, and %q", n, cut.Warnings)
	}
}

// Trials leave the paths as they are, so the export has the run's own paths, though not its rate.
func TestPathsBetweenStatesComeBack(t *testing.T) {
	for _, words := range []string{"dihedral", "three-hole dynamics.temperature=0.5 dynamics.timestep=0.01"} {
		native, folder := exported(t, words+" paths.target_error=0.001")
		again := analyze(t, folder, 0)
		for rung, e := range native.Ensembles {
			if got, want := again.Ensembles[rung].PathTime.Value, e.PathTime.Value; !(math.Abs(got/want-1) < 1e-9) {
				t.Errorf("%s: the paths of %s last %v, want %v", words, e.Name, got, want)
			}
		}
		if tried := len(native.Sampling.Trials) > 0; tried != (words != "dihedral") {
			t.Errorf("%s has the trials %v", words, native.Sampling.Trials)
		} else if !tried {
			expectEqual(t, again, native, "crossing_probability", "tau_0minus")
		}
		native.Settings.Paths.Horizon = new(0.9)
		if _, err := pyretis.Export(t.Context(), native, pyretis.ExportOptions{Folder: folder + "2"}); err == nil || !strings.Contains(err.Error(), "short of B") {
			t.Errorf("paths that end at a horizon gave %v", err)
		}
	}
}
