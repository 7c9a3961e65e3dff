// Package textfile is the one reader of text that users have saved.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// NewReader converts to UTF-8 with "\n" line ends. It understands byte-order
// marks and UTF-16 without one, and takes bytes that are not UTF-8 for Windows-1252.
func NewReader(r io.Reader) io.Reader { return newReader(r, new(normalizer)) }

func newReader(r io.Reader, n *normalizer) io.Reader {
	buffered := bufio.NewReaderSize(r, 1<<16)
	head, _ := buffered.Peek(4) // an error comes back with the first Read
	var decoder transform.Transformer = transform.Nop
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = buffered.Discard(3) // cannot fail after Peek
	case bytes.HasPrefix(head, []byte("\xff\xfe")), len(head) == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		decoder = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case bytes.HasPrefix(head, []byte("\xfe\xff")), len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0:
		decoder = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	}
	if decoder == transform.Nop {
		return transform.NewReader(buffered, n)
	}
	return transform.NewReader(buffered, transform.Chain(decoder, n))
}

type normalizer struct {
	transform.NopResetter
	guessed bool // that some bytes are Windows-1252
}

func (n *normalizer) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) <= len(dst) && bytes.IndexByte(src, '\r') < 0 && utf8.Valid(src) {
		return copy(dst, src), len(src), nil
	}
	for read < len(src) {
		rest := src[read:]
		if !atEOF && (!utf8.FullRune(rest) || (rest[0] == '\r' && len(rest) == 1)) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(rest)
		switch {
		case r == utf8.RuneError && size == 1:
			r, n.guessed = charmap.Windows1252.DecodeByte(rest[0]), true
		case r == '\r' && len(rest) > 1 && rest[1] == '\n':
			r, size = '\n', 2
		case r == '\r':
			r = '\n'
		}
		if written+utf8.RuneLen(r) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written, read = written+utf8.EncodeRune(dst[written:], r), read+size
	}
	return written, read, nil
}

// ReadAll decodes a text of at most limit bytes.
func ReadAll(r io.Reader, limit int64) (string, error) { return readAll(NewReader(r), limit) }

func readAll(decoded io.Reader, limit int64) (string, error) {
	text, err := io.ReadAll(io.LimitReader(decoded, limit+1))
	switch {
	case err != nil:
		return "", Cause(err)
	case bytes.IndexByte(text, 0) >= 0:
		return "", errors.New("this is not a text file")
	case int64(len(text)) > limit:
		return "", fmt.Errorf("the file is larger than the limit of %d MB", limit>>20)
	}
	return string(text), nil
}

// ReadFile is ReadAll for a file. Its errors leave naming the file to the caller.
func ReadFile(path string, limit int64) (string, error) {
	text, _, err := Decode(path, limit)
	return text, err
}

// Decode is ReadFile, and also reports whether the file is no Unicode, so that its encoding was guessed.
func Decode(path string, limit int64) (text string, guessed bool, err error) {
	file, err := Open(path)
	if err != nil {
		return "", false, err
	}
	defer file.Close()
	return DecodeFrom(file, limit)
}

// DecodeFrom is Decode for a file that is open.
func DecodeFrom(file io.Reader, limit int64) (text string, guessed bool, err error) {
	var n normalizer
	text, err = readAll(newReader(file, &n), limit)
	return text, n.guessed, err
}

// MayBeGarbled reports whether a text would read differently in another code page.
func MayBeGarbled(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// Garbled says that of a text whose encoding was guessed.
func Garbled(text string) string {
	return fmt.Sprintf(`the file is not in UTF-8, and as Windows-1252 this reads "%.80s"; if that is garbled, save the file as UTF-8`, text)
}

// Cause strips the operation and the path from an error of the file system.
func Cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
