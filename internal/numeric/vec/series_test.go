package vec

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestSeriesAtEveryLength(t *testing.T) {
	forEachKernel(t, func(t *testing.T, kernel Kernel) {
		for n := 1; n < 40; n++ {
			for odd := range n {
				for _, outside := range []float64{-1, 50} {
					x := make([]float64, n)
					for i := range x {
						x[i] = float64(i)
					}
					x[odd] = outside
					if lo, hi := kernel.Extent(x); lo != slices.Min(x) || hi != slices.Max(x) {
						t.Fatalf("extent of %v: %v, %v", x, lo, hi)
					}
					if lead, trail := kernel.LeadingInside(x, 0, 50), kernel.TrailingInside(x, 0, 50); lead != odd || trail != n-1-odd {
						t.Fatalf("runs of %v: %d, %d", x, lead, trail)
					}
					if kernel.LeadingInside(x, -1, 51) != n || kernel.TrailingInside(x, -1, 51) != n {
						t.Fatalf("not all of %v is inside", x)
					}
					both, mirrored := slices.Concat(x, []float64{7}, x, []float64{7}), slices.Clone(x)
					kernel.Reverse(both, n, n+1, []float64{1, -1})
					slices.Reverse(mirrored)
					want := slices.Concat(mirrored, []float64{7}, mirrored, []float64{7})
					if floats.Scale(-1, want[n+1:][:n]); !slices.Equal(both, want) {
						t.Fatalf("reverse of %v, twice: %v", x, both)
					}
				}
			}
		}
	})
}

func TestScatter(t *testing.T) {
	forEachKernel(t, func(t *testing.T, kernel Kernel) {
		for _, lanes := range []int{1, 6, 19, Lanes} {
			blocks, tracks := make([]Block, 3), new(Tracks)
			var got, want [Lanes][3*Steps + 16]float64
			for lane := range Lanes {
				tracks.Start[lane], tracks.Offset[lane], tracks.Spacing[lane] = &got[lane][0], lane%7, Steps+lane%3
				for i := range len(blocks) * Steps {
					number := float64(1 + 100*lane + i)
					blocks[i/Steps][i%Steps][lane], want[lane][tracks.Offset[lane]+i/Steps*tracks.Spacing[lane]+i%Steps] = number, number
				}
			}
			kernel.Scatter(tracks, blocks, lanes)
			for lane := range lanes {
				if got[lane] != want[lane] {
					t.Fatalf("lane %d of %d: got %v, want %v", lane, lanes, got[lane], want[lane])
				}
			}
		}
	})
}
