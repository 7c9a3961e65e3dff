package methods

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/numeric/period"
	"github.com/rarepath/rarepath/internal/numeric/spline"
	"github.com/rarepath/rarepath/internal/text/unit"
	"github.com/rarepath/rarepath/results"
)

// A tableSetting is what the settings say of one table.
type tableSetting struct {
	role           string
	quantity       spline.Quantity
	kind           unit.Kind
	path           string
	columns, units []string
	// These are the keys of the three above.
	key, columnsKey, unitsKey string
}

func potentialTable(s *configs.Settings) tableSetting {
	p := &s.Potential
	return tableSetting{"potential", spline.Energy, unit.Energy, p.Table, p.TableColumns, p.TableUnits, "potential.table", "potential.table_columns", "potential.table_units"}
}

func frictionTable(s *configs.Settings) tableSetting {
	d := &s.Dynamics
	return tableSetting{"friction", spline.Friction, unit.Rate, d.FrictionTable, d.FrictionColumns, nil, "dynamics.friction_table", "dynamics.friction_columns", ""}
}

// readTable fits a table in the units of the run, and records what it has read. An error is a [*configs.Error].
func (m *Model) readTable(t tableSetting, system *dynamics.System) (*spline.Potential, error) {
	fault := func(err error) error { return m.Settings.Fault(t.key, fmt.Errorf("%s: %w", t.path, err)) }
	source, err := m.openTable(t)
	if err != nil {
		return nil, fault(err)
	}
	columns, err := m.describeColumns(t, source)
	if err != nil {
		return nil, m.Settings.Fault(t.unitsKey, err)
	}
	value := columns[len(columns)-1]
	if kind := unit.Parse(value.Unit).Kind; kind != "" && kind != t.kind && m.reading == ByHeader {
		return nil, fault(fmt.Errorf("column %s is in %s, which is no unit of %s; choose another with %s", source.Describe(source.Chosen[len(columns)-1]), value.Unit, t.quantity, t.columnsKey))
	}
	for i := range columns {
		if u := unit.Parse(columns[i].Unit); u.Kind == unit.Length || i == len(columns)-1 {
			if scale, to := m.conversion(u, system.KT); m.reading == ByHeader {
				source.Scales[i], columns[i].ConvertedTo = scale, to
			} else if to != "" {
				m.doubt(source, "the run goes on with the %s as if in %s, as it began. A new run would convert it from %s.", columns[i].Role, to, u.Name)
			}
		}
	}
	term, err := source.Fit([2]*period.Period{(*period.Period)(system.Periodic[0]), (*period.Period)(system.Periodic[1])})
	if err != nil {
		return nil, fault(err)
	} else if term.DependsOn(len(system.Mass)) {
		return nil, fault(errors.New("has x and y, but dynamics.start has only x; give it as [x, y], or choose two columns"))
	}
	m.record(t, term, columns, system)
	if t.quantity == spline.Energy {
		m.doubtEnergyUnit(source, value)
	}
	return term, nil
}

// noteProgramsTable records a table that a program has read itself, and so in the units of its file.
func (m *Model) noteProgramsTable(term *spline.Potential, system *dynamics.System) {
	t := tableSetting{role: "potential", quantity: spline.Energy, kind: unit.Energy, columnsKey: "the columns of potentials.Table"}
	columns, _ := m.describeColumns(t, term.Source) // fails only for units from the settings
	m.record(t, term, columns, system)
	for _, c := range columns {
		if scale, to := m.conversion(unit.Parse(c.Unit), system.KT); scale != 1 {
			m.doubt(term.Source, "the %s is in %s, but is used as if in %s. To have it converted, give the file as Potential.Table.", c.Role, c.Unit, to)
		}
	}
}

func (m *Model) describeColumns(t tableSetting, source *spline.Source) (columns []results.Column, err error) {
	last := len(source.Chosen) - 1
	if len(t.units) > 1 && len(t.units) != last+1 {
		return nil, fmt.Errorf("must be the unit of the energy, or one for each of the %d columns that are used", last+1)
	}
	for i, column := range source.Chosen {
		c := results.Column{Role: "xyz"[i : i+1], Number: source.Number(column), Name: source.Name(column), From: "its place", Unit: source.Unit(column).Name, UnitFrom: "the header"}
		kinds, assumed := []unit.Kind{unit.Length, unit.Angle}, ""
		if i == last {
			c.Role, kinds, assumed = string(t.quantity), []unit.Kind{t.kind}, runUnits[t.kind]
		}
		if source.Asked {
			c.From = t.columnsKey
		} else if i == last && source.Named {
			c.From = fromName
		}
		if k := i - (last + 1 - len(t.units)); k >= 0 && t.units[k] != "" {
			given := unit.Parse(t.units[k])
			if c.Unit, c.UnitFrom = given.Name, t.unitsKey; !slices.Contains(kinds, given.Kind) {
				return nil, fmt.Errorf("%q is no unit of %s; known are %s", t.units[k], kinds[0], strings.Join(unit.Names(kinds[0]), ", "))
			}
		}
		if c.Unit == "" {
			if c.UnitFrom = ""; m.Settings.Units != configs.GROMACS {
				c.Unit, c.UnitFrom = reducedUnits, "assumed"
			} else if assumed != "" {
				c.Unit, c.UnitFrom = assumed, "assumed"
			}
		}
		columns = append(columns, c)
	}
	return columns, nil
}

const reducedUnits = "reduced units"

// runUnits are those into which a run in the units of GROMACS converts. Angles stay as they are.
var runUnits = map[unit.Kind]string{unit.Length: "nm", unit.Energy: "kJ/mol", unit.Rate: "1/ps"}

