package vec

import (
	"slices"
	"testing"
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
					reversed := slices.Clone(x)
					kernel.Reverse(reversed, -1)
					for i := range x {
						if reversed[n-1-i] != -x[i] {
							t.Fatalf("reverse of %v: %v", x, reversed)
						}
					}
				}
			}
		}
	})
}

func TestScatter(t *testing.T) {
	forEachKernel(t, func(t *testing.T, kernel Kernel) {
		for _, lanes := range []int{1, 6, 19, Lanes} {
			var block Block
			var tracks [Lanes][]float64
			var starts [Lanes]*float64
			var at [Lanes]int
			for lane := range Lanes {
				tracks[lane], at[lane] = make([]float64, Steps+8), lane%7
				starts[lane] = &tracks[lane][0]
				for step := range Steps {
					block[step][lane] = float64(1 + 100*lane + step)
				}
			}
			kernel.Scatter(&starts, &at, &block, lanes)
			for lane := range lanes {
				want := make([]float64, Steps+8)
				for step := range Steps {
					want[at[lane]+step] = block[step][lane]
				}
				if !slices.Equal(tracks[lane], want) {
					t.Fatalf("lane %d of %d: got %v, want %v", lane, lanes, tracks[lane], want)
				}
			}
		}
	})
}
