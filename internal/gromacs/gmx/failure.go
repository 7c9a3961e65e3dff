package gmx

import (
	"errors"
	"os/exec"
	"regexp"
	"strings"
)

// A Failure is a program of GROMACS that has not done its work.
type Failure struct {
	Program string
	// Words are its own on the matter, and may be empty.
	Words string
	// Hung says that it was stopped for its silence, and Interrupted that somebody else has asked it to stop.
	Hung, Interrupted bool
	how               string
}

func (f *Failure) Error() string {
	if f.Words == "" {
		return f.Program + " " + f.how
	}
	return f.Program + " " + f.how + ":\n    " + strings.ReplaceAll(f.Words, "\n", "\n    ")
}

// failure is nil for a process that has ended well.
func (run *process) failure() error {
	if run.err == nil || errors.Is(run.err, exec.ErrWaitDelay) {
		return nil
	}
	f := &Failure{Program: run.name, Words: run.words.gist(), how: "failed", Interrupted: interruption.Match(run.words.data)}
	if exit, ok := errors.AsType[*exec.ExitError](run.err); ok && !exit.Exited() {
		f.how, f.Interrupted = "was ended by the "+exit.String(), strings.HasSuffix(exit.String(), "terminated")
	} else if f.Words == "" {
		f.how = "failed with " + run.err.Error()
	}
	return f
}

// A tail keeps the last of what is written to it.
type tail struct{ data []byte }

func (t *tail) Write(data []byte) (int, error) {
	const most = 1 << 16
	if t.data = append(t.data, data...); len(t.data) > 2*most {
		t.data = append(t.data[:0], t.data[len(t.data)-most:]...)
	}
	return len(data), nil
}

var (
	interruption = regexp.MustCompile(`Received the (TERM|INT) signal`)
	complaint    = regexp.MustCompile(`(?m)^(?:ERROR|WARNING) \d+ \[.*\n(?:.+\n)*`)
	// The box that GROMACS draws round a fatal error begins with where in its source that arose.
	fatal      = regexp.MustCompile(`(?ms)^Program: .*?\n\n(.*?)\n+For more information and tips`)
	blankLines = regexp.MustCompile(`\n\s*\n`)
)

// gist returns the first few complaints and the fatal error, or else the last lines.
func (t *tail) gist() string {
	const mostComplaints, mostLines = 5, 6
	text := string(t.data)
	parts := complaint.FindAllString(text, mostComplaints)
	if match := fatal.FindStringSubmatch(text); match != nil {
		parts = append(parts, match[1])
	} else if parts == nil {
		lines := strings.Split(blankLines.ReplaceAllString(strings.TrimSpace(text), "\n"), "\n")
		parts = lines[max(0, len(lines)-mostLines):]
	}
	return blankLines.ReplaceAllString(strings.TrimSpace(strings.Join(parts, "\n")), "\n")
}
