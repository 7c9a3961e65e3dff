//go:build unix

package gmx

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"syscall"
)

// A guard is a process that kills our process groups when its input ends, as it does however we end.
// It also reaches an mdrun that a user's script has started.
type guard struct {
	cmd   *exec.Cmd
	input io.WriteCloser

	mu     sync.Mutex
	groups map[int]bool
}

// guardScript reads lists of numbers, and nothing that a user has written.
const guardScript = `trap '' HUP INT TERM; while read -r line; do groups=$line; done; [ -z "$groups" ] || kill -s KILL -- $groups`

func newGuard() (g *guard, err error) {
	g = &guard{cmd: exec.Command("/bin/sh", "-c", guardScript), groups: map[int]bool{}}
	g.cmd.SysProcAttr, g.cmd.Env = &syscall.SysProcAttr{Setpgid: true}, []string{}
	if g.input, err = g.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	return g, g.cmd.Start()
}

func (g *guard) note(group int, runs bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.groups[group] = true; !runs {
		delete(g.groups, group)
	}
	var line []byte
	for group := range g.groups {
		line = fmt.Append(line, -group, " ")
	}
	_, _ = g.input.Write(append(line, '\n')) // a run is worth more than its guard
}

func (g *guard) close() {
	_ = g.input.Close()
	_ = g.cmd.Wait()
}

func kill(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGKILL) }
