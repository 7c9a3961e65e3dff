package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

func (b *bench) analyses() {
	b.populations()
	b.reading()
}

func (b *bench) populations() {
	const words = "ion-pair populations.steps=1e6 populations.warmup=2000 populations.until=500 populations.points="
	few, many := b.ours.run(2, words+"100000"), b.ours.run(2, words+"1000000")
	b.atMost("Populations: time at 1e6 points against 1e5", many.cpu/few.cpu, 15)
	b.note(fmt.Sprint("Populations: seconds for ", many.Populations.Points, " points"), many.wall)
}

// reading analyses an exported run of over 2 GB, and real force files if they are at hand.
func (b *bench) reading() {
	b.ours.run(2, "flat paths.cycles=160000")
	if output, err := exec.Command(b.ours.path, "export", b.ours.folder).CombinedOutput(); err != nil {
		log.Fatal(err, string(output))
	}
	m, megabytes := b.ours.measure("analyze", filepath.Join(b.ours.folder, "pyretis"), "--json"), 0.0
	for _, path := range m.Source.Files {
		if info, err := os.Stat(path); err == nil {
			megabytes += float64(info.Size()) / 1e6
		}
	}
	b.atLeast("Reading: MB of input", megabytes, 2000)
	b.atLeast("Reading: MB per CPU second", megabytes/m.cpu, 100)
	b.atMost("Reading: peak memory, MB", m.megabytes, 200)
	if forces, _ := filepath.Glob("../shared/data/trypsin-pulling/*.xvg*"); forces != nil {
		b.atMost("Pulling: seconds for 18 force files", b.ours.measure(append([]string{"pulling", "--velocity=0.001", "--temperature=300", "--json"}, forces...)...).wall, 1)
	}
}
