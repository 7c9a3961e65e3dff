package inputs

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/textfile"
)

// A topology with its included files is one text. Comments in it say where each part came from.
const markFormat = "; rarepath: from line %d of %q\n"

var (
	originMark = regexp.MustCompile(`(?m)^; rarepath: from line (\d+) of (".*")\n`)
	include    = regexp.MustCompile(`^\s*#\s*include\s*["<]([^">]+)[">]`)
)

// inline leaves to GROMACS the files that are neither beside the one that includes them nor in some folders.
func inline(path, text string, folders []string, depth int) (string, error) {
	const deepest = 32
	if at := originMark.FindStringIndex(text); depth == 0 && at != nil && at[0] == 0 {
		return text, nil
	} else if depth > deepest {
		return "", fmt.Errorf("%s includes itself", path)
	}
	var whole strings.Builder
	fmt.Fprintf(&whole, markFormat, 1, path)
	for i, line := range strings.Split(strings.TrimSuffix(text, "\n"), "\n") {
		found, inner, err := included(line, append([]string{filepath.Dir(path)}, folders...))
		if found == "" {
			whole.WriteString(line + "\n")
			continue
		} else if err != nil {
			return "", fmt.Errorf("%s:%d: %s: %w", path, i+1, found, err)
		}
		if inner, err = inline(found, inner, folders, depth+1); err != nil {
			return "", err
		}
		whole.WriteString(inner)
		fmt.Fprintf(&whole, markFormat, i+2, path)
	}
	return whole.String(), nil
}

// included returns the file that a line includes, if it is in one of the folders.
func included(line string, folders []string) (path, text string, err error) {
	match := include.FindStringSubmatch(line)
	for i := 0; i < len(folders) && match != nil; i++ {
		path = textfile.Within(folders[i], match[1])
		if text, err = read(path); !errors.Is(err, fs.ErrNotExist) {
			return path, text, err
		}
	}
	return "", "", nil
}

var topologyLine = regexp.MustCompile(`(?i)(file:? +"?)topology\.top"?(,? +line:? +)(\d+)`)

// NameOriginals makes a message of GROMACS about the copies speak of the user's files and lines.
func (s *Set) NameOriginals(message string) string {
	var pairs []string
	for _, place := range topologyLine.FindAllStringSubmatch(message, -1) {
		number, _ := strconv.Atoi(place[3])
		path, line := s.origin(number)
		pairs = append(pairs, place[0], fmt.Sprint(strings.TrimSuffix(place[1], `"`), path, place[2], line))
	}
	// Of two places that begin alike, the longer must be tried first.
	places := slices.SortedStableFunc(slices.Chunk(pairs, 2), func(a, b []string) int { return len(b[0]) - len(a[0]) })
	for _, f := range s.Files() {
		if f.Path != "" {
			places = append(places, []string{f.Name, f.Path})
		}
	}
	return strings.NewReplacer(slices.Concat(places...)...).Replace(message)
}

// origin returns where a line of the whole topology came from.
func (s *Set) origin(number int) (path string, line int) {
	lines := strings.SplitAfter(s.Topology.Text, "\n")
	for i := min(number, len(lines)) - 1; i >= 0; i-- {
		if mark := originMark.FindStringSubmatch(lines[i]); mark != nil {
			first, _ := strconv.Atoi(mark[1])
			if path, err := strconv.Unquote(mark[2]); err == nil {
				return path, first + number - i - 2
			}
		}
	}
	return s.Topology.Path, number
}
