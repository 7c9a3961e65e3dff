package pullfiles

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"
	"gonum.org/v1/gonum/mat"

	"github.com/rarepath/rarepath/results"
)

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// rows has the times from one to another and a constant force, as the format's first and second number.
func rows(format string, from, to int, timeUnit, force float64) (text string) {
	for time := from; time <= to; time++ {
		text += fmt.Sprintf(format+"\n", float64(time)/timeUnit, force)
	}
	return text
}

// analyze checks that the error, or else the warnings, say something, or that there are none.
// Besides, each of these small sets must get the warning of too few pulls, once.
func analyze(t *testing.T, paths []string, o Options, says string) *results.Result {
	t.Helper()
	if o.Temperature, o.BoostSteps = 3000, 1; o.Velocity == 0 {
		o.Velocity = 0.05
	}
	r, err := Analyze(t.Context(), paths, o)
	said := fmt.Sprint(err)
	if err == nil {
		ofFewPulls := func(warning string) bool { return strings.Contains(warning, "pulls give the spread of the work") }
		others := slices.DeleteFunc(slices.Clone(r.Warnings), ofFewPulls)
		if len(others) != len(r.Warnings)-1 {
			t.Errorf("want one warning of few pulls among %q", r.Warnings)
		}
		said = strings.Join(others, "\n")
	}
	if !strings.Contains(said, says) || (says == "" && said != "") {
		t.Errorf("said %q, want %q", said, says)
	}
	return r
}

// Forces of 9 and 11 kJ/mol/nm over 1 nm do a mean work of 10 kJ/mol.
func TestForceFiles(t *testing.T) {
	const plain, legends = "%.4f %.8f", "@ s0 legend \"1\"\n@ s1 legend \"2\"\n"
	file := func(header, format string, timeUnit, forceUnit float64) func(float64) string {
		return func(force float64) string { return header + "\n" + rows(format, 0, 20, timeUnit, force/forceUnit) }
	}
	for name, c := range map[string]struct {
		text    func(force float64) string
		options Options
		says    string
		refused bool
	}{
		"ns":              {text: file(`@ xaxis label "Time (ns)"`, plain, 1000, 1)},
		"kcal":            {text: file("time [fs],force [kcal/mol/Å]", "%g,%g", 1e-3, 41.84)},
		"pN":              {text: file("# t (ps)  F (pN)", plain, 1, 0.602214076)},
		"kT":              {text: file(`@ yaxis label "Force (kT/nm)"`, plain, 1, 24.9433879)},
		"flags":           {text: file("", plain, 0.002, 10), options: Options{TimeUnit: "0.002", ForceUnit: "kJ/mol/A"}},
		"steps":           {text: file("step force", plain, 1, 1), says: "--time-unit"},
		"time beats step": {text: file("step time force", "%.0[1]f000 %[1]g %[2]g", 1, 1)},
		"position first":  {text: file("time,position (nm),force", "%g,0.3,%g", 1, 1)},
		"index and text":  {text: file(",time,phase,f", "%[1]g,%[1]g,pull,%[2]g", 1, 1)},
		"negative":        {text: file("", plain, 1, -1), options: Options{Velocity: -0.05}},
		"two forces":      {text: file(legends, plain+" 7", 1, 1), says: "--column"},
		"number":          {text: file(legends, plain+" 7", 1, 1), options: Options{Column: "2"}, says: "--column 3"},
		"legend":          {text: file(legends, plain+" 7", 1, 1), options: Options{Column: "1"}},
		"positions":       {text: file(`@ yaxis label "Position (nm)"`, plain, 1, 1), says: "not forces", refused: true},
		"title":           {text: file(`@ title "Pull COM"`, plain, 1, 1), says: "holds positions", refused: true},
		"work":            {text: file("#! FIELDS time r.work", plain, 1, 1), says: "holds energies", refused: true},
		"cut off":         {text: func(f float64) string { return rows(plain, 0, 20, 1, f) + "21.0000 1" }, says: "line 22: is cut off"},
		"sets":            {text: func(f float64) string { return rows(plain, 0, 20, 1, f) + "&\n" + rows(plain, 0, 20, 1, 7) }, says: "--column"},
		"two pulls":       {text: func(f float64) string { return strings.Repeat(rows(plain, 0, 20, 1, f), 2) }, says: "line 22: the time starts over", refused: true},
		"restart": {text: func(f float64) string {
			return "#! FIELDS time force d\n" + rows(plain+" 7", 0, 12, 1, f) + "#! FIELDS time d force\n" + rows("%g 7 %g", 10, 20, 1, f)
		}, says: "line 16: the time does not advance"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			write(t, "a.xvg", c.text(9))
			write(t, "b.xvg", c.text(11))
			r := analyze(t, []string{"a.xvg", "b.xvg"}, c.options, c.says)
			if (r == nil) != c.refused {
				t.Fatalf("refused: %v", r == nil)
			} else if r != nil && (math.Abs(r.Pulling.All.MeanWork.Value-10) > 1e-5 || len(r.Inputs) != 1 || math.Abs(r.Inputs[0].FrameTime.Value-1) > 1e-9) {
				t.Errorf("the mean work is %v, from %+v", r.Pulling.All.MeanWork, r.Inputs)
			}
		})
	}
}

