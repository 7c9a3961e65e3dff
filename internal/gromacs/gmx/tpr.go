package gmx

import (
	"bytes"
	"encoding/binary"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/gromacs/trr"
)

// A Template is a run input in which the box, the positions, the velocities and the seed have
// been found. Writing others in their place does the work of grompp in a fraction of its time.
type Template struct {
	data      []byte
	precision trr.Precision
	offsets   [4]int
}

func (t *Template) parts(s *trr.State, seed int64) [4][]byte {
	p := t.precision
	return [4][]byte{p.AppendVectors(nil, s.Box[:]), p.AppendVectors(nil, s.Positions), p.AppendVectors(nil, s.Velocities), binary.BigEndian.AppendUint64(nil, uint64(seed))}
}

// NewTemplate looks for a known state and seed in the input that grompp has made of them.
// It returns nil unless each part is there exactly once.
func NewTemplate(data []byte, s *trr.State, seed int64) *Template {
	for _, precision := range []trr.Precision{trr.Single, trr.Double} {
		t, unique := &Template{data: data, precision: precision}, true
		for i, part := range t.parts(s, seed) {
			t.offsets[i] = bytes.Index(data, part)
			unique = unique && t.offsets[i] >= 0 && !bytes.Contains(data[t.offsets[i]+1:], part)
		}
		if unique {
			return t
		}
	}
	return nil
}

// Fill returns the input for another state of as many atoms.
func (t *Template) Fill(s *trr.State, seed int64) []byte {
	data := slices.Clone(t.data)
	for i, part := range t.parts(s, seed) {
		copy(data[t.offsets[i]:], part)
	}
	return data
}

var (
	atomCount = regexp.MustCompile(`^ +natoms += +(\d+)`)
	blockType = regexp.MustCompile(`^ +moltype += +(\d+)`)
	blockSize = regexp.MustCompile(`^ +#molecules += +(\d+)`)
	typeStart = regexp.MustCompile(`^ +moltype \((\d+)\)`)
	atomMass  = regexp.MustCompile(`^ +atom\[ *\d+\]=\{type=.*?, m= *([^,]+),`)
)

// Masses reads those of all atoms from what gmx dump prints of a run input.
func Masses(dump string) (masses []float64, err error) {
	var counts, types, sizes []int
	var byType [][]float64
	collect := func(list *[]int, pattern *regexp.Regexp, line string) {
		if match := pattern.FindStringSubmatch(line); match != nil {
			number, _ := strconv.Atoi(match[1])
			*list = append(*list, number)
		}
	}
	for line := range strings.Lines(dump) {
		if match := atomMass.FindStringSubmatch(line); match != nil && byType != nil {
			mass, failure := strconv.ParseFloat(match[1], 64)
			byType[len(byType)-1], err = append(byType[len(byType)-1], mass), errors.Join(err, failure)
		} else if typeStart.MatchString(line) {
			byType = append(byType, nil)
		} else if byType == nil {
			collect(&counts, atomCount, line)
			collect(&types, blockType, line)
			collect(&sizes, blockSize, line)
		}
	}
	for block, kind := range types {
		if kind < len(byType) && block < len(sizes) {
			masses = append(masses, slices.Repeat(byType[kind], sizes[block])...)
		}
	}
	if err != nil || masses == nil || !slices.Contains(counts, len(masses)) {
		return nil, errors.New("gmx dump gives the masses of the atoms in a form that this version of rarepath does not know")
	}
	return masses, nil
}
