// Package pulling pulls a model system at constant speed, and finds rates on the profiles that pulling gives.
package pulling

import (
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/pulling/work"
	"github.com/rarepath/rarepath/internal/numeric/random"
	"github.com/rarepath/rarepath/internal/numeric/vec"
	"github.com/rarepath/rarepath/results"
)

// A Job is pulls to be made.
type Job struct {
	Engine     *dynamics.Engine
	Constraint *dynamics.Constraint
	Pulls      int
	Seed       int64

	Control *methods.Control[State]
}

// A State is the pulls that are finished. The names of its fields are part of the checkpoint format.
type State struct {
	Pulls  []dynamics.Pull
	Course *Course // of a molecule
}

// Run pulls until the job is done or the context ends, and leaves its state with the control.
func Run(ctx context.Context, job *Job) error {
	state := job.Control.Restored
	if state == nil {
		state = new(State)
	}
	pullers := make([]*dynamics.Puller, min(job.Control.Threads, job.Pulls/8+1))
	for i := range pullers {
		pullers[i] = job.Engine.NewPuller(job.Constraint)
	}
	round := func(context.Context) (bool, error) {
		done := len(state.Pulls)
		each := min(vec.Lanes, (job.Pulls-done+len(pullers)-1)/len(pullers))
		made := make([][]dynamics.Pull, len(pullers))
		var group errgroup.Group
		for i, puller := range pullers {
			var streams []*random.Stream
			for pull := done + i*each; pull < min(done+(i+1)*each, job.Pulls); pull++ {
				streams = append(streams, random.New(job.Seed, random.Pulling, pull, 0))
			}
			if streams != nil {
				group.Go(func() (err error) {
					made[i], err = puller.Pull(ctx, streams)
					return err
				})
			}
		}
		err := group.Wait()
		if ctx.Err() != nil { // what is under way is dropped, and the rest saved
			return false, nil
		}
		state.Pulls = append(state.Pulls, slices.Concat(made...)...)
		return len(state.Pulls) >= job.Pulls, err
	}
	return job.Control.Repeat(ctx, round, func() *State { return state }, func() results.Progress {
		return results.Progress{Phase: "pulling", Done: int64(len(state.Pulls)), Total: int64(job.Pulls)}
	})
}

// A Record is the pulls of one or more runs.
type Record struct {
	*Job
	pulls []dynamics.Pull
}

// Gather pools the pulls of runs that differ in their seeds.
func (job *Job) Gather(states []*State) (*Record, error) {
	r, intervals := &Record{Job: job}, job.Constraint.Intervals
	for _, state := range states {
		r.pulls = append(r.pulls, state.Pulls...)
	}
	if slices.ContainsFunc(r.pulls, func(p dynamics.Pull) bool {
		return len(p.Force) != intervals || len(p.Free) != intervals*(len(job.Engine.System().Mass)-1)
	}) {
		return nil, methods.ErrMisfit
	}
	return r, nil
}

// Count returns the number of pulls.
func (r *Record) Count() int { return len(r.pulls) }

// Steps returns the integration steps that they took.
func (r *Record) Steps() int64 {
	c := r.Constraint
	return int64(len(r.pulls)) * (c.Warmup + int64(c.Intervals)*c.StepsPerInterval(r.Engine.System()))
}

func (r *Record) position(point int) float64 {
	c := r.Constraint
	return c.From + (c.To-c.From)*float64(point)/float64(c.Intervals)
}

// Work integrates the forces.
func (r *Record) Work() *work.Pulls {
	p := &work.Pulls{Velocity: r.Constraint.Speed, KT: r.Engine.System().KT}
	for point := range r.Constraint.Intervals + 1 {
		p.X = append(p.X, r.position(point))
	}
	for _, pull := range r.pulls {
		sums := make([]float64, len(p.X))
		for i, force := range pull.Force {
			sums[i+1] = sums[i] + float64(force)*(p.X[i+1]-p.X[i])
		}
		p.Work = append(p.Work, sums)
	}
	return p
}

// Features returns x and y at each point within a window, which may be nil. An error is an [*estimate.Error].
func (r *Record) Features(window []float64) (work.Features, error) {
	if window == nil {
		window = []float64{math.Inf(-1), math.Inf(1)}
	}
	features := make(work.Features, len(r.pulls))
	for i, pull := range r.pulls {
		for interval, free := range pull.Free {
			if x := r.position(interval + 1); len(window) == 2 && window[0] <= x && x <= window[1] {
				point := r.Constraint.Point(x, float64(free))
				features[i] = append(features[i], point[:])
			}
		}
		if features[i] == nil {
			return nil, estimate.Fault("window", "must be an interval [lo, hi] that holds a part of the pull")
		}
	}
	return features, nil
}

// Tracks returns the ways of the first few pulls of each pathway, and warnings if the time step is too long for them.
func (r *Record) Tracks(p *work.Pulls) (tracks []results.Path, warnings []string, err error) {
	const each = 6
	// A track ends where the angle outruns the records, since lines between those would be false.
	longestStride := math.Abs(r.Constraint.To-r.Constraint.From) / 4
	var points [][2]float64
	shown := make([]int, len(p.Names)+1)
	for i, pull := range r.pulls {
		label, name := 0, "all"
		if p.Labels != nil {
			label, name = p.Labels[i], append([]string{"crossing"}, p.Names...)[p.Labels[i]]
		}
		if shown[label]++; shown[label] > each || pull.Free == nil {
			continue
		}
		track := results.Path{Ensemble: name, Weight: 1}
		for interval, free := range pull.Free {
			x := r.position(interval + 1)
			point := r.Constraint.Point(x, float64(free))
			if points = append(points, point); r.Constraint.Radial && interval > 0 && x*math.Abs(float64(free-pull.Free[interval-1])) > longestStride {
				break
			}
			track.Time, track.Order = append(track.Time, (x-r.Constraint.From)/p.Velocity), append(track.Order, x)
			track.X, track.Y = append(track.X, point[0]), append(track.Y, point[1])
		}
		tracks = append(tracks, track)
	}
	warnings, err = r.Engine.Review(points)
	return tracks, warnings, err
}
