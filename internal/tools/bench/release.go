package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// buildRelease builds a commit as make build does. It does so every time, so that both programs have the same compiler.
func buildRelease(commit string) (program string, err error) {
	if program, err = filepath.Abs(filepath.Join("bin", "release-"+commit, "rarepath")); err != nil {
		return "", err
	}
	source, err := os.MkdirTemp("", "release")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(source) }()
	archive := filepath.Join(source, "source.tar")
	for _, command := range []*exec.Cmd{
		exec.Command("git", "archive", "-o", archive, commit),
		exec.Command("tar", "-xf", archive, "-C", source),
		exec.Command("go", "build", "-C", source, "-trimpath", "-o", program, "./cmd/rarepath"),
	} {
		command.Env = append(os.Environ(), "CGO_ENABLED=0")
		if output, err := command.CombinedOutput(); err != nil {
			return "", fmt.Errorf("%s: %w: %s", command.Args[0], err, output)
		}
	}
	return program, nil
}
