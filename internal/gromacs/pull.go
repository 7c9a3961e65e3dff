package gromacs

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/rarepath/rarepath/internal/gromacs/atoms"
	"github.com/rarepath/rarepath/internal/gromacs/mdp"
	"github.com/rarepath/rarepath/internal/gromacs/trr"
)

// An OwnPull is a distance between two groups that the user's parameters move.
type OwnPull struct {
	Groups             [2]string
	Velocity, Duration float64
}

// planPull keeps restraints that stand still, since they are a part of the potential.
func (s *System) planPull() error {
	f := s.given
	if !f.IsOn("pull") {
		return nil
	}
	coordinates, err := f.Numbers("pull-ncoords", 1)
	if err != nil {
		return err
	}
	drives := false
	for i := 1; i <= int(min(coordinates[0], 1000)); i++ {
		name := fmt.Sprint("pull-coord", i)
		drives = drives || f.IsOn(name+"-rate") || f.IsOn(name+"-start") || f.Is(name+"-type", "constraint")
	}
	switch {
	case s.options.Use == Pulling && coordinates[0] == 1 && drives:
		return s.readOwnPull()
	case s.options.Use == Pulling:
		return f.Fault("pull", "would act beside the constraint that pulls; leave only that one, or none")
	case drives:
		s.dropPull()
		s.replace("pull", "no", "moves or holds the system, or depends on where a segment starts")
	default:
		s.overrule(mdp.Setting{Name: "pull-nstxout", Value: "0"}, mdp.Setting{Name: "pull-nstfout", Value: "0"})
	}
	return nil
}

// dropPull also removes the keys that grompp would warn of without pull = yes.
func (s *System) dropPull() {
	for _, name := range s.given.Names("pull") {
		s.overrule(mdp.Setting{Name: name})
	}
}

func (s *System) readOwnPull() error {
	f := s.given
	groups, errGroups := f.Numbers("pull-coord1-groups")
	rate, errRate := f.Numbers("pull-coord1-rate", 0)
	steps, errSteps := f.Numbers("nsteps", 0)
	switch err := cmp.Or(errGroups, errRate, errSteps); {
	case err != nil:
		return err
	case !f.Is("pull-coord1-geometry", "", "distance") || len(groups) != 2:
		return f.Fault("pull-coord1-geometry", "is not supported; pull along the distance of two groups")
	case f.Get("pull-coord1-dim") != "" && !strings.EqualFold(strings.Join(strings.Fields(f.Get("pull-coord1-dim")), ""), "YYY"):
		return f.Fault("pull-coord1-dim", "is not supported; pull along the distance in all three dimensions")
	}
	s.OwnPull = &OwnPull{Velocity: rate[0], Duration: max(steps[0], 0) * s.Timestep}
	for i, group := range groups {
		s.OwnPull.Groups[i] = f.Get(fmt.Sprintf("pull-group%g-name", group))
	}
	if !f.Is("pull-coord1-type", "constraint") {
		s.Warnings = append(s.Warnings, "The pull of "+s.files.Parameters.Path+" is no constraint, which the analysis needs, so one takes its place.")
	}
	s.dropPull()
	return nil
}

// A Constraint moves the distance of two groups at constant speed, from where it is in the user's structure.
type Constraint struct {
	Ends     [2]*atoms.Group
	Velocity float64
	// Warmup is the steps at rest before a pull, and Stride those of each of its intervals.
	Warmup, Stride, Intervals int
}

// ReducedMass is that of the distance.
func (c *Constraint) ReducedMass() float64 { return 1 / (1/c.Ends[0].Mass + 1/c.Ends[1].Mass) }

// LongestPull is the distance beyond which GROMACS stops, since another image may be nearer.
func (s *System) LongestPull() float64 {
	box := s.first.Box
	return 0.49 * min(r3.Norm(box[0]), r3.Norm(box[1]), r3.Norm(box[2]))
}

// A Puller makes pulls. It is safe for concurrent use.
type Puller struct {
	*Constraint
	system     *System
	parameters *mdp.File
	index      string
}

