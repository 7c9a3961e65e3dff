package configs

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/rarepath/rarepath/internal/text/spelling"
)

// A decoder fills settings key by key, so that every message can name its key
// and line, and so that 1e6 may stand for an integer and 1 for the list [1].
type decoder struct {
	settings *Settings
	meta     toml.MetaData
	where    func(line int) string
	seen     map[string]bool
}

func (s *Settings) decode(text string, where func(line int) string) error {
	s.detach()
	text = withPlainExponents(text)
	d := decoder{settings: s, where: where, seen: map[string]bool{}}
	var root map[string]toml.Primitive
	var err error
	if d.meta, err = toml.Decode(text, &root); err != nil {
		syntax, _ := errors.AsType[toml.ParseError](err)
		return &Error{Where: where(syntax.Position.Line), Err: explainSyntax(syntax, text)}
	}
	return d.table("", root, reflect.ValueOf(s).Elem())
}

// This matches strings and comments too, in order to pass over them.
var fortranNumber = regexp.MustCompile(`(?s)""".*?"""|'''.*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*|([=\[,]\s*[-+]?\d+(?:\.\d+)?)[dD]([-+]?\d+)\b`)

// withPlainExponents respells Fortran's 1.0D-3.
func withPlainExponents(text string) string {
	plain := []byte(text)
	for _, match := range fortranNumber.FindAllStringSubmatchIndex(text, -1) {
		if letter := match[3]; letter >= 0 {
			plain[letter] = 'e'
		}
	}
	return string(plain)
}

var syntaxHints = []struct {
	line *regexp.Regexp
	hint string
}{
	{regexp.MustCompile(`^[^"#]*[“”„‘’]`), `curly quotes are not quotes in TOML; type straight ones, as in "langevin"`},
	{regexp.MustCompile(`^[^"#]*[−–]`), "this line has a typographic minus; type a hyphen, as in -1.0"},
	{regexp.MustCompile("^[^\"#]*\u00a0"), "this line has a no-break space; type a plain one"},
	{regexp.MustCompile(`=\s*[-+]?\d+,\d`), "a number takes a decimal point and no commas, as in 0.25; a list takes brackets, as in [1, 2]"},
	{regexp.MustCompile(`^[^"#]*[=\[,]\s*[-+]?(\.\d|\d+\.(\D|$))`), "a number needs a digit on each side of its point, as in 0.5 or 1.0"},
	{regexp.MustCompile(`^[^"#]*=\s*\pL[^"]*$`), `text needs quotes, as in "langevin"`},
}

func explainSyntax(syntax toml.ParseError, text string) error {
	if number, _, tooLarge := strings.Cut(syntax.Message, " is out of range"); tooLarge {
		return errors.New(number + " is too large a number")
	}
	if lines := strings.Split(text, "\n"); 0 < syntax.Position.Line && syntax.Position.Line <= len(lines) {
		for _, h := range syntaxHints {
			if h.line.MatchString(lines[syntax.Position.Line-1]) && !strings.Contains(syntax.Message, "already") {
				return errors.New(h.hint)
			}
		}
	}
	return errors.New("this is not valid TOML: " + syntax.Message)
}

// refusal makes the TOML library report a value's position, which it has no other way to tell.
type refusal struct{}

func (refusal) UnmarshalTOML(any) error { return errors.ErrUnsupported }

func (d *decoder) line(value toml.Primitive) int {
	failure, _ := errors.AsType[toml.ParseError](d.meta.PrimitiveDecode(value, &refusal{}))
	if failure.Position.Line == 0 { // a table that only dotted keys imply
		if entries, _ := d.entries(value); len(entries) > 0 {
			return d.line(entries[slices.Min(slices.Collect(maps.Keys(entries)))])
		}
	}
	return failure.Position.Line
}

func tomlName(field reflect.StructField) string {
	name, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
	return strings.TrimPrefix(name, "-")
}

// knownKeys lists the dotted keys of a struct and of those in it.
func knownKeys(prefix string, t reflect.Type) (keys []string) {
	for field := range t.Fields() {
		if name := tomlName(field); name != "" {
			keys = append(keys, prefix+name)
			if inner := field.Type; inner.Kind() == reflect.Struct {
				keys = append(keys, knownKeys(prefix+name+".", inner)...)
			} else if isListOfTables(inner) {
				keys = append(keys, knownKeys(prefix+name+".", inner.Elem())...)
			}
		}
	}
	return keys
}

func isListOfTables(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Struct
}

// nearestKey prefers the same name in another table, as for a key under the wrong heading.
func nearestKey(prefix, name string) string {
	known := knownKeys("", reflect.TypeFor[Settings]())
	for _, key := range known {
		if strings.HasSuffix("."+key, "."+strings.ToLower(name)) {
			return key
		}
	}
	nearest, _ := spelling.Nearest(prefix+name, known)
	return nearest
}

