package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"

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
	hardware             hardwareFlags
	files                fileFlags
	radio                radioFlags
	links                linkFlags
	requirements         requirementFlags
	currents             currentFlags
	// said holds the messages printed so far.
	said *sync.Map
	// leftOut has the rows without a position, by the name of their file.
	leftOut *sync.Map
}

func (in *inputFlags) register(cmd *cobra.Command) {
	f := cmd.Flags()
	f.Var(intoOptional(&in.base, "X,Y", parsePair), "base", "the base station; LAT,LON when the input is geographic")
	f.Var(intoOptional(&in.options.SensorRange, "LENGTH", parseLength), "sensor-range", "range of sensors that give none")
	f.Var(intoOptional(&in.options.Traffic, "AMOUNT", parseNotNegative), "traffic", "traffic of sensors that give none (default 1)")
	f.Var(intoOptional(&in.relayRange, "LENGTH", orUnlimited(parseLength, 0)), "relay-range", "longest hop from a relay (default: the file's, or unlimited)")
	f.Var(intoOptional(&in.capacity, "AMOUNT", orUnlimited(parsePositive, 0)), "capacity", "most traffic a relay may send (default: the file's, or unlimited)")
	in.hardware.register(cmd, &in.options)
	in.files.register(cmd)
	in.requirements.register(cmd)
	in.radio.register(cmd)
	in.currents.register(cmd)
	in.links.register(cmd)
	registerTableFlags(cmd, &in.options, "", "a table's")
	registerTableFlags(cmd, &in.files.siteOptions, sitesPrefix, "the site table's")
	registerTableFlags(cmd, &in.links.options, linksPrefix, "the link table's")
	in.said, in.leftOut = new(sync.Map), new(sync.Map)
	cmd.PostRunE = in.endSummary
}

// endSummary adds the rows left out to the summary of a command that prints one in place of JSON.
func (in *inputFlags) endSummary(cmd *cobra.Command, _ []string) error {
	json := cmd.Flags().Lookup("json")
	if json == nil || json.Value.String() == "true" {
		return nil
	}
	rows := map[string][]string{}
	for file, names := range in.leftOut.Range {
		rows[file.(string)] = names.([]string)
	}
	return writeLeftOut(cmd.OutOrStdout(), rows)
}

// tableFlags say how to read a table.
var tableFlags = []string{"columns", "sheet", "encoding", "delimiter", "decimal"}

func registerTableFlags(cmd *cobra.Command, opt *formats.Options, prefix, whose string) {
	f := cmd.Flags()
	f.StringToStringVar(&opt.Columns, prefix+"columns", nil, whose+" columns as `ROLE=COLUMN`, by name or number: id=NAME,x=3")
	f.Lookup(prefix + "columns").DefValue = ""
	f.StringVar(&opt.Sheet, prefix+"sheet", "", whose+" sheet in a workbook, by `NAME` or number")
	f.StringVar(&opt.Encoding, prefix+"encoding", "", whose+" character set by `NAME`, such as windows-1252")
	f.StringVar(&opt.Delimiter, prefix+"delimiter", "", "the `MARK` between "+whose+" cells")
	f.StringVar(&opt.Decimal, prefix+"decimal", "", "the decimal `MARK` of "+whose+" numbers")
}

// read reads the file at path and those that the flags name, as the flags say.
func (in *inputFlags) read(cmd *cobra.Command, path string) (*formats.Input, error) {
	if err := cmp.Or(in.files.check(cmd), in.links.check(cmd), in.checkPaths(cmd)); err != nil {
		return nil, err
	}
	if in.options.Traffic != nil && in.options.BytesPerHour > 0 {
		return nil, &model.InputError{Place: "--rate", Cause: "it and --traffic both serve sensors that give no traffic; keep one"}
	}
	input, err := readFile(cmd, path, func(r io.Reader) (*formats.Input, error) { return formats.Read(path, r, in.inputOptions()) })
	if err != nil {
		return nil, err
	}
	if in.files.relayTypes != nil {
		// The catalogue has a use for these two, even if the input has none.
		input.Warnings = slices.DeleteFunc(input.Warnings, func(w string) bool {
			return strings.HasPrefix(w, "--decimal ") || strings.HasPrefix(w, "--encoding ")
		})
	}
	if in.radio.terrain == nil {
		err = findRasters(input.Scenario, path, nil)
	}
	if err != nil {
		return nil, inFile(path, err)
	}
	// Which columns of the other files count depends on the radio.
	if err := in.radio.apply(input.Scenario); err != nil {
		return nil, err
	}
	return input, in.addFiles(cmd, path, input.Scenario)
}

