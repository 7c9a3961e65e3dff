// Package slurm writes and submits the scripts of a job array and its merge.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"al.essio.dev/pkg/shellescape"
)

// A Campaign is many runs of one system, each in a folder of its own.
type Campaign struct {
	Program string // the absolute path of rarepath
	Folder  string // absolute
	Jobs    int
	AtOnce  int // the most jobs that run together; 0 for no limit
	Threads int
	Time    string // the limit of a job, as Slurm writes it; may be empty
	// These are more arguments of sbatch: for the array, of which the merge gets a few, and for the merge.
	Options, MergeOptions []string
}

// The files and folders of a campaign.
const (
	ArrayScript  = "array.sh"
	MergeScript  = "merge.sh"
	MergedFolder = "merged"
)

// JobFolder returns the folder of a job, counted from 1.
func (c *Campaign) JobFolder(job int) string { return filepath.Join(c.Folder, fmt.Sprint("job-", job)) }

// Slurm has no quoting for all that may be in a path or a title, so no #SBATCH line holds the user's text.
const arrayText = `#!/bin/bash
#SBATCH --job-name=rarepath
#SBATCH --array=%[3]s
#SBATCH --cpus-per-task=%[4]d
#SBATCH --open-mode=append
#SBATCH --requeue
#SBATCH --signal=B:USR1@60
cd %[2]s || exit

# A minute before the time limit: save, and go back into the queue. Slurm itself
# requeues a job that it preempts.
trap 'again=yes; kill -TERM "$run"' USR1
trap 'kill -TERM "$run"' TERM
%[1]s resume "job-$SLURM_ARRAY_TASK_ID" --threads %[4]d &
run=$!
# A signal ends wait before the run has ended.
while wait "$run"; status=$?; kill -0 "$run" 2>/dev/null; do :; done
if [ "$again" = yes ] && [ "$status" -ne 0 ]; then
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
`

const mergeText = `#!/bin/bash
#SBATCH --job-name=rarepath-merge
cd %[2]s || exit
exec %[1]s merge job-{1..%[3]d} --output %[4]s --force
`

// Scripts returns the texts of ArrayScript and MergeScript.
func (c *Campaign) Scripts() (array, merge string) {
	program, folder := shellescape.Quote(c.Program), shellescape.Quote(c.Folder)
	indices := fmt.Sprint("1-", c.Jobs)
	if c.AtOnce > 0 {
		indices += fmt.Sprint("%", c.AtOnce)
	}
	return fmt.Sprintf(arrayText, program, folder, indices, c.Threads), fmt.Sprintf(mergeText, program, folder, c.Jobs, MergedFolder)
}

// Commands returns the two calls of sbatch, to be made in the campaign's folder.
func (c *Campaign) Commands(arrayID string) (array, merge []string) {
	call := func(log string) []string {
		// Slurm fills in % in the whole path, also in the part that it takes from the working directory.
		return []string{"sbatch", "--parsable", "--output=" + filepath.Join(strings.ReplaceAll(c.Folder, "%", "%%"), log)}
	}
	array = append(call("job-%a.log"), c.Options...)
	merge = slices.Concat(call("merge.log"), c.sharedOptions(), c.MergeOptions, []string{"--dependency=afterok:" + arrayID, "--kill-on-invalid-dep=yes", MergeScript})
	if c.Time != "" {
		array = append(array, "--time="+c.Time)
	}
	return append(array, ArrayScript), merge
}

// Submit queues the scripts that are in the folder, and returns the ids of the jobs.
func (c *Campaign) Submit(ctx context.Context) (arrayID, mergeID string, err error) {
	array, _ := c.Commands("")
	if arrayID, err = c.call(ctx, array); err != nil {
		if strings.Contains(err.Error(), "Invalid job array specification") {
			err = fmt.Errorf("%w; --jobs must be below the cluster's MaxArraySize, which scontrol show config prints", err)
		}
		return "", "", err
	}
	_, merge := c.Commands(arrayID)
	if mergeID, err = c.call(ctx, merge); err != nil {
		err = fmt.Errorf("array %s is queued, but its merge is not: %w", arrayID, err)
	}
	return arrayID, mergeID, err
}

var jobID = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)

func (c *Campaign) call(ctx context.Context, words []string) (string, error) {
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Dir = c.Folder
	// This variable would overrule the array's script, and make an array of the merge.
	command.Env = slices.DeleteFunc(command.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "SBATCH_ARRAY_INX=") })
	output, err := command.Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		return "", fmt.Errorf("sbatch refused the job: %s", strings.TrimSpace(string(failure.Stderr)))
	} else if err != nil {
		return "", err
	}
	if match := jobID.FindSubmatch(output); match != nil {
		return string(match[1]), nil
	}
	return "", fmt.Errorf("sbatch gave no job id, but %q", output)
}
