package pyretis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate/ledger"
	"github.com/rarepath/rarepath/internal/text/textfile"
	"github.com/rarepath/rarepath/results"
)

const attemptsFile, ordersFile = "pathensemble.txt", "order.txt"

func ensembleFolder(folder string, number int) string {
	return filepath.Join(folder, fmt.Sprintf("%03d", number))
}

// IsRun reports whether a folder has the output of an ensemble.
func IsRun(folder string) bool {
	names, _ := fs.Glob(os.DirFS(folder), "[0-9][0-9][0-9]/"+attemptsFile+"*") // the pattern is sound
	return names != nil
}

// Options take the place of what the files say, unless they are zero.
type Options struct {
	Skip      int64 // cycles
	FrameTime float64
	Input     string
}

type run struct {
	Options
	*setup
	folder string
	chains []*chain // of the ensembles that are there
	result *results.Result
}

// Analyze reads the run in a folder. An error is a [*configs.Error] or the context's.
func Analyze(ctx context.Context, folder string, o Options, result *results.Result) (err error) {
	r := &run{Options: o, folder: folder, result: result}
	if r.setup, err = r.findSetup(); err != nil {
		return err
	}
	result.Title, result.Method, result.Units, result.Warnings = r.title, string(r.method), r.units, append(result.Warnings, r.doubts...)
	r.times = r.times.Settle(o.FrameTime, result)
	if err := r.findFiles(); err != nil {
		return err
	}
	data, err := r.read(ctx)
	if err != nil {
		return err
	}
	for _, rung := range r.absent() {
		data.LeaveOut(rung)
	}
	if shortest := slices.MinFunc(r.chains, byEnd); shortest.last < 0 {
		return &configs.Error{Where: shortest.attempts.path, Err: errors.New("has no cycles yet")}
	} else if data.Cycles() == 0 {
		return &configs.Error{Where: folder, Err: fmt.Errorf("has no cycle from %d on; the last that all ensembles have is %d", o.Skip, shortest.last)}
	}
	r.record(data)
	r.explain(data)
	if data.AnalyzeImport(result); r.plan.Reference != nil && data.Ladder.Reference == nil {
		result.Estimates.Permeability = results.Unknown()
	}
	for _, c := range r.chains {
		result.Ensembles[c.rung].Moves = c.moves()
	}
	return nil
}

func (r *run) warn(format string, args ...any) {
	r.result.Warnings = append(r.result.Warnings, fmt.Sprintf(format, args...))
}

func (r *run) needsOrders(rung int) bool {
	return (rung == 0 && r.plan.Reference != nil) || (rung > 0 && r.plan.Partial && r.chains[0].rung == 0)
}

func (r *run) findFiles() error {
	n := len(r.folders)
	if path, exists := textfile.Find(filepath.Join(ensembleFolder(r.folder, n), attemptsFile)); exists && !slices.Contains(r.folders, -1) {
		return &configs.Error{Where: path, Err: fmt.Errorf("is one ensemble more than the %d interfaces of %s make", n, r.files[0])}
	}
	for rung, number := range r.folders {
		path, exists := textfile.Find(filepath.Join(ensembleFolder(r.folder, number), attemptsFile))
		if !exists && rung >= r.required {
			return &configs.Error{Where: path, Err: fmt.Errorf("is missing or empty; %s has %d interfaces, and so as many ensembles", r.files[0], n)}
		} else if !exists {
			continue
		}
		c := &chain{attempts: journal{path: path}, rung: rung, gaps: r.gaps, sparseOrders: r.sparseOrders}
		r.chains = append(r.chains, c)
		if path, exists := textfile.Find(filepath.Join(filepath.Dir(path), ordersFile)); exists && r.needsOrders(rung) {
			c.orders = &journal{path: path}
		}
	}
	if r.chains == nil {
		return &configs.Error{Where: r.folder, Err: fmt.Errorf("has no %s of any ensemble of %s, or only empty ones", attemptsFile, r.files[0])}
	}
	return nil
}

// absent returns the ensembles without a chain.
func (r *run) absent() (rungs []int) {
	for rung := range r.folders {
		if !slices.ContainsFunc(r.chains, func(c *chain) bool { return c.rung == rung }) {
			rungs = append(rungs, rung)
		}
	}
	return rungs
}

func byEnd(a, b *chain) int { return cmp.Compare(a.last, b.last) }

// read takes whole files once. It reads again if it has met a restart, or if ensembles that ran together end at different cycles.
func (r *run) read(ctx context.Context) (*ledger.Data, error) {
	for stop := int64(math.MaxInt64); ; {
		data := ledger.NewImport(r.plan, r.times.Main().Value)
		readings, faults := make([]*reading, len(r.chains)), make([]error, len(r.chains))
		var group errgroup.Group
		group.SetLimit(min(runtime.GOMAXPROCS(0), 16))
		for i, c := range r.chains {
			readings[i] = &reading{chain: c, ladder: data.Ladder, ensemble: data.Ladder.Ensembles[c.rung], ledger: data.Ledgers[0][c.rung], first: r.Skip, stop: stop}
			group.Go(func() error {
				faults[i] = readings[i].read(ctx)
				return nil
			})
		}
		if err := cmp.Or(group.Wait(), cmp.Or(faults...)); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(r.chains, func(c *chain) bool { return c.surprised }) {
			for _, c := range r.chains {
				c.cutOff = false
			}
			continue
		}
		end := slices.MaxFunc(r.chains, byEnd).last
		for _, reading := range readings {
			if reading.mayRestUntil(end) {
				reading.restUntil(end)
			}
		}
		common := slices.MinFunc(r.chains, byEnd).last
		if common == end || common == stop || common < 0 || (r.separate && r.chains[0].rung > 0) {
			return data, nil
		}
		stop = common
	}
}
