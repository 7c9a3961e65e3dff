package simulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/moves"
	"github.com/rarepath/rarepath/results"
)

// Resume is [Run] from a checkpoint. The estimates are those of an unbroken run, bit for bit.
//
// The settings are those that the run began or ended with. Only the title, the
// length of the run and the options of its analysis may differ; of what is written in Go, only the names can be checked.
func Resume(ctx context.Context, settings configs.Settings, data []byte, options Options) (*results.Result, error) {
	s, err := prepareOneWay(settings, readingIn(data), options)
	if err != nil {
		return nil, err
	}
	if err := s.restore(data, lateKeys); err != nil {
		return nil, err
	}
	result, err := s.run(ctx)
	if err == nil {
		known := len(s.record.Notes)
		for _, key := range differingKeys(&s.asked, &s.Settings) {
			if slices.Contains(s.late, key) {
				s.note("Unused: " + key + " has no effect on a run that began without it.")
			}
		}
		result.Notes = slices.Insert(result.Notes, known, s.record.Notes[known:]...)
	}
	return result, err
}

// lateKeys are decided at the end of the warm-up. So the settings that a run
// ended with have them, while its earlier checkpoints do not, and decide them again.
var lateKeys = []string{"paths.warmup", "paths.effort"}

// CheckResume finds the faults that [Resume] would, for a run whose settings are
// to change from saved to wanted. The checkpoint is nil if there is none yet.
func CheckResume(saved, wanted configs.Settings, data []byte) error {
	s, err := prepareOneWay(wanted, readingIn(data), Options{})
	if err != nil {
		return err
	} else if data != nil {
		changed := differingKeys(&saved, &s.asked)
		return s.restore(data, slices.DeleteFunc(slices.Clone(lateKeys), func(key string) bool { return slices.Contains(changed, key) }))
	}
	if _, err := s.openBack(); err != nil {
		return err
	}
	if saved, err = Check(saved); err != nil {
		return err
	}
	return s.refuseChanges(differingKeys(&s.asked, &saved))
}

// restore lets the settings be ahead of the checkpoint in some of the late keys.
func (s *study) restore(data []byte, mayBeAhead []string) error {
	runs, err := decodeRecords(data)
	if err != nil {
		return err
	}
	if len(runs) > 1 || runs[0].Pooled {
		return &configs.Error{Err: errors.New("a merged run cannot go on; resume its parts, and merge them again")}
	}
	begun, errBegun := s.resolveStored(runs[0].Begun)
	decided, err := s.resolveStored(runs[0].Decided)
	if err != nil || errBegun != nil {
		return errors.Join(err, errBegun)
	}
	if keys := s.record.otherTables(runs[0]); slices.Equal(keys, []string{"gromacs"}) {
		return s.Settings.Fault(keys[0], errors.New("its files are not those that the run began with"))
	} else if keys != nil {
		return s.Settings.Fault(keys[0], errors.New("is not the table that the run began with"))
	}
	sinceBegun := differingKeys(&s.Settings, &begun)
	changed := slices.DeleteFunc(differingKeys(&s.Settings, &decided), func(key string) bool { return !slices.Contains(sinceBegun, key) })
	ours, theirs := &s.Settings.Paths, &decided.Paths
	for _, key := range changed {
		isAhead := (key == "paths.warmup" && theirs.Warmup == nil) || (key == "paths.effort" && theirs.Effort == nil && slices.Equal(ours.Effort, []int{1}))
		if isAhead && slices.Contains(mayBeAhead, key) {
			s.late = append(s.late, key)
		} else if err := s.refuseChanges([]string{key}); err != nil {
			return err
		}
	}
	adoptChoices(&s.Settings, &decided)
	ours.Interfaces, ours.Placement, ours.Warmup, ours.Effort = theirs.Interfaces, theirs.Placement, theirs.Warmup, theirs.Effort
	if err := s.method.decode(data, runs); err != nil {
		return err
	}
	if *s.record = *runs[0]; s.Molecule != nil {
		s.lastSaved = data
	}
	s.method.goOnFrom(s.record, runs[0])
	return s.restoreBack()
}

// adoptChoices fills in what some settings leave to the run with what a run has made of it.
func adoptChoices(s, decided *configs.Settings) {
	ours, theirs := &s.Paths, &decided.Paths
	if s.Method == configs.Automatic && slices.Contains(lookUp(s.Method).names, decided.Method) {
		s.Method = decided.Method
	}
	if ours.Placement == configs.Auto {
		ours.Interfaces, ours.Placement, ours.Horizon = theirs.Interfaces, theirs.Placement, cmp.Or(ours.Horizon, theirs.Horizon)
	}
	choosesMove := slices.Equal(ours.Move, []configs.Move{configs.AutoMove})
	if choosesMove {
		ours.Move, ours.Cap, ours.Subpaths = theirs.Move, cmp.Or(ours.Cap, theirs.Cap), cmp.Or(ours.Subpaths, theirs.Subpaths)
	}
	if choosesMove || s.States.Given() {
		ours.Trials = cmp.Or(ours.Trials, theirs.Trials)
	}
	ours.Replicas, ours.SwapFrequency, ours.MemoryCheck = cmp.Or(ours.Replicas, theirs.Replicas), cmp.Or(ours.SwapFrequency, theirs.SwapFrequency), cmp.Or(ours.MemoryCheck, theirs.MemoryCheck)
}

func (s *study) refuseChanges(keys []string) error {
	for _, key := range keys {
		if !mayDiffer(key, false) {
			return s.Settings.Fault(key, errors.New("cannot change when a run goes on; only the title, the length of the run and the options of its analysis can"))
		}
	}
	return nil
}

// resolveStored lends stored settings the parts of the present ones that are written in Go.
func (s *study) resolveStored(text string) (configs.Settings, error) {
	settings, err := configs.Parse("the checkpoint", text)
	if err != nil {
		return settings, err
	}
	settings.Potential.Function = s.Settings.Potential.Function
	if settings.Dynamics.EngineName != s.Settings.Dynamics.EngineName {
		return settings, s.Settings.Fault("dynamics.engine", fmt.Errorf("is not that of the saved run, which is %s", cmp.Or(settings.Dynamics.EngineName, "the native one")))
	} else if own := s.Settings.Dynamics.Engine; own != nil {
		// An engine may start anywhere, as one that first equilibrates does.
		settings.Dynamics.Engine, settings.Dynamics.Start = own, nil
	}
	settings.Paths.OwnMoves = slices.DeleteFunc(slices.Clone(s.Settings.Paths.OwnMoves), func(move moves.Move) bool {
		return !slices.Contains(settings.Paths.Move, configs.Move(move.Name()))
	})
	if len(settings.Paths.OwnMoves) == 0 {
		settings.Paths.OwnMoves = nil
	}
	return settings.Resolve()
}
