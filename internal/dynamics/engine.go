package dynamics

import (
	"math"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/numeric/frames"
	"github.com/rarepath/rarepath/internal/numeric/vec"
)

// An Engine integrates a system with one kernel. It is safe for concurrent use.
type Engine struct {
	system       System
	layout       *frames.Layout
	thermalSpeed []float64 // √(kT/m) per velocity column
}

// New returns the native engine for a system of one or two dimensions.
func New(system System, kernel vec.Kernel) *Engine {
	e := &Engine{system: system}
	if system.HasVelocities() {
		for _, mass := range system.Mass {
			e.thermalSpeed = append(e.thermalSpeed, math.Sqrt(system.KT/mass))
		}
	}
	order, isAxis := system.OrderAxis()
	if !isAxis {
		order = frames.OwnColumn
	}
	e.layout = frames.NewLayout(kernel, len(system.Mass), len(e.thermalSpeed), order)
	return e
}

// NewOwn returns the engine for a system whose integrator is Own.
func NewOwn(system System, kernel vec.Kernel, origin frames.Origin) *Engine {
	e := New(system, kernel)
	e.layout.Origin = origin
	return e
}

func store(p *ensembles.Path) *frames.Store { return (*frames.Store)(p) }

// System returns what the engine simulates.
func (e *Engine) System() *System { return &e.system }

// Kernel returns the kernel in use.
func (e *Engine) Kernel() vec.Kernel { return e.layout.Kernel }

// HasLanes reports whether a batch makes many segments at once. If not, a
// segment may take any time, and each driver should have a batch to itself.
func (e *Engine) HasLanes() bool { return e.layout.Origin == nil }

// IsCostly reports whether the engine is [frames.Costly].
func (e *Engine) IsCostly() bool {
	_, costly := e.layout.Origin.(frames.Costly)
	return costly
}

// NewPath returns a path without frames.
func (e *Engine) NewPath() *ensembles.Path { return (*ensembles.Path)(e.layout.New()) }

// AtRest returns a path of one frame. An Own engine has only its start to give, whose position this must be, unless it is nil.
func (e *Engine) AtRest(position []float64) *ensembles.Path {
	path := e.NewPath()
	switch {
	case e.HasLanes():
		values := e.columnsAt(position)
		store(path).Append(values[:]...)
	case position == nil:
		e.hold(path, e.layout.Origin.Start())
	default:
		values := e.columnsAt(position)
		store(path).Hold(e.layout.Origin.Start(), values[:]...)
	}
	return path
}

// columnsAt returns the columns of a frame at rest.
func (e *Engine) columnsAt(position []float64) (values [5]float64) {
	var point [2]float64
	copy(point[:], position)
	copy(values[:], position)
	values[e.layout.Order] = e.system.OrderAt(point, 0)
	return values
}

// Positions returns x and y of every frame, valid until the path changes. In one dimension it returns x twice.
func Positions(p *ensembles.Path) (xs, ys []float64) {
	return store(p).Column(0), store(p).Column(store(p).Layout().Positions - 1)
}

// FramesOf returns those of a path of an Own engine.
func FramesOf(p *ensembles.Path) (all []frames.Frame) {
	for i := range p.Frames() {
		all = append(all, store(p).Frame(i))
	}
	return all
}

// Release empties a path, and gives back its room.
func Release(p *ensembles.Path) { store(p).Release() }

// Held is what a checkpoint keeps of the frames of an Own engine, beside their columns.
type Held = frames.Saved

// Save returns all that is in a path, valid until that changes.
func Save(p *ensembles.Path) (columns [][]float64, held *Held) { return store(p).Save() }

// Load undoes Save, and reports whether what it was given suits the engine.
func (e *Engine) Load(columns [][]float64, held *Held) (*ensembles.Path, bool) {
	s, ok := e.layout.Load(columns, held)
	return (*ensembles.Path)(s), ok
}

// Footprint returns the memory that paths take up, less an Own engine's frames, and
// a length that some path has exceeded. It may be called while they grow.
func (e *Engine) Footprint() (bytes int64, frames int) { return e.layout.Bytes(), e.layout.Longest() }
