package pyretis

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// These concern only files, first paths, random numbers, and how fast paths are sampled.
var (
	idleSections = []string{"output", "analysis", "initial-path", "box", "collective-variable", "heading", "forcefield"}
	idleKeys     = []string{
		"seed", "rgen", "exe_path", "exe-path", "restart", "startcycle", "endcycle", "permeability", "flux", "zero_ensemble", "name", "ptype", "type",
		"velocity", "npart", "aimless", "sigma_v", "allowmaxlength", "high_accept", "nullmoves", "swapsimul", "relative_shoots", "priority_shooting",
		"high_friction", "periodic", "target_indices", "interface_sour", "remove_generate", "swap_attributes", "input_file", "input_path", "detect",
	}
	// PyRETIS fills these in for each ensemble, or they do not change which paths it holds.
	ownKeys = []string{"interface", "heading", "ensemble_number", "interfaces", "task", "steps", "shooting_move", "n_jumps", "freq", "position"}
)

func (s *setting) isIdle() bool {
	first, _, _ := strings.Cut(s.key, " ")
	return s.value == "None" || slices.Contains(idleSections, strings.TrimRight(s.section, "0123456789")) || slices.Contains(idleKeys, first)
}

// echoes reports whether a setting of an ensemble only repeats the input's own, as all do in out.rst.
func (in *input) echoes(s *setting) bool {
	section := strings.TrimRight(s.section, "0123456789")
	first, rest, _ := strings.Cut(s.key, " ")
	if slices.Contains(ownKeys, first) || slices.ContainsFunc(in.settings, func(own setting) bool {
		return own.section == section && own.key == s.key && slices.EqualFunc(own.words(), s.words(), sameWord)
	}) {
		return true
	}
	// "particles mass Ar = 1.0" is an entry of "mass = {'Ar': 1.0}".
	entry, whole := append(strings.Fields(rest), s.words()...), in.words(section, first)
	for i := 0; rest != "" && i+len(entry) <= len(whole); i++ {
		if slices.EqualFunc(whole[i:i+len(entry)], entry, sameWord) {
			return true
		}
	}
	return false
}

func sameWord(a, b string) bool {
	x, errA := strconv.ParseFloat(a, 64)
	y, errB := strconv.ParseFloat(b, 64)
	return strings.EqualFold(a, b) || (errA == nil && errB == nil && x == y)
}

// leftovers names what nothing has read. For an engine or a class that is lost as a whole, that says it all.
func (c converter) leftovers() {
	molecule := c.isGromacs()
	idle := (*setting).isIdle
	if molecule {
		idle = (*setting).isIdleInGromacs
	}
	lost := func(section string) bool {
		return (section == "engine" && c.Settings.Dynamics.Integrator == "" && !molecule) || (section == "potential" && c.Settings.Potential.Formula == "") ||
			(section == "orderparameter" && c.Settings.Paths.Order == MissingOrder)
	}
	var general, particular []string
	for _, s := range c.settings {
		if !s.read && s.section != "ensemble" && !idle(&s) && !lost(s.section) {
			general = append(general, fmt.Sprintf("%s (line %d)", s.key, s.line))
		}
	}
	for _, section := range c.ensembles() {
		for _, s := range section.settings {
			if !idle(&s) && !lost(strings.TrimRight(s.section, "0123456789")) && !c.echoes(&s) {
				particular = append(particular, fmt.Sprintf("%s (line %d)", s.key, s.line))
			}
		}
	}
	if general != nil {
		c.Lose("the settings %s", strings.Join(general, ", "))
	}
	if particular != nil {
		c.Lose("what single ensembles do otherwise: %s", strings.Join(particular, ", "))
	}
}
