package report_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/internal/estimate/inputs"
	"github.com/rarepath/rarepath/report"
	"github.com/rarepath/rarepath/results"
)

func TestSaysWhatWasRead(t *testing.T) {
	r := &results.Result{Format: results.Format, Method: "retis", Source: &results.Source{Kind: "records"}}
	for _, name := range []string{"a.xvg", "b.xvg"} {
		inputs.Add(r, results.Input{
			Role: "forces", Files: []string{name}, FrameTime: results.Quantity{Value: 2, Unit: "ps", From: "the time column"},
			Columns: []results.Column{{Role: "time", Number: 1, Unit: "ns", UnitFrom: "the header", ConvertedTo: "ps"}},
		})
	}
	const want = "Read forces from a.xvg, b.xvg: time in column 1, in ns (the header), converted to ps; frame time 2 ps (the time column)."
	if got := strings.Join(strings.Fields(report.Summary(r)), " "); !strings.Contains(got, want) {
		t.Errorf("the summary is %s", got)
	}
	folder := filepath.Join(t.TempDir(), "out")
	if err := report.Save(folder, r, nil); err != nil {
		t.Fatal(err)
	}
	for name, part := range map[string]string{"report.html": want, "results.json": `"converted_to": "ps"`} {
		if text, err := os.ReadFile(filepath.Join(folder, name)); err != nil || !strings.Contains(string(text), part) {
			t.Errorf("%s lacks %q (%v)", name, part, err)
		}
	}
}
