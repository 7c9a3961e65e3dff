// Package frames stores the frames of trajectories.
//
// It is the inside of ensembles.Path and of engine.Engine. Those are defined on
// the types here, so that the engines reach them by a conversion, at no cost,
// while their layout stays out of the public API.
package frames

import (
	"math"
)

// A Store is a sequence of frames, kept column by column.
type Store struct {
	layout *Layout
	frames int
	// These three repeat what is in the buffer, which saves a load at each use.
	order, data []float64
	capacity    int
	buffer      *buffer
	typical     int // a running mean of the frames held

	held []Held // by frame, if the layout has an Origin

	measured        bool // whether the next two are up to date
	lowest, highest float64
}

// New returns a store without frames.
func (l *Layout) New() *Store { return &Store{layout: l} }

// Layout returns what the store shares with the others of its engine.
func (s *Store) Layout() *Layout { return s.layout }

// Len returns the number of frames.
func (s *Store) Len() int { return s.frames }

// Column returns one number of each frame, valid until the next change.
func (s *Store) Column(c int) []float64 { return s.data[c*s.capacity:][:s.frames] }

// Order returns the column of the order parameter.
func (s *Store) Order() []float64 { return s.order[:s.frames] }

// OrderAt returns the order parameter of a frame.
func (s *Store) OrderAt(frame int) float64 { return s.order[frame] }

// Value returns one number of one frame.
func (s *Store) Value(c, frame int) float64 { return s.data[c*s.capacity+frame] }

// Room returns a column and what follows it, for writing ahead of [Store.SetLen].
func (s *Store) Room(c int) []float64 { return s.data[c*s.capacity:] }

// SetLen takes so many frames of the room as written.
func (s *Store) SetLen(frames int) { s.frames, s.measured = frames, false }

// Append adds a frame, given its number in each column.
func (s *Store) Append(values ...float64) {
	s.Reserve(s.frames + 1)
	for c := range s.layout.Columns {
		s.Room(c)[s.frames] = values[c]
	}
	s.SetLen(s.frames + 1)
}

// Interior returns the least and the greatest order parameter of all frames but the two ends.
func (s *Store) Interior() (lowest, highest float64) {
	if !s.measured {
		if s.measured, s.lowest, s.highest = true, math.Inf(1), math.Inf(-1); s.frames > 2 {
			s.lowest, s.highest = s.layout.Kernel.Extent(s.order[1 : s.frames-1])
		}
	}
	return s.lowest, s.highest
}

// CopyFrom replaces the frames by first to last, inclusive, of another store.
func (s *Store) CopyFrom(source *Store, first, last int) {
	s.Resize(last - first + 1)
	to, from := s.data, source.data
	if first == last { // a shooting point, which is not worth a call
		for i, j := 0, first; i < len(to); i, j = i+s.capacity, j+source.capacity {
			to[i] = from[j]
		}
	} else {
		for i, j := 0, first; i < len(to); i, j = i+s.capacity, j+source.capacity {
			copy(to[i:][:s.frames], from[j:])
		}
	}
	if s.layout.Origin != nil {
		s.held = append(s.held, source.held[first:last+1]...)
	}
}

// KeepLast drops all frames but the last.
func (s *Store) KeepLast() {
	if s.frames == 1 {
		return
	}
	for c := range s.layout.Columns {
		s.Room(c)[0] = s.Value(c, s.frames-1)
	}
	if s.held != nil {
		s.held = []Held{s.held[s.frames-1]}
	}
	s.SetLen(1)
}

// Reverse reverses the frames and flips their velocities.
func (s *Store) Reverse() {
	l := s.layout
	if s.frames == 1 { // a shooting point, which is not worth a call
		for c := l.Positions; c < l.Positions+l.Velocities; c++ {
			s.data[c*s.capacity] *= -1
		}
	} else if s.frames > 1 {
		l.Kernel.Reverse(s.data, s.frames, s.capacity, l.parities)
	}
	if l.Origin != nil {
		s.reverseHeld()
	}
}
