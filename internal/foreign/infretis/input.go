// Package infretis reads the input and the output of infretis. It executes nothing.
package infretis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/text/textfile"
)

const mostBytes = 16 << 20

type table map[string]toml.Primitive

// An input decodes a value only when it is asked for, so that no other can be at fault.
// It keeps the first fault that its getters meet.
type input struct {
	path string
	root table
	meta toml.MetaData
	read []string // dotted keys, in lower case
	err  error
}

// The state of the random numbers in restart.toml has 128 bits, and the integers of TOML have 64.
var longWord = regexp.MustCompile(`[\w.+-]{19,}`)

func readInput(path string) (*input, error) {
	text, err := textfile.ReadFile(path, mostBytes)
	if err != nil {
		return nil, &configs.Error{Where: path, Err: err}
	}
	text = longWord.ReplaceAllStringFunc(text, func(word string) string {
		if strings.Trim(word[1:], "0123456789") == "" && strings.ContainsAny(word[:1], "+-123456789") {
			return word + ".0"
		}
		return word
	})
	in := &input{path: path}
	if in.meta, err = toml.Decode(text, &in.root); err != nil {
		syntax, _ := errors.AsType[toml.ParseError](err)
		problem, _, _ := strings.Cut(syntax.Message, " for float64")
		return nil, in.fault(syntax.Position.Line, "", errors.New("this is not valid TOML: "+strings.TrimSuffix(problem, " for int64")))
	}
	return in, nil
}

var simulationTable = regexp.MustCompile(`(?m)^\s*\[\s*simulation\s*[\].]`)

// IsInput reports whether a file is TOML with the table [simulation], which our settings never have, or is meant to be.
func IsInput(path string) bool {
	if in, err := readInput(path); err == nil {
		return in.has("simulation", "interfaces") || (in.has("simulation") && (in.has("engine") || in.has("current")))
	}
	text, _ := textfile.ReadFile(path, mostBytes)
	return simulationTable.MatchString(text)
}

func (in *input) fault(line int, key string, cause error) error {
	if line > 0 {
		return &configs.Error{Where: fmt.Sprintf("%s:%d", in.path, line), Key: key, Err: cause}
	}
	return &configs.Error{Where: in.path, Key: key, Err: cause}
}

// A probe makes the TOML library tell where a value stands.
type probe struct{}

// UnmarshalTOML implements toml.Unmarshaler.
func (probe) UnmarshalTOML(any) error { return errors.ErrUnsupported }

func (in *input) fail(keys []string, cause error) {
	value, _ := in.find(keys)
	place, _ := errors.AsType[toml.ParseError](in.meta.PrimitiveDecode(value, &probe{}))
	in.err = cmp.Or(in.err, in.fault(place.Position.Line, strings.Join(keys, "."), cause))
}

func (in *input) find(keys []string) (value toml.Primitive, found bool) {
	entries := in.root
	for _, key := range keys {
		if value, found = entries[key]; !found {
			for name := range entries {
				if strings.EqualFold(name, key) {
					value, found = entries[name], true
				}
			}
		}
		if !found {
			break
		}
		entries = nil
		_ = in.meta.PrimitiveDecode(value, &entries) // what is no table has no entries
	}
	return value, found
}

func (in *input) has(keys ...string) bool {
	_, found := in.find(keys)
	return found
}

// peek returns a value, and whether it is there and of that type.
func peek[T any](in *input, keys ...string) (value T, ok bool) {
	var decoded T
	in.read = append(in.read, strings.ToLower(strings.Join(keys, ".")))
	if raw, found := in.find(keys); found && in.meta.PrimitiveDecode(raw, &decoded) == nil {
		return decoded, true
	}
	return value, false
}

// get is peek for a value that must be of that type if it is there.
func get[T any](in *input, kind string, keys ...string) T {
	value, ok := peek[T](in, keys...)
	if !ok && in.has(keys...) {
		in.fail(keys, errors.New("must be "+kind))
	}
	return value
}

// word returns nothing for what is no text.
func (in *input) word(keys ...string) string {
	word, _ := peek[string](in, keys...)
	return word
}

func (in *input) isTrue(keys ...string) bool { return get[bool](in, "true or false", keys...) }

// optional returns nil for a number that is absent, or false.
func (in *input) optional(keys ...string) *float64 {
	if _, isSwitch := peek[bool](in, keys...); isSwitch || !in.has(keys...) {
		return nil
	}
	number := get[float64](in, "a number, without quotes", keys...)
	if !(math.Abs(number) <= math.MaxFloat64) {
		in.fail(keys, errors.New("must be a finite number"))
		return nil
	}
	return &number
}

func (in *input) number(fallback float64, keys ...string) float64 {
	return *cmp.Or(in.optional(keys...), &fallback)
}

func (in *input) interfaces() []float64 {
	keys := []string{"simulation", "interfaces"}
	levels := get[[]float64](in, "a list of numbers", keys...)
	if !in.has(keys...) {
		in.err = cmp.Or(in.err, in.fault(0, "", errors.New("has no interfaces under [simulation]")))
	} else if err := checkInterfaces(levels); err != nil {
		in.fail(keys, err)
	}
	return levels
}

func checkInterfaces(levels []float64) error {
	if slices.ContainsFunc(levels, func(level float64) bool { return !(math.Abs(level) <= math.MaxFloat64) }) {
		return errors.New("must be finite numbers")
	} else if len(levels) < 2 || !slices.IsSorted(levels) || len(slices.Compact(slices.Clone(levels))) < len(levels) {
		return fmt.Errorf("must be at least two increasing numbers, not %v", levels)
	}
	return nil
}

// mode returns simulation.mode, and whether it is one of partial paths.
func (in *input) mode() (mode string, partial, known bool) {
	mode = in.word("simulation", "mode")
	partial = slices.Contains([]string{"pp", "repptis"}, strings.ToLower(mode))
	return mode, partial, partial || slices.Contains([]string{"", "retis", "infretis"}, strings.ToLower(mode))
}

// engines returns the section that makes the paths of each of so many ensembles.
func (in *input) engines(ensembles int) []string {
	sections := slices.Repeat([]string{"engine"}, ensembles)
	listed, _ := peek[[][]string](in, "simulation", "ensemble_engines")
	if quantis, _ := peek[bool](in, "simulation", "tis_set", "quantis"); quantis && len(listed) == 0 && in.has("engine0") {
		sections[0] = "engine0"
	}
	for rung, names := range listed[:min(len(listed), ensembles)] {
		if len(names) > 0 { // the moves use only the first
			sections[rung] = names[0]
		}
	}
	return sections
}
