package work

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/rarepath/rarepath/internal/estimate"
)

// Features describe the way that each pull takes: by pull, by point, and by feature.
type Features [][][]float64

const mostPathways = 20

// A Sorting gives each pull a pathway from 1, or 0 if it crosses from one to another.
type Sorting struct {
	Labels []int
	Names  []string
	// Possible, unless 0, is a larger number of pathways for which the evidence falls just short.
	Possible int
}

// Warnings name the option that sets the number of pathways, if that is in doubt.
func (s Sorting) Warnings(option string) []string {
	if s.Possible == 0 {
		return nil
	}
	return []string{fmt.Sprintf("There may be %d pathways rather than %d, but among so few pulls noise can look the same. Make more pulls, or give the number with %s.",
		s.Possible, len(s.Names), option)}
}

// ByRule gives a pull the value, rounded, that a rule has at all its points. An error is an [*estimate.Error].
func (f Features) ByRule(rule func(features []float64) float64) (Sorting, error) {
	names := make([]string, len(f))
	for pull, points := range f {
		value := math.Round(rule(points[0]))
		if !slices.ContainsFunc(points, func(features []float64) bool { return math.Round(rule(features)) != value }) {
			names[pull] = strconv.FormatFloat(value+0, 'g', -1, 64)
		}
	}
	return ByName("rule", names)
}

// ByName sorts pulls by their names; an empty one leaves a pull out. An error is an [*estimate.Error] of the option.
func ByName(option string, names []string) (Sorting, error) {
	s := Sorting{Names: slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(names))), func(name string) bool { return name == "" })}
	if len(s.Names) == 0 {
		return s, estimate.Fault(option, "leaves every pull without a pathway; tell them apart only where a ridge lies between them")
	} else if len(s.Names) > mostPathways {
		return s, estimate.Fault(option, "gives %d pathways; the limit is %d", len(s.Names), mostPathways)
	}
	for _, name := range names {
		s.Labels = append(s.Labels, slices.Index(s.Names, name)+1)
	}
	return s, nil
}

// Agreement returns the share of the pulls that two sortings treat alike, with
// the pathways paired off by their overlap. To cross over in both counts as alike.
func (s Sorting) Agreement(other Sorting) float64 {
	var overlap [mostPathways + 1][mostPathways + 1]int
	for pull, label := range s.Labels {
		overlap[label][other.Labels[pull]]++
	}
	alike := overlap[0][0]
	for range s.Names {
		best := [2]int{1, 1}
		for a := 1; a <= mostPathways; a++ {
			if b := 1 + slices.Index(overlap[a][1:], slices.Max(overlap[a][1:])); overlap[a][b] > overlap[best[0]][best[1]] {
				best = [2]int{a, b}
			}
		}
		alike += overlap[best[0]][best[1]]
		for i := range overlap {
			overlap[best[0]][i], overlap[i][best[1]] = 0, 0
		}
	}
	return float64(alike) / float64(len(s.Labels))
}
