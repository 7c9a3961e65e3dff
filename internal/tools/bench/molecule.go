package main

import (
	"context"
	"errors"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/rarepath/rarepath/internal/gromacs/inputs"
	"github.com/rarepath/rarepath/internal/gromacs/trr"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/numeric/frames"
	"github.com/rarepath/rarepath/internal/validation"
)

func must(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// molecule times segments of butane that are one step long, and so all overhead. Ours and the plain ones take turns.
func (b *bench) molecule() {
	if _, err := exec.LookPath("gmx"); err != nil {
		b.remark("No molecule: there is no gmx.")
		return
	}
	settings, err := validation.Settings("butane dynamics.subcycles=1")
	must(err)
	m, err := methods.Build(settings, methods.AlongInterfaces)
	must(err)
	defer m.Molecule.Close(true)
	folder := filepath.Join(filepath.Dir(b.ours.folder), "butane")
	_, err = m.Launch(context.Background(), folder, nil)
	must(errors.Join(err, inputs.Unpack("butane", folder)))
	parameters, err := os.ReadFile(filepath.Join(folder, "md.mdp"))
	must(errors.Join(err, os.WriteFile(filepath.Join(folder, "md.mdp"), append(parameters, "nsteps = 100000\nnstxout = 1\nnstvout = 1\n"...), 0o666)))

	const segments = 101
	var ours, plain []float64
	from, random := m.Molecule.Start(), rand.New(rand.NewPCG(1, 1))
	for range segments {
		began := time.Now()
		must(from.Redrawn(random).Run(context.Background(), random, func(f frames.Frame) bool { from = f; return false }))
		ours, plain = append(ours, time.Since(began).Seconds()), append(plain, plainSegment(folder).Seconds())
	}
	b.note("ms for a segment of butane", 1000*middleOf(ours))
	b.atMost("… over that by grompp, mdrun and SIGTERM", middleOf(ours)/middleOf(plain), 0.4)

	// Each round goes on from the same first paths, whose search has only two scouts.
	b.ours.run(2, "butane paths.cycles=2")
	goOn := func(threads string) float64 {
		copied := filepath.Join(folder, "copy")
		must(errors.Join(os.RemoveAll(copied), os.CopyFS(copied, os.DirFS(b.ours.folder))))
		return b.ours.measure("resume", copied, "--json", "--set", "paths.cycles=120", "--threads", threads).wall
	}
	b.atLeast("Sampling butane on two cores against one", median(func() float64 { return goOn("1") / goOn("2") }), 1.7)
}

// plainSegment goes the way of PyRETIS and infretis, but without their further processes.
func plainSegment(folder string) time.Duration {
	tool := func(words string) *exec.Cmd {
		cmd := exec.Command("gmx", strings.Fields(words)...)
		cmd.Dir, cmd.Env = folder, append(os.Environ(), "GMX_MAXBACKUP=-1")
		return cmd
	}
	hasFrame := func() bool {
		data, _ := os.ReadFile(filepath.Join(folder, "traj.trr")) // it is not there at first
		_, _, err := trr.ReadAt(strings.NewReader(string(data)), 0)
		return err == nil
	}
	must(os.RemoveAll(filepath.Join(folder, "traj.trr")))
	began, mdrun := time.Now(), tool("mdrun -nt 1")
	must(errors.Join(tool("grompp -f md.mdp").Run(), mdrun.Start()))
	for !hasFrame() {
		if time.Sleep(time.Millisecond); time.Since(began) > time.Minute {
			log.Panic("mdrun writes no frame")
		}
	}
	must(mdrun.Process.Signal(syscall.SIGTERM))
	_ = mdrun.Wait() // it reports the signal as a failure
	return time.Since(began)
}
