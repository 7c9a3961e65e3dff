package pullfiles

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/table"
	"github.com/rarepath/rarepath/internal/text/unit"
	"github.com/rarepath/rarepath/results"
)

// A reading is a table on its way to becoming a trace.
type reading struct {
	*table.Table
	*trace
	options *Options
	// first is the trace of the first file of this kind, or nil in that file.
	first *trace
	// used are the time and then the values, and scales what each is multiplied by.
	used   []int
	scales []float64
}

func (r *reading) doubt(format string, args ...any) {
	r.doubts = append(r.doubts, fmt.Sprintf(format, args...))
}

// use takes a column whose numbers are in one unit, and are wanted in another.
func (r *reading) use(role string, column int, from string, in unit.Unit, inFrom string, wanted unit.Unit) {
	c, scale := results.Column{Role: role, Number: r.Number(column), Name: r.Name(column), From: from, Unit: in.Name}, 1.0
	if in.Name != "" {
		c.UnitFrom = inFrom
	}
	if in.Kind == wanted.Kind && in.Size != wanted.Size && in.Size*wanted.Size > 0 {
		c.ConvertedTo, scale = wanted.Name, in.Size/wanted.Size
	}
	r.input.Columns, r.used, r.scales = append(r.input.Columns, c), append(r.used, column), append(r.scales, scale)
}

// find lets the number of a column beat the legends "1" and "2" that GROMACS gives its
// pull coordinates, unless it is the number of the time.
func (r *reading) find(flag, name string) (int, error) {
	number, err := strconv.Atoi(name)
	column, named := number-r.Number(0), slices.Index(r.Names, name)
	switch {
	case err != nil || named < 0 || column < 0 || column >= len(r.Columns):
		return r.Column(name)
	case r.used != nil && column == r.used[0]:
		return named, nil
	case named != column:
		r.doubt("%s %s is taken for column %s, since the time counts too. For the one with the legend %q, give %s %d.", flag, name, r.Describe(column), name, flag, r.Number(named))
	}
	return column, nil
}

// chooseTime takes what the flags say of the time, which may be nothing.
func (r *reading) chooseTime(name string, given unit.Unit) (err error) {
	if len(r.Columns) == 1 {
		return errors.New("has one column, but needs the time and a value")
	}
	candidates := r.TimeColumns()
	column, from := append(candidates, 0)[0], "its name"
	switch {
	case name != "":
		if column, err = r.find("--time-column", name); err != nil {
			return err
		}
		from = "--time-column"
	case len(candidates) > 1:
		r.doubt("Of the columns %s, the first is taken for the time. To choose, give --time-column.", r.Describe(candidates...))
	case r.Clock(column) >= table.Rising:
		from = "the first"
	}
	in, inFrom := r.Unit(column), "the header"
	switch {
	case given.Name != "":
		in, inFrom = given, "--time-unit"
	case in.Kind == unit.Time:
	case in.Kind != "":
		return fmt.Errorf("has no column of times: column %s is in %s", r.Describe(column), in.Name)
	default:
		if in.Name != "" || r.Clock(column) == table.Counter {
			r.doubt("Column %s is taken for the time in ps, though its header says otherwise. Give --time-unit, which may be the length of a step in ps.", r.Describe(column))
		}
		in, inFrom = picosecond, "assumed"
	}
	r.use("time", column, from, in, inFrom, picosecond)
	return nil
}

// values lists the columns of numbers that are neither times nor steps.
func (r *reading) values() ([]int, error) {
	columns := slices.DeleteFunc(r.Data(), func(column int) bool { return column == r.used[0] || r.Clock(column) <= table.Counter })
	if len(columns) == 0 {
		return nil, cmp.Or(r.Check(r.Where(func(int) bool { return true })...), errors.New("has no column of numbers beside the time"))
	}
	return columns, nil
}

var (
	forceName    = regexp.MustCompile(`(?i)(^|[^a-z]|pull)(forces?|kraft)($|[^a-z2])|^(f[xyzc]?|pullf)$`)
	positionName = regexp.MustCompile(`(?i)(^|[^a-z])(positions?|pos|distances?|dist|displacement|extension|pullx|com|cntr)($|[^a-z])`)
	energyName   = regexp.MustCompile(`(?i)(^|[^a-z])(work|energy|energies|bias)($|[^a-z])`)
)

func (r *reading) isForce(column int) bool {
	in := r.options.forceUnit(r.Unit(column))
	return in.Kind == unit.Force || (in.Kind == "" && forceName.MatchString(r.BareName(column)))
}

