package runfolder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rarepath/rarepath/internal/store/checkpoint"
	"github.com/rarepath/rarepath/internal/text/textfile"
)

const (
	checkpointFile = "checkpoint.bin"
	previousFile   = "checkpoint-previous.bin"
)

// WriteCheckpoint stores a checkpoint, and keeps the one before. At every moment
// one of the two files is whole.
func (f *Folder) WriteCheckpoint(data []byte) error {
	if f.sound {
		if err := os.Rename(f.file(checkpointFile), f.file(previousFile)); err != nil {
			return fmt.Errorf("cannot write %s: %w", f.file(previousFile), errors.Unwrap(err))
		}
	}
	err := f.write(checkpointFile, data)
	f.sound, f.saved = err == nil, f.saved || err == nil
	return err
}

// WriteBeginning stores a checkpoint that has no work in it yet, and so does not make up for a run that was put aside.
func (f *Folder) WriteBeginning(data []byte) error {
	defer func(saved bool) { f.saved = saved }(f.saved)
	return f.WriteCheckpoint(data)
}

// Checkpoint is [LastCheckpoint] for a run that is to go on.
func (f *Folder) Checkpoint() (data []byte, remark string, err error) {
	data, remark, err = LastCheckpoint(f.Path)
	f.sound = data != nil && remark == "" && f.has(checkpointFile)
	return data, remark, err
}

// LastCheckpoint returns the newest whole checkpoint of a run, or nil if it never
// wrote one. The remark is not empty if a damaged one was passed over.
func LastCheckpoint(path string) (data []byte, remark string, err error) {
	var damage error
	for _, name := range []string{checkpointFile, previousFile} {
		file := filepath.Join(path, name)
		if data, err = os.ReadFile(file); err == nil {
			err = checkpoint.Verify(data)
		}
		switch {
		case err == nil:
			return data, remark, nil
		case errors.Is(err, checkpoint.ErrDamaged):
			damage, remark = errors.Join(damage, fmt.Errorf("%s: %w", name, err)), fmt.Sprintf("%s: %v; using the one before it", file, err)
		case !errors.Is(err, fs.ErrNotExist):
			return nil, "", fault(file, textfile.Cause(err))
		}
	}
	if damage != nil {
		return nil, "", fault(path, fmt.Errorf("%w\nNo whole checkpoint is left. Restore one from a copy, or delete the damaged files to start again", damage))
	}
	return nil, "", nil
}
