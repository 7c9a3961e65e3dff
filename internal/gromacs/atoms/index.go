package atoms

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/spelling"
)

// An Index is the groups of an ndx file.
type Index []namedGroup

type namedGroup struct {
	name  string
	atoms []int // from 0
}

// ParseIndex reads the text of an ndx file. An error names the line.
func ParseIndex(text string) (index Index, err error) {
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, ";")
		if name, opens := strings.CutPrefix(strings.TrimSpace(line), "["); opens {
			name, line, _ = strings.Cut(name, "]")
			index = append(index, namedGroup{name: strings.TrimSpace(name)})
		}
		for word := range strings.FieldsSeq(line) {
			atom, err := strconv.Atoi(word)
			if err != nil || atom < 1 || index == nil {
				return nil, fmt.Errorf("line %d: expected [ a name ] and then numbers of atoms from 1, but found %q", i+1, word)
			}
			index[len(index)-1].atoms = append(index[len(index)-1].atoms, atom-1)
		}
	}
	return index, nil
}

// Find ignores the case of letters, as GROMACS does.
func (x Index) Find(name string) (atoms []int, err error) {
	var names []string
	found := false
	for _, g := range x {
		if names = append(names, g.name); !strings.EqualFold(g.name, name) {
			continue
		}
		if found && !slices.Equal(atoms, g.atoms) {
			return nil, fmt.Errorf("two different groups are named %q; rename one in the index file", name)
		}
		atoms, found = g.atoms, true
	}
	if !found {
		return nil, fmt.Errorf("there is no group %q (%s)", name, spelling.Hint(name, names))
	} else if atoms == nil {
		return nil, fmt.Errorf("the group %q is empty", name)
	}
	return atoms, nil
}

// Text writes a group as in an ndx file.
func (g *Group) Text(name string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "\n[ %s ]\n", name)
	for _, atom := range g.Atoms {
		fmt.Fprintln(&text, atom+1)
	}
	return text.String()
}
