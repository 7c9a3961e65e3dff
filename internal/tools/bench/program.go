package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/rarepath/rarepath/results"
)

// A program is a build of rarepath, with a folder for its runs.
type program struct{ path, folder string }

// A measurement is of a whole process.
type measurement struct {
	results.Result
	cpu, wall, megabytes float64
}

func (m *measurement) speed() float64 { return float64(m.Cost.Steps) / m.cpu }

// run takes an example or a file, and assignments, separated by spaces.
func (p *program) run(threads int, words string) measurement {
	fields := strings.Fields(words)
	args := []string{"run", fields[0], "--json", "--force", "-o", p.folder, fmt.Sprint("--threads=", threads)}
	for _, assignment := range fields[1:] {
		args = append(args, "--set", assignment)
	}
	return p.measure(args...)
}

func (p *program) measure(args ...string) measurement {
	var complaints strings.Builder
	command, began := exec.Command(p.path, args...), time.Now()
	command.Stderr = &complaints
	output, err := command.Output()
	m := measurement{wall: time.Since(began).Seconds()}
	if err != nil || json.Unmarshal(output, &m.Result) != nil {
		log.Fatalf("%s: %v: %s", args, err, &complaints)
	}
	m.cpu, m.megabytes = (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds(), peakMegabytes(command.ProcessState)
	fmt.Fprintf(os.Stderr, "%6.1f s  %s %s\n", m.cpu, p.path, strings.Join(args[:min(2, len(args))], " "))
	return m
}
