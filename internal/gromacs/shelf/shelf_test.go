package shelf

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
)

func put(t *testing.T, s *Shelf, name string) *Segment {
	t.Helper()
	segment, _ := s.Take(name)
	file := filepath.Join(t.TempDir(), "made")
	if err := errors.Join(os.WriteFile(file, make([]byte, 150), 0o600), s.Put(segment, file, 100)); err != nil {
		t.Fatal(err)
	}
	return segment
}

func churn(t *testing.T, s *Shelf, prefix string) {
	t.Helper()
	for i := range 20 {
		put(t, s, fmt.Sprint(prefix, i))
	}
}

func save(s *Shelf, failure error, segments ...*Segment) (saved []string) {
	_ = s.Save(func() error {
		for _, segment := range segments {
			s.Mention(segment)
		}
		return nil
	}, func(names []string) error { saved = names; return failure })
	return saved
}

func expect(t *testing.T, folder string, most int, there, gone []string) {
	t.Helper()
	files, _ := filepath.Glob(filepath.Join(folder, "*"))
	for _, name := range slices.Concat(there, gone) {
		if slices.Contains(files, filepath.Join(folder, name+extension)) != slices.Contains(there, name) || len(files) > most {
			t.Fatalf("want %v without %v among at most %d, but there are %v", there, gone, most, files)
		}
	}
}

func TestOnlyWhatIsOfUseStays(t *testing.T) {
	folder, spare := t.TempDir(), Amount{Files: 1000, Bytes: 400}
	s, _ := Open(folder, spare)
	held := put(t, s, "held")
	save(s, nil, put(t, s, "first"))
	save(s, nil, put(t, s, "second"))
	save(s, errors.New("the disk is full"), put(t, s, "failed"))
	churn(t, s, "a")
	expect(t, folder, 10, []string{"held", "first", "second", "failed", "a0", "a2"}, []string{"a3", "a15"})
	names := save(s, nil, put(t, s, "third"), put(t, s, "unpacked"))
	churn(t, s, "b")
	expect(t, folder, 11, []string{"held", "second", "third", "b0"}, []string{"first", "failed", "a0"})
	runtime.KeepAlive(held)

	// A part of a checkpoint that a resumed run never unpacks is saved again as it is.
	s, _ = Open(folder, spare)
	if s.Inherit([]string{"first"}) == nil || s.Inherit(names) != nil {
		t.Fatal("it does not know which segments it has")
	}
	if _, isThere := s.Take("unpacked"); !isThere {
		t.Error("a segment of the run before is not found")
	}
	save(s, nil)
	save(s, nil)
	s.Clear()
	expect(t, folder, 1, []string{"third"}, []string{"unpacked", "held"})
}
