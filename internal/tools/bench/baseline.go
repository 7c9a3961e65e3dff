package main

import (
	"fmt"
	"os/exec"
	"strings"
)

// bareLoop returns the steps per second of a loop in C, or 0 if that is not at hand. The set
// "steps" has the loop "scalar", and the set "systems" a vector loop for each of four examples.
func bareLoop(set, name string) (stepsPerSecond float64) {
	if name == "" {
		return 0
	}
	output, _ := exec.Command("../shared/baseline/run", set).Output()
	for line := range strings.Lines(string(output)) {
		if _, err := fmt.Sscanf(line, name+" %g", &stepsPerSecond); err == nil {
			break
		}
	}
	return stepsPerSecond
}
