package paths

import (
	"context"
	"slices"

	"github.com/rarepath/rarepath/ensembles"
	"github.com/rarepath/rarepath/internal/dynamics"
	"github.com/rarepath/rarepath/moves"
)

// A Story is one move, with all that it grew.
type Story struct {
	Kind    Kind
	Move    moves.Move // unless it is a swap
	Outcome moves.Outcome
	Sides   []*Side // one, or for a swap the lower and the upper
}

// A Side is one walker's part of a story.
type Side struct {
	Ensemble *ensembles.Ensemble
	Old, New *ensembles.Path
	Growths  []Growth

	driver *dynamics.Driver
	shot   bool // whether the next growth starts from a shooting point
	// A swap's offers.
	other   *Side
	inbox   []moves.Offer
	waiting bool
}

// A Growth is a trajectory as the engine returned it.
type Growth struct {
	Path *ensembles.Path
	// Anchor is a frame that it shares with an earlier trajectory: the shooting point, if it was Shot.
	Anchor    int
	Shot      bool
	MaxFrames int
}

// Step makes one move in the first replica: the ensemble's own, or the swap with
// the one above. It is not counted, since whoever asks for it has seen the path.
func (l *Live) Step(ctx context.Context, rung int, swap bool) (*Story, error) {
	job, walkers, story := l.sampler.job, l.sampler.walkers[0][rung:rung+1], &Story{Kind: l.sampler.job.kindAt(rung), Move: l.sampler.job.Moves[rung]}
	if move, fenced := job.Fencing(rung); fenced {
		move.Stepwise = true
		story.Move = move
	}
	if swap {
		walkers, story.Kind = l.sampler.walkers[0][rung:rung+2], SwapUp
	}
	team := job.Engine.NewCrew(1, l.streams[:len(walkers)])
	for i, w := range walkers {
		story.Sides = append(story.Sides, &Side{Ensemble: w.ensemble, Old: w.Path().Clone(), driver: team.Drivers[i]})
	}
	story.Sides[0].other, story.Sides[len(walkers)-1].other = story.Sides[len(walkers)-1], story.Sides[0]
	err := team.Each(ctx, func(i int) {
		side := story.Sides[i]
		w := moves.NewWalker(side.Ensemble, side.Old, side, job.MaxLength)
		if swap {
			story.Outcome = w.Swap(side.other.Ensemble, side)
		} else {
			story.Outcome = story.Move.Attempt(w)
		}
		side.New = w.Path()
	})
	if err != nil {
		return nil, err
	}
	for i, w := range walkers {
		w.Adopt(story.Sides[i].New.Clone())
	}
	return story, nil
}

// Uniform implements moves.Driver.
func (s *Side) Uniform() float64 { return s.driver.Uniform() }

// Below implements moves.Driver.
func (s *Side) Below(n int) int { return s.driver.Below(n) }

// Redraw implements moves.Driver.
func (s *Side) Redraw(path, source *ensembles.Path, frame int, within ensembles.Window) {
	s.driver.Redraw(path, source, frame, within)
	s.shot = true
}

// Grow implements moves.Driver, for a swap. The upper walker grows a past, which is kept in the order of time.
func (s *Side) Grow(path *ensembles.Path, window ensembles.Window, maxFrames int) bool {
	grown := s.driver.Grow(path, window, maxFrames)
	g := Growth{Path: path.Clone(), MaxFrames: maxFrames}
	if !s.Ensemble.InA() && (s.other.Ensemble.InA() || s.other.Ensemble.Index < s.Ensemble.Index) {
		g.Path.Reverse()
		g.Anchor = path.Frames() - 1
	}
	s.Growths = append(s.Growths, g)
	return grown
}

// GrowBothWays implements moves.Driver in two steps, to see where they meet.
func (s *Side) GrowBothWays(path *ensembles.Path, window, starts ensembles.Window, maxFrames int) bool {
	given := path.Frames()
	path.Reverse()
	grown := s.driver.Grow(path, window, maxFrames)
	path.Reverse()
	anchor := path.Frames() - given
	grown = grown && (!starts.Holds(path.Start()) || s.driver.Grow(path, window, maxFrames))
	s.Growths, s.shot = append(s.Growths, Growth{path.Clone(), anchor, s.shot, maxFrames}), false
	return grown
}

// Exchange implements moves.Partner for two coroutines of one batch.
func (s *Side) Exchange(offer moves.Offer) moves.Offer {
	if s.other.inbox = append(s.other.inbox, offer); s.other.waiting {
		s.other.waiting = false
		s.other.driver.Wake()
	}
	if s.waiting = len(s.inbox) == 0; s.waiting {
		s.driver.Sleep()
	}
	answer := s.inbox[0]
	s.inbox = slices.Delete(s.inbox, 0, 1)
	return answer
}
