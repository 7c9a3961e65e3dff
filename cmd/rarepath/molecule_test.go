//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rarepath/rarepath/internal/gromacs/gmxtest"
	"github.com/rarepath/rarepath/results"
)

// Its interfaces lie within the swing of the dihedral, so that a few seconds give a rate.
var shortButane = []string{"run", "butane", "--json", "--set", "paths.interfaces=[6,10]", "--set", "paths.cycles=24", "--set", "paths.warmup=2"}

// wrapper returns a gmx that runs some lines before mdrun, from its call of some number on, and does not hand over its process.
func wrapper(t *testing.T, fromCall int, lines string) (setting string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "my gmx; $(true)")
	script := fmt.Sprintf("#!/bin/sh\nif [ $1 = mdrun ]; then\n echo >>\"$0.calls\"\n if [ $(wc -l <\"$0.calls\") -ge %d ]; then\n%s\nfi\nfi\ngmx \"$@\"\nexit $?\n", fromCall, lines)
	if err := os.WriteFile(path, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	return "gromacs.command=" + strconv.Quote(path)
}

// expectNoneAtWork looks for processes whose working directory lies in a folder.
func expectNoneAtWork(t *testing.T, folder string) {
	t.Helper()
	var survivors []string
	for range 200 {
		links, _ := filepath.Glob("/proc/[0-9]*/cwd")
		survivors = slices.DeleteFunc(links, func(link string) bool { target, _ := os.Readlink(link); return !strings.HasPrefix(target, folder) })
		if len(survivors) == 0 {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatalf("%v outlive rarepath", survivors)
}

func (p *process) result(t *testing.T) (r results.Result) {
	t.Helper()
	if err := json.Unmarshal(p.stdout.Bytes(), &r); err != nil {
		t.Fatalf("%v: %v", p.Args, err)
	}
	return r
}

func TestAMoleculeSurvivesWhateverStopsIt(t *testing.T) {
	gmxtest.Need(t)
	whole := t.TempDir()
	first := start(t, append(shortButane, "-o", whole)...).expect(t, 0, "Forecast")
	want := first.estimates(t)
	expectEnd := func(t *testing.T, folder string) {
		t.Helper()
		expectNoneAtWork(t, folder)
		if got := start(t, "resume", folder, "--json", "--set", "gromacs.command=gmx", "--set", "gromacs.timeout=0").expect(t, 0, "").estimates(t); got != want {
			t.Errorf("the rate is %v, not %v", got.Rate, want.Rate)
		}
	}

	t.Run("twenty kills", func(t *testing.T) {
		folder, runs := t.TempDir(), 1
		for kills := 0; kills < 20; {
			args := []string{"resume", folder, "--json"}
			if !exists(folder, "settings.toml") {
				args = slices.Concat(shortButane, []string{"-o", folder, "--force"})
			}
			p := start(t, append(args, "--checkpoint-every", "150ms", "--threads", strconv.Itoa(1+rand.IntN(3)))...)
			timer := time.AfterFunc(rand.N(time.Duration(first.result(t).Cost.WallSeconds*float64(time.Second))/2), func() { _ = p.Process.Kill() })
			_ = p.Wait()
			timer.Stop()
			if expectNoneAtWork(t, folder); p.ProcessState.ExitCode() < 0 {
				kills++
			} else if got := p.expect(t, 0, "").estimates(t); got != want {
				t.Fatalf("after %d kills the rate is %v, not %v", kills, got.Rate, want.Rate)
			} else {
				folder, runs = t.TempDir(), runs+1
			}
		}
		if t.Logf("20 kills over %d runs", runs); exists(folder, "settings.toml") {
			expectEnd(t, folder)
		}
	})

	t.Run("a kill, with an mdrun that a script has started", func(t *testing.T) {
		folder := t.TempDir()
		p := start(t, append(shortButane, "-o", folder, "--set", wrapper(t, 7, "touch ../../../stuck; sleep 1000"))...)
		awaitFile(t, folder, "stuck")
		_, _ = p.Process.Kill(), p.Wait()
		expectNoneAtWork(t, folder)
	})

	t.Run("failures of mdrun", func(t *testing.T) {
		folder := t.TempDir()
		args := slices.Concat(shortButane, []string{"-o", folder})
		for _, c := range []struct{ lines, message string }{
			{`echo 'Step 7: a bond rotated too far' >&2; kill -SEGV $$`, "gmx mdrun was ended by the signal: segmentation fault"},
			{"sleep 1000", "gmx mdrun gave nothing for 2s, and was stopped"},
			{`ln -s /dev/full full.trr; gmx "$@" -o full.trr; exit $?`, "out of disk space"},
			{"exit 0", "without the frame"},
		} {
			p := start(t, append(args, "--set", "gromacs.timeout=2", "--set", wrapper(t, 9, c.lines))...).expect(t, 1, c.message).expect(t, 1, "rarepath resume")
			if t.Log(p.stderr.String()); strings.Count(p.stderr.String(), "gmx mdrun") != 1 {
				t.Error("that is not one message")
			}
			args = []string{"resume", folder}
		}
		expectEnd(t, folder)
	})

	t.Run("what it leaves", func(t *testing.T) {
		r := first.result(t)
		if own := first.ProcessState.UserTime() + first.ProcessState.SystemTime(); len(r.Trajectories) == 0 || r.Cost.CPUSeconds < own.Seconds()/2 {
			t.Fatalf("it has the trajectories %v, and %g of %v CPU seconds", r.Trajectories, r.Cost.CPUSeconds, own)
		}
		film := filepath.Join(whole, r.Trajectories[0])
		if output, err := exec.Command("gmx", "check", "-f", film, "-c", strings.TrimSuffix(film, "xtc")+"gro").CombinedOutput(); err != nil {
			t.Errorf("%v: %s", err, output)
		}
		moved, other := filepath.Join(t.TempDir(), "moved"), t.TempDir()
		if err := os.CopyFS(moved, os.DirFS(whole)); err != nil {
			t.Fatal(err)
		}
		start(t, "resume", moved, "--set", "paths.cycles=26").expect(t, 0, "")
		start(t, append(shortButane, "-o", other, "--set", "seed=2", "--set", "paths.cycles=4")...).expect(t, 0, "")
		t.Setenv("PATH", filepath.Dir(first.Path))
		if merged := start(t, "merge", moved, other, "--json", "-o", t.TempDir()).expect(t, 0, "").result(t); merged.Sampling.Cycles != 30 {
			t.Errorf("without GROMACS, the merge has %+v", merged.Sampling)
		}
	})
}
