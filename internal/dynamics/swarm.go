package dynamics

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/internal/numeric/frames"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// A Particle is a state of the dynamics, without a past.
type Particle struct {
	Phase       [4]float64 // the positions, then the velocities
	Coordinates [2]float64 // the values of its swarm's formulas
	Frame       int        // for an Own engine, the place in the cargo
}

// A Swarm takes many particles one frame further, and keeps no trajectories. The
// frames of an Own engine go beside the particles as their cargo, a path in no order.
// It is not safe for concurrent use.
type Swarm struct {
	// Cores serve an Own engine, and may be shared with other swarms. At first there is one.
	Cores *Cores

	engine      *Engine
	integrator  *integrator
	formulas    []*formula.Function
	coordinates []*vec.Row
	ways        []*ensembles.Path // room for the frames of each particle of an Own engine
}

// NewSwarm returns a swarm that reads one or two formulas off each particle. Nil stands for the order parameter.
func (e *Engine) NewSwarm(formulas []*formula.Function) *Swarm {
	if !e.HasLanes() {
		return &Swarm{Cores: NewCores(1), engine: e, formulas: formulas}
	}
	in, s := e.newState(), &e.system
	p, position, force := in.program, in.phase[:len(s.Mass)], newRows(len(s.Mass))
	// Each step begins with the half kick that the one before owes. A particle
	// owes none, so that is taken back before the first step and paid after the last.
	kick := func(sign float64) {
		if s.HasVelocities() {
			s.emitForce(p, position, force)
			for axis, v := range in.phase[len(position):] {
				p.Sum(v, v, force[axis], 1, sign*s.halfKick(axis), 0)
			}
		}
	}
	kick(-1)
	in.emitFirstEnergy(s)
	in.emitSubcycles(s, s.Subcycles)
	kick(1)
	swarm := &Swarm{engine: e, integrator: in, formulas: formulas, coordinates: newRows(len(formulas))}
	for i, f := range formulas {
		if f == nil {
			s.emitOrder(p, position, in.phase[len(position):], swarm.coordinates[i])
		} else {
			f.EmitValue(p, position, swarm.coordinates[i])
		}
	}
	return swarm
}

// Place returns a particle at a point, with velocities from Maxwell's distribution.
func (s *Swarm) Place(position []float64, cargo *ensembles.Path, stream *random.Stream) (p Particle) {
	if !s.engine.HasLanes() {
		return s.carry(cargo, s.engine.layout.Origin.Start().Redrawn(generator(stream)))
	}
	p = s.at(position)
	for axis, speed := range s.engine.thermalSpeed {
		p.Phase[len(position)+axis] = speed * stream.Normal()
	}
	return p
}

func (s *Swarm) at(position []float64) (p Particle) {
	copy(p.Phase[:], position)
	for i, f := range s.formulas {
		if point := [2]float64(p.Phase[:]); f == nil {
			p.Coordinates[i] = s.engine.system.OrderAt(point, 0)
		} else {
			p.Coordinates[i] = f.Value(point, 0)
		}
	}
	return p
}

func (s *Swarm) carry(cargo *ensembles.Path, frame frames.Frame) Particle {
	p := s.at(frame.Coordinates())
	for i, f := range s.formulas {
		if f == nil {
			p.Coordinates[i] = s.engine.heldToStates(frame, p.Coordinates[i])
		}
	}
	p.Frame = cargo.Frames()
	s.engine.hold(cargo, frame)
	return p
}

func (s *Swarm) traceOwn(ctx context.Context, particles []Particle, cargo *ensembles.Path, stream *random.Stream, length int, see Seer) error {
	for len(s.ways) < len(particles) {
		s.ways = append(s.ways, cargo.Blank())
	}
	ways := s.ways[:len(particles)]
	defer func() {
		for _, way := range ways {
			Release(way) // or it would keep its frames in use
		}
	}()
	group, ctx := errgroup.WithContext(ctx)
	for i, p := range particles {
		way, noise := ways[i], generator(stream)
		way.CopyFrom(cargo, p.Frame, p.Frame)
		run := func() error { return s.engine.runOwn(ctx, way, noise, func() bool { return way.Frames() <= length }) }
		if s.engine.IsCostly() {
			group.Go(func() error { return s.Cores.Do(ctx, 0, run) })
		} else if err := run(); err != nil { // a frame may take less time than a goroutine
			return err
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for frame := 1; frame <= length; frame++ {
		store(cargo).Resize(0)
		for i, way := range ways {
			particles[i] = s.carry(cargo, store(way).Frame(frame))
		}
		see(particles)
	}
	return nil
}

// A Seer is shown all particles after each frame.
type Seer func([]Particle)

// Trace moves the particles by so many frames. The native engine needs no cargo. Errors are as for [Batch.Work].
func (s *Swarm) Trace(ctx context.Context, particles []Particle, cargo *ensembles.Path, stream *random.Stream, length int, see Seer) error {
	if !s.engine.HasLanes() {
		return s.traceOwn(ctx, particles, cargo, stream, length, see)
	}
	for range length {
		if err := s.Advance(particles, stream); err != nil {
			return err
		}
		see(particles)
	}
	return nil
}

// Advance moves the particles of the native engine by one frame.
func (s *Swarm) Advance(particles []Particle, stream *random.Stream) error {
	in := s.integrator
	for chunk := range slices.Chunk(particles, vec.Lanes) {
		for lane := range chunk {
			for c, row := range in.phase {
				row[lane] = chunk[lane].Phase[c]
			}
			in.seed(lane, [2]uint64{stream.Bits(), stream.Bits()})
		}
		in.program.Run(len(chunk))
		for lane := range chunk {
			p, sum := &chunk[lane], 0.0
			before := [2]float64(p.Phase[:])
			for c, row := range in.phase {
				p.Phase[c], sum = row[lane], sum+row[lane]
			}
			for i, row := range s.coordinates {
				p.Coordinates[i], sum = row[lane], sum+row[lane]
			}
			if !isFinite(sum) {
				return s.engine.system.overflowNear(before)
			}
		}
	}
	return nil
}
