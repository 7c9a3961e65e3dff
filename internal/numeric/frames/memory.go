package frames

import (
	"math/bits"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// A Layout is what the stores of one engine share. Their columns are the
// positions, the velocities and, unless it is a position, the order parameter.
type Layout struct {
	Kernel                vec.Kernel
	Positions, Velocities int
	Order, Columns        int
	// Origin, if not nil, is the engine whose own frames are held beside the columns.
	Origin Origin

	parities []float64 // by column, its factor under time reversal

	pools [64]sync.Pool // of *buffer, by log₂ capacity
	bytes *atomic.Int64 // in buffers that have not been collected
	// outgrown has a bit for each capacity that a store has outgrown.
	outgrown atomic.Uint64
}

// OwnColumn asks NewLayout for a column that holds only the order parameter.
const OwnColumn = -1

// NewLayout takes the position that is the order parameter, or OwnColumn.
func NewLayout(kernel vec.Kernel, positions, velocities, order int) *Layout {
	l := &Layout{Kernel: kernel, Positions: positions, Velocities: velocities, Order: order, Columns: positions + velocities, bytes: new(atomic.Int64)}
	if order == OwnColumn {
		l.Order, l.Columns = l.Columns, l.Columns+1
	}
	l.parities = slices.Repeat([]float64{1}, l.Columns)
	for c := range velocities {
		l.parities[positions+c] = -1
	}
	return l
}

// Bytes returns the memory that the longer stores take up.
func (l *Layout) Bytes() int64 { return l.bytes.Load() }

// Longest returns a number of frames that some store has needed, and none twice over.
func (l *Layout) Longest() int { return 1 << bits.Len64(l.outgrown.Load()) >> 1 }

// A buffer holds the columns of a store one after another.
type buffer struct {
	data     []float64
	capacity int // in frames
}

const (
	smallestSizeClass = 7
	// Without these frames beyond a power of two, all columns would begin in the same few sets of the cache.
	stagger = 8
)

func sizeClass(frames int) int { return bits.Len(uint(max(frames-stagger, 1<<smallestSizeClass) - 1)) }

func (l *Layout) getBuffer(frames int) *buffer {
	class := sizeClass(frames)
	if b, ok := l.pools[class].Get().(*buffer); ok {
		return b
	}
	b := &buffer{capacity: 1<<class + stagger}
	b.data = make([]float64, l.Columns*b.capacity)
	if bytes := 8 * int64(len(b.data)); class > smallestSizeClass {
		l.bytes.Add(bytes)
		l.outgrown.Or(1 << (class - 1))
		runtime.AddCleanup(b, func(total *atomic.Int64) { total.Add(-bytes) }, l.bytes)
	}
	return b
}

func (l *Layout) putBuffer(b *buffer) {
	l.pools[sizeClass(b.capacity)].Put(b)
}

// Reserve makes room for so many frames, and keeps those that are there.
func (s *Store) Reserve(frames int) {
	if frames > s.capacity {
		s.moveTo(s.layout.getBuffer(frames))
	}
}

// Capacity returns the number of frames that there is room for.
func (s *Store) Capacity() int { return s.capacity }

func (s *Store) moveTo(b *buffer) {
	if old := s.buffer; old != nil {
		for c := range s.layout.Columns {
			copy(b.data[c*b.capacity:], s.Column(c))
		}
		s.layout.putBuffer(old)
	}
	s.buffer, s.data, s.capacity, s.order = b, b.data, b.capacity, b.data[s.layout.Order*b.capacity:][:b.capacity]
}

// Resize discards the frames and leaves so many undefined ones.
//
// Path lengths are heavy-tailed. If each store kept room for the longest
// path that it ever held, memory would grow with the number of cycles.
func (s *Store) Resize(frames int) {
	s.typical += (s.frames - s.typical) / 8
	s.frames, s.measured = 0, false
	if s.held != nil {
		s.held = nil
	}
	if wanted := max(frames, 2*s.typical, 1<<smallestSizeClass); s.capacity > 2*wanted+stagger {
		s.moveTo(s.layout.getBuffer(wanted))
	}
	s.Reserve(frames)
	s.frames = frames
}

// Release discards the frames, and gives back all room but the least.
func (s *Store) Release() {
	s.frames, s.typical = 0, 0
	s.Resize(0)
}
