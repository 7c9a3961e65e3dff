package foreign_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/foreign"
	"github.com/rarepath/rarepath/internal/foreign/pyretis"
	"github.com/rarepath/rarepath/internal/views/report"
	"github.com/rarepath/rarepath/internal/views/summary"
)

type (
	files   map[string]string  // texts by path
	figures map[string]float64 // estimates by key; NaN for one that must be unknown
)

// A trial is an analysis of made-up files.
type trial struct {
	name, path string
	files      files
	options    foreign.Options

	want    figures
	says    string // a part of the summary
	quiet   bool   // whether no warning may name a flag that settles a choice
	refusal string // a part of the error
}

func (f files) write(t *testing.T) (folder string) {
	t.Helper()
	folder = t.TempDir()
	for name, text := range f {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func check(t *testing.T, trials []trial) {
	t.Helper()
	for _, c := range trials {
		t.Run(c.name, c.run)
	}
}

func (c trial) run(t *testing.T) {
	folder := c.files.write(t)
	if c.options.Input != "" {
		c.options.Input = filepath.Join(folder, c.options.Input)
	}
	result, err := foreign.Analyze(t.Context(), filepath.Join(folder, c.path), c.options)
	if _, isBadInput := errors.AsType[*configs.Error](err); c.refusal != "" || err != nil {
		if !isBadInput || c.refusal == "" || !strings.Contains(err.Error(), c.refusal) {
			t.Fatalf("got the error %v, want %q", err, c.refusal)
		}
		return
	}
	for key, want := range c.want {
		if got := summary.Find(result, key).Value; !(math.Abs(got/want-1) < 1e-9) && (!math.IsNaN(got) || !math.IsNaN(want)) {
			t.Errorf("%s is %.10g, want %.10g", key, got, want)
		}
	}
	text, warnings := strings.Join(strings.Fields(report.Text(result)), " "), strings.Join(result.Warnings, " ")
	if !strings.Contains(text, c.says) || strings.Contains(text, "NaN") || result.Inputs[0].FrameTime.From == "" {
		t.Errorf("the summary should say %q, and what was read: %s", c.says, text)
	}
	if c.quiet && (strings.Contains(warnings, "--input") || strings.Contains(warnings, "--frame-time") || strings.Contains(warnings, "crash")) {
		t.Errorf("needless warning: %s", warnings)
	}
}

func convert(t *testing.T, name string, f files) *pyretis.Conversion {
	t.Helper()
	c, err := foreign.Convert(filepath.Join(f.write(t), name))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestPathStatistics(t *testing.T) {
	const header, rows = "ensemble,type,weight,tau_first,tau_middle,tau_last\n", "0-,RMR,1,0,10,0\n0+-,LML,3,0,4,0\n0+-,LMR,1,0,0,8\n"
	table := func(name, text string, frameTime, mfpt float64, says string) trial {
		return trial{name: name, path: "t.csv", files: files{"t.csv": text}, options: foreign.Options{FrameTime: frameTime}, want: figures{"mfpt": mfpt}, says: says}
	}
	check(t, []trial{
		table("plain", header+rows+"Total,,5,,,\n", 0, 60, "Give the time from one frame to the next with --frame-time"),
		table("row of units", header+",,-,frames,frames,frames\n"+rows, 2, 120, "frame time 2 (--frame-time)"),
		table("times in ps", header+",,,ps,ps,ps\n"+rows, 2, 60, "does not change the estimates"),
		table("units in the header", "Ensemble,Type,Weight,tau first (ps),tau middle [ps],tau_last / ns\n"+strings.Replace(rows, ",8", ",0.008", 1), 0, 60, "/ps"),
		table("exact name", "Weight,"+header+"9,"+strings.ReplaceAll(strings.TrimSpace(rows), "\n", "\n9,"), 0, 60, "weight in column 4"),
		{name: "unknown unit", path: "t.csv", files: files{"t.csv": header + ",,,h,h,h\n" + rows}, refusal: `line 2: tau_first is in "h"`},
		{name: "missing column", path: "t.csv", files: files{"t.csv": strings.Replace(header, ",tau_last", "", 1) + rows}, refusal: "line 1: the header lacks tau_last"},
	})
}
