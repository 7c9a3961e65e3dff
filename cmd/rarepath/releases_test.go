package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/internal/gromacs/gmxtest"
	"github.com/rarepath/rarepath/internal/store/runfolder"
	"github.com/rarepath/rarepath/internal/views/summary"
)

// These tests repeat commands on the runs that releases have stored, and expect what
// those gave themselves. testdata/README.md describes the files.

const (
	storedRuns = "../../testdata/format-1"
	release1   = "../../testdata/release-1"
	release2   = "../../testdata/release-2"
)

// Other processors round differently, and so take other paths.
var samePaths = runtime.GOARCH == "amd64"

var runsOfRelease1 = []struct {
	name, longer        string
	hasSecond, hasPaths bool
	isFenced            bool // wire fencing now takes other paths from the same seed
}{
	{name: "retis", longer: "paths.cycles=600", hasSecond: true, hasPaths: true, isFenced: true},
	{name: "infretis", longer: "paths.cycles=900", hasSecond: true, hasPaths: true},
	{name: "repptis-placed", longer: "paths.cycles=900", hasSecond: true, hasPaths: true},
	{name: "repptis-2d", longer: "paths.cycles=300", hasPaths: true},
	{name: "md", longer: "md.steps=150000", hasSecond: true},
	{name: "weighted-ensemble", longer: "weighted_ensemble.iterations=1500", hasSecond: true},
	{name: "populations", longer: "populations.steps=8000", hasSecond: true},
	{name: "pulling", longer: "pulling.pulls=36", hasSecond: true},
}

func TestRunsOfRelease1(t *testing.T) {
	if testing.Short() {
		t.Skip("starts many processes")
	}
	for _, c := range runsOfRelease1 {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			source, then := filepath.Join(storedRuns, c.name), filepath.Join(release1, c.name)
			run, samePaths := copyOf(t, source), samePaths && !c.isFenced
			expectReport(t, run)
			if c.hasPaths {
				expectExport(t, run, then+"/exported.sha256", samePaths)
			}
			if c.hasSecond {
				second := copyOf(t, then+"/seed-2")
				expectResult(t, then+"/merged.json", true, "merge", run, second)
				fresh := t.TempDir()
				succeed(t, "run", second+"/settings.toml", "-o", fresh)
				expectResult(t, then+"/merged.json", samePaths, "merge", run, fresh)
			}
			expectResult(t, source+"/results.json", true, "resume", run)
			expectResult(t, then+"/extended.json", samePaths, "resume", copyOf(t, source), "--set", c.longer)
		})
	}
}

func TestAMergedAndAKilledRunOfRelease1(t *testing.T) {
	if testing.Short() {
		t.Skip("starts many processes")
	}
	const source, then = storedRuns + "/repptis-placed", release1 + "/repptis-placed"
	merged, third := copyOf(t, then+"/merged"), t.TempDir()
	expectReport(t, merged)
	expectResult(t, then+"/merged.json", true, "merge", merged)
	succeed(t, "run", source+"/settings.toml", "--set", "seed=3", "-o", third)
	expectResult(t, then+"/merged-again.json", samePaths, "merge", merged, third)

	expectResult(t, source+"/results.json", samePaths, "resume", copyOf(t, then+"/killed"))
}

// Release 1 took the energies of this table for kJ/mol, whatever its header says.
func TestARunOfRelease1GoesOnReadingItsTableAsItDid(t *testing.T) {
	const then = release1 + "/table-in-kcal"
	run, fresh := copyOf(t, then+"/run"), t.TempDir()
	if result := succeed(t, "resume", run, "--json"); !bytes.Contains(result, []byte("the run goes on with the energy as if")) {
		t.Errorf("no warning in\n%s", result)
	}
	expectResult(t, then+"/extended.json", samePaths, "resume", run, "--set", "paths.cycles=400")
	succeed(t, "run", run+"/settings.toml", "--set", "seed=2", "-o", fresh)
	if output, err := exec.Command("rarepath", "merge", run, fresh).CombinedOutput(); err == nil || !bytes.Contains(output, []byte("potential.table: is not as in")) {
		t.Errorf("a run that converts the table was merged with it: %v: %s", err, output)
	}
}

func TestAScanOfRelease2KeepsItsRunsAndGrows(t *testing.T) {
	scan := copyOf(t, release2+"/scan")
	output, err := exec.Command("rarepath", "scan", release2+"/well.toml", "tilt=0,0.2,0.1", "--set", "method=ffs", "-o", scan).CombinedOutput()
	if err != nil || strings.Count(string(contentOf(t, scan+"/scan.csv")), "\n") != 4 {
		t.Fatalf("%v: %s", err, output)
	}
	for _, run := range []string{"/tilt=0", "/tilt=0.2"} {
		expectResult(t, release2+"/scan"+run+"/results.json", true, "resume", scan+run)
	}
}

