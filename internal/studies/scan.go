package studies

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/simulation"
)

const parameterPrefix = "potential.parameters."

// A scan has one run for each value of a key.
type scan struct {
	key    string
	points []point
	theme  theme // nil for a key that no theory speaks of
}

type point struct {
	*run
	value float64
}

// NewScan plans a scan that is written as KEY=V1,V2,… The key is dotted, or the name of a parameter.
// The assignments are those that were made to the settings. An error is a [*configs.Error].
func NewScan(ctx context.Context, base configs.Settings, assignments []string, written string) (*Study, error) {
	key, list, found := strings.Cut(written, "=")
	if key = strings.TrimSpace(key); !found || key == "" {
		return nil, &configs.Error{Where: written, Err: errors.New("write KEY=V1,V2,..., as in dynamics.temperature=0.07,0.1,0.15")}
	}
	sc := &scan{key: fullKey(&base, key)}
	if err := sc.checkKey(base, assignments); err != nil {
		return nil, err
	}
	values, err := parseValues(list)
	if err != nil {
		return nil, &configs.Error{Key: sc.key, Err: err}
	}
	s := &Study{Name: sc.shortKey(), base: base, design: sc}
	for _, value := range values {
		p, err := sc.plan(base, value)
		if err != nil {
			return nil, err
		} else if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		sc.points, s.runs = append(sc.points, p), append(s.runs, p.run)
	}
	sc.theme = sc.chooseTheme(ctx)
	return s, nil
}

// fullKey spells a key as the manual does. Only the name of a parameter minds its letter case.
func fullKey(s *configs.Settings, key string) string {
	if _, isParameter := s.Potential.Parameters[key]; isParameter && key != "seed" {
		return parameterPrefix + key
	} else if n := len(parameterPrefix); len(key) > n && strings.EqualFold(key[:n], parameterPrefix) {
		return parameterPrefix + key[n:]
	}
	return strings.ToLower(key)
}

func (sc *scan) shortKey() string { return sc.key[strings.LastIndex(sc.key, ".")+1:] }

func (sc *scan) checkKey(base configs.Settings, assignments []string) error {
	if sc.key == "method" || sc.key == "paths.move" {
		return &configs.Error{Key: sc.key, Err: errors.New("is not a number, so it cannot be scanned; rarepath compare runs several methods or moves")}
	} else if takesText := base.Set(sc.key+"=text") == nil; takesText {
		return &configs.Error{Key: sc.key, Err: errors.New("is not a number, so it cannot be scanned; for a number within a formula, name it in potential.parameters and scan that")}
	}
	if names := slices.Sorted(maps.Keys(base.Potential.Parameters)); names != nil && !strings.Contains(sc.key, ".") {
		if fault, ok := errors.AsType[*configs.Error](base.Set(sc.key + "=1")); ok {
			return &configs.Error{Key: sc.key, Err: fmt.Errorf("%w. The parameters are %s", fault.Err, strings.Join(names, ", "))}
		}
	}
	for _, assignment := range assignments {
		if key, _, _ := strings.Cut(assignment, "="); fullKey(&base, strings.TrimSpace(key)) == sc.key {
			return &configs.Error{Key: sc.key, Err: errors.New("is both scanned and given by --set; leave one of them out")}
		}
	}
	return nil
}

var fortranExponent = strings.NewReplacer("d", "e", "D", "e")

func parseValues(list string) (values []float64, err error) {
	for word := range strings.SplitSeq(strings.Trim(list, " []"), ",") { // as a list is written for --set, too
		value, err := strconv.ParseFloat(fortranExponent.Replace(strings.TrimSpace(word)), 64)
		switch {
		case err != nil || math.IsNaN(value) || math.IsInf(value, 0):
			return nil, fmt.Errorf("%q is not a finite number; write the values with decimal points and with commas between them, as in 0.07,0.1,0.15", word)
		case slices.Contains(values, value):
			return nil, fmt.Errorf("has the value %s twice", spell(value))
		}
		values = append(values, value)
	}
	return values, nil
}

// spell writes a value in one way only, however it was typed.
func spell(value float64) string {
	if size := math.Abs(value); size == 0 {
		return "0"
	} else if 1e-4 <= size && size < 1e15 {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'e', -1, 64)
}

func (sc *scan) plan(base configs.Settings, value float64) (point, error) {
	r := &run{label: sc.shortKey() + " = " + spell(value), folder: sc.shortKey() + "=" + spell(value)}
	err := base.Set(sc.key + "=" + spell(value))
	if err == nil {
		r.settings, err = simulation.Check(base)
	}
	if fault, ok := errors.AsType[*configs.Error](err); ok && strings.HasPrefix(fault.Where, "--set") && strings.HasPrefix(sc.key, fault.Key) {
		fault.Where = ""
		return point{}, fault
	} else if err != nil {
		return point{}, fmt.Errorf("with %s: %w", r.label, err)
	}
	table, _, _ := strings.Cut(sc.key, ".")
	named := regexp.MustCompile(` (` + regexp.QuoteMeta(sc.key) + `|\[` + regexp.QuoteMeta(table) + `\]),? .*\bno effect`)
	for _, note := range r.settings.Unused() {
		if named.MatchString(note) {
			_, reason, _ := strings.Cut(note, "no effect")
			return point{}, &configs.Error{Key: sc.key, Err: fmt.Errorf("has no effect%s, so a scan of it would show only noise", strings.TrimSuffix(reason, "."))}
		}
	}
	if sc.key != "seed" {
		r.settings.Seed = seedFor(&r.settings, r.folder)
	}
	return point{r, value}, nil
}

func (sc *scan) kind() string { return "a scan of " + sc.key }

func (sc *scan) complete(base configs.Settings) (configs.Settings, error) {
	err := base.Set(sc.key + "=" + spell(sc.points[0].value))
	return base, err
}

// chooseTheme goes by the key, where the dynamics gives it its usual meaning.
func (sc *scan) chooseTheme(ctx context.Context) theme {
	first := &sc.points[0].settings
	switch integrator := first.Dynamics.Integrator; {
	case sc.key == "dynamics.temperature":
		return newArrhenius(ctx, first)
	case sc.key == "dynamics.friction" && integrator == configs.Langevin:
		return newTurnover(ctx, first)
	case sc.key == "dynamics.timestep" && integrator != configs.Metropolis:
		return newExtrapolation(ctx, sc.points)
	}
	return nil
}