// NewPuller needs a system that is launched.
func (s *System) NewPuller(ctx context.Context, c *Constraint) (*Puller, error) {
	if _, err := s.groups(ctx); err != nil {
		return nil, err
	}
	p := &Puller{Constraint: c, system: s, index: s.index, parameters: s.parameters.With(
		mdp.Setting{Name: "pull", Value: "yes"}, mdp.Setting{Name: "pull-ngroups", Value: "2"}, mdp.Setting{Name: "pull-ncoords", Value: "1"},
		mdp.Setting{Name: "pull-coord1-type", Value: "constraint"}, mdp.Setting{Name: "pull-coord1-groups", Value: "1 2"},
		mdp.Setting{Name: "pull-coord1-start", Value: "yes"}, mdp.Setting{Name: "pull-nstxout", Value: "0"}, mdp.Setting{Name: "pull-fout-average", Value: "yes"},
		mdp.Setting{Name: "pull-pbc-ref-prev-step-com", Value: "yes"},
	)}
	for i, group := range c.Ends {
		name, key := fmt.Sprint("rarepath_pull_", i+1), fmt.Sprint("pull-group", i+1)
		p.index += group.Text(name)
		p.parameters = p.parameters.With(mdp.Setting{Name: key + "-name", Value: name}, mdp.Setting{Name: key + "-pbcatom", Value: strconv.Itoa(s.centralAtom(group) + 1)})
	}
	return p, nil
}

// centralAtom is the one round which GROMACS makes a group whole.
func (s *System) centralAtom(g *atoms.Group) int {
	box, positions := s.boxOf(s.first), s.first.Positions
	centre := box.Centre(g, positions)
	return slices.MinFunc(g.Atoms, func(a, b int) int {
		return cmp.Compare(r3.Norm2(box.Between(centre, positions[a])), r3.Norm2(box.Between(centre, positions[b])))
	})
}

func (p *Puller) input(ctx context.Context, from *trr.State, random *rand.Rand, velocity float64, stride, intervals int) ([]byte, error) {
	parameters := p.parameters.With(output(stride, intervals, true)...).With(
		mdp.Setting{Name: "pull-coord1-rate", Value: fmt.Sprint(velocity)}, mdp.Setting{Name: "pull-nstfout", Value: strconv.Itoa(stride)},
		mdp.Setting{Name: "ld-seed", Value: strconv.FormatInt(random.Int64(), 10)})
	return p.system.grompp(ctx, parameters, p.index, from, p.system.options.Maxwarn)
}

// Pull draws velocities, rests, and pulls. It returns the mean force of each interval, and the place at its end.
func (p *Puller) Pull(ctx context.Context, random *rand.Rand) (forces []float64, places []Place, err error) {
	s := p.system
	start := s.startFrom(s.first, Stored{Seed: [2]uint64{random.Uint64(), random.Uint64()}})
	if p.Warmup > 0 {
		input, err := p.input(ctx, start, random, 0, p.Warmup, 1)
		if err != nil {
			return nil, nil, err
		} else if start, err = s.lastFrame(ctx, input, p.Warmup); err != nil {
			return nil, nil, err
		}
		start.Step, start.Time, start.Forces = 0, 0, nil
	}
	input, err := p.input(ctx, start, random, p.Velocity, p.Stride, p.Intervals)
	if err != nil {
		return nil, nil, err
	}
	const forceFile = "force.xvg"
	err = s.follow(ctx, input, p.Stride, func(state *trr.State, _ int64) bool {
		if state.Step > 0 {
			places = append(places, s.observe(state))
		}
		return true // mdrun writes the last of the forces as it ends
	}, func(folder string, _ int64) (err error) {
		forces, err = readColumn(filepath.Join(folder, forceFile))
		forces = forces[min(1, len(forces)):] // that at time 0 belongs to no interval
		return err
	}, "-pf", forceFile)
	if err == nil && (len(forces) != p.Intervals || len(places) != p.Intervals) {
		err = fmt.Errorf("gmx mdrun gave %d forces and %d frames for a pull of %d intervals", len(forces), len(places), p.Intervals)
	}
	return forces, places, err
}

// readColumn returns the second of an xvg file.
func readColumn(path string) (column []float64, err error) {
	text, err := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		if len(fields) < 2 || strings.ContainsAny(line[:1], "#@") {
			continue
		}
		value, failure := strconv.ParseFloat(fields[1], 64)
		if column = append(column, value); failure != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			return nil, fmt.Errorf("GROMACS wrote %q into %s, which is no finite number", fields[1], filepath.Base(path))
		}
	}
	return column, err
}
