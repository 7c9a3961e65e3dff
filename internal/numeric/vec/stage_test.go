package vec

import (
	"math"
	"math/rand/v2"
	"testing"
)

// A scratchpad is the memory of a random program.
type scratchpad struct {
	rows   [40]Row
	blocks [2]Block
}

// A scribbler writes a random program. The same seed gives the same one.
type scribbler struct {
	*Program
	*scratchpad
	rng      *rand.Rand
	table    *Table
	readable []*Row
}

func wavy(p *Program, dst, x *Row) { p.Sin(dst, x, 3, 0.2); p.Abs(dst, dst) }

// number favours those that are simplified away.
func (s *scribbler) number() float64 {
	return []float64{0, 1, 1, -1, s.rng.NormFloat64(), s.rng.NormFloat64()}[s.rng.IntN(6)]
}

func (s *scribbler) input() *Row {
	if s.rng.IntN(8) == 0 {
		return s.Constant(s.number())
	}
	return s.readable[s.rng.IntN(len(s.readable))]
}

// distinct returns rows that an operation may write.
func (s *scribbler) distinct() (rows [5]*Row) {
	for i, row := range s.rng.Perm(len(s.readable))[:len(rows)] {
		rows[i] = s.readable[row]
	}
	return rows
}

func (s *scribbler) scribble(operations int) {
	n, in := s.number, s.input
	for range operations {
		r, a, b := s.distinct(), in(), in()
		choices := []func(){
			func() { s.Copy(r[0], a) }, func() { s.Abs(r[0], a); s.Sqrt(r[0], r[0]) }, func() { s.Floor(r[0], a) }, func() { s.Div(r[0], a, b) },
			func() { s.Affine(r[0], a, n(), n()) }, func() { s.Product(r[0], a, b, n(), n()) }, func() { s.Sum(r[0], a, b, n(), n(), n()) },
			func() { s.Horner(r[0], a, b, n(), n(), n()) }, func() { s.IfLess(r[0], a, b, in(), in(), n(), n(), n(), n()) },
			func() { s.IfLess(r[0], a, b, a, b, 1, 0, 1, 0) }, func() { s.IfLess(r[0], a, b, b, a, 1, 0, 1, 0) },
			func() { s.Exp(r[0], a) }, func() { s.Abs(r[0], a); s.Log(r[0], r[0]) }, func() { s.Sin(r[0], a, n(), n()) }, func() { s.Cos(r[0], a, n(), n()) },
			func() { s.Tanh(r[0], a) }, func() { s.Erf(r[0], a) }, func() { s.Erfc(r[0], a) }, func() { s.Atan2(r[0], a, b) },
			func() { s.Normals(&s.rows[0], &s.rows[1], r[0], r[1]) },
			func() { s.Random(r[0], &s.rows[0], &s.rows[1]); s.Uniform(r[0], r[0]) },
			func() { s.Brownian(r[0], a, b, in(), n(), n()) },
			func() { s.Langevin(r[0], r[1], r[2], r[0], r[3], r[4], s.Constant(n()), n(), n(), n(), n()) },
			func() { s.NearestAligned(r[0], r[1], r[2], r[3], r[4], n(), n(), n()) },
			func() { s.NearestSegment(r[0], r[1], r[2], r[3], r[4], n(), n(), n(), n(), n()) },
			func() { s.Mirror(r[0], r[1], n(), 1) }, func() { s.Fold(r[0], r[1], -0.5, 0.25, 1/1.5) }, func() { s.Encircle(r[0], r[1], r[2], r[3], 1.5) },
			func() { s.Lookup(r[0], r[1], s.table, wavy) },
			func() { s.Tanh(r[1], a); s.Lookup(r[0], r[1], s.table, wavy) }, // which is seldom outside the table
			func() {
				s.Bilinear(r[0], a, b, [][4]float64{{1, 2, 3, 4}, {0, -1, 2, 1}, {3, 1, 0, 2}, {2, 2, -3, 1}}, 2)
			},
			func() {
				passing := s.Borrow()
				s.Sum(passing, a, b, n(), n(), n())
				s.Release(passing)
				s.Product(r[0], passing, passing, 1, 0)
			},
		}
		choices[s.rng.IntN(len(choices))]()
	}
}

func runRandomProgram(kernel Kernel, seed uint64, table *Table) (pad *scratchpad, lanes int) {
	s := &scribbler{Program: NewProgram(kernel), scratchpad: new(scratchpad), rng: rand.New(rand.NewPCG(seed, 1)), table: table}
	for _, rows := range [][]Row{s.rows[:], s.blocks[0][:], s.blocks[1][:]} {
		for i := range len(rows) * Lanes {
			rows[i/Lanes][i%Lanes] = s.rng.NormFloat64()
		}
	}
	// Few rows make long chains, and many make the registers run out.
	for i := range 5 + s.rng.IntN(len(s.rows)-6) {
		s.readable = append(s.readable, &s.rows[2+i])
	}
	s.scribble(s.rng.IntN(40))
	s.Repeat(3, func() { s.scribble(s.rng.IntN(4)) })
	fixed := s.readable
	s.Along(s.blocks[:], Steps/2, 2, func() {
		s.readable = append(s.readable, &s.blocks[0][0], &s.blocks[0][1], &s.blocks[1][0])
		if s.scribble(s.rng.IntN(6)); seed%2 == 0 {
			s.Call(func(lanes int) { copy(fixed[0][:lanes], fixed[1][:]) })
			s.scribble(2)
		}
	})
	s.FirstExit(fixed[0], &s.blocks[0], fixed[1], fixed[2])
	lanes = 1 + s.rng.IntN(Lanes)
	s.Run(lanes)
	return s.scratchpad, lanes
}

func TestRandomProgramsGiveTheBitsOfTheGoLoops(t *testing.T) {
	table := Tabulate(Go, wavy, -1, 1)
	forEachKernel(t, func(t *testing.T, kernel Kernel) {
		finite, all := 0, 0
		for seed := range uint64(300) {
			got, lanes := runRandomProgram(kernel, seed, table)
			want, _ := runRandomProgram(Go, seed, table)
			for part, rows := range [][2][]Row{{got.rows[:], want.rows[:]}, {got.blocks[0][:], want.blocks[0][:]}, {got.blocks[1][:], want.blocks[1][:]}} {
				for i := range len(rows[0]) * lanes {
					got, want := rows[0][i/lanes][i%lanes], rows[1][i/lanes][i%lanes]
					if !sameBits(got, want) {
						t.Fatalf("seed %d, part %d, row %d, lane %d of %d: got %v, want %v", seed, part, i/lanes, i%lanes, lanes, got, want)
					}
					if all++; !math.IsNaN(want) {
						finite++
					}
				}
			}
		}
		if finite < all*9/10 {
			t.Errorf("only %d of %d numbers are not NaN, which shows too little", finite, all)
		}
	})
}

func TestAlongMovesOnlyTheRowsOfItsBlocks(t *testing.T) {
	forEachKernel(t, func(t *testing.T, kernel Kernel) {
		p, counts, count := NewProgram(kernel), make([]Block, 1), new(Row)
		p.Along(counts, Steps, 1, func() {
			p.Copy(&counts[0][0], count)
			p.Repeat(300, func() { p.Affine(count, count, 1, 1) })
		})
		p.Run(Lanes)
		for step, row := range counts[0] {
			if row != *p.Constant(300 * float64(step)) {
				t.Errorf("step %d has %v", step, row)
			}
		}
	})
}