func (d *decoder) table(prefix string, entries map[string]toml.Primitive, target reflect.Value) error {
	byLine := func(a, b string) int { return cmp.Or(d.line(entries[a])-d.line(entries[b]), strings.Compare(a, b)) }
	for _, name := range slices.SortedFunc(maps.Keys(entries), byLine) {
		key, value := prefix+name, entries[name]
		fault := func(err error) error { return &Error{Where: d.where(d.line(value)), Key: key, Err: err} }
		var field reflect.Value
		if target.Kind() == reflect.Map {
			field = reflect.New(target.Type().Elem()).Elem()
		} else if field = fieldNamed(target, name); field.IsValid() {
			key = strings.ToLower(key)
		} else {
			return fault(fmt.Errorf("unknown key; the nearest known one is %s", nearestKey(prefix, name)))
		}
		if d.seen[key] {
			return fault(errors.New("is given twice"))
		}
		d.seen[key], d.settings.origins[key] = true, d.where(d.line(value))

		switch kind := field.Kind(); {
		case kind == reflect.Struct || kind == reflect.Map:
			inner, isTable := d.entries(value)
			if !isTable {
				return fault(errors.New("must be a table of keys and values"))
			}
			if kind == reflect.Map && field.IsNil() {
				field.Set(reflect.MakeMap(field.Type()))
			}
			if err := d.table(key+".", inner, field); err != nil {
				return err
			}
		case isListOfTables(field.Type()):
			if err := d.tables(key, value, field); err != nil {
				return err
			}
		case kind == reflect.Slice && strings.HasSuffix(key, ".bins") && field.Type() == reflect.TypeFor[[][]float64]():
			if !d.edges(value, field.Addr().Interface().(*[][]float64)) {
				return fault(errors.New("must be a list of edges, as in [-inf, 0, 0.5, inf], or two such lists in square brackets"))
			}
		case !d.value(value, field):
			return fault(errors.New("must be " + describeType(field.Type()) + hintFor(key)))
		case target.Kind() == reflect.Map:
			target.SetMapIndex(reflect.ValueOf(name), field)
		}
	}
	return nil
}

// tables fills a list such as [[potential.walls]]. Its entries get keys such as potential.walls[2].
func (d *decoder) tables(key string, value toml.Primitive, target reflect.Value) error {
	items := d.items(value)
	target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
	// The library knows the lines of the last entry only.
	where := d.where
	defer func() { d.where = where }()
	if len(items) > 1 {
		d.where = func(int) string { return where(0) }
	}
	for i, item := range items {
		inner, isTable := d.entries(item)
		if !isTable {
			return &Error{Where: where(d.line(value)), Key: key, Err: errors.New("must be a list of tables, each under [[" + key + "]]")}
		}
		if err := d.table(fmt.Sprintf("%s[%d].", key, i+1), inner, target.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

// items takes what is not a list for a list of one.
func (d *decoder) items(value toml.Primitive) (items []toml.Primitive) {
	if d.meta.PrimitiveDecode(value, &items) != nil {
		return []toml.Primitive{value}
	}
	return items
}

func (d *decoder) entries(value toml.Primitive) (entries map[string]toml.Primitive, isTable bool) {
	// The library leaves the map nil, without an error, for what is not a table.
	err := d.meta.PrimitiveDecode(value, &entries)
	return entries, err == nil && entries != nil
}

func fieldNamed(target reflect.Value, name string) reflect.Value {
	for field, value := range target.Fields() {
		if name != "" && strings.EqualFold(tomlName(field), name) {
			return value
		}
	}
	return reflect.Value{}
}

// value reports whether a TOML value suits its target.
func (d *decoder) value(value toml.Primitive, target reflect.Value) bool {
	var number float64
	isNumber := d.meta.PrimitiveDecode(value, &number) == nil && !math.IsNaN(number) && !math.IsInf(number, 0)
	switch kind := target.Kind(); {
	case kind == reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return d.value(value, target.Elem())
	case kind == reflect.Slice:
		return d.list(value, target)
	case kind == reflect.Float64:
		target.SetFloat(number)
		return isNumber
	case isNumber && kind == reflect.String:
		target.SetString(strconv.FormatFloat(number, 'g', -1, 64))
		return true
	case isNumber && target.CanInt() && number == math.Trunc(number) && math.Abs(number) <= 1<<53:
		target.SetInt(int64(number))
		return true
	}
	return d.meta.PrimitiveDecode(value, target.Addr().Interface()) == nil
}

// list takes a list of numbers for a list of one such list.
func (d *decoder) list(value toml.Primitive, target reflect.Value) bool {
	items := d.items(value)
	if target.Type().Elem().Kind() == reflect.Slice && len(items) > 0 && d.meta.PrimitiveDecode(items[0], new(float64)) == nil {
		items = []toml.Primitive{value}
	}
	target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
	for i, item := range items {
		entry := target.Index(i)
		if !d.value(item, entry) && !(target.Type() == reflect.TypeFor[Interval]() && math.IsInf(entry.Float(), 0)) {
			return false
		}
	}
	return true
}

// edges reads the bins of each coordinate as intervals are read, so that they may end at infinity.
func (d *decoder) edges(value toml.Primitive, target *[][]float64) bool {
	var lists []Interval
	ok := d.value(value, reflect.ValueOf(&lists).Elem())
	*target = make([][]float64, len(lists))
	for i, list := range lists {
		(*target)[i] = list
	}
	return ok
}

func hintFor(key string) string {
	if key == "dynamics.friction" {
		return "; one that depends on position goes into dynamics.friction_formula"
	}
	return ""
}

func describeType(t reflect.Type) string {
	if t == reflect.TypeFor[Interval]() {
		return "an interval, as in [0.5, 2] or [-inf, 2]"
	}
	switch t.Kind() {
	case reflect.Pointer:
		return describeType(t.Elem())
	case reflect.Slice:
		if t.Elem() == reflect.TypeFor[[]float64]() {
			return "a list of finite numbers in square brackets, or a list of such lists"
		}
		return describeType(t.Elem()) + ", or a list of such in square brackets"
	case reflect.Float64:
		return "a finite number"
	case reflect.String:
		return "text in quotes"
	case reflect.Bool:
		return "true or false"
	default:
		return "a whole number"
	}
}
