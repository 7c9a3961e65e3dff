package textfile

import (
	"bufio"
	"compress/gzip"
	"os"
	"path/filepath"
)

// A File gives the bytes of a file, unpacked if it is gzipped.
type File struct {
	*bufio.Reader
	file *os.File
}

// Open opens a file. Its errors leave naming the file to the caller.
func Open(path string) (*File, error) {
	const bufferSize = 1 << 16
	file, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	f := &File{bufio.NewReaderSize(file, bufferSize), file}
	if head, _ := f.Peek(2); string(head) == "\x1f\x8b" { // an error comes back with the first Read
		unpacked, err := gzip.NewReader(f.Reader)
		if err != nil {
			f.Close()
			return nil, err
		}
		f.Reader = bufio.NewReaderSize(unpacked, bufferSize)
	}
	return f, nil
}

// Close lets go of the file. Nothing was written, so nothing can be lost.
func (f *File) Close() { _ = f.file.Close() }

// Find returns the path, or else the path of its gzipped form, and whether either holds anything.
func Find(path string) (string, bool) {
	for _, candidate := range []string{path, path + ".gz"} {
		if info, err := os.Stat(candidate); err == nil && !info.IsDir() && info.Size() > 0 {
			return candidate, true
		}
	}
	return path, false
}

// Within returns the path of a file whose name may be relative to a folder.
func Within(folder, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(folder, name)
}
