package simulation

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/gromacs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/methods/checks"
	"github.com/rarepath/rarepath/results"
)

// Rehearse returns, in sentences, the warnings that settings give without a run. It also tries their molecule out,
// if they have one: it runs grompp, takes the system forward and back to see that it returns, and measures its speed.
func Rehearse(ctx context.Context, settings configs.Settings) (findings []string, err error) {
	s, err := prepare(settings, methods.ByHeader, Options{Notice: func(text string) { findings = append(findings, text) }})
	if err != nil {
		return nil, err
	}
	warnings := func() (warnings []string) {
		for _, caution := range checks.Cautions(ctx, s.Model, s.options.Threads) {
			warnings = append(warnings, "Warning: "+caution)
		}
		return warnings
	}
	if s.Molecule == nil {
		return warnings(), nil
	}
	defer s.Molecule.Close(false)
	if err := s.launch(ctx); err != nil {
		return nil, s.blame(err)
	}
	findings = slices.Insert(findings, 0, fmt.Sprintf("In the structure, %s is %.4g.", s.Order(), s.Molecule.First().Coordinates[0]))
	findings = append(findings, warnings()...)
	verdict, err := s.testReversal(ctx, thoroughSteps)
	if verdict != "" {
		findings = append(findings, verdict)
	}
	return findings, s.blame(err)
}

// Velocities that are mishandled show within the brief test. Only the thorough one shows loose constraints.
const briefSteps, thoroughSteps = 40, 200

func (s *study) testReversal(ctx context.Context, steps int) (verdict string, err error) {
	if s.Settings.Method == configs.Pulling { // it never turns a trajectory round
		return "", nil
	}
	// Loose constraints and neighbour lists explain a miss of up to this share of the way.
	const harmless = 0.05
	r, err := s.Molecule.TestReversal(ctx, steps)
	verdict = fmt.Sprintf("after %d steps forward and as many back, every atom is within %.2g nm of its start", r.Steps, r.Miss)
	switch {
	case err != nil:
		return "", err
	case r.Miss <= gromacs.ReversalTolerance:
		return fmt.Sprintf("The dynamics are reversible: %s.", verdict), nil
	case r.Miss <= harmless*r.Excursion:
		return fmt.Sprintf("Warning: The dynamics are only roughly reversible: %s, where %g is usual. "+
			"Raise lincs-iter, or lower dt or verlet-buffer-tolerance.", verdict, gromacs.ReversalTolerance), nil
	}
	return "", s.Settings.Fault("gromacs.parameters", fmt.Errorf("the dynamics are not reversible, as the method needs: after %d steps forward and as many back, "+
		"an atom is %.2g nm from its start. Check that the structure is equilibrated and that nothing in %s depends on the time; "+
		"raise lincs-iter, or lower dt or verlet-buffer-tolerance", r.Steps, r.Miss, s.Settings.Gromacs.Parameters))
}

// launch starts GROMACS, and says what the run will cost.
func (s *study) launch(ctx context.Context) error {
	note, err := s.Launch(ctx, s.options.Folder, s.record.Segments)
	if err != nil {
		return err
	}
	if s.lastSaved == nil { // a resumed run has its notes
		s.note(s.Molecule.Overruled)
		s.note(note)
	}
	work, err := s.method.Workload()
	if err != nil || s.options.Notice == nil {
		return err
	}
	speed, err := s.Molecule.MeasureSpeed(ctx)
	if err == nil {
		s.voice.say(s.Molecule.Forecast(speed, work, s.session.Threads))
	}
	if end, limited := ctx.Deadline(); limited && err == nil && time.Until(end).Seconds() < work.Unbroken*speed.Step.Seconds() {
		s.voice.say("Warning: A single pull takes longer than the time limit, and one that is stopped begins again.")
	}
	return err
}

// beginMolecule saves at once. However early the run is stopped, it then goes on with the segments that it has made.
func (s *study) beginMolecule(ctx context.Context) error {
	if s.options.Checkpoint != nil {
		if err := s.save(); err != nil {
			return err
		}
	}
	verdict, err := s.testReversal(ctx, briefSteps)
	if doubt, isWarning := strings.CutPrefix(verdict, "Warning: "); isWarning {
		s.Doubts = append(s.Doubts, doubt)
	}
	return err
}

func (s *study) runMolecule(ctx context.Context) (result *results.Result, err error) {
	defer func() { s.Molecule.Close(err == nil) }()
	if err = s.launch(ctx); err == nil && s.lastSaved == nil {
		err = s.beginMolecule(ctx)
	}
	if err != nil {
		return nil, s.blame(err)
	}
	if result, err = s.sample(ctx); result != nil && s.options.Folder != "" {
		result.Trajectories, _ = fs.Glob(os.DirFS(s.options.Folder), gromacs.FilmFolder+"/*.xtc") // the pattern is sound
	}
	return result, err
}

// lastSavedRuns serves a run whose moves were too long to wait for when it was stopped.
func (s *study) lastSavedRuns() ([]*record, error) {
	runs, err := decodeRecords(s.lastSaved)
	if err == nil {
		err = s.method.decode(s.lastSaved, runs)
	}
	return runs, err
}
