package renewal

// A bandedSystem is complex linear equations whose matrix starts as the identity.
// Gonum solves real ones only. I − K is diagonally dominant, so it needs no pivots.
type bandedSystem struct {
	reach  int
	matrix []complex128 // by row, from reach columns left of the diagonal to as many right of it
	right  []complex128
}

func newBandedSystem(size, reach int) *bandedSystem {
	return &bandedSystem{reach, make([]complex128, size*(2*reach+1)), make([]complex128, size)}
}

func (s *bandedSystem) at(row, column int) *complex128 {
	return &s.matrix[2*s.reach*row+s.reach+column]
}

// stretch returns the columns of a row from one up to another.
func (s *bandedSystem) stretch(row, from, end int) []complex128 {
	return s.matrix[2*s.reach*row+s.reach+from:][:end-from]
}

func (s *bandedSystem) reset() {
	clear(s.matrix)
	for i := range s.right {
		*s.at(i, i), s.right[i] = 1, 0
	}
}

// solve returns the solution, which is valid until the next reset.
func (s *bandedSystem) solve() []complex128 {
	n, x := len(s.right), s.right
	for k := range n {
		pivot, end := *s.at(k, k), min(n, k+s.reach+1)
		size := 1 / (real(pivot)*real(pivot) + imag(pivot)*imag(pivot))
		inverse := complex(real(pivot)*size, -imag(pivot)*size)
		x[k] *= inverse
		onward := s.stretch(k, k+1, end)
		for i := range onward {
			onward[i] *= inverse
		}
		for row := k + 1; row < end; row++ {
			if factor := *s.at(row, k); factor != 0 {
				x[row] -= factor * x[k]
				below := s.stretch(row, k+1, end)[:len(onward)]
				for i, value := range onward {
					below[i] -= factor * value
				}
			}
		}
	}
	for k := n - 2; k >= 0; k-- {
		for column := k + 1; column < min(n, k+s.reach+1); column++ {
			x[k] -= *s.at(k, column) * x[column]
		}
	}
	return x
}
