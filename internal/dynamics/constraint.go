package dynamics

import (
	"context"
	"math"

	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/internal/numeric/vec"
	"github.com/rarepath/rarepath/potentials"
)

// A Constraint moves x, or the distance from the origin, at constant speed.
// The other coordinate, y or the angle, follows the dynamics.
type Constraint struct {
	Radial   bool
	From, To float64
	Free     float64 // where the other coordinate starts
	Speed    float64 // of the sign of To − From
	// These, unless nil, take the place of the system's LogFriction: for the pulled coordinate, and for the other.
	LogAlong, LogAcross potentials.Potential

	Warmup    int64 // steps at rest before the pull
	Intervals int   // the number of records
}

// A Pull is what a constraint records. The names of its fields are part of the checkpoint format.
type Pull struct {
	Force []float32 // the mean over each interval
	Free  []float32 // the other coordinate at the end of each; nil in one dimension
}

// Point returns x and y, given the pulled and the free coordinate.
func (c *Constraint) Point(pulled, free float64) [2]float64 {
	if c.Radial {
		return [2]float64{pulled * math.Cos(free), pulled * math.Sin(free)}
	}
	return [2]float64{pulled, free}
}

// StepsPerInterval returns the least number whose steps are no longer than the system's.
func (c *Constraint) StepsPerInterval(s *System) int64 {
	return int64(math.Ceil((c.To - c.From) / (c.Speed * s.Timestep * float64(c.Intervals))))
}

// A Puller makes up to vec.Lanes pulls at once. It is not safe for concurrent use.
type Puller struct {
	*Constraint
	system *System
	*integrator

	pulled, speed, timestep float64 // the same in all lanes

	free, momentum, impulse *vec.Row
	sine, cosine            *vec.Row
	friction, drag          *vec.Row
	force, falloff, normals []*vec.Row
}

// NewPuller returns a puller for Brownian or Langevin dynamics.
func (e *Engine) NewPuller(c *Constraint) *Puller {
	s, dimensions := &e.system, len(e.system.Mass)
	u := &Puller{
		Constraint: c, system: s, integrator: e.newState(), free: new(vec.Row), momentum: new(vec.Row), impulse: new(vec.Row),
		sine: new(vec.Row), cosine: new(vec.Row), force: newRows(2), falloff: newRows(2), normals: newRows(2),
	}
	u.timestep = (c.To - c.From) / (c.Speed * float64(c.StepsPerInterval(s)) * float64(c.Intervals))
	p, along := u.program, new(vec.Row)
	p.Call(func(lanes int) {
		for i := range lanes {
			along[i] = u.pulled
		}
	})
	position := []*vec.Row{along, u.free}[:dimensions]
	if c.Radial {
		position = newRows(2)
		p.Cos(u.cosine, u.free, 1, 0)
		p.Sin(u.sine, u.free, 1, 0)
		p.Product(position[0], along, u.cosine, 1, 0)
		p.Product(position[1], along, u.sine, 1, 0)
	}
	s.emitForce(p, position, u.force[:dimensions])
	u.drag, u.friction = s.emitFriction(p, c.LogAlong, position, nil), s.emitFriction(p, c.LogAcross, position, u.falloff[:dimensions])
	p.Normals(u.noise[0], u.noise[1], u.normals...)
	p.Call(u.step)
	return u
}

// emitFriction returns a row with the friction. A logarithm that is not nil takes the place of the system's.
func (s *System) emitFriction(p *vec.Program, logarithm potentials.Potential, position, falloff []*vec.Row) *vec.Row {
	own := *s
	if logarithm != nil {
		own.LogFriction = logarithm
	}
	if own.LogFriction == nil {
		return p.Constant(s.Friction)
	}
	friction := new(vec.Row)
	own.emitLogFriction(p, position, friction, falloff)
	p.Exp(friction, friction)
	return friction
}

// step adds the force of the constraint to the impulse, and moves the free
// coordinate. With Γ = mγ, that force is Γv − F − √(2ΓkT/dt)·N. Along the radius it
// also holds the centrifugal force, whose mean kT/r stands in for it without inertia.
func (u *Puller) step(lanes int) {
	s, r, dt := u.system, u.pulled, u.timestep
	inertia := s.Mass[len(s.Mass)-1]
	if u.Radial {
		inertia *= r * r
	}
	for i := range lanes {
		along, across, falloff := u.force[0][i], u.force[1][i], u.falloff[1][i]
		if u.Radial {
			sine, cosine, centrifugal := u.sine[i], u.cosine[i], s.KT
			if s.Integrator == Langevin {
				centrifugal = u.momentum[i] * u.momentum[i] / inertia
			}
			along, across = along*cosine+across*sine+centrifugal/r, r*(across*cosine-along*sine)
			falloff = r * (falloff*cosine - u.falloff[0][i]*sine)
		}
		drag := s.Mass[0] * u.drag[i] * dt
		u.impulse[i] += drag*u.speed - along*dt - math.Sqrt(2*drag*s.KT)*u.normals[0][i]
		switch {
		case len(s.Mass) == 1:
		case s.Integrator == Brownian:
			mobility := dt / (inertia * u.friction[i])
			u.free[i] += mobility*(across+s.KT*falloff) + math.Sqrt(2*s.KT*mobility)*u.normals[1][i]
		default: // BAOAB, with the two kicks as one
			kicked, damping := u.momentum[i]+dt*across, math.Exp(-u.friction[i]*dt)
			u.momentum[i] = damping*kicked + math.Sqrt((1-damping*damping)*s.KT*inertia)*u.normals[1][i]
			u.free[i] += dt / 2 * (kicked + u.momentum[i]) / inertia
		}
		if walls := s.Enclosure.Axes[1]; walls != nil && (u.free[i] < walls.Lo || u.free[i] > walls.Hi) {
			folded, direction := fold(walls, u.free[i])
			u.free[i], u.momentum[i] = folded, direction*u.momentum[i]
		}
	}
}

// Pull makes one pull per stream. An error is an [*UnstableError] or the context's.
func (u *Puller) Pull(ctx context.Context, streams []*random.Stream) ([]Pull, error) {
	for lane, stream := range streams {
		u.seed(lane, [2]uint64{stream.Bits(), stream.Bits()})
		u.free[lane], u.momentum[lane] = u.Free, 0
	}
	u.speed = 0
	if err := u.run(ctx, len(streams), u.From, u.Warmup); err != nil {
		return nil, err
	}
	u.speed = u.Speed
	pulls, steps, width := make([]Pull, len(streams)), u.StepsPerInterval(u.system), (u.To-u.From)/float64(u.Intervals)
	for interval := range u.Intervals {
		from, before := u.From+float64(interval)*width, *u.free
		if err := u.run(ctx, len(streams), from, steps); err != nil {
			return nil, err
		}
		for lane := range pulls {
			p, force := &pulls[lane], float32(u.impulse[lane]*u.Speed/width)
			if !isFinite(float64(force) + u.free[lane]) {
				return nil, u.system.overflowNear(u.Point(from, before[lane]))
			}
			if p.Force = append(p.Force, force); len(u.system.Mass) == 2 {
				p.Free = append(p.Free, float32(u.free[lane]))
			}
		}
	}
	return pulls, nil
}

// run reads each force in the middle of its step, which integrates the work to second order.
func (u *Puller) run(ctx context.Context, lanes int, from float64, steps int64) error {
	clear(u.impulse[:])
	for step := range steps {
		u.pulled = from + u.speed*u.timestep*(float64(step)+0.5)
		if u.program.Run(lanes); step%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}
