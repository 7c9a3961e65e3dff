// Package mdp reads GROMACS's run parameters, and changes copies of them.
package mdp

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A File is the lines of an mdp file. A change keeps each on its line, so that grompp's messages fit the user's file.
type File struct {
	lines []string
	at    map[key]int
}

// A key has no dashes, underscores or capitals, which GROMACS ignores in keys and in choices alike.
type key string

var ignored = strings.NewReplacer("-", "", "_", "")

func keyOf(name string) key { return key(strings.ToLower(ignored.Replace(strings.TrimSpace(name)))) }

// Alike reports whether GROMACS takes two words for the same.
func Alike(a, b string) bool { return keyOf(a) == keyOf(b) }

// Parse leaves the faults of a text to grompp.
func Parse(text string) *File {
	f := &File{lines: strings.Split(strings.TrimRight(text, "\n"), "\n"), at: map[key]int{}}
	for i, line := range f.lines {
		if name, value := split(line); value != "" {
			f.at[keyOf(name)] = i
		}
	}
	return f
}

func split(line string) (name, value string) {
	line, _, _ = strings.Cut(line, ";")
	name, value, _ = strings.Cut(line, "=")
	return strings.TrimSpace(name), strings.TrimSpace(value)
}

// Get returns a value, which is empty if the file leaves it to GROMACS.
func (f *File) Get(name string) (value string) {
	if i, given := f.at[keyOf(name)]; given {
		_, value = split(f.lines[i])
	}
	return value
}

// Is reports whether a parameter has one of some values.
func (f *File) Is(name string, choices ...string) bool {
	return slices.ContainsFunc(choices, func(choice string) bool { return Alike(choice, f.Get(name)) })
}

// IsOn reports whether any of a parameter's values is other than no, false or 0.
func (f *File) IsOn(name string) bool {
	return slices.ContainsFunc(strings.Fields(f.Get(name)), func(word string) bool {
		number, err := strconv.ParseFloat(word, 64)
		return keyOf(word) != "no" && keyOf(word) != "false" && (err != nil || number != 0)
	})
}

// Numbers returns a list of finite numbers, or the fallback if the parameter is not given.
func (f *File) Numbers(name string, fallback ...float64) (numbers []float64, err error) {
	for word := range strings.FieldsSeq(f.Get(name)) {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
			return nil, f.Fault(name, "is not a number")
		}
		numbers = append(numbers, number)
	}
	if numbers == nil {
		return fallback, nil
	}
	return numbers, nil
}

// An Error is a fault in one parameter. Line is 0 if that is not in the file.
type Error struct {
	Line    int
	problem string
}

func (e *Error) Error() string { return e.problem }

// Fault returns an [*Error] that quotes a parameter before the problem.
func (f *File) Fault(name, problem string) error {
	if i, given := f.at[keyOf(name)]; given {
		return &Error{i + 1, fmt.Sprintf("%s = %s %s", name, f.Get(name), problem)}
	}
	return &Error{0, name + " " + problem}
}

// A Setting is a parameter and its value. An empty value leaves it to GROMACS.
type Setting struct{ Name, Value string }

// With returns a copy that has some settings.
func (f *File) With(settings ...Setting) *File {
	changed := &File{slices.Clone(f.lines), maps.Clone(f.at)}
	for _, s := range settings {
		i, given := changed.at[keyOf(s.Name)]
		if !given {
			i, changed.lines = len(changed.lines), append(changed.lines, "")
		}
		if changed.at[keyOf(s.Name)], changed.lines[i] = i, s.Name+" = "+s.Value; s.Value == "" {
			changed.lines[i] = ""
		}
	}
	return changed
}

// Names returns the parameters that are given and begin in some way.
func (f *File) Names(prefix string) (names []string) {
	for _, i := range slices.Sorted(maps.Values(f.at)) {
		if name, _ := split(f.lines[i]); name != "" && strings.HasPrefix(string(keyOf(name)), string(keyOf(prefix))) {
			names = append(names, name)
		}
	}
	return names
}

// Text returns the file.
func (f *File) Text() string { return strings.Join(f.lines, "\n") + "\n" }

// HasThermostat reports whether the dynamics keep a temperature.
func (f *File) HasThermostat() bool { return f.IsOn("tcoupl") || f.Is("integrator", "sd") }
