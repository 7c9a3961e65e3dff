package table

import (
	"bufio"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestFormsOfOneTable(t *testing.T) {
	want := [][]float64{{0, 0.5, 1}, {-1.25, 200, 3}}
	for _, c := range []struct {
		text  string
		named bool
	}{
		{"0 -1.25\n0.5 200\n1 3", false},
		{"\ufeff\t0\t-1.25 # first\r\n\r\n\t.5\t2.0D+02\r\n\t1\t+3\r\n", false},
		{"My table, 2024 run, final\nx,F\n0,-1.25\n0.5, 2e2\n,\n1,3,\n", true},
		{"x;F\n0;-1,25\n0,5;200\nx;F\n1;3\n", true},
		{"x\tF\n0\t−1,25\n0,5\t200\n1\t3\n", true},
		{"\"x\",\"F\"\n\"0\",\"-1,25\"\n\"0,5\",200\n1,3\n", true},
		{",x,F\n0,0,-1.25\n1,0.5,200\n2,1,3\n", true},
		{"x,F\nnm,kJ/mol\n0,-1.25\n0.5,200\n1,3\n", true},
		{"# x F\n0 -1.25\n0.5 200\n1 3\n", true},
		{"# gmx wham\n@ title \"PMF\"\n@ s0 legend \"F\"\n0 -1.25\n0.5 200\n1 3\n&\n", true},
		{"#! FIELDS x F\n#! SET periodic_x false\n 0 -1.25\n 0.5 200\n\n 1 3\n", true},
	} {
		got, err := Read(strings.NewReader(c.text))
		if err != nil || !reflect.DeepEqual(got.Columns, want) {
			t.Errorf("%q: got %v, %v", c.text, got, err)
		} else if column, _ := got.Column("f"); c.named && column != 1 {
			t.Errorf("%q: the names are %q", c.text, got.Names)
		}
	}
}

func TestFaultsNameTheLine(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"", "no rows of numbers"},
		{"x,F,remark\n0,1,good\n", `line 2: "good" is not a number`},
		{"t,d\n0,(1.0)\n1,(0.5)\n2,1\n3,1\n", `line 2: "(1.0)" is not a number`},
		{"t,d\nabout 0,1\n1,2\n", `line 2: "about 0" is not a number`},
		{"t d\n0 1\n1\n2 1\n", "line 3: has 1 numbers, but line 2 has 2"},
		{"t d\n0 1\nstep too large\n2 1\n", `line 3: "step" is not a number`},
		{"#! FIELDS time d\n0 1\n#! FIELDS time e\n1 1\n", "line 3: "},
		{"t (ps),d\n0,1\nt (ns),d\n1,1\n", "line 3: the unit of column t (ps) changes from ps to ns"},
		{"x,F\n#DIV/0!,1\n1,2\n", "line 2: has a cell that a spreadsheet"},
		{"0 1\n\n1 2 3\n", "line 3: has 3 numbers, but line 1 has 2"},
		{"0 1\n1 2O\n", `line 2: "2O" is not a number`},
		{"0 l\n1 2\n", `line 1: "l" is not a number`},
		{"0,5;1\n1;1.000\n", "line 2: the numbers have both decimal points and commas"},
		{"0 1\n" + strings.Repeat("1", 2<<20), "line 2: is longer than"},
	} {
		got, err := Read(strings.NewReader(c.text))
		if err == nil {
			err = got.Check(got.Where(func(int) bool { return true })...)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.20q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestMoreThanTheFirstHeader(t *testing.T) {
	eleven := strings.Repeat("0 1.000\n", 11)
	for _, c := range []struct{ text, column, want, unit, remark string }{
		{"#! FIELDS time d e\n0 1 7\n#! FIELDS time e d\n1 7 2\n", "d", "[1 2]", "", "line 3: the header changes"},
		{"#! FIELDS time d\n0 1\n#! FIELDS time bias d\n1 7 2\n", "d", "[1 2]", "", "line 3: the header changes"},
		{"Run 1\nt,d,e\n0,1,7\nRun 2\nt,e,d\n1,7,2\n", "d", "[1 2]", "", "line 5: the header changes"},
		{"# t d e\n0 1 7\n# t e d\n1 7 2\n# a new run\n2 7 3\n", "d", "[1 2 3]", "", "line 3: the header changes"},
		{"#! FIELDS time d\n0 1\n1#! FIELDS time d\n1 2\n2\n#! FIELDS time d\n2 3\n3", "d", "[1 2 3]", "", "line 8: is cut off"},
		{eleven + "1 2.0", "2", "[1 1 1 1 1 1 1 1 1 1 1]", "", "line 12: is cut off"},
		{eleven + "1 2.000", "2", "[1 1 1 1 1 1 1 1 1 1 1 2]", "", ""},
		{"t,d\n0,1\n1,2\nMean,1.5\n", "d", "[1 2]", "", "line 4: "},
		{"t,state,d\n0,far out,1\n1,,2\n2,#N/A,3\n3,site #2,4\n", "d", "[1 2 3 4]", "", ""},
		{"t,d,state\n0,1,bound\n1,2,\n2,3\n", "d", "[1 2 3]", "", ""},
		{"t\tstate\td (nm)\n0\tfar out\t1\n1\tbound\t2\n2\tx\t3\n", "d", "[1 2 3]", "nm", ""},
		{"t\te\td\n0\t\t1\n1\t7\t2\n2\t7\t3\n", "d", "[1 2 3]", "", ""},
		{"\tx\td\n0\t0.5\t1\n1\t0.6\t2\n", "d", "[1 2]", "", ""},
		{"\"x\" \"d\"\n\"1\" 0.5 1\n\"2\" 0.6 2\n", "d", "[1 2]", "", ""},
		{",0,1\n0,0.5,1\n1,0.6,2\n", "2", "[1 2]", "", ""},
		{",,\n,t,d\n,0,1\n,1,2\n", "2", "[1 2]", "", ""},
		{"# Time (ps)  d [Å]\n0 1\n1 2\n", "d", "[1 2]", "Å", ""},
		{"t;d\n(ps);(nm)\n0;1\n1;2\n", "d", "[1 2]", "nm", ""},
		{"t,note,\"d\n(nm)\"\n0,\"two\nlines\",1\n1,one,\"2,000.5\"\n", "d", "[1 2000.5]", "nm", ""},
		{"# Working dir: /home\n@ xaxis label \"Time (ps)\"\n@ yaxis label \"d (nm)\"\n0 1 7\n1 2 7\n", "d", "[1 2]", "nm", ""},
		{"t D d\n0 7 1\n1 7 2\n", "d", "[1 2]", "", ""},
		{"#    yaxis  label \"E (kcal mol\\S-1\\N)\"\n0 1\n1 2\n", "E", "[1 2]", "kcal/mol", ""},
		{"@ s0 legend \"e\"\n@ s1 legend \"d\"\n0 7\n1 7\n&\n0 1\n1 2\n&\n", "d", "[1 2]", "", ""},
		{"t,\xe4\xeb\n0,1\n1,2\n", "2", "[1 2]", "", `reads "t,äë"`},
	} {
		got, err := Read(strings.NewReader(c.text))
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		column, err := got.Column(c.column)
		remarks := strings.Join(got.Remarks, " ")
		if err != nil || got.Check(column) != nil || fmt.Sprint(got.Columns[column]) != c.want || got.Unit(column).Name != c.unit ||
			!strings.Contains(remarks, c.remark) || (c.remark == "" && remarks != "") {
			t.Errorf("%q: got %+v, %v", c.text, got, err)
		}
	}
}

func TestTimeBeatsStep(t *testing.T) {
	for header, want := range map[string]int{
		`#"Step","Time (ps)","d"`: 1, "time_left,Time,d": 1, "frame,sim_time,d": 1, "step,Elapsed Time (s),d": 0, "index,a,d": 1, "a,b,T (K)": 0, "a,step,T": 1,
	} {
		if got, err := Read(strings.NewReader(header + "\n0,0,5\n10,1,4\n20,2,5\n30,3,4\n")); err != nil || got.TimeColumn() != want {
			t.Errorf("%s: got %+v, %v", header, got, err)
		}
	}
}

func TestNumPyHeaders(t *testing.T) {
	for _, c := range []struct{ kind, shape, data, want string }{
		{"'>i2'", "(2,)", "\xff\xfe\x01\x00", "[[-2 256]]"},
		{"[('t', '|u1'), ('d', '<f4')]", "(1,)", "\x07\x00\x00\xc0\x3f", "[[7] [1.5]]"},
		{"'|i1'", "(2, 3)", "\x00\x01\x02\x05\x04\x05", "[[0 1 2] [5 4 5]]"},
		{"'<f8'", "(100000001, 2)", "", "more than the limit of 200000000 numbers"},
		{"'<f8'", "(3, 2)", "", "cut short"},
	} {
		header := fmt.Sprintf("{'descr': %s, 'fortran_order': False, 'shape': %s, }\n", c.kind, c.shape)
		read, err := readNumPy(bufio.NewReader(strings.NewReader(fmt.Sprintf("%s\x03\x00%c\x00\x00\x00%s%s", numpyMagic, len(header), header, c.data))), maxNumbers, true)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(read.Columns)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", header, got, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{`"`, "#! FIELDS t a\n0 1\n#! FIELDS a t b\n1 1 1\n&\n2 3 4", "x,F\n0,1\n1,2\n", "#! FIELDS a b\n0 1D0\n", "\"a\";b\n1,5;\n", "\xff\xfe1\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := Read(strings.NewReader(text))
		if err != nil {
			return
		}
		ragged := slices.ContainsFunc(got.Columns, func(column []float64) bool { return len(column) != len(got.Lines) })
		if ragged || len(got.Columns) == 0 || (got.Names != nil && len(got.Names) != len(got.Columns)) {
			t.Errorf("got %+v", got)
		}
	})
}
