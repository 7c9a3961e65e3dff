package dynamics

import (
	"fmt"
	"iter"
	"runtime/debug"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/random"
)

// A Driver runs one coroutine at a time, which waits while the segments that it has asked for are made.
type Driver struct {
	*random.Stream
	Hops *Hops // at first the system's
	// Turn says how far the driver's work has got. Without lanes, the lowest gets the next core.
	Turn int64

	batch   *Batch
	segment segment
	trials  []segment
	pending int // segments
	frames  int64

	resume func() (struct{}, bool)
	yield  func(struct{}) bool
	stop   func()
}

type segment struct {
	driver       *Driver
	path         *ensembles.Path
	window       ensembles.Window
	maxFrames    int
	backward     bool // whether this is the first half of GrowBothWays
	starts       ensembles.Window
	framesBefore int
	escaped      bool

	seed [2]uint64 // of its noise

	trial   *Trial
	dropped int // the frames that it has not kept
}

// abandoned unwinds the coroutines of a closed batch.
type abandoned struct{}

// NewDriver returns a driver that draws velocities and noise from a stream.
func (b *Batch) NewDriver(stream *random.Stream) *Driver {
	d := &Driver{batch: b, Stream: stream, Hops: b.engine.system.Hops}
	d.segment.driver, b.drivers = d, append(b.drivers, d)
	return d
}

// Start runs body as the coroutine until it first grows a segment or sleeps.
// Only body may call Grow and Sleep.
func (d *Driver) Start(body func()) {
	d.resume, d.stop = iter.Pull(func(yield func(struct{}) bool) {
		defer func() {
			if cause := recover(); cause != nil && cause != (abandoned{}) {
				// The coroutine's own stack, which shows where a move or an engine failed, would be lost.
				panic(fmt.Sprintf("%v\n\n%s", cause, debug.Stack()))
			}
		}()
		d.yield = yield
		body()
	})
	d.Wake()
}

// Sleep suspends the coroutine, without a lane, until Wake.
func (d *Driver) Sleep() {
	if !d.yield(struct{}{}) {
		panic(abandoned{})
	}
}

// Wake runs the coroutine until it next grows a segment, sleeps or returns.
func (d *Driver) Wake() { d.resume() }

// Steps returns how many integration steps have ended up in trajectories.
func (d *Driver) Steps() int64 { return d.frames * int64(d.batch.engine.system.Subcycles) }

// Grow integrates from the last frame until one is outside the window. It gives
// up, and reports false, if the path would need more than maxFrames.
func (d *Driver) Grow(t *ensembles.Path, window ensembles.Window, maxFrames int) bool {
	if d.segment.backward = false; d.begin(t, window, maxFrames) {
		d.Sleep()
	}
	return d.segment.escaped
}

// GrowBothWays grows a path's past and then, if that ends on a side that it may
// start on, its future. The dynamics are reversible, so the past is integrated
// forward with the velocities flipped.
//
// It is two calls of Grow, but spares the coroutine a switch, which costs as much as 20 steps.
func (d *Driver) GrowBothWays(t *ensembles.Path, window, starts ensembles.Window, maxFrames int) bool {
	t.Reverse()
	if d.segment.backward, d.segment.starts = true, starts; d.begin(t, window, maxFrames) {
		d.Sleep()
	}
	return d.segment.escaped
}

// begin reports whether the segment must be waited for. The caller does that, since each return after a switch of coroutines is mispredicted.
func (d *Driver) begin(t *ensembles.Path, window ensembles.Window, maxFrames int) bool {
	s := &d.segment
	d.pending, s.path, s.window, s.maxFrames = 1, t, window, maxFrames
	return s.enqueue() || !s.finish()
}

// enqueue asks for the segment to be made, unless it is over before it begins.
func (s *segment) enqueue() bool {
	t, b := s.path, s.driver.batch
	s.framesBefore, s.escaped = t.Frames(), !s.window.Holds(t.End()) && t.Frames() <= s.maxFrames
	if s.escaped || t.Frames() >= s.maxFrames {
		return false
	}
	s.seed = [2]uint64{s.driver.Bits(), s.driver.Bits()}
	b.waiting = append(b.waiting, s)
	return true
}

// finish reports whether the segment is done with, or its forward half has been enqueued.
func (s *segment) finish() bool {
	t, steps := s.path, s.dropped+s.path.Frames()-s.framesBefore
	if s.driver.frames += int64(steps); s.trial != nil {
		s.trial.Steps = steps
	}
	if !s.backward || !s.escaped {
		return true
	}
	s.backward = false
	t.Reverse()
	return !s.starts.Holds(t.Start()) || !s.enqueue()
}

// end follows the making of a segment, and reports whether its driver waits for no other.
func (s *segment) end() (wakes bool) {
	if !s.finish() {
		return false
	}
	s.driver.pending--
	return s.driver.pending == 0
}