// conversion returns the factor from a unit to the run's own, and the name of that if it is another.
func (m *Model) conversion(from unit.Unit, kT float64) (scale float64, to string) {
	if m.Settings.Units == configs.GROMACS {
		to = runUnits[from.Kind]
	}
	switch {
	case from == unit.KT && kT > 0 && kT != 1:
		return kT, cmp.Or(to, reducedUnits)
	case to == "" || to == from.Name || from == unit.KT:
		return 1, ""
	}
	return from.Size, to
}

func (m *Model) doubt(source *spline.Source, format string, args ...any) {
	m.Doubts = append(m.Doubts, source.Path+": "+fmt.Sprintf(format, args...))
}

func (m *Model) record(t tableSetting, term *spline.Potential, columns []results.Column, system *dynamics.System) {
	source := term.Source
	in := results.Input{Role: t.role, Files: []string{source.Path}, Columns: columns}
	for axis, given := range system.Periodic {
		if p := term.Period(axis); p != nil {
			q := results.Quantity{Name: "period of " + columns[axis].Role, Value: p.Width(), From: "the header"}
			if given != nil {
				q.From = "potential.periodic"
			}
			in.Others = append(in.Others, q)
		}
	}
	if value := columns[len(columns)-1]; value.Unit == unit.KT.Name && value.ConvertedTo != "" {
		in.Others = append(in.Others, results.Quantity{Name: "kT", Value: system.KT, Unit: value.ConvertedTo, From: "dynamics.temperature"})
	}
	m.Inputs = append(m.Inputs, in)
	for _, remark := range source.Remarks {
		m.doubt(source, "%s", remark)
	}
	if source.Doubt != "" {
		m.doubt(source, "%s To choose, give %s.", source.Doubt, t.columnsKey)
	}
}

// This leaves out a force constant, as in kcal/mol/Å², and a value, as in kT = 2.5.
var energyMention = regexp.MustCompile(`(?i)(?:^|[^\d\s\pL]|[^\d\s]\s+)\s*(kcal|kj|k_?b?t|ev|hartree)(?:/mole?)?\s*(?:$|[)\],.;"]|\s[-\pL]{2})`)

// doubtEnergyUnit warns of a unit that is not known, that only a comment gives, or that the temperature does not fit.
func (m *Model) doubtEnergyUnit(source *spline.Source, energy results.Column) {
	const likelyKelvin = 50
	isReduced := m.Settings.Units != configs.GROMACS
	switch given := unit.Parse(energy.Unit); {
	case energy.UnitFrom == "assumed":
		for _, line := range source.Preamble {
			if match := energyMention.FindStringSubmatch(line); match != nil {
				mentioned := unit.Parse(match[1])
				if scale, _ := m.conversion(mentioned, m.Settings.Dynamics.Temperature); scale != 1 {
					m.doubt(source, "a comment speaks of %s, but the energy is read in %s. Settle it with potential.table_units, as in %q.", mentioned.Name, energy.Unit, mentioned.Name)
					return
				}
			}
		}
	case given.Kind == "" && !isReduced:
		m.doubt(source, "the unit %q is not known, so the energy is read in kJ/mol. Settle it with potential.table_units.", energy.Unit)
	case given.Kind != "" && given != unit.KT && isReduced && m.Settings.Dynamics.Temperature > likelyKelvin:
		m.doubt(source, `the energy is in %s, but in reduced units the temperature is kT in that unit. For kelvin, set units = "gromacs".`, energy.Unit)
	}
}

// checkCover refuses a start that lies outside a table, which shows a wrong column or unit.
func (m *Model) checkCover(system *dynamics.System) error {
	var start [2]float64
	copy(start[:], m.Settings.Dynamics.Start)
	for _, term := range system.Terms {
		fitted, ok := term.(*spline.Potential)
		if !ok || fitted.Source == nil {
			continue
		}
		if energy, _, _ := fitted.At(start[0], start[1]); math.IsNaN(energy) {
			s, converted := fitted.Source, ""
			if s.Scales[0] != 1 {
				converted = ", converted to nm"
			}
			return m.Settings.Fault("dynamics.start", fmt.Errorf("is outside the table %s, where the potential is not defined; %s (column %s%s)", s.Path, fitted.Edge(start), s.Describe(s.Chosen[:len(s.Chosen)-1]...), converted))
		}
	}
	return nil
}

// A Reading says whether the header of a table counts. Its values are part of the checkpoint format.
type Reading int

const (
	// ByPlace takes the first columns, in the units of the run. Runs of release 1 began so, and must go on so.
	ByPlace Reading = iota
	// ByHeader takes the columns and the units that the header names.
	ByHeader
)

// ReadingOf returns ByHeader if a header has led to other units, or past the first columns. Otherwise the two are the same.
func ReadingOf(inputs []results.Input) Reading {
	for _, in := range inputs {
		for _, c := range in.Columns {
			if c.ConvertedTo != "" || (c.From == fromName && c.Number > len(in.Columns)) {
				return ByHeader
			}
		}
	}
	return ByPlace
}

const fromName = "its name"

// openTable chooses the columns.
func (m *Model) openTable(t tableSetting) (*spline.Source, error) {
	source, err := spline.Open(t.path, t.quantity, t.columns)
	if err != nil || m.reading == ByHeader || source.Asked {
		return source, err
	}
	if last := len(source.Chosen) - 1; source.Named && source.Number(source.Chosen[last]) > last+1 {
		named := source.Describe(source.Chosen[last])
		if source, err = spline.Open(t.path, t.quantity, []string{"1", "2", "3"}[:last+1]); err == nil {
			source.Asked = false
			m.doubt(source, "the run goes on with the first columns, as it began. A new run would take column %s.", named)
		}
	}
	return source, err
}
