package validation

import (
	"cmp"
	"math"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/numeric/random"
)

// A plainWalker takes references from long, unbiased trajectories of a molecule, with no bins and no model.
type plainWalker struct {
	settings *configs.Settings
	driver   *dynamics.Driver
	path     *ensembles.Path // its last frame is the present
	sample   int
}

const endless = math.MaxInt32

// plainly returns so many samples of a measure, from two walkers that each begin with 10 ps in A.
func (r *runner) plainly(words string, samples int, measure func(*plainWalker) float64) ([]float64, error) {
	const walkers, settling = 2, 10.0
	settings, err := Settings(words + " method=md")
	if err != nil {
		return nil, err
	}
	m, err := methods.Build(settings, methods.AlongInterfaces)
	if err != nil {
		return nil, err
	}
	defer m.Molecule.Close(true)
	if _, err := m.Launch(r.ctx, "", nil); err != nil {
		return nil, err
	}
	crew, values := m.Engine.NewCrew(cmp.Or(r.options.Threads, runtime.GOMAXPROCS(0)), random.Streams(settings.Seed, random.Checking, walkers)), make([]float64, samples)
	return values, crew.Each(r.ctx, func(i int) {
		w := &plainWalker{settings: &m.Settings, driver: crew.Drivers[i], path: m.Engine.NewPath()}
		w.driver.Redraw(w.path, m.Engine.AtRest(nil), 0, ensembles.Everywhere())
		w.confine(m.Between().Lo, int(settling/w.frameTime()))
		for w.sample = i; w.sample < samples; w.sample += walkers {
			values[w.sample] = measure(w)
		}
	})
}

func (w *plainWalker) frameTime() float64 {
	return w.settings.Dynamics.Timestep * float64(w.settings.Dynamics.Subcycles)
}

func (w *plainWalker) keep(first, last int) { w.path.CopyFrom(w.path.Clone(), first, last) }

// confine runs for so many frames, and turns around at a wall. That keeps the equilibrium before it.
func (w *plainWalker) confine(wall float64, frames int) (order []float64) {
	for len(order) < frames {
		w.keep(w.path.Frames()-1, w.path.Frames()-1)
		left := w.driver.Grow(w.path, ensembles.LeftOf(wall), frames-len(order)+1)
		if order = append(order, w.path.Order()[:w.path.Frames()-1]...); left {
			w.keep(w.path.Frames()-2, w.path.Frames()-1)
			w.path.Reverse()
		}
	}
	return order
}

func (w *plainWalker) confinedStretch() []float64 {
	const wall, time = 0.6, 50.0
	return w.confine(wall, int(time/w.frameTime()))
}

// passageTime runs from an arrival in A to B. The last exit from A, turned around, is the next arrival from B.
func (w *plainWalker) passageTime() float64 {
	levels := w.settings.Paths.Interfaces
	beforeB := ensembles.LeftOf(levels[len(levels)-1])
	if w.sample < 2 { // the first passage of a walker begins anywhere in A, and does not count
		w.driver.Grow(w.path, beforeB, endless)
	}
	exit := w.path.LastOutside(ensembles.RightOf(levels[0]))
	w.keep(exit, exit)
	w.path.Reverse()
	w.driver.Grow(w.path, beforeB, endless)
	return float64(w.path.Frames()-1) * w.frameTime()
}

// residenceTime runs both ways from a bound frame until absorption, and returns the mean of the
// two times spent bound. Any bound frame of that trajectory is as good a start for the next.
func (w *plainWalker) residenceTime() float64 {
	p := &w.settings.Populations
	boundFrames := func() (frames []int) {
		for frame, order := range w.path.Order() {
			if order < p.Bound[0][1] {
				frames = append(frames, frame)
			}
		}
		return frames
	}
	starts := boundFrames()
	w.driver.Redraw(w.path, w.path.Clone(), starts[w.driver.Below(len(starts))], ensembles.Everywhere())
	w.driver.GrowBothWays(w.path, ensembles.LeftOf(p.Absorbing[0][0]), ensembles.Everywhere(), endless)
	return float64(len(boundFrames())+1) / 2 * w.frameTime()
}

func meanOf(values []float64) figure {
	mean, spread := stat.MeanStdDev(values, nil)
	return figure{mean, spread / math.Sqrt(float64(len(values)))}
}

// quantileOf takes its error from the ranks that lie one standard deviation to either side.
func quantileOf(values []float64, share float64) figure {
	sorted := slices.Sorted(slices.Values(values))
	at := func(share float64) float64 { return stat.Quantile(share, stat.LinInterp, sorted, nil) }
	reach := math.Sqrt(share * (1 - share) / float64(len(values)))
	return figure{at(share), (at(share+reach) - at(share-reach)) / 2}
}

// logRatioOf compares two columns of counts, whose rows are independent.
func logRatioOf(counts [][]float64, above, below int) figure {
	pool := func(rows ...[]float64) []float64 {
		total := make([]float64, len(rows[0]))
		for _, row := range rows {
			floats.Add(total, row)
		}
		return total
	}
	logRatio := func(total []float64) float64 { return math.Log(total[above] / total[below]) }
	return figureOf(estimate.NewJackknife(counts, pool, logRatio).Estimate(func(x float64) float64 { return x }))
}
