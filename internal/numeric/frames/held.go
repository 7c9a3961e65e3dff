package frames

import (
	"context"
	"math/rand/v2"
	"slices"
)

// A Frame is a frame of a program's own engine, with the operations of engine.Dynamics.
type Frame interface {
	Coordinates() []float64
	Reversed() Frame
	Redrawn(random *rand.Rand) Frame
	Run(ctx context.Context, random *rand.Rand, next func(Frame) bool) error
}

// A Sorted frame tells by itself whether it is in A or in B, which its coordinates may not. The first of those is its order parameter.
type Sorted interface {
	States() (inA, inB bool)
}

// Info is engine.Info.
type Info struct {
	Name        string
	Timestep    float64
	Subcycles   int
	Temperature float64
}

// Costly marks an origin that takes milliseconds to begin a segment, and whose trajectories part only slowly, as those of molecules do.
type Costly interface{ IsCostly() }

// An Origin is such an engine.
type Origin interface {
	Describe() Info
	Start() Frame
	Encode(frames []Frame) ([]byte, error)
	Decode(data []byte) ([]Frame, error)
}

// A Source hides an Origin from the users of engine.Engine.
type Source struct{ origin Origin }

// Hide returns the source of an origin.
func Hide(origin Origin) *Source { return &Source{origin} }

// Origin undoes Hide.
func (s *Source) Origin() Origin { return s.origin }

// Held is a frame in a store. Reversing a store only marks its frames, since
// they may be large, and few are ever started from.
type Held struct {
	frame   Frame
	flipped bool
}

// Hold is Append for a store whose layout has an Origin.
func (s *Store) Hold(frame Frame, values ...float64) {
	s.Append(values...)
	s.held = append(s.held, Held{frame: frame})
}

// Replace puts another frame in the place of one, and keeps its columns.
func (s *Store) Replace(index int, frame Frame) { s.held[index] = Held{frame: frame} }

// Frame returns a frame that Hold was given, in the store's direction of time.
func (s *Store) Frame(index int) Frame { return s.held[index].resolve() }

func (h Held) resolve() Frame {
	if h.flipped {
		return h.frame.Reversed()
	}
	return h.frame
}

func (s *Store) reverseHeld() {
	slices.Reverse(s.held)
	for i := range s.held {
		s.held[i].flipped = !s.held[i].flipped
	}
}
