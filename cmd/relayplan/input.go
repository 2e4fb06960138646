package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/internal/suspect"
	"github.com/relayplan/relayplan/model"
)

// stdinPath is the argument that stands for standard input.
const stdinPath = "-"

// inputFlags turn a file and the flags that complete it into a scenario.
type inputFlags struct {
	options formats.Options
	// Each override is nil unless its flag is given. A limit of zero means none.
	base                 *[2]float64
	relayRange, capacity *float64
}

func (in *inputFlags) register(cmd *cobra.Command) {
	f := cmd.Flags()
	f.Var(intoOptional(&in.base, "X,Y", parsePair), "base", "the base station; LAT,LON when the input is geographic")
	f.Var(intoOptional(&in.options.SensorRange, "LENGTH", parseLength), "sensor-range", "range of sensors that give none")
	f.Var(intoOptional(&in.options.Traffic, "AMOUNT", parseNotNegative), "traffic", "traffic of sensors that give none (default 1)")
	f.Var(intoOptional(&in.relayRange, "LENGTH", orUnlimited(parseLength, 0)), "relay-range", "longest hop from a relay (default: the file's, or unlimited)")
	f.Var(intoOptional(&in.capacity, "AMOUNT", orUnlimited(parsePositive, 0)), "capacity", "most traffic a relay may send (default: the file's, or unlimited)")
	f.StringToStringVar(&in.options.Columns, "columns", nil, "a table's columns as `ROLE=COLUMN`, by name or number: id=NAME,x=3")
	f.Lookup("columns").DefValue = ""
	f.StringVar(&in.options.Sheet, "sheet", "", "a workbook's sheet, by `NAME` or number")
	f.StringVar(&in.options.Encoding, "encoding", "", "a table's character set by `NAME`, such as windows-1252")
	f.StringVar(&in.options.Delimiter, "delimiter", "", "the `MARK` between a table's cells")
	f.StringVar(&in.options.Decimal, "decimal", "", "the decimal `MARK` of a table's numbers")
}

// read reads the file at path, as the flags say.
func (in *inputFlags) read(cmd *cobra.Command, path string) (*formats.Input, error) {
	file, err := openInput(cmd, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	input, err := formats.Read(path, file, in.options)
	if err != nil {
		return nil, inFile(path, err)
	}
	return input, nil
}

// complete prints how the file at path was read, and returns its scenario with
// the flags applied, not yet resolved.
func (in *inputFlags) complete(cmd *cobra.Command, path string, input *formats.Input) (*model.Scenario, error) {
	if input.Note != "" {
		notef(cmd, "%s: %s", inputName(path), input.Note)
	}
	for _, warning := range input.Warnings {
		notef(cmd, "warning: %s: %s", inputName(path), warning)
	}
	if err := in.override(input.Scenario); err != nil {
		return nil, inFile(path, err)
	}
	if in.base != nil {
		if doubt := suspect.Base(input.Scenario); doubt != "" {
			notef(cmd, "warning: --base %s", doubt)
		}
	}
	return input.Scenario, nil
}

func (in *inputFlags) override(s *model.Scenario) error {
	if in.relayRange != nil {
		s.Relay.Range = *in.relayRange
	}
	if in.capacity != nil {
		// The flag replaces the file's limit, whichever way that was given.
		s.Relay.Capacity, s.Relay.Battery = *in.capacity, 0
	}
	switch b := in.base; {
	case b == nil && s.Base == nil && s.Relay.Range > 0:
		form := "X,Y"
		if s.Geographic {
			form = "LAT,LON"
		}
		return &model.InputError{Place: "base", Cause: "relays with a range need a base station; give it with --base " + form}
	case b == nil:
	case !s.Geographic:
		s.Base = &model.Point{X: b[0], Y: b[1]}
	case math.Abs(b[0]) > 90:
		return &model.InputError{Place: "--base", Cause: fmt.Sprintf(
			"the input is geographic, and %g,%g is no LAT,LON (latitude comes first)", b[0], b[1])}
	default:
		s.Base = &model.Point{X: b[1], Y: b[0]}
	}
	return nil
}

// openInput opens a file or standard input. Failing to is bad input.
func openInput(cmd *cobra.Command, path string) (io.ReadCloser, error) {
	if path == stdinPath {
		return io.NopCloser(cmd.InOrStdin()), nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, &model.InputError{Place: path, Cause: "this is a folder, not a file"}
	}
	file, err := os.Open(path)
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return nil, &model.InputError{Place: path, Cause: pathErr.Err.Error()}
	}
	return file, err
}

func inputName(path string) string {
	if path == stdinPath {
		return "standard input"
	}
	return path
}

// inFile puts the input's name before an error.
func inFile(path string, err error) error {
	return fmt.Errorf("%s: %w", inputName(path), err)
}
