package gromacs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/gromacs/gmx"
	"github.com/rarepath/rarepath/internal/gromacs/inputs"
	"github.com/rarepath/rarepath/internal/gromacs/mdp"
)

// A Use is what a method asks of the dynamics.
type Use int

// The uses.
const (
	// Shooting starts, stops and reverses trajectories, which may keep their energy.
	Shooting Use = iota
	// Branching is Shooting with a thermostat, without whose noise the copies of a trajectory would never part.
	Branching
	// Pulling runs long trajectories forward.
	Pulling
)

// A Plan is what follows from the user's parameters.
type Plan struct {
	Timestep, Temperature float64
	Subcycles             int
	// Overruled lists every parameter of the user's that is changed, and Warnings explain those that change the dynamics.
	Overruled string
	Warnings  []string
	// OwnPull is the constraint that the parameters move, if they have one.
	OwnPull *OwnPull

	given, parameters *mdp.File // the user's, and as overruled
	leapFrog, slab    bool
}

// frameTime is the usual one of the papers, in ps.
const frameTime = 0.02

func (s *System) plan() error {
	s.given = mdp.Parse(s.files.Parameters.Text)
	s.parameters, s.slab = s.given, s.given.Is("pbc", "xy")
	err := cmp.Or(s.planIntegrator(), s.refuseDriving(), s.planThermostat(), s.planBarostat(), s.planPull())
	if fault, ok := errors.AsType[*mdp.Error](err); ok {
		where := strings.TrimSuffix(fmt.Sprint(s.files.Parameters.Path, ":", fault.Line), ":0")
		return &inputs.Fault{Key: s.files.Parameters.Key, Err: fmt.Errorf("%s: %w", where, err)}
	}
	// With continuation = yes, md-vv would add half a kick to the velocities that it is given, and no constraint would be put on new ones.
	s.overrule(mdp.Setting{Name: "continuation", Value: "no"}, mdp.Setting{Name: "gen-vel", Value: "no"},
		mdp.Setting{Name: "init-step", Value: "0"}, mdp.Setting{Name: "tinit", Value: "0"})
	s.Overruled = s.listOverruled()
	return err
}

func (s *System) overrule(settings ...mdp.Setting) { s.parameters = s.parameters.With(settings...) }

func (s *System) replace(name, value, why string) {
	s.Warnings = append(s.Warnings, fmt.Sprintf("%s = %s %s, so %[1]s = %[4]s takes its place. Write that into your mdp file to agree to it.",
		name, s.given.Get(name), why, value))
	s.overrule(mdp.Setting{Name: name, Value: value})
}

func (s *System) planIntegrator() error {
	f := s.given
	if !f.Is("integrator", "", "md", "md-vv", "md-vv-avek", "sd") {
		return f.Fault("integrator", "gives no dynamics with velocities, which every method needs; use md, md-vv or sd")
	}
	if s.leapFrog = f.Is("integrator", "", "md", "sd"); !s.leapFrog && s.options.Use == Pulling {
		s.overrule(mdp.Setting{Name: "integrator", Value: "md"}) // the same positions, and the form for which GROMACS gives a constraint's force
		s.leapFrog = true
	} else if f.Is("integrator", "md-vv-avek") {
		s.overrule(mdp.Setting{Name: "integrator", Value: "md-vv"}) // it differs in its thermometer, and kicks the velocities that it is given
	}
	dt, err := f.Numbers("dt", 0.001)
	if err != nil {
		return err
	} else if s.Timestep = dt[0]; s.Timestep <= 0 {
		return f.Fault("dt", "must be positive")
	}
	s.Subcycles = cmp.Or(s.options.Subcycles, int(min(max(math.Round(frameTime/s.Timestep), 1), 1e6)))
	return nil
}

// refuseDriving finds what changes with time, or has a state that a frame lacks.
func (s *System) refuseDriving() error {
	for _, name := range []string{"annealing", "awh", "rotation", "deform", "accelerate", "cos-acceleration", "swapcoords", "delta-lambda", "simulated-tempering", "mts"} {
		if s.given.IsOn(name) {
			return s.given.Fault(name, "makes the dynamics depend on the time or on their past, which no method allows; turn it off")
		}
	}
	if s.given.IsOn("colvars-active") {
		return s.given.Fault("colvars-active", gmx.UnseenBias)
	}
	for _, name := range s.given.Names("electric-field") {
		if field, _ := s.given.Numbers(name); len(field) == 4 && field[0] != 0 && (field[1] != 0 || field[3] != 0) {
			return s.given.Fault(name, "changes with time, which no method allows")
		}
	}
	if s.given.Is("free-energy", "expanded") {
		return s.given.Fault("free-energy", "makes the dynamics depend on their past, which no method allows")
	} else if !s.given.Is("pbc", "", "xyz", "xy") {
		return s.given.Fault("pbc", "is not supported; use xyz or xy")
	}
	return nil
}

const hiddenState = "has a state that a frame lacks, and cannot be stopped, started and reversed"

