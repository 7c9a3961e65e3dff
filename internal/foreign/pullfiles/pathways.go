package pullfiles

import (
	"fmt"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/estimate"
	"github.com/rarepath/rarepath/internal/methods/pulling/work"
	"github.com/rarepath/rarepath/internal/numeric/formula"
	"github.com/rarepath/rarepath/results"
)

func (o *Options) sort(paths []string, times []float64, result *results.Result) (work.Sorting, error) {
	switch {
	case o.Labels != "" && o.Features != nil:
		return work.Sorting{}, estimate.Fault("labels", "cannot be given together with features")
	case o.Labels == "" && o.LabelColumn != "":
		return work.Sorting{}, estimate.Fault("labels", "are missing, though their column is given")
	case o.Labels != "":
		names, err := o.readLabels(paths, result)
		if err != nil {
			return work.Sorting{}, &configs.Error{Where: o.Labels, Err: err}
		}
		return work.ByName("labels", names)
	case o.Features == nil && (o.Rule != "" || o.Pathways != 0 || o.Window != nil || o.FeatureColumns != nil):
		return work.Sorting{}, estimate.Fault("features", "are missing; a rule and clustering need them")
	case o.Features == nil:
		return work.Sorting{}, nil
	}
	features, err := o.readFeatures(paths, times, result)
	if err != nil {
		return work.Sorting{}, err
	} else if o.Rule == "" {
		return features.ByCluster(o.Pathways)
	}
	rule, err := formula.Scope{}.Parse(o.Rule)
	if err != nil {
		return work.Sorting{}, estimate.Fault("rule", "%v", err)
	} else if rule.UsesY() && len(features[0][0]) == 1 {
		return work.Sorting{}, estimate.Fault("rule", "uses y, but there is only one feature, x")
	}
	if count := len(features[0][0]); o.FeatureColumns == nil && (count > 2 || (count == 2 && !rule.UsesY())) {
		result.Warnings = append(result.Warnings, fmt.Sprintf("Of the %d features, the rule takes the first for x and the second for y. To choose, give --feature-columns.", count))
	}
	return features.ByRule(func(f []float64) float64 {
		value, _, _ := rule.At(f[0], f[min(1, len(f)-1)])
		return value
	})
}