// otherMeaning says what the header makes of a column, if that is no force.
func (r *reading) otherMeaning(column int) string {
	name, kind := r.BareName(column), r.Unit(column).Kind
	switch {
	case r.isForce(column):
		return ""
	case kind != "":
		return "values in " + r.Unit(column).Name
	case strings.HasSuffix(name, ".force2"):
		return "squares of forces"
	case energyName.MatchString(name):
		return "energies"
	case positionName.MatchString(name), positionName.MatchString(r.Title) && !forceName.MatchString(r.Title):
		return "positions"
	}
	return ""
}

func (r *reading) forceColumn() (column int, from string, err error) {
	if name := r.options.Column; name != "" {
		if column, err = r.find("--column", name); err == nil && column == r.used[0] {
			err = fmt.Errorf("column %s is the time; give --column the force", r.Describe(column))
		}
		return column, "--column", err
	}
	all, err := r.values()
	if err != nil {
		return 0, "", err
	}
	candidates, from := slices.DeleteFunc(slices.Clone(all), func(column int) bool { return !r.isForce(column) }), "the header"
	if len(candidates) == 0 {
		candidates, from = slices.DeleteFunc(slices.Clone(all), func(column int) bool { return r.otherMeaning(column) != "" }), "the only candidate"
	}
	if column = append(candidates, all...)[0]; len(candidates) > 1 {
		column, from = candidates[max(0, r.likeFirst(candidates, 0))], "assumed"
		r.doubt("Column %s is taken for the force, of %s. To choose, give --column.", r.Describe(column), r.Describe(candidates...))
	}
	return column, from, nil
}

// likeFirst returns which of some columns alone has the name of one of the first file's values, or −1.
func (r *reading) likeFirst(columns []int, value int) int {
	if r.first == nil || value >= len(r.first.names) || r.first.names[value] == "" {
		return -1
	}
	alike := func(column int) bool { return r.BareName(column) == r.first.names[value] }
	if i := slices.IndexFunc(columns, alike); !slices.ContainsFunc(columns[i+1:], alike) {
		return i
	}
	return -1
}

func (r *reading) chooseForce() error {
	o := r.options
	if err := r.chooseTime(o.TimeColumn, o.timeUnit()); err != nil {
		return err
	}
	column, from, err := r.forceColumn()
	if err != nil {
		return err
	}
	in, inFrom := o.forceUnit(r.Unit(column)), "the header"
	switch meaning := r.otherMeaning(column); {
	case o.ForceUnit != "":
		in, inFrom = o.forceUnit(unit.Parse(o.ForceUnit)), "--force-unit"
	case meaning != "":
		return fmt.Errorf("by its header, column %s holds %s, not forces; give the pulls' forces, such as pullf.xvg, or --force-unit if the header is wrong", r.Describe(column), meaning)
	case in.Kind != unit.Force:
		if in.Name != "" {
			r.doubt("The unit %q of the force is not known, and is taken for kJ/mol/nm. To settle it, give --force-unit.", in.Name)
		}
		in, inFrom = gromacsForce, "assumed"
	}
	r.input.Role = "forces"
	r.use("force", column, from, in, inFrom, gromacsForce)
	return nil
}

// chooseFeatures gives them the order and the units that they have in the first file.
func (r *reading) chooseFeatures() error {
	given := r.options.timeUnit() // is meant for the forces, whose header may be the only wrong one
	if column := r.TimeColumn(); column >= 0 && r.Unit(column).Kind == unit.Time {
		given = unit.Unit{}
	}
	if err := r.chooseTime("", given); err != nil {
		return err
	}
	columns, err := r.values()
	from := ""
	if names := r.options.FeatureColumns; names != nil {
		columns, from = make([]int, len(names)), "--feature-columns"
		for i, name := range names {
			if columns[i], err = r.find(from, name); err != nil {
				break
			}
		}
	}
	if err != nil {
		return err
	} else if r.first != nil && len(columns) != len(r.first.names) {
		return fmt.Errorf("has %d features, but %s has %d; choose some with --feature-columns", len(columns), r.first.path, len(r.first.names))
	}
	for i := range columns {
		if like := r.likeFirst(columns[i:], i); like > 0 {
			columns[i], columns[i+like] = columns[i+like], columns[i]
		}
		wanted := r.Unit(columns[i])
		if r.first != nil {
			wanted = unit.Parse(r.first.input.Columns[1+i].Unit)
			if name := r.BareName(columns[i]); name != "" && r.first.names[i] != "" && name != r.first.names[i] {
				r.doubt("The features are not named as in %s, and are matched by their order. To choose, give --feature-columns.", r.first.path)
			}
		}
		r.use("feature", columns[i], from, r.Unit(columns[i]), "the header", wanted)
	}
	r.input.Role = "features"
	return nil
}
