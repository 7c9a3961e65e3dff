package pullfiles

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	extensions = regexp.MustCompile(`(?i)(\.xvg.*|(\.(gz|dat|txt|csv|tsv|npy|out|log|xtc|trr|tpr|dcd))+)$`)
	wordOrInt  = regexp.MustCompile(`\d+|\p{Lu}+\p{Ll}*|\pL\p{Ll}*`)
)

// cleaned is a path as any system may have written it.
func cleaned(name string) string {
	return path.Clean(norm.NFC.String(strings.ReplaceAll(name, `\`, "/")))
}

func stem(name string) string { return extensions.ReplaceAllString(path.Base(cleaned(name)), "") }

// words divides a path into words and numbers, the latter without leading zeros.
func words(name string) []string {
	found := wordOrInt.FindAllString(path.Join(path.Dir(cleaned(name)), stem(name)), -1)
	for i, word := range found {
		found[i] = cmp.Or(strings.TrimLeft(word, "0"), "0")
	}
	return found
}

func isDigits(word string) bool { return word != "" && strings.Trim(word, "0123456789") == "" }

// marks returns what tells each name from the others, such as "wt 7" for data/wt/pullf_07.xvg.
func marks(names []string) [][]string {
	all, having := make([][]string, len(names)), map[string]int{}
	for i, name := range names {
		all[i] = words(name)
	}
	for range 2 { // what all begin with, and what all end with
		for !slices.ContainsFunc(all, func(w []string) bool { return len(w) == 0 || w[0] != all[0][0] }) {
			for i := range all {
				all[i] = all[i][1:]
			}
		}
		for _, w := range all {
			slices.Reverse(w)
		}
	}
	for _, w := range all {
		for _, word := range slices.Compact(slices.Sorted(slices.Values(w))) {
			having[word]++
		}
	}
	for i := range all {
		all[i] = slices.DeleteFunc(all[i], func(word string) bool { return having[word] == len(all) && !isDigits(word) })
	}
	return all
}

// pairByName finds for each pull the one among some names that has its marks.
// If there is no such pairing it returns nil, and a pull without a partner.
func pairByName(pulls, names []string) (partners []int, lone string) {
	if len(names) == 0 {
		return nil, pulls[0]
	}
	ours, theirs := marks(pulls), marks(names)
	for _, key := range []func([]string) string{
		func(mark []string) string { return strings.Join(mark, " ") },
		// A number may stand both in the folder and in the file.
		func(mark []string) string {
			return strings.ToLower(strings.Join(slices.Compact(slices.Clone(mark)), " "))
		},
	} {
		holders := map[string][]int{}
		for i, mark := range theirs {
			holders[key(mark)] = append(holders[key(mark)], i)
		}
		partners = nil
		for i, mark := range ours {
			if len(holders[key(mark)]) != 1 {
				lone = pulls[i]
				break
			}
			partners = append(partners, holders[key(mark)][0])
			delete(holders, key(mark))
		}
		if len(partners) == len(pulls) {
			return partners, ""
		}
	}
	return nil, lone
}

// hasOneOrder reports whether some paths stand as they do, whether sorted by their letters or by their numbers.
func hasOneOrder(paths []string) bool {
	byNumbers := func(a, b string) int {
		return slices.CompareFunc(words(a), words(b), func(a, b string) int {
			if isDigits(a) && isDigits(b) && len(a) != len(b) {
				return cmp.Compare(len(a), len(b))
			}
			return cmp.Compare(strings.ToLower(a), strings.ToLower(b))
		})
	}
	return slices.IsSorted(paths) && slices.IsSortedFunc(paths, byNumbers)
}
