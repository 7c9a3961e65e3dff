package dynamics

import (
	"math"
	"slices"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// An integrator is the program that takes every lane vec.Steps frames further.
// The first frame of a block is the state that the lane had before.
type integrator struct {
	program *vec.Program

	// The state of each lane.
	phase    []*vec.Row // positions, then velocities
	owedKick []*vec.Row // per velocity; see vec.Program.Langevin
	noise    [2]*vec.Row
	lo, hi   *vec.Row
	energy   *vec.Row   // of the position, for Metropolis
	state    []*vec.Row // all of these that outlast a run

	// What a run leaves.
	frames []vec.Block // per column of a trajectory
	exit   *vec.Row    // the first frame outside [lo, hi), or vec.Steps
}

// Noise is made for several steps at once, which hides the latency of its logarithms.
const noiseSteps = 8

func newRows(n int) []*vec.Row {
	rows := make([]*vec.Row, n)
	for i := range rows {
		rows[i] = new(vec.Row)
	}
	return rows
}

// newState returns an integrator with an empty program.
func (e *Engine) newState() *integrator {
	l := e.layout
	in := &integrator{
		program: vec.NewProgram(l.Kernel), phase: newRows(l.Positions + l.Velocities), owedKick: newRows(l.Velocities),
		noise: [2]*vec.Row(newRows(2)), lo: new(vec.Row), hi: new(vec.Row), energy: new(vec.Row), exit: new(vec.Row),
	}
	in.state = slices.Concat(in.phase, in.owedKick, in.noise[:], []*vec.Row{in.lo, in.hi})
	return in
}

func (e *Engine) newIntegrator() *integrator {
	in := e.newState()
	l, p, s := e.layout, in.program, &e.system
	blocks := make([]vec.Block, l.Columns+l.Positions)
	noise := blocks[l.Columns:]
	in.frames = blocks[:l.Columns]
	in.emitFirstEnergy(s)
	p.Along(blocks, vec.Steps/noiseSteps, noiseSteps, func() {
		var rows []*vec.Row
		for axis := range noise {
			for step := range noiseSteps {
				rows = append(rows, &noise[axis][step])
			}
		}
		in.emitNoise(s, rows)
		p.Along(blocks, noiseSteps, 1, func() { in.emitFrame(e, firstRows(noise)) })
	})
	p.FirstExit(in.exit, &in.frames[l.Order], in.lo, in.hi)
	return in
}

// emitFrame appends the recording of the present frame, and the steps to the next.
func (in *integrator) emitFrame(e *Engine, noise []*vec.Row) {
	l, p, s := e.layout, in.program, &e.system
	frame := borrow(p, l.Columns)
	position, velocity := frame[:l.Positions], frame[l.Positions:][:l.Velocities]
	for axis, x := range position {
		p.Copy(x, in.phase[axis])
	}
	in.emitMove(s, noise, velocity, in.owedKick)
	for axis, owed := range in.owedKick {
		p.Copy(owed, p.Constant(s.halfKick(axis)))
	}
	if l.Order >= l.Positions {
		s.emitOrder(p, position, velocity, frame[l.Order])
	}
	for c, row := range firstRows(in.frames) {
		p.Copy(row, frame[c])
	}
	p.Release(frame...)
	in.emitSubcycles(s, s.Subcycles-1)
}

func firstRows(blocks []vec.Block) (rows []*vec.Row) {
	for i := range blocks {
		rows = append(rows, &blocks[i][0])
	}
	return rows
}

func (in *integrator) emitNoise(s *System, rows []*vec.Row) {
	switch s.Integrator {
	case Langevin, Brownian:
		in.program.Normals(in.noise[0], in.noise[1], rows...)
	case Newtonian:
		for _, row := range rows {
			in.program.Copy(row, in.program.Constant(0))
		}
	}
}

// emitSubcycles appends steps that leave no frame, each of which owes half a kick.
func (in *integrator) emitSubcycles(s *System, steps int) {
	if steps == 0 {
		return
	}
	p := in.program
	var owed []*vec.Row
	for axis := range in.owedKick {
		owed = append(owed, p.Constant(s.halfKick(axis)))
	}
	p.Repeat(steps, func() {
		noise, unused := borrow(p, 2), borrow(p, len(owed))
		in.emitNoise(s, noise)
		in.emitMove(s, noise, unused, owed)
		p.Release(slices.Concat(noise, unused)...)
	})
}

// emitMove appends one time step. It pays the kick that is owed, which gives the velocity before the step.
func (in *integrator) emitMove(s *System, noise, velocityBefore, owed []*vec.Row) {
	p, position, velocity := in.program, in.phase[:len(s.Mass)], in.phase[len(s.Mass):]
	if s.Integrator == Metropolis {
		in.emitTrial(s, position)
		return
	}
	force := borrow(p, len(position))
	switch s.emitForce(p, position, force); {
	case s.LogFriction != nil && s.Integrator == Brownian:
		in.emitVaryingBrownian(s, position, force, noise)
	case s.LogFriction != nil && s.Integrator == Langevin:
		in.emitVaryingLangevin(s, position, force, noise, velocityBefore, owed)
	case s.Integrator == Brownian:
		for axis, x := range position {
			mobility := s.Timestep / (s.Mass[axis] * s.Friction)
			p.Brownian(x, x, force[axis], noise[axis], mobility, math.Sqrt(2*s.KT*mobility))
		}
	default:
		for axis, x := range position {
			damping, spread := s.thermostat(axis)
			p.Langevin(x, velocityBefore[axis], velocity[axis], x, force[axis], noise[axis], owed[axis], s.halfKick(axis), s.Timestep/2, damping, spread)
		}
	}
	p.Release(force...)
	s.Enclosure.emitReflection(p, position, velocity)
}

// thermostat returns the factors of the old velocity and of the noise in BAOAB's step O.
func (s *System) thermostat(axis int) (damping, spread float64) {
	if s.Integrator == Newtonian {
		return 1, 0
	}
	return math.Exp(-s.Friction * s.Timestep), math.Sqrt(-math.Expm1(-2*s.Friction*s.Timestep) * s.KT / s.Mass[axis])
}

func (s *System) halfKick(axis int) float64 { return s.Timestep / (2 * s.Mass[axis]) }

// load starts a lane at the last frame of a trajectory.
func (in *integrator) load(lane int, t *ensembles.Path, w ensembles.Window, seed [2]uint64) {
	lane &= vec.Lanes - 1 // which spares the checks of bounds
	columns, at, spacing := store(t).Room(0), t.Frames()-1, store(t).Capacity()
	for _, row := range in.phase {
		row[lane], at = columns[at], at+spacing
	}
	for _, row := range in.owedKick {
		row[lane] = 0
	}
	in.seed(lane, seed)
	in.lo[lane], in.hi[lane] = w.Lo, w.Hi
}

func (in *integrator) seed(lane int, bits [2]uint64) {
	// The low bit keeps the generator out of its all-zero state.
	in.noise[0][lane], in.noise[1][lane] = math.Float64frombits(bits[0]|1), math.Float64frombits(bits[1])
}

func (in *integrator) move(to, from int) {
	for _, row := range in.state {
		row[to] = row[from]
	}
}
