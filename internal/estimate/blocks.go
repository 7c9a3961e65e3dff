package estimate

import "slices"

// Blocks sum successive units of one chain, so that a few replicas can stand in for many. Once there are
// eight, neighbours merge. The names of the fields are part of the checkpoint format.
type Blocks[T any] struct {
	Sums          []T // each but the last holds Length units
	Length, Units int64
}

// Add counts the next unit. Pool must not change what it is given.
func (b *Blocks[T]) Add(unit T, pool func(...T) T) {
	const most = 8
	if b.Length = max(b.Length, 1); b.Units == most*b.Length {
		var merged []T
		for pair := range slices.Chunk(b.Sums, 2) {
			merged = append(merged, pool(pair...))
		}
		b.Sums, b.Length = merged, 2*b.Length
	}
	if last := len(b.Sums) - 1; b.Units%b.Length == 0 || last < 0 {
		b.Sums = append(b.Sums, unit)
	} else {
		b.Sums[last] = pool(b.Sums[last], unit)
	}
	b.Units++
}
