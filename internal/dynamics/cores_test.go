package dynamics

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
)

func TestWhoeverLagsGetsTheNextCore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cores, served := NewCores(1), []int(nil)
		impatient, giveUp := context.WithCancel(t.Context())
		_ = cores.Do(t.Context(), 9, func() error {
			for arrival, turn := range []int64{5, 2, 0, 5, 3} {
				ctx := t.Context()
				if turn == 0 {
					ctx = impatient
				}
				go func() { _ = cores.Do(ctx, turn, func() error { served = append(served, arrival); return nil }) }()
				synctest.Wait()
			}
			giveUp()
			synctest.Wait()
			return nil
		})
		if synctest.Wait(); !slices.Equal(served, []int{1, 4, 0, 3}) || cores.free != 1 {
			t.Errorf("served %v, and %d cores are free", served, cores.free)
		}
	})
}
