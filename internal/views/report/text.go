package report

import (
	"cmp"
	"fmt"
	"path"
	"strings"

	"github.com/rarepath/rarepath/internal/text/textfile"
	"github.com/rarepath/rarepath/internal/views/summary"
	"github.com/rarepath/rarepath/results"
)

// Text returns the summary: the details first, so that the verdict stays on screen.
func Text(r *results.Result) string {
	v, _ := viewOf(r)
	parts := []string{textfile.Printable(strings.TrimPrefix(r.Title+"\n"+strings.Join(description(r), "\n"), "\n")) + "\n"}
	for _, note := range append(inputLines(r.Inputs), r.Notes...) {
		parts[0] += wrap(textfile.Printable(note))
	}
	for _, section := range v.filledSections(r) {
		const longest = 40
		if len(section.Rows) <= longest || v.longSections {
			parts = append(parts, textfile.Printable(summary.Table(section.Rows)))
		}
	}
	if rows := channelRows(r); len(rows) > 2 {
		parts = append(parts, summary.Table(rows))
	} else if remark := mechanismRemark(r); remark != "" {
		parts = append(parts, wrap(remark))
	}
	_, estimates, _ := strings.Cut(summary.Table(estimateRows(r)), "\n")
	parts = append(parts, estimates)
	for _, opinion := range opinions(r) {
		parts = append(parts, wrap(opinion.Text))
	}
	for _, warning := range r.Warnings {
		parts = append(parts, wrap("Warning: "+textfile.Printable(warning)))
	}
	return strings.Join(parts, "\n")
}

// description says in a few lines what was done, and how much.
func description(r *results.Result) []string {
	v, name := viewOf(r)
	lines := []string{name}
	if amount := cmp.Or(partOf(v.amount, r), framesOrReplicas(r.Sampling)); amount != "" {
		lines[0] += ": " + amount
	}
	lines = append(lines, partOf(v.remarks, r)...)
	if r.Sampling.Blocks > 0 && r.Source == nil {
		lines = append(lines, fmt.Sprintf("Error bars from %d blocks", r.Sampling.Blocks))
	}
	if ownEngine(r) != "" {
		lines = append(lines, "Engine: "+oneLine(ownEngine(r)))
	}
	if len(r.Trajectories) > 0 {
		lines = append(lines, fmt.Sprintf("Paths to look at: %d in %s/", len(r.Trajectories), path.Dir(r.Trajectories[0])))
	}
	switch c := r.Cost; {
	case r.Source != nil && len(r.Source.Files) == 1:
		lines = append(lines, fmt.Sprintf("Source: %s, %s", r.Source.Kind, r.Source.Files[0]))
	case r.Source != nil && len(r.Source.Files) == 0:
		lines = append(lines, "Source: "+r.Source.Kind)
	case r.Source != nil:
		lines = append(lines, fmt.Sprintf("Source: %s, %d files", r.Source.Kind, len(r.Source.Files)))
	case len(r.MergedSeeds) > 1:
		lines = append(lines, fmt.Sprintf("%.3g steps in %d merged runs", float64(c.Steps), len(r.MergedSeeds)))
	case c.Steps > 0 && r.Settings.Gromacs.Given():
		lines = append(lines, fmt.Sprintf("%.4g ps of dynamics in %.0f s (%.0f CPU s, threads %d)", float64(c.Steps)*r.Settings.Dynamics.Timestep, c.WallSeconds, c.CPUSeconds, c.Threads))
	case c.Steps > 0 && ownEngine(r) != "":
		lines = append(lines, fmt.Sprintf("%.3g steps in %.2f s (threads %d)", float64(c.Steps), c.WallSeconds, c.Threads))
	case c.Steps > 0 && c.Kernel != "":
		lines = append(lines, fmt.Sprintf("%.3g steps in %.2f s (kernel %s, threads %d)", float64(c.Steps), c.WallSeconds, c.Kernel, c.Threads))
	}
	return lines
}

// ownEngine returns the name of any engine but the native one.
func ownEngine(r *results.Result) string {
	if r.Settings.Gromacs.Given() {
		return "GROMACS"
	}
	return r.Settings.Dynamics.EngineName
}

// oneLine keeps a user's name for something within its line, or its cell of a table.
func oneLine(name string) string { return strings.ReplaceAll(textfile.Printable(name), "\n", " ") }

func framesOrReplicas(n results.Sampling) string {
	switch {
	case n.Frames > 0:
		return fmt.Sprintf("%d frames, %.6g apart", n.Frames, n.FrameTime)
	case n.Replicas > 0:
		return fmt.Sprintf("%d replicas", n.Replicas)
	}
	return ""
}

// estimateRows returns the main estimates under a header.
func estimateRows(r *results.Result) [][]string {
	rows := [][]string{{"Quantity", "Estimate", "Error", "Exact"}}
	for _, q := range summary.Quantities(r) {
		exact := ""
		if q.Exact.Value != 0 {
			exact = fmt.Sprintf("exact %.5g", q.Exact.Value)
		}
		rows = append(rows, []string{q.Label, q.WithUnit(), q.Percent(), exact})
	}
	return rows
}

func optional(e *results.Estimate) string {
	if e == nil || *e == (results.Estimate{}) || !e.Known() {
		return ""
	}
	return e.String()
}

func wrap(text string) string {
	const width = 100
	var wrapped strings.Builder
	column := 0
	for word := range strings.FieldsSeq(text) {
		if column > 0 && column+1+len(word) > width {
			wrapped.WriteString("\n ")
			column = 1
		}
		if column > 0 {
			word = " " + word
		}
		wrapped.WriteString(word)
		column += len(word)
	}
	return wrapped.String() + "\n"
}
