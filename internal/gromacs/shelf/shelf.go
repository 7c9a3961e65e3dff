// Package shelf keeps the segments of trajectories on disk, for as long as they are of use.
//
// A segment stays while a frame in memory points to it, or one of the last two
// checkpoints does. The first that were made since stay too, up to a limit: a run that
// goes on from the checkpoint asks for them again, and need not make them twice.
package shelf

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"weak"
)

// A Segment is a file on the shelf, or one that is about to be put there.
type Segment struct{ Name string }

// A Shelf is a folder of segments. It is safe for concurrent use.
type Shelf struct {
	folder string
	spare  Amount

	mu      sync.Mutex
	entries map[string]*entry
	clock   int64
	unswept Amount
	// saves are the segments of the last checkpoint and of the one before, and saving those of the one under way.
	saves  [2][]string
	saving map[string]bool
}

// An Amount is some files.
type Amount struct{ Files, Bytes int64 }

func (a *Amount) add(bytes int64) { a.Files, a.Bytes = a.Files+1, a.Bytes+bytes }

func (a Amount) exceeds(limit Amount) bool { return a.Files > limit.Files || a.Bytes > limit.Bytes }

type entry struct {
	inUse weak.Pointer[Segment]
	bytes int64 // 0 until the file is there
	made  int64
	// inherited says that a restored checkpoint has it in a part that has not been unpacked.
	inherited, synced bool
}

const extension = ".trr"

// Open takes over a folder, in which it will keep a spare amount of unused segments.
func Open(folder string, spare Amount) (*Shelf, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	s := &Shelf{folder: folder, spare: spare, entries: map[string]*entry{}}
	files, err := os.ReadDir(folder)
	for _, file := range files {
		name, isSegment := strings.CutSuffix(file.Name(), extension)
		if info, err := file.Info(); isSegment && err == nil {
			s.entries[name] = &entry{bytes: info.Size(), made: info.ModTime().UnixNano()}
			s.clock = max(s.clock, info.ModTime().UnixNano())
			s.unswept.add(info.Size())
		}
	}
	return s, err
}

// Path returns where the file of a segment is.
func (s *Shelf) Path(segment *Segment) string { return s.path(segment.Name) }

func (s *Shelf) path(name string) string { return filepath.Join(s.folder, name+extension) }

// Take returns the segment of a name, and whether its file is there.
func (s *Shelf) Take(name string) (segment *Segment, isThere bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	e := cmp.Or(s.entries[name], new(entry))
	if segment = e.inUse.Value(); segment == nil {
		segment = &Segment{name}
	}
	s.entries[name], e.inUse, e.inherited = e, weak.Make(segment), false
	return segment, e.bytes > 0
}

// Put makes the first bytes of a file, which lies on the same file system, that of a segment.
func (s *Shelf) Put(segment *Segment, file string, bytes int64) error {
	if err := cmp.Or(os.Truncate(file, bytes), os.Rename(file, s.Path(segment))); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.clock++
	s.entries[segment.Name].bytes, s.entries[segment.Name].made = bytes, s.clock
	if s.unswept.add(bytes); s.unswept.exceeds(Amount{s.spare.Files / 4, s.spare.Bytes / 4}) {
		runtime.GC() // which tells what is still in use
		s.sweep(s.spare, func(e *entry) bool { return e.inUse.Value() != nil })
	}
	runtime.KeepAlive(segment)
	return nil
}

func (s *Shelf) sweep(spare Amount, stays func(*entry) bool) {
	unused := maps.Clone(s.entries)
	maps.DeleteFunc(unused, func(name string, e *entry) bool { return stays(e) || e.inherited || s.saving[name] })
	for _, name := range slices.Concat(s.saves[:]...) {
		delete(unused, name)
	}
	var kept Amount
	var saved int64 // when the last checkpoint's newest segment was made
	for _, name := range s.saves[0] {
		saved = max(saved, s.entries[name].made)
	}
	for _, name := range slices.SortedFunc(maps.Keys(unused), func(a, b string) int { return cmp.Compare(unused[a].made, unused[b].made) }) {
		e := unused[name]
		if e.made > saved {
			kept.add(e.bytes)
		}
		if e.made <= saved || kept.exceeds(spare) {
			_ = os.Remove(s.path(name)) // at worst it stays
			delete(s.entries, name)
		}
	}
	s.unswept = Amount{}
}

// Clear removes all but what the last two checkpoints need.
func (s *Shelf) Clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sweep(Amount{}, func(*entry) bool { return false })
}

// Inherit keeps the segments of a checkpoint that has been restored, and checks that they are there.
func (s *Shelf) Inherit(names []string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, name := range names {
		e := s.entries[name]
		if e == nil || e.bytes == 0 {
			return fmt.Errorf("%s: %w; the checkpoint needs all of that folder to go on, so restore it from a copy", s.path(name), fs.ErrNotExist)
		}
		e.inherited, e.synced = true, true
	}
	s.saves[0] = names
	return nil
}

// Mention tells that the checkpoint under way points to a segment.
func (s *Shelf) Mention(segment *Segment) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.saving != nil {
		s.saving[segment.Name] = true
	}
}

// Save accompanies a checkpoint. Pack mentions its segments, which are safe on the disk by the time that store gets their names.
func (s *Shelf) Save(pack func() error, store func(names []string) error) error {
	s.mu.Lock()
	s.saving = map[string]bool{}
	for name, e := range s.entries {
		if e.inherited {
			s.saving[name] = true
		}
	}
	s.mu.Unlock()

	err := pack()
	names, unsynced := s.mentioned()
	for _, name := range unsynced {
		err = cmp.Or(err, flush(s.path(name)))
	}
	if err == nil {
		err = store(names)
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.saving = nil; err == nil {
		s.saves = [2][]string{names, s.saves[0]}
		for _, name := range unsynced {
			s.entries[name].synced = true
		}
	}
	return err
}

func (s *Shelf) mentioned() (names, unsynced []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	names = slices.Sorted(maps.Keys(s.saving))
	return names, slices.DeleteFunc(slices.Clone(names), func(name string) bool { return s.entries[name].synced })
}

func flush(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}
