package methods

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/results"
)

// ReportInterval is the time between two reports of progress.
const ReportInterval = 250 * time.Millisecond

// ErrMisfit means that a restored state has not the shape that its job asks for.
var ErrMisfit = errors.New("the checkpoint does not fit its own settings")

// A Control accompanies a method whose state is an S. Nothing in it changes the estimates.
type Control[S any] struct {
	Threads  int
	Progress func(results.Progress) // may be nil

	Restored     *S           // nil for a new run
	Keep         func(*S)     // is handed the state at each checkpoint, and at the end
	Store        func() error // writes what was last kept; may be nil
	SaveInterval time.Duration

	saved, reported time.Time
	reportTook      time.Duration
	watch           stopwatch
	holding         bool // whether Hold has kept what is not yet stored
}

// Report passes progress on, unless it has just done so. Describe may be costly, and is then called less often. A Total gets its forecast here.
func (c *Control[S]) Report(describe func() results.Progress) {
	const restPerWork, longestRest = 100, 5 * time.Second
	if c.Progress != nil && time.Since(c.reported) >= max(ReportInterval, min(restPerWork*c.reportTook, longestRest)) {
		began := time.Now()
		p := describe()
		c.reportTook = time.Since(began)
		if left := c.TimeFor(p, p.Total-p.Done); p.Total > 0 {
			p.Remaining = left
		}
		c.Progress(p)
		c.reported = time.Now()
	}
}

// SaveIsDue reports whether it is time for a checkpoint.
func (c *Control[S]) SaveIsDue() bool { return c.unsavedFor(c.SaveInterval) }

// SaveIsWorthwhile is SaveIsDue for the end of a stage, after which the next chance may be far off.
func (c *Control[S]) SaveIsWorthwhile() bool { return c.unsavedFor(min(c.SaveInterval, gracePeriod/2)) }

func (c *Control[S]) unsavedFor(d time.Duration) bool {
	if c.saved.IsZero() {
		c.saved = time.Now()
	}
	return c.Store != nil && time.Since(c.saved) >= d
}

// Save keeps and stores the state.
func (c *Control[S]) Save(state *S) error {
	if c.Keep(state); c.Store == nil {
		return nil
	}
	return c.store()
}

func (c *Control[S]) store() error {
	defer func() { c.saved, c.holding = time.Now(), false }()
	return c.Store()
}

// Hold keeps a state that the coming work leaves as it is, so that it can be stored at any moment.
func (c *Control[S]) Hold(state *S) {
	if c.Store != nil {
		c.Keep(state)
		c.holding = true
	}
}

// IsHolding reports whether Flush has something to store.
func (c *Control[S]) IsHolding() bool { return c.holding }

// Flush stores what is held.
func (c *Control[S]) Flush() error {
	if !c.holding {
		return nil
	}
	return c.store()
}

// CutShort returns the error for work that did not get to its end. If that is because the context has ended, it stores what is held.
func (c *Control[S]) CutShort(ctx context.Context, err error) error {
	if ctx.Err() == nil {
		return err
	}
	return cmp.Or(c.Flush(), ctx.Err())
}

// Accompany does some work in another goroutine, and meanwhile calls tick at the pace of reports. An error of that ends the work.
func Accompany(ctx context.Context, work func(context.Context) error, tick func() error) error {
	ctx, abort := context.WithCancel(ctx)
	defer abort()
	done, ticker := make(chan error, 1), time.NewTicker(ReportInterval)
	defer ticker.Stop()
	go func() { done <- work(ctx) }()
	for {
		select {
		case err := <-done:
			return err
		case <-ticker.C:
			if err := tick(); err != nil {
				abort()
				return cmp.Or(err, <-done)
			}
		}
	}
}

// gracePeriod is how long the work under way may take once the context has ended.
const gracePeriod = 10 * time.Second

// Patient returns a context that ends a while after its parent. Work that gets
// to a point where it can be saved within that time is not lost.
func Patient(ctx context.Context) (context.Context, context.CancelFunc) {
	patient, abort := context.WithCancel(context.WithoutCancel(ctx))
	forget := context.AfterFunc(ctx, func() {
		select {
		case <-time.After(gracePeriod):
			abort()
		case <-patient.Done():
		}
	})
	return patient, func() { forget(); abort() }
}

// A Pace sizes the rounds of a method whose results do not depend on them.
type Pace struct {
	steps int64
	fixed bool
	began time.Time
}

// NewPace keeps to so many steps on the native engine. The steps of any other
// may take any time, so there it aims at the interval between two reports.
func NewPace(e *dynamics.Engine, nativeSteps int64) *Pace {
	if e.HasLanes() {
		return &Pace{steps: nativeSteps, fixed: true}
	}
	return &Pace{steps: 1}
}

// Next returns the steps of the round that now begins.
func (p *Pace) Next() int64 {
	switch took := time.Since(p.began); {
	case p.fixed:
	case took < ReportInterval/2:
		p.steps = min(2*p.steps, 1<<30)
	case took > 2*ReportInterval:
		p.steps = max(p.steps/2, 1)
	}
	p.began = time.Now()
	return p.steps
}

// Repeat serves the methods that work in short rounds. It calls round until that
// is done or the context ends, and saves the state by time and at the end.
func (c *Control[S]) Repeat(ctx context.Context, round func(context.Context) (done bool, err error), state func() *S, describe func() results.Progress) error {
	patient, release := Patient(ctx)
	defer release()
	// A round that takes long cannot be looked into, so what was last known is said again.
	last := results.Progress{Phase: "starting"}
	repeatLast := func() error {
		if c.Progress != nil && time.Since(c.reported) >= 4*ReportInterval {
			c.Report(func() results.Progress { return last })
		}
		return nil
	}
	for {
		var done bool
		err := Accompany(patient, func(ctx context.Context) (err error) { done, err = round(ctx); return err }, repeatLast)
		if err != nil {
			c.Keep(nil) // what was kept shares memory with a round that was cut short
			return cmp.Or(ctx.Err(), err)
		}
		stopped := ctx.Err()
		if done || stopped != nil || c.SaveIsDue() {
			err = c.Save(state())
		}
		switch {
		case done || err != nil:
			return err
		case stopped != nil:
			return stopped
		}
		c.Report(func() results.Progress { last = describe(); return last })
	}
}