func TestDoubtsAboutFilesWithoutHeaders(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "a", "0 0.4\n10 0.9\n20 1.4\n")
	write(t, "b", "0 0.4\n10 0.8\n20 1.4\n")
	write(t, "copy", "0 0.4\n10 0.8\n20 1.4\n")
	analyze(t, []string{"a", "b"}, Options{}, "as positions do")
	analyze(t, []string{"b", "copy"}, Options{}, "the same forces")
	analyze(t, []string{"a", "b"}, Options{Velocity: -50}, "wrong sign")
}

// fourPulls are given out of order. Those with even numbers take one pathway.
func fourPulls(t *testing.T) (paths []string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, number := range []int{10, 11, 9, 8} {
		paths = append(paths, fmt.Sprintf("runs/pullf_%d.xvg", number))
		write(t, paths[len(paths)-1], rows("%g %g", 0, 20, 1, float64(number)))
	}
	return paths
}

func expectEvenAndOdd(t *testing.T, r *results.Result) {
	t.Helper()
	if r == nil {
		t.Fatal("refused")
	} else if !slices.Equal(r.Pulling.Labels, []int{1, 2, 2, 1}) {
		t.Errorf("the labels are %v, from %+v", r.Pulling.Labels, r.Inputs)
	}
}

func TestLabelFiles(t *testing.T) {
	for _, c := range [][2]string{
		{"a\nb\nb\na", "order of the command"},
		{"a b b a", "order of the command"},
		{"Weg\na\nb\nb\na", `"Weg" is not taken`},
		{"c\u00f4te\nd\nd\nco\u0302te", "order"},
		{"\xeb\xe5\xe2\n\xef\xf0\n\xef\xf0\n\xeb\xe5\xe2", "Windows-1252"},
		{"1.000e+00\n2.0\n2\n1", "order"},
		{"path 1\npath 2\npath 2\npath 1", "--label-column"},
		{"pathway,remark\na,\"two\nlines\"\nb,x\nb,x\na,x", "order"},
		{"file,pathway,remark\npullf_8.xvg,a,ok\npullf_9.xvg,b\npullf_10.xvg,a,x\npullf_11.xvg,b,ok\npullf_12.xvg,c,ok", ""},
		{"My pulls\nremark;cluster;file\nx;a;C:\\d\\pullf_8.xvg\nx;b;pullf_9\ny;a;pullf_10.xvg.gz\ny;b;pullf_11.xvg", ""},
		{"# file note label\npullf_8.xvg x a\npullf_9.xvg x b # late\npullf_10.xvg y a\npullf_11.xvg y b", ""},
		{"pullf_8.xvg\tway 1\npullf_9.xvg\tway 2\npullf_10.xvg\tway 1\npullf_11.xvg\tway 2", ""},
		{"pullf_8.xvg,a,x\npullf_9.xvg,b,x\npullf_10.xvg,a,y\npullf_11.xvg,b,y", "--label-column"},
		{"run08 a\nrun09 b\nrun10 a\nrun11 b", ""},
		{",run,label\n0,8,a\n1,9,b\n2,10,a\n3,11,b", ""},
		{",0\n0,a\n1,b\n2,b\n3,a", "order of the command"},
		{"\"x\"\n\"1\" \"a\"\n\"2\" \"b\"\n\"3\" \"b\"\n\"4\" \"a\"", "order of the command"},
	} {
		t.Run("", func(t *testing.T) {
			t.Log(c[0])
			paths := fourPulls(t)
			write(t, "labels", c[0])
			expectEvenAndOdd(t, analyze(t, paths, Options{Labels: "labels"}, c[1]))
		})
	}
	paths := fourPulls(t)
	for text, says := range map[string]string{
		"pullf_8.xvg a\npullf_9.xvg b\npullf_10.xvg a\npullf_12.xvg b": "no row for runs/pullf_11.xvg",
		"pullf_8.xvg a\npullf_9.xvg b\npullf_8.xvg a\npullf_11.xvg b":  "line 3: names runs/pullf_8.xvg again",
		"pullf_8.xvg,a\npullf_9.xvg,\npullf_10.xvg,a\npullf_11.xvg,b":  "line 2: has no label",
		"one a\ntwo b\nthree b\nfour a":                                "no row for",
		"a\nb\nb\na\na":                                                "5 rows for 4 pulls",
	} {
		if write(t, "labels", text); analyze(t, paths, Options{Labels: "labels"}, says) != nil {
			t.Errorf("%q is not refused", text)
		}
	}
}

