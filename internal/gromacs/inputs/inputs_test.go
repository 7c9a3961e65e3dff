package inputs

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func folderWith(t *testing.T, files map[string]string) Paths {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return Paths{Structure: "run/conf.gro", Topology: "run/my.top", Parameters: "run/md.mdp"}
}

func TestATopologyTakesInItsOwnFiles(t *testing.T) {
	paths := folderWith(t, map[string]string{
		"run/conf.gro": "atoms", "run/md.mdp": "include = -I../shelf\n", "shelf/far.itp": "far", "lib/inner.itp": "one\r\nbad\r\n", "lib/outer.itp": `#include "inner.itp"`,
		"run/my.top": "#include \"amber99.ff/forcefield.itp\"\n#include \"../lib/outer.itp\"\n; #include \"far.itp\"\n  #include <far.itp>\nworse\n",
	})
	set, err := Load(paths)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := originMark.ReplaceAllString(set.Topology.Text, ""), "#include \"amber99.ff/forcefield.itp\"\none\nbad\n; #include \"far.itp\"\nfar\nworse\n"; got != want {
		t.Errorf("got %q", got)
	}
	paths.Topology = "copy.top"
	if err := os.WriteFile(paths.Topology, []byte(set.Topology.Text), 0o600); err != nil {
		t.Fatal(err)
	}
	copied, err := Load(paths)
	if err != nil || copied.Checksum() != set.Checksum() {
		t.Fatal("a copy is another system", err)
	}
	got := copied.NameOriginals("[file topology.top, line 1] [file topology.top, line 6] [file topology.top, line 13] [file parameters.mdp, line 1]")
	if want := "[file lib/inner.itp, line 2] [file run/my.top, line 5] [file run/md.mdp, line 1]"; !strings.HasSuffix(got, filepath.FromSlash(want)) {
		t.Errorf("got %s", got)
	}
}

func TestFaultsOfFiles(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"run/md.mdp: no such file": {"run/conf.gro": "a", "run/my.top": "b"},
		"run/my.top: is empty":     {"run/conf.gro": "a", "run/my.top": "\n"},
		"includes itself":          {"run/conf.gro": "a", "run/my.top": `#include "my.top"`, "run/md.mdp": "c"},
	} {
		if _, err := Load(folderWith(t, files)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
