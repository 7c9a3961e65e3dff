// Package methods holds what all methods share: the model that settings
// describe, and the control by which a run is watched, saved and stopped.
//
// Each method is a package below this one. It exports a [Definition], which one
// line in package simulation registers.
package methods

import (
	"context"
	"time"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/results"
)

// A Definition describes a method. S is all that one of its runs has sampled;
// the names of the fields of S, and of theirs, are the checkpoint format.
type Definition[S any] struct {
	Names       []configs.Method
	Coordinates func(*configs.Settings) Coordinates
	// Open checks all that the model has not. The method goes on from state, and keeps its own there.
	Open func(m *Model, session *Session, state *S) (Method[S], error)
	Keys
	// Places is whether a pilot run places its interfaces, if the settings ask for that.
	Places bool
}

// Keys are the settings in which runs of a method may differ.
type Keys struct {
	// Free keys say how long to run, or how to analyse. They may change when a run is resumed.
	Free []string
	// Size keys change how much is sampled, but not what. They too may differ between runs that are merged.
	Size []string
}

// A Method first samples, and then turns one or more runs into a result. An
// [*estimate.Error] names its option as in the method's table of settings.
type Method[S any] interface {
	Sample(ctx context.Context) error
	Analyze(ctx context.Context, runs []*S, result *results.Result) error
}

// Costed is a method that runs on molecules.
type Costed interface {
	// Workload is called once the molecule is launched, before Sample. It checks what only then can be.
	Workload() (Workload, error)
}

// Coordinates are the formulas by which a method tells where the system is.
type Coordinates struct {
	// Key is the setting that gives the formulas, and SecondKey, unless it is empty, that of the second.
	Key, SecondKey string
	Formulas       []string  // the first is the order parameter
	Levels         []float64 // the values of the first that divide it into states or bins
	// TakesStates says whether the method has an A and a B, which may be given as conditions.
	TakesStates bool
	// Boxes are A and B in the formulas' values, if they are not the two ends of Levels.
	Boxes *[2]configs.Box
	// Reach, if known, holds the furthest values of x and of y to which the method drives the system.
	Reach *[2][]float64
}

const orderKey = "paths.order"

// AlongInterfaces gives the coordinates of a method that takes its states from [configs.Paths].
func AlongInterfaces(s *configs.Settings) Coordinates {
	return Coordinates{Key: orderKey, Formulas: []string{s.Paths.Order}, Levels: s.Paths.Interfaces, TakesStates: true}
}

// A Session is how a run is carried out. Nothing in it changes the estimates.
type Session struct {
	Threads      int
	Progress     func(results.Progress) // may be nil
	Store        func() error           // writes the state as a checkpoint; may be nil
	SaveInterval time.Duration
	Folder       string // of the run; may be empty
	// Note tells the user what the run has chosen, at once and again in the result. It passes over an empty text.
	Note func(text string)
	// Notice tells the user something at once, and not in the result. It may be nil.
	Notice func(text string)
}

// ControlOf returns the control of a job that keeps its state in a slot of the method's.
func ControlOf[S any](s *Session, slot **S) *Control[S] {
	return &Control[S]{
		Threads: s.Threads, Progress: s.Progress, Store: s.Store, SaveInterval: s.SaveInterval,
		Restored: *slot, Keep: func(state *S) { *slot = state },
	}
}

// Collect returns one part of each run that has it.
func Collect[S, P any](runs []*S, part func(*S) *P) (parts []*P) {
	for _, run := range runs {
		if part(run) != nil {
			parts = append(parts, part(run))
		}
	}
	return parts
}
