package timeseries

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"
	"gonum.org/v1/gonum/mat"
)

func TestEveryFormatGivesTheSameSeries(t *testing.T) {
	var array bytes.Buffer
	if err := npy.Write(&array, mat.NewDense(3, 2, []float64{0, 1.5, 0.5, -2, 1, 3})); err != nil {
		t.Fatal(err)
	}
	read := func(text string, columns ...string) (Series, error) {
		path := filepath.Join(t.TempDir(), "series")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return Read(path, Options{Columns: columns})
	}
	for _, c := range [][]string{
		{"0 1.5\n0.5 -2\n1 3\n"},
		{"\ufeffZeit;Abstand\r\n0;1,5\r\n0,5;-2\r\n\r\n1;3\r\n"},
		{"x,time\n1.5,0\n-2,0.5\n3,1\n"},
		{"# gmx\n@ s0 legend \"angle\"\n@ s1 legend \"distance\"\n0 7 1.5\n0.5 7 -2\n1 7 3\n", "distance"},
		{"#! FIELDS time a b\n#! SET min_a -pi\n0 7 1.5D0\n0.5 7 -2\n1 7 3\n", "B"},
		{array.String()},
		{array.String(), "2"},
	} {
		if s, err := read(c[0], c[1:]...); err != nil || s.FrameTime != 0.5 || len(s.Coordinates) != 1 || !slices.Equal(s.Coordinates[0], []float64{1.5, -2, 3}) {
			t.Errorf("%q: got %v, %v", c, s, err)
		}
	}
	for _, c := range [][2]string{{array.String()[:array.Len()-4], "cut short"}, {"time x\n0 1\n1 nan\n2 1\n", "line 3"}, {"time x\n0 1\n1 2\n2 2\n4 3\n5 1\n", "line 5: the time goes from 2 to 4, a gap"}, {"time x\n3 1\n2 2\n1 2\n", "line 3: the time goes from 3 to 2"}} {
		if _, err := read(c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%q: got %v, want %q", c[0], err, c[1])
		}
	}
}

func write(t *testing.T, texts ...string) (paths []string) {
	t.Helper()
	for i, text := range texts {
		paths = append(paths, filepath.Join(t.TempDir(), fmt.Sprint(i)))
		if err := os.WriteFile(paths[i], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

func TestRestartsAndOpenChoices(t *testing.T) {
	const header = "#! FIELDS time d\n"
	for _, c := range []struct {
		texts         []string
		want, warning string
	}{
		{[]string{header + "0 1\n2 2\n4 7\n6 7\n" + header + "4 3\n6 4\n8 5\n"}, "2 [1 2 3 4 5]", "line 7: the time goes back"},
		{[]string{header + "0 1\n2 2\n" + header + "2 2\n4 3\n"}, "2 [1 2 3]", "left out: 1 in all"},
		{[]string{header + "0 1\n0 1\n2 2\n4 3\n"}, "2 [1 2 3]", "line 3: the time is repeated"},
		{[]string{header + "0 1\n2 2\n" + header + "0 1\n2 2\n4 3\n"}, "2 [1 2 3]", "left out: 2 in all"},
		{[]string{header + "0 1\n2 2\n4 3\n0 1\n2 5\n4 6\n"}, "2 [1 2 3] 2 [1 5 6]", "2 separate trajectories"},
		{[]string{header + "0 1\n2 2\n" + header + "10 3\n12 4\n"}, "2 [1 2] 2 [3 4]", "line 5: the time starts over or jumps"},
		{[]string{"Step,Time (ps),d\n0,0,1\n50,2,2\n"}, "2 [1 2]", ""},
		{[]string{"Unnamed: 0,state,time,d\n0,a,0,1\n1,b,2,2\n"}, "2 [1 2]", ""},
		{[]string{"step,d\n0,1\n50,2\n"}, "50 [1 2]", "--frame-time"},
		{[]string{"1\n3\n2\n"}, "1 [1 3 2]", "counted in rows"},
		{[]string{"time,d,e\n0,1,7\n2,2,7\n", "time,e,d\n0,7,3\n2,7,4\n"}, "2 [1 2] 2 [3 4]", "--column"},
		{[]string{"t (ps),d (Å)\n0,1\n500,2\n", "t (ns),d (nm)\n0,0.5\n0.5,1\n"}, "500 [1 2] 500 [5 10]", ""},
	} {
		all, err := ReadAll(write(t, c.texts...), Options{})
		var got, warnings []string
		for _, s := range all {
			got, warnings = append(got, fmt.Sprint(s.FrameTime, s.Coordinates[0])), append(warnings, s.Warnings...)
		}
		if err != nil || strings.Join(got, " ") != c.want || !strings.Contains(strings.Join(warnings, " "), c.warning) || (c.warning == "" && warnings != nil) {
			t.Errorf("%q: got %q, %q, %v", c.texts, got, warnings, err)
		}
	}
}

func TestRoundedTimes(t *testing.T) {
	for _, c := range []struct {
		format      string
		start, step float64
	}{{"%.3f", 0, 0.0005}, {"%.3f", 7, 0.0002}, {"%.2f", 0, 0.025}, {"%.0f", 0, 0.1}, {"%.6g", 99950, 0.25}} {
		var text strings.Builder
		for i := range 777 {
			fmt.Fprintf(&text, c.format+" %d\n", c.start+float64(i)*c.step, i/3%2)
		}
		if s, err := Read(write(t, text.String())[0], Options{}); err != nil || s.FrameTime != c.step || len(s.Coordinates[0]) != 777 {
			t.Errorf("%v: got a step of %v, %v", c, s.FrameTime, err)
		}
	}
}
