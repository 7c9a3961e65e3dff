package vec

import "math"

// Bilinear appends dst = c₀ + c₁u + c₂v + c₃uv. The whole parts of column and row pick
// the patch c, by column and then by so many rows, and u and v are what is left of them.
// Beyond the patches the nearest edge counts, and NaN gives NaN.
func (p *Program) Bilinear(dst, column, row *Row, patches [][4]float64, rows int) {
	p.bilinear(dst, column, row, patches, math.Nextafter(float64(len(patches)/rows), 0), math.Nextafter(float64(rows), 0), float64(rows))
}
