// Package gmx runs the programs of GROMACS. None of them is started by a shell, and none outlives this process.
package gmx

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// A Program is an installation of GROMACS. It is safe for concurrent use.
type Program struct {
	// Version is as the program gives it.
	Version string
	// Patience is how long a tool may take.
	Patience time.Duration

	path            string
	mdrun, mdrunEnv []string
	guard           *guard
	cpu             atomic.Int64
	quickest        atomic.Int64 // of the starts of mdrun so far
}

// ErrMissing means that a command cannot be run.
var ErrMissing = errors.New("cannot be run")

var versionLine = regexp.MustCompile(`(?m)^GROMACS version: *(.*)$`)

// Find asks a command for its version. Flags are the user's for mdrun. The program must be closed.
func Find(ctx context.Context, command string, flags []string, patience time.Duration) (*Program, error) {
	path, err := exec.LookPath(command)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return nil, fmt.Errorf("%q %w: install GROMACS (on Debian, the package gromacs), load its module, or give the path of its gmx. "+
			"This must be one program, without arguments", command, ErrMissing)
	}
	p := &Program{path: path, Patience: patience}
	if p.guard, err = newGuard(); err != nil {
		return nil, err
	}
	about, err := p.Tool(ctx, "", "", "--version")
	version := versionLine.FindStringSubmatch(about)
	if err != nil || version == nil {
		if p.Close(); err == nil {
			err = errors.New("it gives no version of GROMACS")
		} else if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, fmt.Errorf("%q %w: %w", command, ErrMissing, err)
	}
	p.Version = strings.TrimSpace(version[1])
	p.chooseFlags(flags, strings.Contains(about, "thread_mpi"))
	return p, nil
}

// Close ends whatever still runs.
func (p *Program) Close() { p.guard.close() }

// CPUTime returns what the processes that have ended have taken.
func (p *Program) CPUTime() time.Duration { return time.Duration(p.cpu.Load()) }

// ownFlags would take mdrun's files or its length out of our hands.
var ownFlags = []string{"-s", "-o", "-x", "-px", "-pf", "-deffnm", "-nsteps", "-cpi", "-cpt", "-maxh", "-rerun", "-multidir", "-replex", "-noappend"}

// UnseenBias is why Colvars and PLUMED are refused.
const UnseenBias = "may add a bias that depends on the past, which every segment would begin anew; for a wall, use a pull that stands still"

// CheckFlags looks at the user's flags for mdrun.
func CheckFlags(flags []string) error {
	for i, flag := range flags {
		switch {
		case slices.Contains(ownFlags, flag):
			return fmt.Errorf("%s is set for each segment; leave it out", flag)
		case flag == "-plumed":
			return fmt.Errorf("%s %s", flag, UnseenBias)
		case strings.HasPrefix(flag, "-") && strings.ContainsAny(flag, " \t"):
			return fmt.Errorf(`give each word by itself, as in ["-nb", "gpu"], not %q`, flag)
		case i == 0 && !strings.HasPrefix(flag, "-"):
			return fmt.Errorf(`must begin with a flag, as in ["-nb", "gpu"], not with %q`, flag)
		}
	}
	return nil
}

func number(flags []string, name string) (value int) {
	if i := slices.Index(flags, name); i >= 0 && i+1 < len(flags) {
		value, _ = strconv.Atoi(flags[i+1]) // mdrun will complain
	}
	return value
}

// ThreadsOf returns the cores that one mdrun takes with the user's flags.
func ThreadsOf(flags []string) int {
	return max(number(flags, "-nt"), max(1, number(flags, "-ntmpi"))*max(1, number(flags, "-ntomp")))
}

// chooseFlags gives each mdrun one thread, unless the user's flags say otherwise.
func (p *Program) chooseFlags(flags []string, hasThreadMPI bool) {
	has := func(names ...string) bool {
		return slices.ContainsFunc(flags, func(flag string) bool { return slices.Contains(names, flag) })
	}
	p.mdrun = append([]string{"-noconfout", "-cpt", "-1"}, flags...)
	if !has("-ntmpi", "-nt") && hasThreadMPI {
		p.mdrun = append(p.mdrun, "-ntmpi", "1")
	}
	if !has("-ntomp", "-nt") {
		p.mdrun = append(p.mdrun, "-ntomp", "1")
	}
	if !has("-pin") {
		p.mdrun = append(p.mdrun, "-pin", "off")
	}
	if ThreadsOf(flags) > 1 || has("gpu", "-gpu_id", "-gputasks") {
		return
	}
	if !has("-reprod", "-noreprod") {
		p.mdrun = append(p.mdrun, "-reprod")
	}
	// One thread has no use for a survey of the hardware or for domains, which would take most of the time to start.
	p.mdrunEnv = []string{fmt.Sprintf("HWLOC_SYNTHETIC=pack:1 core:%d pu:1", runtime.NumCPU()), "HWLOC_THISSYSTEM=1", "GMX_DD_SINGLE_RANK=0"}
}

// environment drops a cluster's number of threads, which mdrun would find at odds with its flags.
func environment(more []string) []string {
	inherited := slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "OMP_NUM_THREADS=") })
	return slices.Concat(inherited, []string{"GMX_MAXBACKUP=-1", "GMX_NO_QUOTES=1"}, more)
}

// Tool runs one of GROMACS's tools to its end in a folder, and returns its standard output.
func (p *Program) Tool(ctx context.Context, folder, input string, arguments ...string) (string, error) {
	var output strings.Builder
	run, err := p.start(folder, strings.NewReader(input), &output, nil, arguments)
	if err != nil {
		return "", err
	}
	err = run.watch(ctx, p.Patience, p.Patience, func() (bool, bool, error) { return false, false, nil })
	return output.String(), err
}
