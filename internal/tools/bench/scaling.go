package main

import (
	"fmt"
	"log"
	"os/exec"
	"strings"
)

func ladder(interfaces int) string {
	text := "paths.interfaces=[-0.99"
	for i := range interfaces - 2 {
		text += fmt.Sprintf(",%.4f", -0.85+0.6*(float64(i)+0.5)/float64(interfaces-2))
	}
	return text + ",1]"
}

// median repeats a ratio of two times.
func median(ratio func() float64) float64 { return middleOf([]float64{ratio(), ratio(), ratio()}) }

func (b *bench) scaling() {
	run := b.ours.run
	b.atLeast("Two threads against one", median(func() float64 { return run(1, longPaths).wall / run(2, longPaths).wall }), 1.8)
	short, long := run(1, longPaths+"paths.warmup=0 paths.cycles=100000"), run(1, longPaths+"paths.warmup=0 paths.cycles=1000000")
	b.atMost("Time at ten times the cycles", long.cpu/short.cpu, 12)
	b.atMost("Memory at ten times the cycles", long.megabytes/short.megabytes, 1.1)
	b.atMost("Peak memory, MB", long.megabytes, 200)
	const common = "double-well paths.cycles=40000 paths.warmup=0 "
	b.atMost("Time at 80 interfaces against 8", median(func() float64 { return run(1, common+ladder(80)).cpu / run(1, common+ladder(8)).cpu }), 12)
	b.runnable()
	b.note("CPU time with the batches of 64 threads against one", median(func() float64 { return run(64, "double-well").cpu / run(1, "double-well").cpu }))
}

// runnable counts in the source, since a program cannot show more cores at work than the machine has.
func (b *bench) runnable() {
	output, err := exec.Command("go", "test", "./internal/methods/paths", "-run=^$", "-bench=Runnable", "-benchtime=1x", "-cpu=1").CombinedOutput()
	if err != nil {
		log.Fatal(err, string(output))
	}
	for line := range strings.Lines(string(output)) {
		var name string
		var time, batches, runnable float64
		if _, err := fmt.Sscanf(line, "BenchmarkRunnable/%s 1 %g ns/op %g batches %g runnable", &name, &time, &batches, &runnable); err == nil {
			b.atLeast(fmt.Sprintf("Runnable batches of %g: %s", batches, name), runnable, 16)
		}
	}
}