// inputOptions ask for the columns that the flags have a use for.
func (in *inputFlags) inputOptions() formats.Options {
	options := in.options
	options.Heights = in.radio.given() != ""
	options.Batteries = in.currents.transmit != nil || in.radio.preset != nil && options.LifetimeDays > 0
	options.Weights = in.requirements.budget != nil
	options.RangeOptional = options.Heights || in.links.measured != nil
	options.BaseID = in.links.measured != nil || in.requirements.bases != nil
	return options
}

func readFile(cmd *cobra.Command, path string, read func(io.Reader) (*formats.Input, error)) (*formats.Input, error) {
	file, err := openInput(cmd, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	input, err := readInTime(cmd, file, read)
	if err != nil {
		return nil, inFile(path, err)
	}
	return input, nil
}

// say prints a message, unless it has been printed for an earlier reading.
func (in *inputFlags) say(cmd *cobra.Command, format string, args ...any) {
	if _, said := in.said.LoadOrStore(fmt.Sprintf(format, args...), true); !said {
		notef(cmd, format, args...)
	}
}

// explain prints how the file at path was read.
func (in *inputFlags) explain(cmd *cobra.Command, path string, input *formats.Input) {
	if input.Note != "" {
		in.say(cmd, "%s: %s", inputName(path), input.Note)
	}
	if len(input.LeftOut) > 0 {
		in.leftOut.Store(inputName(path), input.LeftOut)
	}
	for _, warning := range input.Warnings {
		in.say(cmd, "warning: %s: %s", inputName(path), warning)
	}
}

// complete prints how the file at path was read, and returns its scenario with
// the flags applied, not yet resolved.
func (in *inputFlags) complete(cmd *cobra.Command, path string, input *formats.Input) (*model.Scenario, error) {
	s, err := in.completeButDutyCycle(cmd, path, input)
	if err == nil {
		in.applyDutyCycle(s)
	}
	return s, err
}

// completeButDutyCycle leaves out the one limit that a sweep must work out again for each value.
func (in *inputFlags) completeButDutyCycle(cmd *cobra.Command, path string, input *formats.Input) (*model.Scenario, error) {
	in.explain(cmd, path, input)
	// Only a table has a note, and its reader has warned of the bases in it.
	isTable := input.Note != ""
	warned := baseDoubts(input.Scenario)
	if err := cmp.Or(in.placeBases(input.Scenario, isTable), in.override(input.Scenario)); err != nil {
		return nil, inFile(path, err)
	}
	if err := in.addMeasurements(cmd, input.Scenario); err != nil {
		return nil, err
	}
	if err := needBase(input.Scenario); err != nil {
		return nil, inFile(path, err)
	}
	if in.base != nil && isTable && input.Scenario.Base != nil && len(input.Scenario.Bases) > len(in.requirements.bases) {
		in.say(cmd, "note: --base stands beside the bases of %s", inputName(path))
	}
	moved := slices.DeleteFunc(baseDoubts(input.Scenario), func(doubt string) bool { return slices.Contains(warned, doubt) })
	if in.base != nil {
		if doubt := suspect.Base(input.Scenario); doubt != "" {
			in.say(cmd, "warning: --base %s", doubt)
		}
	}
	for _, doubt := range slices.Concat(moved, suspect.InWalls(input.Scenario), in.doubts(input.Scenario), in.radio.doubts(input.Scenario), in.requirements.doubts(input.Scenario)) {
		in.say(cmd, "warning: %s", doubt)
	}
	for _, note := range in.currentNotes(input.Scenario) {
		in.say(cmd, "%s", note)
	}
	return input.Scenario, nil
}

func (in *inputFlags) override(s *model.Scenario) error {
	s.DirectToBase = *cmp.Or(in.hardware.direct, &s.DirectToBase)
	in.requirements.apply(s)
	return cmp.Or(in.overrideRelays(s), in.applyCurrents(s), in.checkPower(s))
}

// baseDoubts saves a survey of the field where it has no further bases.
func baseDoubts(s *model.Scenario) []string {
	if len(s.Bases) == 0 {
		return nil
	}
	return suspect.Bases(s)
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

// load reads the file at path, and completes its scenario with the flags.
func (in *inputFlags) load(cmd *cobra.Command, path string) (*model.Scenario, error) {
	input, err := in.read(cmd, path)
	if err != nil {
		return nil, err
	}
	return in.complete(cmd, path, input)
}