func TestAMoleculeOfRelease2(t *testing.T) {
	run := copyOf(t, release2+"/butane")
	expectReport(t, run)
	gmxtest.Need(t)
	for _, cycles := range []int64{24, 28} {
		output, err := exec.Command("rarepath", "resume", run, "--set", fmt.Sprint("paths.cycles=", cycles)).CombinedOutput()
		got, errGot := runfolder.Load(run)
		then, errThen := runfolder.Load(release2 + "/butane")
		if err = errors.Join(err, errGot, errThen); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		isSame := math.Abs(got.Estimates.Flux.Value/then.Estimates.Flux.Value-1) < 1e-9
		if got.Sampling.Cycles != cycles || isSame != (cycles == then.Sampling.Cycles) {
			t.Errorf("after %d cycles the flux is %v, and it was %v", got.Sampling.Cycles, got.Estimates.Flux, then.Estimates.Flux)
		}
	}
}

func copyOf(t *testing.T, folder string) string {
	t.Helper()
	copied := t.TempDir()
	if err := os.CopyFS(copied, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	return copied
}

func contentOf(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// succeed returns what a command prints. It must not complain, as of a checkpoint that it passes over.
func succeed(t *testing.T, args ...string) []byte {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), "rarepath", args...)
	command.Stderr = &complaints
	output, err := command.Output()
	// A later release may warn of more, and name the settings that it has no use for.
	if err != nil || len(regexp.MustCompile(`(?m)^rarepath: (Warning|Unused): .*\n`).ReplaceAll(complaints.Bytes(), nil)) > 0 {
		t.Fatalf("%v: %v: %s", args, err, &complaints)
	}
	return output
}

func expectReport(t *testing.T, run string) {
	t.Helper()
	succeed(t, "report", run)
	stored, err := runfolder.Load(run)
	if err != nil {
		t.Fatal(err)
	}
	page, quantities := html.UnescapeString(string(contentOf(t, run+"/report.html"))), summary.Quantities(stored)
	if len(quantities) == 0 || !strings.Contains(page, "<svg") {
		t.Error("the report has no estimate or no figure")
	}
	for _, q := range quantities {
		if !strings.Contains(page, q.String()) {
			t.Errorf("the report does not give %s as %v", q.Key, q.Estimate)
		}
	}
}

// An export has the files of release 1, or else warns that it has not.
func expectExport(t *testing.T, run, checksums string, samePaths bool) {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "exported")
	output, err := exec.Command("rarepath", "export", run, "-o", folder).CombinedOutput()
	warned, same := bytes.Contains(output, []byte("not the run's own paths")), true
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for line := range strings.Lines(string(contentOf(t, checksums))) {
		want, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		same = same && fmt.Sprintf("%x", sha256.Sum256(contentOf(t, filepath.Join(folder, name)))) == want
	}
	if (samePaths && (!same || warned)) || (!same && !warned) {
		t.Errorf("the files are those of release 1: %v; the export says\n%s", same, output)
	}
}

// expectResult compares what a command finds with a results.json. Without
// sameFigures, only the method and the seeds must be the same.
func expectResult(t *testing.T, wantFile string, sameFigures bool, args ...string) {
	t.Helper()
	// Decoding into results.Result would hide a key that was renamed.
	var got, want map[string]any
	if err := json.Unmarshal(succeed(t, append(args, "--json")...), &got); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(contentOf(t, wantFile), &want); err != nil {
		t.Fatal(err)
	}
	if !sameFigures {
		want = map[string]any{"method": want["method"], "seed": want["seed"], "merged_seeds": want["merged_seeds"]}
	}
	if found := departures("", got, want); len(found) > 0 {
		t.Errorf("%s departs from %s in %d places, such as\n%s", args[0], wantFile, len(found), strings.Join(found[:min(len(found), 5)], "\n"))
	}
}

// notFromTheRun are the keys that follow from the machine, or from wording and grids that may improve.
var notFromTheRun = []string{".cost.cpu_seconds", ".cost.wall_seconds", ".cost.kernel", ".cost.threads", ".warnings", ".exact"}

// departures lists where decoded JSON differs by more than rounding. New keys are welcome.
func departures(key string, got, want any) (found []string) {
	if slices.Contains(notFromTheRun, key) {
		return nil
	}
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for name, value := range want {
			found = append(found, departures(key+"."+name, object[name], value)...)
		}
		slices.Sort(found)
		return found
	case []any:
		if list, _ := got.([]any); len(list) == len(want) {
			for i, value := range want {
				found = append(found, departures(fmt.Sprintf("%s[%d]", key, i), list[i], value)...)
			}
			return found
		}
	case float64:
		if number, ok := got.(float64); ok && math.Abs(number-want) <= 1e-9*math.Abs(want)+1e-14 {
			return nil
		}
	default:
		if got == want {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s is %v, want %v", key, got, want)}
}
