package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/rarepath/rarepath/internal/text/textfile"
	"github.com/rarepath/rarepath/simulation"
)

func checkCommand() *cobra.Command {
	var flags settingsFlags
	cmd := &cobra.Command{
		Use:   "check CONFIG|EXAMPLE",
		Short: "Check settings without running, and print them with every default",
		Long: "Check settings without running, and print them with every default.\n\n" +
			"A molecule is also put through grompp, run forward and back to see that it returns, and timed for a forecast.",
		RunE: func(cmd *cobra.Command, args []string) error {
			settings, err := flags.load(args[0])
			if err != nil {
				return err
			}
			text, err := settings.TOML()
			if err != nil {
				return err
			}
			findings, err := simulation.Rehearse(cmd.Context(), settings)
			if err != nil {
				return err
			}
			text += "\n"
			for _, note := range append(settings.Unused(), findings...) {
				text += "# " + strings.ReplaceAll(textfile.Printable(note), "\n", " ") + "\n"
			}
			return show(cmd, text+"# These settings are valid.\n")
		},
	}
	flags.attach(cmd)
	return cmd
}
