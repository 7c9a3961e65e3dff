package gromacs

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"errors"
	"fmt"
	"math"
	"path/filepath"

	"github.com/rarepath/rarepath/internal/gromacs/gmx"
	"github.com/rarepath/rarepath/internal/gromacs/trr"
	"github.com/rarepath/rarepath/internal/numeric/frames"
)

// Start implements frames.Origin. Until the system is launched, the coordinates are NaN.
func (s *System) Start() frames.Frame {
	return cmp.Or(s.start, &frame{system: s, Place: Place{Coordinates: []float64{math.NaN(), math.NaN()}[:s.options.Observer.Dimensions()]}})
}

// StartAt puts a frame of the system's in the place of the user's structure, before any method has begun.
func (s *System) StartAt(start frames.Frame) { s.start = start.(*frame) }

// Describe implements frames.Origin.
func (s *System) Describe() frames.Info {
	sum := s.files.Checksum()
	return frames.Info{Name: fmt.Sprintf("%s on GROMACS, files %x", s.options.Name, sum[:4]), Timestep: s.Timestep, Subcycles: s.Subcycles, Temperature: s.Temperature}
}

// IsCostly implements frames.Costly.
func (*System) IsCostly() {}

// packed is a frame in a checkpoint. The names of its fields are part of the checkpoint format.
type packed struct {
	Place   Place
	Stored  Stored
	Segment string // empty for the user's structure
	State   []byte // as in a trr file, if there is no run folder to keep the segment
}

// Encode implements frames.Origin.
func (s *System) Encode(list []frames.Frame) ([]byte, error) {
	all := make([]packed, len(list))
	for i, held := range list {
		f := held.(*frame)
		if all[i] = (packed{Place: f.Place, Stored: f.Stored}); f.segment == nil {
			continue
		}
		if all[i].Segment = f.segment.Name; s.temporary == "" {
			s.shelf.Mention(f.segment)
			continue
		}
		state, err := f.read()
		if err != nil {
			return nil, err
		}
		all[i].State = trr.Double.Append(nil, state)
	}
	var buffer bytes.Buffer
	err := gob.NewEncoder(&buffer).Encode(all)
	return buffer.Bytes(), err
}

// Decode implements frames.Origin. Without a launch, the frames serve only for their places.
func (s *System) Decode(data []byte) (list []frames.Frame, err error) {
	var all []packed
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&all); err != nil {
		return nil, err
	}
	for _, p := range all {
		f := &frame{system: s, Place: p.Place, Stored: p.Stored}
		switch {
		case len(p.Place.Coordinates) != s.options.Observer.Dimensions() || (p.Segment != "" && !filepath.IsLocal(p.Segment)):
			return nil, errors.New("a frame does not fit the system")
		case s.shelf == nil || p.Segment == "":
		case p.State == nil:
			f.segment, _ = s.shelf.Take(p.Segment)
		default:
			if err := s.shelve(f, p.State); err != nil {
				return nil, err
			}
		}
		list = append(list, f)
	}
	return list, nil
}

// shelve makes a segment of one frame.
func (s *System) shelve(f *frame, data []byte) error {
	state, _, err := trr.ReadAt(bytes.NewReader(data), 0)
	if err != nil {
		return err
	}
	f.Offset = 0
	f.segment, _ = s.shelf.Take(nameOf(state, -1))
	return s.inScratch(func(folder string) error {
		if err := writeFile(folder, gmx.Trajectory, data); err != nil {
			return err
		}
		return s.shelf.Put(f.segment, filepath.Join(folder, gmx.Trajectory), int64(len(data)))
	})
}

// Save accompanies a checkpoint. It may call pack, whose frames it then keeps; store gets the names of their segments.
func (s *System) Save(pack func() error, store func(segments []string) error) error {
	if s.temporary != "" || s.shelf == nil {
		return store(nil)
	}
	return s.shelf.Save(pack, store)
}

// Inherit keeps the segments of a checkpoint that has been restored, and checks that they are there.
func (s *System) Inherit(segments []string) error {
	if s.temporary != "" && segments != nil {
		return errors.New("the checkpoint has its frames in a run folder, which must be given to go on")
	}
	return s.shelf.Inherit(segments)
}
