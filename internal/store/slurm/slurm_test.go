//go:build unix

package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestScriptsPassOnPathsAsTheyAre(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "it's $(touch a) `touch b` %j\n#SBATCH --x")
	c := Campaign{Program: filepath.Join(folder, "echo"), Folder: folder, Jobs: 2, Threads: 3}
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(c.Program, []byte("#!/bin/sh\nprintf '%s: %s' \"$PWD\" \"$*\"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	array, merge := c.Scripts()
	for _, script := range [][2]string{{array, "resume job-2 --threads 3"}, {merge, "merge job-1 job-2 --output merged --force"}} {
		command := exec.Command("bash", "-c", script[0])
		command.Dir, command.Env = t.TempDir(), append(os.Environ(), "SLURM_ARRAY_TASK_ID=2")
		if output, err := command.CombinedOutput(); err != nil || string(output) != folder+": "+script[1] {
			t.Errorf("got %q, %v", output, err)
		}
	}
}

func TestTheMergeGetsOnlyItsOwnOptions(t *testing.T) {
	c := Campaign{
		Jobs: 20, AtOnce: 5, MergeOptions: []string{"--mem=1G"},
		Options: strings.Fields("--array=1-20%5 -p short --gres=gpu:1 -a 1-20 --acc=x --arr 1-20 -c8 -Aown --dependency=afterok:7 --exclusive --time-min=5"),
	}
	array, merge := c.Commands("9")
	if got := strings.Join(merge[3:], " "); got != "-p short --acc=x -Aown --mem=1G --dependency=afterok:9 --kill-on-invalid-dep=yes merge.sh" {
		t.Errorf("the merge gets %s", got)
	}
	if script, _ := c.Scripts(); !slices.Equal(array[3:len(array)-1], c.Options) || !strings.Contains(script, "--array=1-20%5\n") {
		t.Errorf("the array gets %q, and\n%s", array, script)
	}
	if err := c.CheckOptions(); err != nil {
		t.Error(err)
	}
	for _, other := range []string{"--array=1-200", "-a0-19", "--array 1-20:2", "-a 11-20"} {
		if c.Options = strings.Fields(other); c.CheckOptions() == nil {
			t.Errorf("%s is taken for 20 jobs", other)
		}
	}
}