func (s *System) planThermostat() error {
	f := s.given
	if !f.HasThermostat() {
		return s.planConstantEnergy()
	}
	if groups := len(strings.Fields(f.Get("tc-grps"))); f.Get("ref-t") == "" && s.options.Temperature > 0 { // infretis has it so
		s.overrule(mdp.Setting{Name: "ref-t", Value: strings.Repeat(fmt.Sprint(s.options.Temperature, " "), max(groups, 1))})
	}
	temperatures, err := s.parameters.Numbers("ref-t")
	switch {
	case err != nil:
		return err
	case temperatures == nil || slices.Min(temperatures) <= 0:
		return f.Fault("ref-t", "must give a positive temperature, or leave that to dynamics.temperature")
	case slices.Min(temperatures) != slices.Max(temperatures):
		return f.Fault("ref-t", "leaves the system without an equilibrium; give all groups one temperature")
	}
	switch s.Temperature = temperatures[0]; {
	case f.Is("integrator", "sd") || s.options.Use == Pulling:
	case f.Is("tcoupl", "nose-hoover"):
		s.replace("tcoupl", "v-rescale", hiddenState)
	case f.Is("tcoupl", "berendsen", "yes"):
		s.replace("tcoupl", "v-rescale", "does not keep Boltzmann's distribution, from which velocities are drawn")
	}
	return nil
}

func (s *System) planConstantEnergy() error {
	temperature, err := s.given.Numbers("gen-temp", 0)
	switch {
	case err != nil:
		return err
	case s.options.Use != Shooting:
		return s.given.Fault("tcoupl", "must name a thermostat, such as v-rescale: without one, only path sampling without trials has a temperature")
	}
	if s.Temperature = cmp.Or(s.options.Temperature, temperature[0]); s.Temperature <= 0 {
		return s.given.Fault("tcoupl", "names no thermostat, so give the temperature of the shots as dynamics.temperature")
	} else if s.options.Temperature == 0 {
		s.Warnings = append(s.Warnings, fmt.Sprintf("There is no thermostat, so shots get the %g K of gen-temp. Set dynamics.temperature to agree to it.", s.Temperature))
	}
	return nil
}

func (s *System) planBarostat() error {
	f := s.given
	switch {
	case !f.IsOn("pcoupl") || f.Is("pcoupl", "c-rescale"):
	case s.options.Use == Pulling && f.Is("pcoupl", "mttk"):
		return f.Fault("pcoupl", "cannot go with the constraint that pulls; use C-rescale or Parrinello-Rahman")
	case s.options.Use == Pulling:
	case f.Is("pcoupltype", "anisotropic") || !f.HasThermostat():
		return f.Fault("pcoupl", "cannot be stopped, started and reversed, and C-rescale, which can, needs a thermostat and is never anisotropic; set pcoupl = no")
	case f.Is("pcoupl", "parrinello-rahman", "mttk"):
		s.replace("pcoupl", "C-rescale", hiddenState)
	default:
		s.replace("pcoupl", "C-rescale", "does not keep the equilibrium of the volume")
	}
	return nil
}

// output returns the settings for so many frames after the first, and for no other files. Leap-frog needs forces to be reversed.
func output(stride, frames int, withForces bool) []mdp.Setting {
	every, forces := strconv.Itoa(stride), "0"
	if withForces {
		forces = every
	}
	return []mdp.Setting{
		{Name: "nsteps", Value: strconv.Itoa(stride * frames)}, {Name: "nstxout", Value: every}, {Name: "nstvout", Value: every}, {Name: "nstfout", Value: forces},
		{Name: "nstxtcout"}, {Name: "nstxout-compressed", Value: "0"}, {Name: "nstlog", Value: "0"}, {Name: "nstenergy", Value: "0"}, {Name: "ld-seed", Value: "1"},
	}
}

// segmentParameters bound the file of a segment, should nobody stop its mdrun.
func (s *System) segmentParameters() *mdp.File {
	const mostBytes, bytesPerAtom, mostFrames = 1 << 28, 36, 10_000
	frames := min(max(mostBytes/(bytesPerAtom*len(s.masses)), 1), mostFrames, math.MaxInt32/s.Subcycles)
	return s.parameters.With(output(s.Subcycles, frames, s.leapFrog)...)
}

func (s *System) listOverruled() string {
	var changes, routine []string
	for _, name := range s.given.Names("") {
		now := s.parameters.Get(name)
		if slices.ContainsFunc(output(1, 0, false), func(o mdp.Setting) bool { return mdp.Alike(o.Name, name) }) {
			routine = append(routine, name)
		} else if now != "" && !s.given.Is(name, now) {
			changes = append(changes, fmt.Sprintf("%s = %s (was %s)", name, now, s.given.Get(name)))
		}
	}
	if s.given.IsOn("pull") && s.options.Use == Pulling {
		changes = append(changes, "the pull-* parameters (written anew, as one constraint)")
	}
	if routine != nil {
		changes = append(changes, strings.Join(routine, ", ")+" (set for each segment)")
	}
	if changes == nil {
		return ""
	}
	return fmt.Sprintf("Overruled in %s: %s.", s.files.Parameters.Path, strings.Join(changes, "; "))
}
