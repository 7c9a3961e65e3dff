package vec

import "unsafe"

// Tracks say where the numbers of each lane go: those of the first block to Start
// from Offset on, and those of each next block Spacing further. The assembly relies on this layout.
type Tracks struct {
	Start           [Lanes]*float64
	Offset, Spacing [Lanes]int
}

// Scatter copies the Steps numbers of each lane of some blocks to its track. It checks
// no bounds and may round lanes up to a multiple of 4, so every one of those tracks must have room.
func (k Kernel) Scatter(tracks *Tracks, blocks []Block, lanes int) {
	if k != Go {
		scatterAVX2(&tracks.Start[0], &blocks[0][0][0], len(blocks), lanes)
		return
	}
	for b := range blocks {
		for lane := range lanes {
			track := (*[Steps]float64)(unsafe.Add(unsafe.Pointer(tracks.Start[lane]), 8*(tracks.Offset[lane]+b*tracks.Spacing[lane])))
			for step := range track {
				track[step] = blocks[b][step][lane]
			}
		}
	}
}

// Reverse reverses series of some length in place, and multiplies each by its factor. They lie in x, spacing apart.
func (k Kernel) Reverse(x []float64, length, spacing int, factors []float64) {
	if x = x[:(len(factors)-1)*spacing+length]; k != Go && length >= 4 {
		reverseAVX2(&x[0], length, spacing, factors)
		return
	}
	for series, factor := range factors {
		for i, j := series*spacing, series*spacing+length-1; i <= j; i, j = i+1, j-1 {
			x[i], x[j] = factor*x[j], factor*x[i]
		}
	}
}

// Extent returns the least and the greatest of x, which is not empty and has no NaN.
func (k Kernel) Extent(x []float64) (lowest, highest float64) {
	if k != Go && len(x) >= 8 {
		return extentAVX2(x)
	}
	lowest, highest = x[0], x[0]
	for _, value := range x {
		lowest, highest = choose(value < lowest, value, lowest), choose(value > highest, value, highest)
	}
	return lowest, highest
}

// LeadingInside counts the numbers in [lo, hi) with which x begins.
func (k Kernel) LeadingInside(x []float64, lo, hi float64) int {
	if k != Go && len(x) >= 8 {
		return leadingInsideAVX2(x, lo, hi)
	}
	count := 0
	for count < len(x) && lo <= x[count] && x[count] < hi {
		count++
	}
	return count
}

// TrailingInside counts the numbers in [lo, hi) with which x ends.
func (k Kernel) TrailingInside(x []float64, lo, hi float64) int {
	if k != Go && len(x) >= 8 {
		return trailingInsideAVX2(x, lo, hi)
	}
	end := len(x)
	for end > 0 && lo <= x[end-1] && x[end-1] < hi {
		end--
	}
	return len(x) - end
}
