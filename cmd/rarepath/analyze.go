package main

import (
	"context"
	"errors"
	"os"
	"strings"

	"al.essio.dev/pkg/shellescape"
	"github.com/spf13/cobra"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/foreign"
	"github.com/rarepath/rarepath/internal/store/runfolder"
	"github.com/rarepath/rarepath/results"
	"github.com/rarepath/rarepath/simulation"
)

// analysisFlags serve the commands that give a result without a run of their own.
type analysisFlags struct {
	output outputFlags
	json   jsonFlag
}

func (f *analysisFlags) attach(cmd *cobra.Command) {
	f.output.attach(cmd, "write results.json, the tables and the report to `DIR`; without it, only print the result")
	f.json.attach(cmd)
}

// conclude takes what an analysis has returned. It calls the options in its errors by their flags.
func (f *analysisFlags) conclude(cmd *cobra.Command, result *results.Result, err error) error {
	if fault, ok := errors.AsType[*configs.Error](err); ok && fault.Where == "" && fault.Key != "" {
		fault.Key = "--" + strings.ReplaceAll(fault.Key, "_", "-")
	}
	if err != nil {
		return err
	}
	var settings *configs.Settings
	if result.Source == nil {
		settings = &result.Settings
	} else {
		result.Source.Command = shellescape.QuoteCommand(append([]string{cmd.Root().Name()}, os.Args[1:]...))
	}
	folder, unsaved := f.output.create(settings)
	if folder != nil {
		defer folder.Close()
	}
	return errors.Join(unsaved, f.json.deliver(cmd, folder, result))
}

func analyzeCommand() *cobra.Command {
	var flags analysisFlags
	var options foreign.Options
	cmd := &cobra.Command{
		Use:   "analyze PATH",
		Short: "Analyse a run of PyRETIS, infretis or rarepath, or a table of partial-path statistics",
		Example: "  rarepath analyze my-pyretis-run --skip 1000 -o analysis\n" +
			"  rarepath analyze path-statistics.csv --frame-time 0.02",
		Args: oneArgument("a run folder or a data file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !runfolder.IsRun(args[0]) || foreign.IsOutput(args[0]) {
				result, err := foreign.Analyze(cmd.Context(), args[0], options)
				return flags.conclude(cmd, result, err)
			}
			if options.Skip != 0 || options.FrameTime != 0 || options.Interfaces != nil || options.Input != "" || options.Repeats != "" {
				return &configs.Error{Where: args[0], Err: errors.New("is a run of rarepath, which has left out its warm-up and knows its times and interfaces; drop those flags")}
			} else if sameFile(args[0], flags.output.path) {
				return &configs.Error{Where: args[0], Err: errors.New("is the run itself; write to another folder, or renew its page with rarepath report")}
			}
			result, err := analyzeOwn(cmd.Context(), args[0])
			return flags.conclude(cmd, result, err)
		},
	}
	flags.attach(cmd)
	cmd.Flags().Int64Var(&options.Skip, "skip", 0, "leave out the first `CYCLES`; for infretis, so many paths")
	cmd.Flags().Float64Var(&options.FrameTime, "frame-time", 0, "the `TIME` from one frame to the next, in place of that in the input file")
	cmd.Flags().Float64SliceVar(&options.Interfaces, "interfaces", nil, "the `LIST` of interfaces, for an infretis data file without its input")
	cmd.Flags().StringVar(&options.Input, "input", "", "the run's .rst or .toml `FILE`, in place of the one that lies beside its output")
	cmd.Flags().StringVar(&options.Repeats, "repeats", "", "`WHICH` infretis paths of the same number count: all, for runs that were combined, or last, after a restart")
	return cmd
}

// analyzeOwn starts from the checkpoint, so that it also serves a run that was killed or is under way.
func analyzeOwn(ctx context.Context, path string) (*results.Result, error) {
	checkpoint, remark, err := runfolder.LastCheckpoint(path)
	switch {
	case err != nil:
		return nil, err
	case checkpoint == nil:
		return runfolder.Load(path)
	case remark != "":
		complain(remark)
	}
	settings, err := runfolder.Settings(path)
	if err != nil {
		return nil, err
	}
	result, err := simulation.Merge(ctx, settings, []simulation.Part{{Name: path, Checkpoint: checkpoint}}, simulation.Options{})
	if err == nil && len(result.MergedSeeds) == 1 {
		result.MergedSeeds = nil
	}
	return result, err
}
