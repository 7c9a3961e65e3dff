package gmx

import "syscall"

// attributes give a process a group of its own, out of the reach of Ctrl-C. The signal serves until the guard knows of it.
func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
