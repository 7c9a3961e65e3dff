package simulation

import (
	"crypto/sha256"
	"os"
	"time"

	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/internal/text/textfile"
)

// A record is what a checkpoint holds of a run, beside what its method has sampled.
type record struct {
	// The settings as TOML: as the run began, and with what it has decided since.
	Begun, Decided string
	// The checksums of the files with the potential and the friction.
	Table, FrictionTable [sha256.Size]byte

	CPUSeconds, WallSeconds float64
	Notes                   []string // of what it has chosen
}

func newRecord(m *methods.Model) (*record, error) {
	settings := &m.Settings
	text, err := settings.TOML()
	if err != nil {
		return nil, err
	}
	s := &record{Begun: text, Decided: text}
	if s.Table, err = checksum(settings.Potential.Table, m.Reinterprets("potential")); err != nil {
		return nil, settings.Fault("potential.table", err)
	}
	if s.FrictionTable, err = checksum(settings.Dynamics.FrictionTable, m.Reinterprets("friction")); err != nil {
		return nil, settings.Fault("dynamics.friction_table", err)
	}
	return s, nil
}

// checksum marks a table whose header counts. Release 1 ignored that, so its runs on such a table must not be continued or pooled.
func checksum(path string, reinterpreted bool) (sum [sha256.Size]byte, err error) {
	if path == "" {
		return sum, nil
	}
	table, err := os.ReadFile(path)
	if reinterpreted {
		table = append(table, 0)
	}
	return sha256.Sum256(table), textfile.Cause(err)
}

// otherTables returns the keys of the tables whose content differs.
func (s *record) otherTables(other *record) (keys []string) {
	if s.Table != other.Table {
		keys = append(keys, "potential.table")
	}
	if s.FrictionTable != other.FrictionTable {
		keys = append(keys, "dynamics.friction_table")
	}
	return keys
}

func (s *study) save() (err error) {
	s.addTime()
	if s.record.Decided, err = s.Settings.TOML(); err != nil {
		return err
	}
	data, err := s.method.encode([]*record{s.record})
	if err != nil {
		return err
	}
	return s.options.Checkpoint(data)
}

// addTime books the time since it was last called.
func (s *study) addTime() {
	now, cpu := time.Now(), methods.CPUTime()
	s.record.WallSeconds += now.Sub(s.began).Seconds()
	s.record.CPUSeconds += (cpu - s.cpuBefore).Seconds()
	s.began, s.cpuBefore = now, cpu
}
