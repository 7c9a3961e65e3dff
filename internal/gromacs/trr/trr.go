// Package trr reads and writes the frames of GROMACS's trajectories in full precision.
//
// A frame is a header and then the box, the positions, the velocities and the
// forces, any of which may be missing. All numbers are big-endian, in 4 bytes or 8.
package trr

import (
	"encoding/binary"
	"errors"
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A State is one frame, in nm, ps and kJ/mol. Velocities and Forces may be nil.
type State struct {
	Step int
	Time float64
	Box  [3]r3.Vec // the edges

	Positions, Velocities, Forces []r3.Vec
}

// A Precision is the number of bytes in a real number.
type Precision int

// The precisions.
const (
	Single Precision = 4
	Double Precision = 8
)

const magic, version = 1993, "GMX_trn_file"

type header struct {
	Magic, VersionSize, VersionLength int32
	Version                           [len(version)]byte
	// The sizes of the parts, in bytes.
	_, _, Box, Virial, Pressure, _, _, Positions, Velocities, Forces int32
	Atoms, Step, _                                                   int32
}

const headerSize = 76

// ErrDamaged means that some bytes are no frame with a box and positions.
var ErrDamaged = errors.New("the trajectory is damaged")

func (h *header) precision() Precision { return Precision(h.Box / 9) }

func (h *header) isSound() bool {
	p, rows := h.precision(), 3*int64(h.Atoms)*int64(h.precision())
	fits := func(size int32) bool { return size == 0 || int64(size) == rows }
	return h.Magic == magic && (p == Single || p == Double) && h.Box%9 == 0 && h.Virial == 0 && h.Pressure == 0 &&
		h.Positions > 0 && fits(h.Positions) && fits(h.Velocities) && fits(h.Forces)
}

// ReadAt returns the frame at an offset, and its size. The error is [io.EOF] if not all of it is there yet.
func ReadAt(file io.ReaderAt, offset int64) (s *State, size int64, err error) {
	var h header
	var head [headerSize]byte
	if _, err := file.ReadAt(head[:], offset); err != nil {
		return nil, 0, err
	}
	if _, err := binary.Decode(head[:], binary.BigEndian, &h); err != nil || !h.isSound() {
		return nil, 0, ErrDamaged
	}
	p := h.precision()
	size = headerSize + 2*int64(p) + int64(h.Box) + int64(h.Positions) + int64(h.Velocities) + int64(h.Forces)
	if n, err := file.ReadAt(head[:1], offset+size-1); n == 0 {
		return nil, 0, err
	}
	data := make([]byte, size-headerSize)
	if n, err := file.ReadAt(data, offset+headerSize); n < len(data) {
		return nil, 0, err
	}
	s, data = &State{Step: int(h.Step), Time: p.real(data)}, data[2*p:]
	next := func(size int32) (vectors []r3.Vec) {
		vectors, data = p.vectors(data[:size]), data[size:]
		return vectors
	}
	s.Box, s.Positions, s.Velocities, s.Forces = [3]r3.Vec(next(h.Box)), next(h.Positions), next(h.Velocities), next(h.Forces)
	return s, size, nil
}

func (p Precision) real(data []byte) float64 {
	if p == Single {
		return float64(math.Float32frombits(binary.BigEndian.Uint32(data)))
	}
	return math.Float64frombits(binary.BigEndian.Uint64(data))
}

func (p Precision) vectors(data []byte) (vectors []r3.Vec) {
	if len(data) > 0 {
		vectors = make([]r3.Vec, len(data)/int(3*p))
	}
	for i := range vectors {
		vectors[i], data = r3.Vec{X: p.real(data), Y: p.real(data[p:]), Z: p.real(data[2*p:])}, data[3*p:]
	}
	return vectors
}

func (p Precision) appendReal(data []byte, x float64) []byte {
	if p == Single {
		return binary.BigEndian.AppendUint32(data, math.Float32bits(float32(x)))
	}
	return binary.BigEndian.AppendUint64(data, math.Float64bits(x))
}

// AppendVectors appends them as they lie in a trr or a tpr file.
func (p Precision) AppendVectors(data []byte, vectors []r3.Vec) []byte {
	for _, v := range vectors {
		data = p.appendReal(p.appendReal(p.appendReal(data, v.X), v.Y), v.Z)
	}
	return data
}

// Append appends a frame.
func (p Precision) Append(data []byte, s *State) []byte {
	size := func(vectors []r3.Vec) int32 { return int32(3 * int(p) * len(vectors)) }
	h := header{
		Magic: magic, VersionSize: int32(len(version)) + 1, VersionLength: int32(len(version)), Version: [len(version)]byte([]byte(version)),
		Box: size(s.Box[:]), Positions: size(s.Positions), Velocities: size(s.Velocities), Forces: size(s.Forces),
		Atoms: int32(len(s.Positions)), Step: int32(s.Step),
	}
	data, _ = binary.Append(data, binary.BigEndian, &h) // its size is fixed
	data = p.appendReal(p.appendReal(data, s.Time), 0)
	for _, part := range [][]r3.Vec{s.Box[:], s.Positions, s.Velocities, s.Forces} {
		data = p.AppendVectors(data, part)
	}
	return data
}
