package configs

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/rarepath/rarepath/internal/gromacs/inputs"
	"github.com/rarepath/rarepath/internal/text/textfile"
)

// Load reads a settings file. An error is an [*Error].
func Load(path string) (Settings, error) {
	text, guessed, err := textfile.Decode(path, maxFileBytes)
	if err != nil {
		return Settings{}, &Error{Where: path, Err: err}
	}
	s, err := Parse(path, text)
	if fault, ok := errors.AsType[*Error](err); ok && guessed {
		fault.Err = fmt.Errorf("%w. The file is not in UTF-8, which may be the cause; save it as that", fault.Err)
	} else if guessed {
		s.garbled = firstGarbled(path, text)
	}
	m := &s.Gromacs
	for _, file := range []*string{&s.Potential.Table, &s.Dynamics.FrictionTable, &m.Structure, &m.Topology, &m.Parameters, &m.Index} {
		if *file != "" && !strings.HasPrefix(*file, inputs.ExamplePrefix) {
			*file = textfile.Within(filepath.Dir(path), *file)
		}
	}
	if filepath.Base(m.Command) != m.Command && m.Command != "" && !filepath.IsAbs(m.Command) {
		m.Command, _ = filepath.Abs(filepath.Join(filepath.Dir(path), m.Command)) // without a working directory, the file would not have opened
	}
	return s, err
}

// firstGarbled passes over comments.
func firstGarbled(path, text string) string {
	for _, at := range fortranNumber.FindAllStringIndex(text, -1) {
		if part := text[at[0]:at[1]]; part[0] != '#' && textfile.MayBeGarbled(part) {
			return fmt.Sprintf("%s:%d: %s.", path, 1+strings.Count(text[:at[0]], "\n"), textfile.Garbled(strings.Trim(part, `"'`)))
		}
	}
	return ""
}

// Doubts returns the warnings about how the file was read.
func (s *Settings) Doubts() []string {
	if s.garbled == "" {
		return nil
	}
	return []string{s.garbled}
}

// Parse reads settings from TOML text. The name stands for the file in
// messages. An error is an [*Error].
func Parse(name, text string) (Settings, error) {
	s := Settings{Seed: 1, source: name}
	err := s.decode(text, func(line int) string {
		if line == 0 {
			return name
		}
		return fmt.Sprintf("%s:%d", name, line)
	})
	return s, err
}

var dottedKey = regexp.MustCompile(`^[\pL\d_-]+(\.[\pL\d_-]+)*$`)

// Set changes a setting by an assignment such as "dynamics.timestep=0.01". The
// value is TOML, or else taken as text. An error is an [*Error].
func (s *Settings) Set(assignment string) error {
	where := func(int) string { return "--set" }
	key, value, found := strings.Cut(assignment, "=")
	key, value = strings.TrimSpace(key), strings.TrimSpace(value)
	if !found || !dottedKey.MatchString(key) {
		return &Error{Where: "--set " + assignment, Err: errors.New("write KEY=VALUE, as in dynamics.timestep=0.01")}
	}
	key = `"` + strings.ReplaceAll(key, ".", `"."`) + `" = `
	text := withPlainExponents(key + value)
	if _, err := toml.Decode(text, &struct{}{}); err != nil || strings.Contains(value, "\n") {
		quoted, _ := json.Marshal(value) // never fails for a string, and TOML has the same escapes
		text = key + string(quoted)
	}
	return s.decode(text, where)
}

var emptyTable = regexp.MustCompile(`(?m)^\n?\[[a-z_.]+\]\n$`)

// TOML writes the settings as a file that reads back the same. Of an engine
// or a move written in Go it keeps the name, and of such a potential nothing.
func (s *Settings) TOML() (string, error) {
	var text bytes.Buffer
	encoder := toml.NewEncoder(&text)
	encoder.Indent = ""
	err := encoder.Encode(s)
	// The library takes a table for empty only if it has no numbers.
	written := emptyTable.ReplaceAllString(text.String(), "")
	if s.Gromacs.Given() { // that has emptied [potential]
		written = emptyTable.ReplaceAllString(written, "")
	}
	return strings.TrimRight(written, "\n") + "\n", err
}
