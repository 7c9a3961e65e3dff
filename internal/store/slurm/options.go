package slurm

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A name is the long and the short spelling of an option of sbatch.
type name struct{ long, short string }

// shared are the options that say where and for whom a job runs, and the limits
// without which many clusters take no job. All others are for the array alone.
var shared = []name{
	{"--account", "-A"}, {"--partition", "-p"}, {"--qos", "-q"}, {"--clusters", "-M"}, {"--constraint", "-C"}, {"--exclude", "-x"}, {"--time", "-t"},
	{long: "--reservation"}, {long: "--wckey"}, {long: "--comment"}, {long: "--export"}, {long: "--mem"}, {long: "--mem-per-cpu"},
	{long: "--mail-user"}, {long: "--mail-type"},
}

var arrayOption = name{"--array", "-a"}

// An option is a word with a dash, and its value if that is a word of its own.
type option []string

func optionsOf(words []string) (options []option) {
	for _, word := range words {
		if options == nil || strings.HasPrefix(word, "-") {
			options = append(options, nil)
		}
		options[len(options)-1] = append(options[len(options)-1], word)
	}
	return options
}

// is knows that sbatch takes the beginning of a long name for the whole.
func (o option) is(n name) bool {
	if word, _, _ := strings.Cut(o[0], "="); strings.HasPrefix(word, "--") {
		return len(word) > len("--x") && strings.HasPrefix(n.long, word)
	}
	return n.short != "" && strings.HasPrefix(o[0], n.short)
}

// sharedOptions returns those of the array's options that the merge needs too.
func (c *Campaign) sharedOptions() (words []string) {
	for _, o := range optionsOf(c.Options) {
		if slices.ContainsFunc(shared, o.is) {
			words = append(words, o...)
		}
	}
	return words
}

// CheckOptions refuses an array other than that of the jobs, whose merge would lack some or never start.
func (c *Campaign) CheckOptions() error {
	allJobs := regexp.MustCompile(fmt.Sprintf(`^-[-a-z]+[= ]?1-%d(%%\d+)?$`, c.Jobs))
	for _, o := range optionsOf(c.Options) {
		if text := strings.Join(o, " "); o.is(arrayOption) && !allJobs.MatchString(text) {
			return fmt.Errorf("%q is not the array of the jobs, 1-%d; set its size with --jobs, and throttle it with --at-once", text, c.Jobs)
		}
	}
	return nil
}
