package results

// An Input says what was read from some files that were all read alike.
//
// Each choice comes with its origin, in words that can stand in brackets after
// it: a flag or setting ("--column", "potential.columns"), a place in the files
// ("the header", "the time column", "timestep × subcycles in retis.toml"), or
// "assumed". A choice that was open also gets a warning, which names the flag
// that settles it.
type Input struct {
	// Role says what the files gave, such as "time series", "forces" or "potential".
	Role    string   `json:"role"`
	Files   []string `json:"files"`
	Columns []Column `json:"columns,omitempty"`
	// FrameTime is zero for files without frames.
	FrameTime Quantity `json:"frame_time,omitzero"`
	// Others are further numbers that were read or assumed, such as a period or a mass.
	Others []Quantity `json:"others,omitempty"`
}

// A Column is one that was used.
type Column struct {
	// Role says what it was taken for, such as "time", "coordinate" or "energy".
	Role string `json:"role"`
	// Number counts from 1, as in the file.
	Number int `json:"number"`
	// Name is empty if the file gives none.
	Name string `json:"name,omitempty"`
	// From says why this column was taken.
	From string `json:"from,omitempty"`
	// Unit is that of the numbers in the file, or empty if it is unknown.
	Unit     string `json:"unit,omitempty"`
	UnitFrom string `json:"unit_from,omitempty"`
	// ConvertedTo is the unit that they were turned into, if that is another.
	ConvertedTo string `json:"converted_to,omitempty"`
}

// A Quantity is a finite number with its origin.
type Quantity struct {
	// Name is empty for the frame time.
	Name  string  `json:"name,omitempty"`
	Value float64 `json:"value"`
	Unit  string  `json:"unit,omitempty"`
	From  string  `json:"from,omitempty"`
}
