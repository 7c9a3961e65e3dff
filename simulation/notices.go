package simulation

import (
	"context"
	"sync"
	"time"

	"github.com/rarepath/rarepath/internal/methods/checks"
	"github.com/rarepath/rarepath/results"
)

// A voice keeps a run from telling two things at once.
type voice struct {
	options Options
	turn    sync.Mutex
}

func (v *voice) progress() func(results.Progress) {
	if v.options.Progress == nil {
		return nil
	}
	return func(p results.Progress) {
		v.turn.Lock()
		defer v.turn.Unlock()
		v.options.Progress(p)
	}
}

func (v *voice) say(text string) {
	if text != "" && v.options.Notice != nil {
		v.turn.Lock()
		defer v.turn.Unlock()
		v.options.Notice(text)
	}
}

func (s *study) note(text string) {
	if s.voice.say(text); text != "" {
		s.record.Notes = append(s.record.Notes, text)
	}
}

// slowAfter is when a run begins to count as slow.
const slowAfter = 15 * time.Second

// speakUp says what is known before sampling, and later what may help if that is slow. After hush it is silent.
func (s *study) speakUp(ctx context.Context) (hush func()) {
	s.cautions = checks.Cautions(ctx, s.Model, s.options.Threads)
	for _, caution := range s.cautions {
		s.voice.say("Warning: " + caution)
	}
	if s.options.Notice == nil {
		return func() {}
	}
	s.voice.say(checks.Lingering(ctx, s.Model))
	advising, cancel := context.WithCancel(ctx)
	model, said := *s.Model, make(chan struct{}) // a copy, since the run writes its choices into the settings
	timer := time.AfterFunc(slowAfter, func() {
		if advice := checks.WhenSlow(advising, &model); advising.Err() == nil {
			s.voice.say(advice)
		}
		close(said)
	})
	return func() {
		if cancel(); !timer.Stop() {
			<-said
		}
	}
}
