package dynamics

import (
	"fmt"
	"math/bits"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// lanes is the part of a batch that the native engine needs.
type lanes struct {
	integrator *integrator

	// Lanes below live are in use.
	live   int
	owners [vec.Lanes]*segment
	at     [vec.Lanes]int // the frame with which the next block begins
	review [vec.Lanes]int // from this frame on, a lane is out of room or over its limit

	// The frames of trials and of idle lanes go to the sink.
	tracks  vec.Tracks
	strides [vec.Lanes]int // from the offset of one run to that of the next
	sink    []float64
}

func (b *Batch) openLanes() {
	b.integrator, b.sink = b.engine.newIntegrator(), make([]float64, vec.Steps)
	for lane := range vec.Lanes {
		b.discardFrames(lane)
	}
}

// advanceLanes takes up to vec.Lanes segments vec.Steps frames further, and resumes
// the drivers of those that end.
func (b *Batch) advanceLanes() error {
	for b.live < vec.Lanes && len(b.waiting) > 0 {
		b.admit(b.live)
		b.live++
	}
	if b.live == 0 {
		return nil
	}
	b.integrator.program.Run(b.live)
	b.engine.layout.Kernel.Scatter(&b.tracks, b.integrator.frames, b.live)
	// Which lanes need attention is a matter of chance, so they are gathered without a branch.
	exits, due := b.integrator.exit, uint64(0)
	for lane := range min(b.live, vec.Lanes) {
		b.at[lane] += vec.Steps
		b.tracks.Offset[lane] += b.strides[lane]
		due |= uint64((int(exits[lane])-vec.Steps)|(b.review[lane]-1-b.at[lane])) >> 63 << lane
	}
	for due != 0 {
		lane := bits.Len64(due) - 1
		if err := b.attend(lane, int(exits[lane])); err != nil {
			return err
		}
		due &^= 1 << lane
	}
	return nil
}

// attend ends a segment, or gives it more room.
func (b *Batch) attend(lane, exit int) error {
	s, first := b.owners[lane], b.at[lane]-vec.Steps
	frames := first + min(exit+1, vec.Steps)
	s.escaped = exit < vec.Steps && frames <= s.maxFrames
	frames = min(frames, s.maxFrames)
	if s.trial == nil {
		store(s.path).SetLen(frames)
	}
	if !s.escaped && frames < s.maxFrames {
		if b.engine.layout.Bytes() > mostBytes {
			return &MemoryError{frames}
		}
		b.aim(lane)
		return nil
	}
	// NaN never heals, so the last frame tells. The block has it in cache.
	sum, last := 0.0, frames-1-first
	for c := range b.integrator.frames {
		sum += b.integrator.frames[c][last][lane]
	}
	if !isFinite(sum) {
		for step := 0; step < last && s.trial != nil; step++ {
			b.appendFrame(s.path, lane, step)
		}
		return b.engine.overflow(s.path)
	}
	if s.trial != nil {
		store(s.path).SetLen(0)
		b.appendFrame(s.path, lane, last)
		s.dropped = frames - 1
	}
	if s.end() {
		s.driver.Wake()
	}
	if len(b.waiting) > 0 {
		b.admit(lane)
	} else {
		b.retire(lane)
	}
	return nil
}

// appendFrame adds a step of the last block to a path.
func (b *Batch) appendFrame(path *ensembles.Path, lane, step int) {
	var values [5]float64
	for c := range b.integrator.frames {
		values[c] = b.integrator.frames[c][step][lane]
	}
	store(path).Append(values[:]...)
}

func (b *Batch) admit(lane int) {
	s := b.waiting[len(b.waiting)-1]
	b.waiting = b.waiting[:len(b.waiting)-1]
	b.owners[lane], b.at[lane] = s, s.path.Frames()-1
	if b.integrator.load(lane, s.path, s.window, s.seed); s.trial == nil {
		b.aim(lane)
		return
	}
	b.discardFrames(lane)
	b.review[lane] = s.maxFrames
}

// aim points a lane at its path, with room for the next block.
func (b *Batch) aim(lane int) {
	s, at := b.owners[lane], b.at[lane]
	frames := store(s.path)
	frames.Reserve(at + vec.Steps)
	b.point(lane, &frames.Room(0)[0], at, frames.Capacity(), vec.Steps)
	b.review[lane] = min(s.maxFrames, frames.Capacity()-vec.Steps+1)
}

func (b *Batch) discardFrames(lane int) { b.point(lane, &b.sink[0], 0, 0, 0) }

func (b *Batch) point(lane int, start *float64, offset, spacing, stride int) {
	b.tracks.Start[lane], b.tracks.Offset[lane], b.tracks.Spacing[lane], b.strides[lane] = start, offset, spacing, stride
}

// retire fills a lane with the last one, so that the live lanes stay together.
func (b *Batch) retire(lane int) {
	b.live--
	last := b.live
	b.integrator.move(lane, last)
	b.owners[lane], b.at[lane], b.review[lane] = b.owners[last], b.at[last], b.review[last]
	b.point(lane, b.tracks.Start[last], b.tracks.Offset[last], b.tracks.Spacing[last], b.strides[last])
	b.owners[last] = nil
	b.discardFrames(last)
}

// mostBytes bounds the memory for the paths of an engine.
var mostBytes int64 = 8 << 30

// A MemoryError reports that the paths have outgrown their memory.
type MemoryError struct{ frames int }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("with paths of %d frames, the run needs more than the limit of %d GB: raise dynamics.subcycles, "+
		"lower paths.replicas or paths.max_length, and check that the potential holds the system in", e.frames, mostBytes>>30)
}
