package dynamics

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/frames"
	"github.com/rarepath/rarepath/internal/numeric/random"
)

// generator returns the random numbers for one call of an Own engine. However
// many that takes, the stream moves on by two.
func generator(stream *random.Stream) *rand.Rand {
	return rand.New(rand.NewPCG(stream.Bits(), stream.Bits()))
}

// hold appends a frame of an Own engine, and reports whether its coordinates are sound.
func (e *Engine) hold(path *ensembles.Path, frame frames.Frame) bool {
	position := frame.Coordinates()
	values := e.columnsAt(position)
	values[e.layout.Order] = e.heldToStates(frame, values[e.layout.Order])
	store(path).Hold(frame, values[:]...)
	return len(position) == e.layout.Positions && isFiniteAt(path, path.Frames()-1)
}

// heldToStates corrects the order parameter that a frame's coordinates give, if the frame knows its state better.
func (e *Engine) heldToStates(frame frames.Frame, order float64) float64 {
	if e.system.States == nil {
		return order
	} else if sorted, ok := frame.(frames.Sorted); ok {
		inA, inB := sorted.States()
		return e.system.States.hold(frame.Coordinates()[0], inA, inB)
	}
	return order
}

// growOwn makes one whole segment.
func (b *Batch) growOwn(ctx context.Context, lock sync.Locker) error {
	if len(b.waiting) == 0 {
		return nil
	}
	s := b.waiting[len(b.waiting)-1]
	b.waiting = b.waiting[:len(b.waiting)-1]
	lock.Unlock()
	err := b.cores.Do(ctx, s.driver.Turn, func() error {
		return b.engine.runOwn(ctx, s.path, rand.New(rand.NewPCG(s.seed[0], s.seed[1])), func() bool { return s.window.Holds(s.path.End()) && s.path.Frames() < s.maxFrames })
	})
	if lock.Lock(); err != nil {
		return err
	}
	s.escaped = !s.window.Holds(s.path.End())
	if s.end() {
		s.driver.Wake()
	}
	return nil
}

// runOwn appends frames to a path for as long as more are wanted.
func (e *Engine) runOwn(ctx context.Context, path *ensembles.Path, noise *rand.Rand, wanted func() bool) error {
	for sound := true; wanted(); {
		first := path.Frames() - 1
		from := store(path).Frame(first)
		goOn := func() bool { return sound && wanted() && ctx.Err() == nil }
		err := from.Run(ctx, noise, func(frame frames.Frame) bool {
			if goOn() {
				sound = e.hold(path, frame)
			}
			return goOn()
		})
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil && e.IsCostly(): // one or two coordinates say little of where a molecule failed
			return err
		case err != nil:
			return fmt.Errorf("the engine failed near %s: %w", e.system.Describe(path.Position(path.Frames()-1)), err)
		case !sound:
			return fmt.Errorf("the engine blew up near %s: the next frame has not %d finite coordinates and a finite order parameter",
				e.system.Describe(path.Position(path.Frames()-2)), e.layout.Positions)
		case path.Frames()-1 == first:
			return errors.New("the engine's Run returned without a frame or an error")
		case !e.isUnchanged(path, first) || !e.isUnchanged(path, first+1):
			return errors.New("the engine's Run changed a frame that paths share; make it work on a copy, and hand a new copy to next each time")
		}
	}
	return nil
}

func (e *Engine) isUnchanged(path *ensembles.Path, frame int) bool {
	noted := path.Position(frame)
	return slices.Equal(store(path).Frame(frame).Coordinates(), noted[:e.layout.Positions])
}
