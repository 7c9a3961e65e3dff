package unit

import "testing"

func TestLabels(t *testing.T) {
	for _, c := range [][3]string{
		{"Time (ns)", "Time", "ns"}, {"time_ps", "time", "ps"}, {"t/fs", "t", "fs"}, {"t(s)", "t", "s"}, {`Time (\xm\f{}s)`, "Time", "µs"},
		{`E (kcal mol\S-1\N)`, "E", "kcal/mol"}, {"F(x) [k_BT]", "F(x)", "kT"}, {"F(x) (kJ/mole)", "F(x)", "kJ/mol"}, {"pmf_kcal_per_mol", "pmf", "kcal/mol"},
		{"G in kJ/mol", "G", "kJ/mol"}, {"Force (kJ/(mol nm))", "Force", "kJ/mol/nm"}, {"r [Å]", "r", "Å"}, {"friction (ns^-1)", "friction", "1/ns"},
		{"E（eV）", "E", "eV"}, {"F(s)", "F(s)", ""}, {"d_A", "d_A", ""}, {"free_energy", "free_energy", ""}, {"area (nm^2)", "area", "nm^2"},
	} {
		if name, u := Split(c[0]); name != c[1] || u.Name != c[2] {
			t.Errorf("%s: got %q in %q", c[0], name, u.Name)
		}
	}
}
