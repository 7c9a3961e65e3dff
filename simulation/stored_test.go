package simulation

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/store/runfolder"
	"github.com/rarepath/rarepath/internal/views/summary"
	"github.com/rarepath/rarepath/results"
)

func expectSameFigures(t *testing.T, what string, got, want *results.Result) {
	t.Helper()
	for _, q := range summary.Quantities(want) {
		if ours := summary.Find(got, q.Key); q.Known() && !(math.Abs(ours.Value-q.Value) <= 1e-6*math.Abs(q.Value)) {
			t.Errorf("%s: %s is %v, want %v", what, q.Key, ours.Estimate, q.Estimate)
		}
	}
}

// The folders are as a release wrote them, less the files that follow from the others.
// Never write them again: add a folder for each new format. The tests of the command
// report, merge and export them.
func TestStoredRunsOpenAndGoOn(t *testing.T) {
	stored, _ := filepath.Glob("../testdata/format-*/*")
	if len(stored) == 0 {
		t.Fatal("no stored runs")
	}
	for _, source := range stored {
		t.Run(source, func(t *testing.T) {
			path := t.TempDir()
			if err := os.CopyFS(path, os.DirFS(source)); err != nil {
				t.Fatal(err)
			}
			then, err := runfolder.Load(path)
			if err != nil {
				t.Fatal(err)
			}
			folder, err := runfolder.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			defer folder.Close()
			checkpoint, _, err := folder.Checkpoint()
			if err != nil || checkpoint == nil || reflect.ValueOf(then.Profiles).IsZero() {
				t.Fatal("does not open whole: ", err)
			}
			expectSameFigures(t, "from the checkpoint", mustResume(t, then.Settings, checkpoint, 2), then)
			longer := then.Settings
			for _, length := range []*int64{&longer.Paths.Cycles, &longer.MD.Steps, &longer.WeightedEnsemble.Iterations, &longer.Populations.Steps, &longer.ReactiveFlux.Shots} {
				*length *= 2
			}
			longer.Pulling.Pulls *= 2
			extended := mustResume(t, longer, checkpoint, 2)
			longer.States.BothWays = false // the saved settings repeat only the way there
			// Other processors round differently, and so take other paths, as does wire fencing since format 1.
			fresh, isFenced := mustRun(t, longer, Options{}), strings.Contains(source, "format-1") && then.Ensembles != nil && then.Settings.Paths.Move[0] == configs.WireFencing
			if got, want := extended.Estimates.Rate, fresh.Estimates.Rate; runtime.GOARCH == "amd64" && !isFenced {
				expectSameFigures(t, "extended", extended, fresh)
			} else if isFenced && !(math.Abs(got.Value-want.Value) < 4*math.Hypot(got.Stderr, want.Stderr) && extended.Sampling.Cycles == fresh.Sampling.Cycles) {
				t.Errorf("extended, the rate is %v, and afresh %v", got, want)
			}
			if extended.Estimates == then.Estimates {
				t.Error("the run has not gone on")
			}
		})
	}
}
