package engine

import (
	"bytes"
	"context"
	"encoding/gob"
	"math/rand/v2"

	"github.com/rarepath/rarepath/internal/numeric/frames"
)

// An origin and its frames hide the type F from the methods.
type origin[F any] struct {
	dynamics Dynamics[F]
	start    F
	info     Info
}

type frame[F any] struct {
	origin *origin[F]
	value  F
}

func (o *origin[F]) wrap(value F) frames.Frame { return &frame[F]{o, value} }

func (o *origin[F]) Describe() frames.Info { return frames.Info(o.info) }

func (o *origin[F]) Start() frames.Frame { return o.wrap(o.start) }

func (o *origin[F]) Encode(wrapped []frames.Frame) ([]byte, error) {
	values := make([]F, len(wrapped))
	for i, f := range wrapped {
		values[i] = f.(*frame[F]).value
	}
	var buffer bytes.Buffer
	err := gob.NewEncoder(&buffer).Encode(values)
	return buffer.Bytes(), err
}

func (o *origin[F]) Decode(data []byte) (wrapped []frames.Frame, err error) {
	var values []F
	err = gob.NewDecoder(bytes.NewReader(data)).Decode(&values)
	for _, value := range values {
		wrapped = append(wrapped, o.wrap(value))
	}
	return wrapped, err
}

func (f *frame[F]) Coordinates() []float64 { return f.origin.dynamics.Coordinates(f.value) }

func (f *frame[F]) Reversed() frames.Frame { return f.origin.wrap(f.origin.dynamics.Reverse(f.value)) }

func (f *frame[F]) Redrawn(random *rand.Rand) frames.Frame {
	return f.origin.wrap(f.origin.dynamics.Redraw(f.value, random))
}

func (f *frame[F]) Run(ctx context.Context, random *rand.Rand, next func(frames.Frame) bool) error {
	return f.origin.dynamics.Run(ctx, f.value, random, func(value F) bool { return next(f.origin.wrap(value)) })
}
