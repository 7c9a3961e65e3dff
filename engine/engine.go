package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/rarepath/rarepath/internal/numeric/frames"
)

// Dynamics moves a system whose frames are of type F. It must be reversible in
// time, and keep the equilibrium from which Redraw draws.
//
// A frame may be anything, from one number to the name of a file. It is never
// changed once it has been handed over, and paths share it without copying. It
// goes into checkpoints by [encoding/gob], so its fields must be exported,
// unless it has its own MarshalBinary and UnmarshalBinary.
//
// The methods are called from several goroutines at once. If all their
// randomness comes from the generator that they are given, a seed fixes the
// result on any number of threads. Only Run should take long: dynamics with
// costly frames can note a reversal or a seed in the frame, and act on it there.
type Dynamics[F any] interface {
	// Coordinates returns one or two numbers, which the formulas in the settings
	// know as x and y. They must not change when time is reversed or the
	// velocities are redrawn.
	Coordinates(frame F) []float64
	// Reverse returns the frame with its velocities flipped.
	Reverse(frame F) F
	// Redraw returns the frame with velocities from Maxwell's distribution.
	// Dynamics without velocities returns it as it is, here and in Reverse.
	Redraw(frame F, random *rand.Rand) F
	// Run hands the frames that follow one to next, until that returns false. If
	// it returns sooner, it is called again with its last frame. An error ends
	// the simulation, which can be resumed from its last checkpoint.
	//
	// Once the context has ended, next returns false. Run need watch the
	// context only if a single frame can take long.
	Run(ctx context.Context, from F, random *rand.Rand, next func(F) bool) error
}

// Info is what the estimates need to know of some dynamics, in the units of the settings.
type Info struct {
	// Name goes into the settings. Runs are resumed and merged only under the same name.
	Name string
	// Timestep is the time of one integration step.
	Timestep float64
	// Subcycles is the number of steps from one frame to the next; 0 stands for 1.
	Subcycles int
	// Temperature gives the free energies their unit.
	Temperature float64
}

// An Engine is dynamics that a simulation can use.
type Engine frames.Source

// New returns the engine of some dynamics, whose simulations begin at the frame
// start. It refuses frames that a checkpoint would not keep, and a Reverse or
// Redraw that changes the frame which it is given.
func New[F any](dynamics Dynamics[F], start F, info Info) (*Engine, error) {
	info.Subcycles = max(info.Subcycles, 1)
	o := &origin[F]{dynamics: dynamics, start: start, info: info}
	if err := errors.Join(info.check(), o.check()); err != nil {
		return nil, fmt.Errorf("engine %q: %w", info.Name, err)
	}
	return (*Engine)(frames.Hide(o)), nil
}

func (i Info) check() error {
	positive := func(x float64) bool { return 0 < x && x <= math.MaxFloat64 }
	if i.Name == "" || !positive(i.Timestep) || !positive(i.Temperature) {
		return errors.New("its Info needs a Name, a positive Timestep and a positive Temperature")
	}
	return nil
}

func (e *Engine) origin() frames.Origin { return (*frames.Source)(e).Origin() }

// Info returns what New was told.
func (e *Engine) Info() Info { return Info(e.origin().Describe()) }

// Start returns the coordinates of the first frame.
func (e *Engine) Start() []float64 { return e.origin().Start().Coordinates() }
