// Command bench measures a rarepath binary against bare loops on the same
// machine and against a release, and prints one table. Run it from the root of
// the repository.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rarepath/rarepath/internal/views/summary"
)

type bench struct {
	ours, release *program // the release is nil in a clone that lacks its commit
	rounds        int
	selection     string // of the cases of speed and cost
	remarks       []string
	rows          [][]string
}

type part struct {
	name    string
	measure func(*bench)
}

var parts = []part{{"speed", (*bench).speed}, {"scaling", (*bench).scaling}, {"analyses", (*bench).analyses}, {"molecule", (*bench).molecule}, {"cost", (*bench).cost}}

func main() {
	only := flag.String("only", "", "measure one `PART`: speed, scaling, analyses, molecule or cost")
	release := flag.String("release", "db12c4d", "the `COMMIT` of the release to compare with")
	rounds := flag.Int("rounds", 3, "measure each speed `N` times")
	selection := flag.String("example", "", "measure speed and cost only for the example `NAME`")
	flag.Parse()
	chosen := slices.DeleteFunc(parts, func(p part) bool { return *only != "" && p.name != *only })
	if flag.NArg() != 1 || *rounds < 1 || len(chosen) == 0 {
		log.Fatal("usage: bench [-only speed|scaling|analyses|molecule|cost] [-example NAME] [-release COMMIT] [-rounds N] PATH-OF-RAREPATH")
	}
	folder, err := os.MkdirTemp("", "bench")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	b := &bench{ours: &program{flag.Arg(0), filepath.Join(folder, "ours")}, rounds: *rounds, selection: *selection, rows: [][]string{{"Figure", "Measured", "Target", ""}}}
	if exec.Command("git", "cat-file", "-e", *release+"^{commit}").Run() != nil {
		b.remark("No comparison with the release %s: this clone lacks that commit.", *release)
	} else if path, err := buildRelease(*release); err != nil {
		log.Panicf("cannot build the release %s: %v", *release, err)
	} else {
		b.release = &program{path, filepath.Join(folder, "release")}
	}
	b.remark("Release: %s. Kernel: %s.", *release, b.ours.run(1, "flat paths.cycles=1000").Cost.Kernel)
	for _, p := range chosen {
		p.measure(b)
	}
	fmt.Print(strings.Join(b.remarks, "\n"), "\n\n", summary.Table(b.rows))
}

func (b *bench) remark(format string, args ...any) {
	b.remarks = append(b.remarks, fmt.Sprintf(format, args...))
}

// addRow also logs the row, since the table may be an hour away.
func (b *bench) addRow(figure string, value float64, target, verdict string) {
	row := []string{figure, fmt.Sprintf("%.3g", value), target, verdict}
	b.rows = append(b.rows, row)
	log.Print(strings.Join(row, "  "))
}

func (b *bench) add(figure string, value float64, target string, met bool) {
	verdict := "met"
	if !met {
		verdict = "MISSED"
	}
	b.addRow(figure, value, target, verdict)
}

func (b *bench) note(figure string, value float64) { b.addRow(figure, value, "", "") }

func (b *bench) atLeast(figure string, value, bound float64) {
	b.add(figure, value, fmt.Sprintf("≥ %g", bound), value >= bound)
}

func (b *bench) atMost(figure string, value, bound float64) {
	b.add(figure, value, fmt.Sprintf("≤ %g", bound), value <= bound)
}
