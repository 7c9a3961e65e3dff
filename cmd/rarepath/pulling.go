package main

import (
	"github.com/spf13/cobra"

	"github.com/rarepath/rarepath/internal/foreign/pullfiles"
)

func pullingCommand() *cobra.Command {
	var flags analysisFlags
	var threads threadsFlag
	var o pullfiles.Options
	cmd := &cobra.Command{
		Use:   "pulling FILE... --velocity V --temperature T",
		Short: "Find free energies, friction and rates from your constraint forces",
		Long: "Find free energies, friction and rates from your constraint forces.\n\n" +
			"Each FILE is one pull at constant speed, such as a pullf.xvg of GROMACS, in ps and kJ/(mol nm)\nunless its header says otherwise. Positions are distances from the start of the pull, in nm.",
		Example: "  rarepath pulling *_pullf.xvg --velocity 0.001 --temperature 300 -o analysis\n" +
			"  rarepath pulling *_pullf.xvg --velocity 0.001 --temperature 300 --features '*_contacts.xvg' --cores 0.2:1.4",
		Args: someFiles,
		RunE: func(cmd *cobra.Command, paths []string) error {
			var bar progressBar
			running := threads.options(&bar)
			o.Threads, o.Progress = running.Threads, running.Progress
			result, err := pullfiles.Analyze(cmd.Context(), paths, o)
			bar.clear()
			return flags.conclude(cmd, result, err)
		},
	}
	flags.attach(cmd)
	threads.attach(cmd)
	f := cmd.Flags()
	f.Float64Var(&o.Velocity, "velocity", 0, "the velocity `V` of the pulls, in nm/ps, with the sign of the pull rate")
	f.Float64Var(&o.Temperature, "temperature", 0, "the temperature `T`, in K")
	f.StringVar(&o.Column, "column", "", "the `NAME` or number of the force (default by the header, or the first after the time)")
	f.StringVar(&o.TimeColumn, "time-column", "", "the `NAME` or number of the time in the force files")
	f.StringVar(&o.ForceUnit, "force-unit", "", "the `UNIT` of the force, such as pN or kcal/mol/A (default by the header, or kJ/mol/nm)")
	f.StringVar(&o.TimeUnit, "time-unit", "", "the `UNIT` of the time, such as ns, or the ps in a step (default by the header, or ps)")
	f.IntVar(&o.Stride, "stride", 0, "keep every `N`th row in the profiles; the work uses all (default about 2000 points)")
	f.Float64Var(&o.Smoothing, "smoothing", 0, "the `WIDTH` of the Gaussian that smooths the friction, in nm (default 3 % of the pull)")
	f.StringVar(&o.Labels, "labels", "", "a `FILE` with each pull's pathway; - leaves a pull out")
	f.StringVar(&o.LabelColumn, "label-column", "", "the `NAME` or number of the labels' column")
	f.StringArrayVar(&o.Features, "features", nil, "a quoted `PATTERN` for one time series per pull, named like the force files, or a table with one row per pull")
	f.StringSliceVar(&o.FeatureColumns, "feature-columns", nil, "the `NAMES` or numbers of the features (default all)")
	f.StringVar(&o.Rule, "rule", "", "a `FORMULA` that gives the pathway from the first two features, x and y (default clustering)")
	f.Var((*intervalValue)(&o.Window), "window", "the part of the pull in which pathways are told apart")
	f.IntVar(&o.Pathways, "pathways", 0, "the number `N` of clusters (default as many as lie apart)")
	f.Var((*intervalValue)(&o.Cores), "cores", "compute the rates between below LO and above HI")
	f.Float64Var(&o.Mass, "mass", 0, "the `MASS` for the rates, in g/mol (default overdamped)")
	f.Int64Var(&o.BoostSteps, "boost-steps", 200_000_000, "`N` time steps for each rate of each pathway")
	return cmd
}
