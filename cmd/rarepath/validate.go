package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rarepath/rarepath/internal/validation"
	"github.com/rarepath/rarepath/internal/views/summary"
)

type validateFlags struct {
	threads     threadsFlag
	output      outputFlags
	quick, list bool
}

func validateCommand() *cobra.Command {
	var flags validateFlags
	cmd := &cobra.Command{
		Use:   "validate [NAME]...",
		Short: "Rerun benchmarks and compare them with their references",
		Long: "Rerun benchmarks and compare them with answers that were found another way.\n\n" +
			"A NAME selects the cases that have all of its parts: flat, langevin/repptis, flat/brownian/retis.\n" +
			"Those that need GROMACS run only if their system is named (butane, nacl, kcl, methane), or as molecules.",
		RunE: flags.run,
	}
	flags.threads.attach(cmd)
	flags.output.attach(cmd, "write a report to `DIR`, with the papers' comparisons redrawn from these runs")
	cmd.Flags().BoolVar(&flags.quick, "quick", false, "run only the quick cases, to three times the error")
	cmd.Flags().BoolVar(&flags.list, "list", false, "list the cases without running them")
	return cmd
}

func (f *validateFlags) run(cmd *cobra.Command, patterns []string) error {
	cases, err := validation.Select(patterns, f.quick)
	if err != nil {
		return err
	} else if f.list {
		var names strings.Builder
		for _, c := range cases {
			fmt.Fprintln(&names, c.Name)
		}
		return show(cmd, names.String())
	}
	folder, err := f.output.create(nil)
	if err != nil {
		return err
	}
	outcomes, err := f.runCases(cmd, cases)
	if folder != nil {
		defer folder.Close()
		if outcomes != nil {
			err = errors.Join(err, folder.WritePage(validation.Page(outcomes)))
		}
	}
	return err
}

// runCases returns what has been run, even if it is stopped.
func (f *validateFlags) runCases(cmd *cobra.Command, cases []validation.Case) (outcomes []validation.Outcome, err error) {
	var failed []string
	for _, c := range cases {
		var bar progressBar
		began, options := time.Now(), f.threads.options(&bar)
		if options.Progress == nil && c.OnlyByName {
			options.Progress = progressLines(complain)
		}
		outcome, err := c.Run(cmd.Context(), options, f.quick)
		if bar.clear(); err != nil {
			return outcomes, fmt.Errorf("%s: %w", c.Name, err)
		}
		if outcomes = append(outcomes, outcome); !outcome.Passed() {
			failed = append(failed, c.Name)
		}
		indented := strings.ReplaceAll("\n"+strings.TrimSpace(summary.Table(outcome.Rows())), "\n", "\n  ")
		if err := show(cmd, fmt.Sprintf("%s (%.1f s)%s\n\n", c.Name, time.Since(began).Seconds(), indented)); err != nil {
			return outcomes, err
		}
	}
	if failed != nil {
		return outcomes, fmt.Errorf("%d of %d cases failed: %s", len(failed), len(cases), strings.Join(failed, ", "))
	}
	return outcomes, show(cmd, fmt.Sprintf("%d of %[1]d cases pass.\n", len(cases)))
}
