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
	if ours := c.claim(turn); ours != nil {
		select {
		case <-ours.granted:
		case <-ctx.Done():
			if c.withdraw(ours) {
				return ctx.Err()
			}
		}
	}
	defer c.release()
	if err := ctx.Err(); err != nil {
		return err
	}
	return work()
}

// claim returns nil if a core was free.
func (c *Cores) claim(turn int64) *claim {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.free > 0 {
		c.free--
		return nil
	}
	ours := &claim{turn, make(chan struct{})}
	after, _ := slices.BinarySearchFunc(c.waiting, turn, func(other *claim, turn int64) int { return cmp.Or(cmp.Compare(other.turn, turn), -1) })
	c.waiting = slices.Insert(c.waiting, after, ours)
	return ours
}

// withdraw reports whether the claim was still waiting.
func (c *Cores) withdraw(ours *claim) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	before := len(c.waiting)
	c.waiting = slices.DeleteFunc(c.waiting, func(other *claim) bool { return other == ours })
	return len(c.waiting) < before
}

func (c *Cores) release() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.waiting) == 0 {
		c.free++
		return
	}
	close(c.waiting[0].granted)
	c.waiting = c.waiting[1:]
}
