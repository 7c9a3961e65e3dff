package gmx

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"time"
)

// A process is one call of GROMACS, with whatever that starts in turn.
type process struct {
	name  string
	cmd   *exec.Cmd
	words tail
	ended chan struct{}
	err   error // of its end
}

func (p *Program) start(folder string, input io.Reader, output io.Writer, env, arguments []string) (*process, error) {
	run := &process{name: "gmx " + arguments[0], cmd: exec.Command(p.path, append(arguments, "-quiet")...), ended: make(chan struct{})}
	cmd := run.cmd
	cmd.Dir, cmd.Env, cmd.SysProcAttr, cmd.WaitDelay = folder, environment(env), attributes(), time.Second
	cmd.Stdin, cmd.Stdout, cmd.Stderr = input, output, &run.words
	started := make(chan error)
	go func() {
		// The signal of a parent's death comes when the thread ends that started the child.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := cmd.Start()
		if err == nil {
			p.guard.note(cmd.Process.Pid, true)
		}
		if started <- err; err != nil {
			return
		}
		run.err = cmd.Wait()
		kill(cmd.Process) // what a wrapper may have left
		p.guard.note(cmd.Process.Pid, false)
		if state := cmd.ProcessState; state != nil {
			p.cpu.Add(int64(state.UserTime() + state.SystemTime()))
		}
		close(run.ended)
	}()
	if err := <-started; err != nil {
		return nil, fmt.Errorf("%s could not be started: %w", run.name, err)
	}
	return run, nil
}

func (run *process) hasEnded() bool {
	select {
	case <-run.ended:
		return true
	default:
		return false
	}
}

func (run *process) stop() {
	if !run.hasEnded() {
		kill(run.cmd.Process)
	}
	<-run.ended
}

// watch calls look until that has enough or the process ends, and then makes sure that it has.
// Look reports whether there was news; a process without any for too long counts as hung. None is expected while it is quiet.
func (run *process) watch(ctx context.Context, quiet, patience time.Duration, look func() (news, enough bool, err error)) error {
	// Each look costs as much as a step of a small system, and each nap wastes half its length at the end.
	const shortestNap, longestNap, napsPerRun = 1500 * time.Microsecond, 50 * time.Millisecond, 24
	defer run.stop()
	// The naps are added up, since the clock would go on while a job is suspended.
	timer, waited, ran := time.NewTimer(0), time.Duration(0), time.Duration(0)
	defer timer.Stop()
	for {
		ended := run.hasEnded()
		news, enough, err := look()
		switch {
		case enough || err != nil:
			return err
		case news:
			waited = 0
			continue
		case ended:
			return run.failure()
		case waited > patience:
			run.stop()
			return &Failure{Program: run.name, Hung: true, how: fmt.Sprintf("gave nothing for %v, and was stopped", patience.Round(time.Second)), Words: run.words.gist()}
		}
		nap := min(max(ran/napsPerRun, shortestNap, quiet-ran), longestNap)
		timer.Reset(nap)
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-run.ended:
		case <-timer.C:
			waited, ran = waited+nap, ran+nap
		}
	}
}
