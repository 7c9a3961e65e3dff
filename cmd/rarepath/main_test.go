package main

import (
	"encoding/json"
	"errors"
	"log"
	"math"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/rarepath/rarepath/internal/gromacs/gmxtest"
	"github.com/rarepath/rarepath/internal/views/summary"
	"github.com/rarepath/rarepath/results"
)

func TestMain(m *testing.M) { testscript.Main(suite{m}, map[string]func(){"rarepath": main}) }

// A suite starts the command through RAREPATH_EMULATOR, if it is built for another processor.
type suite struct{ *testing.M }

func (s suite) Run() int {
	if emulator := os.Getenv("RAREPATH_EMULATOR"); emulator != "" {
		command, err := exec.LookPath("rarepath")
		script := "#!/bin/sh\nexec " + emulator + ` -0 rarepath "$0.emulated" "$@"`
		if err := errors.Join(err, os.Rename(command, command+".emulated"), os.WriteFile(command, []byte(script), 0o777)); err != nil {
			log.Fatal(err)
		}
	}
	return s.M.Run()
}

func TestCommands(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Condition: func(name string) (bool, error) {
		if name != "gromacs" {
			return false, errors.New("unknown condition " + name)
		}
		return gmxtest.IsWanted(), nil
	}, Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"status": status, "samerate": sameRate, "estimate": estimate,
	}})
}

// status N COMMAND... expects an exit status.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if exit, failed := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); failed {
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// samerate A B expects two results files to hold the same estimates.
func sameRate(ts *testscript.TestScript, differ bool, args []string) {
	var read [2]results.Result
	for i := range read {
		ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[i])), &read[i]))
	}
	if a, b := read[0].Estimates, read[1].Estimates; !(a.Rate.Value > 0) || (a == b) == differ {
		ts.Fatalf("the rates are %v and %v", a.Rate, b.Rate)
	}
}

// estimate KEY VALUE expects the results.json on standard output to hold a value, to six digits.
func estimate(ts *testscript.TestScript, _ bool, args []string) {
	var result results.Result
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &result))
	want, err := strconv.ParseFloat(args[1], 64)
	ts.Check(err)
	if got := summary.Find(&result, args[0]).Value; !(math.Abs(got/want-1) < 1e-6) {
		ts.Fatalf("%s is %.10g, want %v", args[0], got, want)
	}
}