func TestFeatureTables(t *testing.T) {
	var wide bytes.Buffer
	if err := npy.Write(&wide, mat.NewDense(4, 5, []float64{0.1, 5, 5, 5, 5, 1.1, 5, 5, 5, 5, 0.9, 5, 5, 5, 5, 0, 5, 5, 5, 5})); err != nil {
		t.Fatal(err)
	}
	for _, c := range [][2]string{
		{wide.String(), "order"},
		{"0 5\n1 5\n1 5\n0 5", "order"},
		{"0,1\n0.1,5\n1.1,5\n0.9,5\n0.0,5", "order"},
		{",d1,d2\n0,0.1,5\n1,1.1,5\n2,0.9,5\n3,0.0,5", "order"},
		{"1 0.1\n2 1.1\n3 0.9\n4 0.0", "--feature-columns"},
		{"a b c\n0 5 5\n1 5 5\n1 5 5\n0 5 5", "the first for x"},
		{"Contacts\nd1;d2\nnm;nm\n0,1;5\n1,1;5\n0,9;5\n0,0;5\nSource: us", `"Source: us" is not taken`},
		{"d,note,file\n0.1,ok,pullf_8.xvg\n1.1,ok,pullf_9.xvg\n0,ok,pullf_10.xvg\n1,ok,pullf_11.xvg", ""},
		{"contacts_8.dat 0.1\ncontacts_9.dat 1.1\ncontacts_10.dat 0\ncontacts_11.dat 1", ""},
		{"pull d\n11 1.1\n8 0.1\n9 0.9\n10 0", ""},
	} {
		t.Run("", func(t *testing.T) {
			t.Logf("%q", c[0])
			paths := fourPulls(t)
			write(t, "features", c[0])
			expectEvenAndOdd(t, analyze(t, paths, Options{Features: []string{"features"}, Rule: "x"}, c[1]))
		})
	}
}

func TestFeatureSeriesGoByTheirNamesAndHeaders(t *testing.T) {
	paths := fourPulls(t)
	write(t, "f/d_08.dat", "time (ps),d (nm),e\n"+rows("%g,%g,5", 0, 20, 1, 0))
	write(t, "f/d_09.dat", "time (ps),d (Å),e\n"+rows("%g,%g,5", 0, 20, 1, 10))
	write(t, "f/d_10.dat", "time (ns),d (nm),e\n"+rows("%g,%g,5", 0, 20, 1000, 0))
	write(t, "f/d_11.dat", "time (ps),e,d (nm)\n"+rows("%g,5,%g", 0, 20, 1, 1))
	write(t, "f/d_12.dat", "of a pull that is left out")
	expectEvenAndOdd(t, analyze(t, paths, Options{Features: []string{"f/*"}, Rule: "x + y"}, ""))
	if err := os.Rename("f/d_08.dat", "f/d_07.dat"); err != nil {
		t.Fatal(err)
	}
	analyze(t, paths, Options{Features: []string{"f/d_*[^2].dat"}, Rule: "x"}, "none of the 4 files is the one for runs/pullf_8.xvg")
	expectEvenAndOdd(t, analyze(t, paths, Options{Features: strings.Fields("f/d_10.dat f/d_11.dat f/d_09.dat f/d_07.dat"), Rule: "x"}, "as --features lists them"))
}

func TestPairByName(t *testing.T) {
	for _, c := range []struct {
		pulls, names string
		want         []int
	}{
		{"r2/pullf.xvg r10/pullf.xvg", "r10/d.xvg.gz r2/d.xvg", []int{1, 0}},
		{"wt/f1.xvg mut/f1.xvg wt/f2.xvg", "mut/d1 wt/d1 wt/d2", []int{1, 0, 2}},
		{"run2/f_2.xvg run1/f_1.xvg", "300K/d1 300K/d2", []int{1, 0}},
		{"s1_r2_f s2_r1_f s1_r1_f", "d_1_1 d_1_2 d_2_1", []int{1, 2, 0}},
		{"pullB.xvg pullA.xvg", "distA.dat distB.dat", []int{1, 0}},
		{"f1 f2 f3", "d0 d1 d2", nil},
		{"f10 f11", "d20 d21", nil},
		{"f1 f2", "d1.dat d1.xvg d2.dat", nil},
	} {
		if got, _ := pairByName(strings.Fields(c.pulls), strings.Fields(c.names)); !slices.Equal(got, c.want) {
			t.Errorf("%s with %s: got %v", c.pulls, c.names, got)
		}
	}
}
