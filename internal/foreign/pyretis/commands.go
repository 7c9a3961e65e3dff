package pyretis

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"
)

var (
	// An input may come from anyone, so these are the only programs that it can have started, and only from the PATH.
	programs = []string{"gmx", "gmx_d", "gmx_mpi", "gmx_mpi_d"}
	// These say how forces are computed, whatever the machine.
	keptFlags = []string{"-nb", "-pme", "-pmefft", "-bonded", "-update", "-nstlist", "-tunepme", "-notunepme", "-reprod", "-noreprod"}
	// These fit the input's own workers, or concern files and lengths that we set.
	droppedFlags = []string{
		"-nt", "-ntmpi", "-ntomp", "-ntomp_pme", "-npme", "-pin", "-pinoffset", "-pinstride", "-gpu_id", "-gputasks", "-dd", "-ddorder", "-dlb", "-dds", "-rdd", "-rcon",
		"-s", "-o", "-x", "-c", "-e", "-g", "-px", "-pf", "-deffnm", "-nsteps", "-cpi", "-cpo", "-cpt", "-maxh", "-append", "-noappend", "-confout", "-noconfout",
		"-v", "-nov", "-quiet", "-backup", "-nobackup", "-nocopyright", "-nice", "-stepout", "-resethway", "-resetstep",
	}
)

func wordsOf(command string) []string {
	return strings.Fields(strings.NewReplacer(`"`, "", `'`, "").Replace(command))
}

// commands takes the program from the first mdrun, since that makes the dynamics, and else from gmx.
func (c *Conversion) commands(gmx string, mdruns []string) {
	m, starters := &c.Settings.Gromacs, [][]string(nil)
	for i, line := range mdruns {
		words := wordsOf(line)
		at := slices.IndexFunc(words, func(word string) bool { return word == "mdrun" || strings.HasPrefix(path.Base(word), "mdrun_") })
		if at < 0 {
			c.loseOnce("the command " + strconv.Quote(line) + ", which may do more than mdrun: give gromacs.command and gromacs.mdrun")
			continue
		}
		kept, dropped := c.sortFlags(words[at+1:])
		if starters == nil {
			if starters, m.Mdrun = append(starters, slices.DeleteFunc(words[:at+1], func(word string) bool { return word == "mdrun" })), kept; dropped != nil {
				c.Remark("mdrun's %s is left out: we name its files and give it one core, and --threads runs several at once", strings.Join(dropped, " "))
			}
		} else if !slices.Equal(kept, m.Mdrun) {
			c.Remark("worker %d has other flags for mdrun than the first, whose flags serve all", i+1)
		}
	}
	starters = append(starters, wordsOf(gmx))
	program := ""
	for _, word := range slices.Concat(starters...) {
		if name := path.Base(word); slices.Contains(programs, name) {
			program = cmp.Or(program, name)
		}
	}
	if program = cmp.Or(program, programs[0]); program != programs[0] {
		m.Command = program
	}
	for _, words := range starters {
		if starter := strings.Join(words, " "); starter != "" && starter != program {
			c.Remark("%q is not started: the run uses %s from the PATH, or what gromacs.command names", starter, program)
		}
	}
}

func (c *Conversion) loseOnce(loss string) {
	if !slices.Contains(c.Losses, loss) {
		c.Lose("%s", loss)
	}
}

// sortFlags loses those that are neither kept nor dropped.
func (c *Conversion) sortFlags(words []string) (kept, dropped []string) {
	isFlag := func(word string) bool {
		_, err := strconv.ParseFloat(word, 64)
		return strings.HasPrefix(word, "-") && err != nil
	}
	for len(words) > 0 {
		end := 1
		for end < len(words) && !isFlag(words[end]) {
			end++
		}
		switch flag := words[:end]; {
		case slices.Contains(keptFlags, flag[0]) && len(flag) <= 2:
			kept = append(kept, flag...)
		case slices.Contains(droppedFlags, flag[0]):
			dropped = append(dropped, flag...)
		default:
			c.loseOnce("mdrun's " + strings.Join(flag, " ") + ", which may change the dynamics: if it does not, add it to gromacs.mdrun")
		}
		words = words[end:]
	}
	return kept, dropped
}
