package dynamics

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

// Cores are the threads for an Own engine. Whoever lags furthest goes first, so that walkers with
// long paths keep up with the others, and none is left to finish alone. They are safe for concurrent use.
type Cores struct {
	mu      sync.Mutex
	free    int
	waiting []*claim // by turn, and then by arrival
}

type claim struct {
	turn    int64
	granted chan struct{}
}

// NewCores returns so many.
func NewCores(count int) *Cores { return &Cores{free: count} }

// Do waits for a core, and does some work on it.
func (c *Cores) Do(ctx context.Context, turn int64, work func() error) error {
	ours := &claim{turn, make(chan struct{})}
	c.change(func() {
		after, _ := slices.BinarySearchFunc(c.waiting, turn, func(other *claim, turn int64) int { return cmp.Or(cmp.Compare(other.turn, turn), -1) })
		c.waiting = slices.Insert(c.waiting, after, ours)
	})
	defer c.change(func() {
		if at := slices.Index(c.waiting, ours); at >= 0 {
			c.waiting = slices.Delete(c.waiting, at, at+1)
		} else {
			c.free++
		}
	})
	select {
	case <-ours.granted:
	case <-ctx.Done():
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return work()
}

func (c *Cores) change(edit func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for edit(); c.free > 0 && len(c.waiting) > 0; c.free-- {
		close(c.waiting[0].granted)
		c.waiting = slices.Delete(c.waiting, 0, 1)
	}
}
