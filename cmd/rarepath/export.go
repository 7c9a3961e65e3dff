package main

import (
	"cmp"
	"errors"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/foreign/pyretis"
	"github.com/rarepath/rarepath/internal/store/runfolder"
	"github.com/rarepath/rarepath/internal/text/textfile"
)

func exportCommand() *cobra.Command {
	var options pyretis.ExportOptions
	var threads threadsFlag
	cmd := &cobra.Command{
		Use:   "export DIR",
		Short: "Write the paths of a run as PyRETIS's pathensemble.txt and order.txt",
		Long: "Write the paths of a run as PyRETIS's pathensemble.txt and order.txt.\n\n" +
			"A run keeps no paths, so this makes them again from its seed. The replicas follow one another as one chain.\n" +
			"order.txt takes about 25 bytes for each frame of each cycle, which soon makes gigabytes.",
		Example:           "  rarepath export runs/flat --replicas 2",
		Args:              oneArgument("a run folder"),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := runfolder.Load(args[0])
			if err != nil {
				return err
			} else if result.Settings.Gromacs.Given() {
				return &configs.Error{Where: args[0], Err: errors.New("ran on GROMACS, and an export would have to repeat all of its dynamics; path-statistics.csv has the sums of partial paths")}
			}
			var bar progressBar
			running := threads.options(&bar)
			options.Folder = cmp.Or(options.Folder, filepath.Join(args[0], "pyretis"))
			options.Threads, options.Progress = cmp.Or(running.Threads, runtime.GOMAXPROCS(0)), running.Progress
			warning, err := pyretis.Export(cmd.Context(), result, options)
			if bar.clear(); err != nil {
				return err
			}
			if warning != "" {
				cmd.PrintErrln("rarepath: Warning: " + warning)
			}
			text := "Saved in " + textfile.Printable(options.Folder) + "\n"
			if len(result.Sampling.Trials) > 0 {
				text += "The run's rate comes from forward trials, which these files cannot hold. They give the paths' own estimate, which is rougher.\n"
			}
			return show(cmd, text)
		},
	}
	threads.attach(cmd)
	cmd.Flags().StringVarP(&options.Folder, "output", "o", "", "write to the new folder `DIR` (default pyretis, in the run's folder)")
	cmd.Flags().IntVar(&options.Replicas, "replicas", 0, "write only the first `N` replicas (default all)")
	cmd.Flags().BoolVar(&options.NoOrders, "no-order", false, "leave out order.txt")
	return cmd
}
