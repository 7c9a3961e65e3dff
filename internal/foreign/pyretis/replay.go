package pyretis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/paths"
	"github.com/rarepath/rarepath/internal/text/textfile"
	"github.com/rarepath/rarepath/results"
)

// ExportOptions say what to write.
type ExportOptions struct {
	Folder   string // must be new
	Replicas int    // 0 for all
	NoOrders bool

	Threads  int
	Progress func(results.Progress)
}

// Export replays a run of path sampling into a folder, which is removed again if that fails.
// It warns if the replay has taken other paths than the run.
func Export(ctx context.Context, run *results.Result, o ExportOptions) (warning string, err error) {
	n := run.Sampling
	switch {
	case run.Source != nil || run.Ensembles == nil || n.Replicas < 1 || run.Settings.Paths.Warmup == nil || len(n.Effort) != len(run.Settings.Paths.Interfaces):
		return "", &configs.Error{Err: errors.New("only a run of path sampling has paths to export")}
	case run.MergedSeeds != nil:
		return "", &configs.Error{Err: errors.New("a merged run cannot be replayed; export its parts")}
	case run.Settings.Paths.Horizon != nil:
		return "", &configs.Error{Err: errors.New("the paths of this run end at paths.horizon, short of B, so their files would give a wrong rate; " +
			"for whole paths, run again with paths.trials = false and no horizon")}
	case o.Replicas < 0 || o.Replicas > n.Replicas:
		return "", &configs.Error{Where: "--replicas", Err: fmt.Errorf("must be between 1 and %d", n.Replicas)}
	}
	m, err := methods.Rebuild(run.Settings, methods.AlongInterfaces, methods.ReadingOf(run.Inputs))
	if err != nil {
		return "", err
	}
	job, err := paths.NewJob(m)
	if err != nil {
		return "", err
	}
	if err := cmp.Or(os.MkdirAll(filepath.Dir(o.Folder), 0o777), os.Mkdir(o.Folder, 0o777)); err != nil {
		return "", &configs.Error{Where: o.Folder, Err: fmt.Errorf("%w; name a new folder with --output", textfile.Cause(err))}
	}
	job.Control = &methods.Control[paths.State]{Threads: o.Threads, Progress: o.Progress}
	files, err := newExporter(o.Folder, &m.Settings, job.Ladder, !o.NoOrders)
	var last []results.Path
	if err == nil {
		last, err = paths.Replay(ctx, job, n.Effort, min(cmp.Or(o.Replicas, n.Replicas), job.Replicas), n.Cycles/int64(n.Replicas), files.Write)
		err = cmp.Or(err, files.Close())
	}
	if err != nil {
		return "", errors.Join(err, os.RemoveAll(o.Folder))
	}
	if run.Profiles.Paths != nil && slices.ContainsFunc(last, func(p results.Path) bool { return !isAmong(run.Profiles.Paths, p) }) {
		warning = "These are not the run's own paths bit for bit, since it was stopped early, or made by another version or on another kind of processor. " +
			"They sample the same ensembles, so their estimates agree with the run's only within the errors."
	}
	return warning, nil
}

func isAmong(stored []results.Path, path results.Path) bool {
	return slices.ContainsFunc(stored, func(other results.Path) bool {
		return other.Ensemble == path.Ensemble && slices.Equal(other.Order, path.Order)
	})
}
