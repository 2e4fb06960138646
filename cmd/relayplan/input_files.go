package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/model"
)

// sitesPrefix starts the names of the table flags for the file of sites.
const sitesPrefix = "sites-"

// fileFlags name the files that add to a scenario.
type fileFlags struct {
	// sites and relayTypes hold at most one path.
	sites, keepOut, relayTypes []string
	siteOptions                formats.Options
	siteLimit                  int
}

func (ff *fileFlags) register(cmd *cobra.Command) {
	f := cmd.Flags()
	f.StringArrayVar(&ff.relayTypes, "relay-types", nil, "choose relays for the least total price from the catalogue in `FILE` (CSV, xlsx or JSON)")
	f.StringArrayVar(&ff.keepOut, "keep-out", nil, "add no relay inside the polygons of `FILE` (GeoJSON, KML or KMZ); repeatable")
	f.StringArrayVar(&ff.sites, "sites", nil, "add relays only at the positions in `FILE`, in any input format")
	f.Var(into(&ff.siteLimit, "N", parseCount), "site-limit", "most relays at sites that give no limit")
}

// check refuses flags that would be lost.
func (ff *fileFlags) check(cmd *cobra.Command) error {
	for _, name := range tableFlags {
		if cmd.Flags().Changed(sitesPrefix+name) && ff.sites == nil {
			return &model.InputError{Place: "--" + sitesPrefix + name, Cause: "this is only for --sites"}
		}
	}
	if len(ff.sites) > 1 || len(ff.relayTypes) > 1 {
		return &model.InputError{Cause: "--sites and --relay-types each take one file"}
	}
	return nil
}

// checkPaths refuses a flag that names no file, and an -o that would overwrite one that a flag names.
func (in *inputFlags) checkPaths(cmd *cobra.Command) error {
	paths := slices.Concat(in.files.sites, in.files.keepOut, in.files.relayTypes)
	if slices.Contains(paths, stdinPath) || slices.Contains(paths, "") {
		return &model.InputError{Cause: "--sites, --keep-out and --relay-types need the name of a file; only INPUT can be standard input"}
	}
	paths = slices.Concat(paths, in.radio.terrain, in.links.measured, in.links.obstacles, in.links.walls)
	if slices.Contains(paths, stdinPath) || slices.Contains(paths, "") {
		return &model.InputError{Cause: "--terrain, --links, --obstacles and --walls need the name of a file; only INPUT can be standard input"}
	}
	outputs, err := cmd.Flags().GetStringArray("output")
	if single := cmd.Flags().Lookup("output"); err != nil && single != nil {
		outputs = []string{single.Value.String()}
	}
	for _, output := range outputs {
		if slices.ContainsFunc(paths, func(path string) bool { return sameFile(path, output) }) {
			return outputError(output, "this would overwrite the input")
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// partReader reads a file that adds to a scenario, and says how it was read.
type partReader func(path string, read func(io.Reader) (*formats.Input, error)) (*model.Scenario, error)

// addFiles puts the sites, areas, obstacles and catalogue of the flags into s, which came from inputPath.
func (in *inputFlags) addFiles(cmd *cobra.Command, inputPath string, s *model.Scenario) error {
	part := func(path string, read func(io.Reader) (*formats.Input, error)) (*model.Scenario, error) {
		input, err := readFile(cmd, path, read)
		if err != nil {
			return nil, err
		}
		in.explain(cmd, path, input)
		if len(input.Scenario.RelayTypes) == 0 && input.Scenario.Geographic != s.Geographic {
			return nil, &model.InputError{Place: path, Cause: fmt.Sprintf("its positions are %s, but those of %s are %s; give both in the same way",
				frameName(input.Scenario), inputName(inputPath), frameName(s))}
		}
		return input.Scenario, nil
	}
	for _, path := range in.files.sites {
		file, err := part(path, func(r io.Reader) (*formats.Input, error) {
			return in.readSites(cmd, path, r, s, sameFile(path, inputPath))
		})
		if err != nil {
			return err
		}
		s.Sites = file.Sites
		s.Relays = withRelays(s.Relays, file.Relays)
	}
	for _, path := range in.files.keepOut {
		file, err := part(path, func(r io.Reader) (*formats.Input, error) { return formats.ReadKeepOut(path, r, s) })
		if err != nil {
			return err
		}
		s.KeepOut = append(s.KeepOut, file.KeepOut...)
	}
	for _, path := range in.files.relayTypes {
		file, err := part(path, func(r io.Reader) (*formats.Input, error) { return formats.ReadRelayTypes(path, r, in.options) })
		if err != nil {
			return err
		}
		if s.Relay != (model.RelaySpec{}) && !hasUntyped(s) {
			in.say(cmd, `note: --relay-types replaces the "relay" of %s`, inputName(inputPath))
			s.Relay = model.RelaySpec{}
		}
		s.RelayTypes = file.RelayTypes
		for i, t := range s.RelayTypes {
			if in.options.Energy == nil && hasBattery(t.Battery, t.Charge) {
				s.RelayTypes[i].Energy = cmp.Or(t.Energy, file.Energy)
			}
		}
	}
	return cmp.Or(in.links.addObstacles(s, part), in.files.limitSites(s))
}

// withRelays adds the relays that stand on sites, except where the input has one already.
func withRelays(relays, onSites []model.ExistingRelay) []model.ExistingRelay {
	places, ids := map[model.Point]bool{}, map[string]bool{}
	for _, r := range relays {
		places[r.At], ids[r.ID] = true, true
	}
	for _, r := range onSites {
		if places[r.At] {
			continue
		}
		for ids[r.ID] {
			r.ID = "site-" + r.ID
		}
		ids[r.ID] = true
		relays = append(relays, r)
	}
	return relays
}

func frameName(s *model.Scenario) string {
	if s.Geographic {
		return "geographic (latitude and longitude)"
	}
	return "planar (x and y)"
}

func (ff *fileFlags) limitSites(s *model.Scenario) error {
	if ff.siteLimit == 0 {
		return nil
	}
	if len(s.Sites) == 0 {
		return &model.InputError{Place: "--site-limit", Cause: "there are no sites; give them with --sites FILE"}
	}
	for i := range s.Sites {
		s.Sites[i].Limit = cmp.Or(s.Sites[i].Limit, ff.siteLimit)
	}
	return nil
}

var tableFlagName = regexp.MustCompile(`--(` + strings.Join(tableFlags, "|") + `)\b`)

var unusedColumns = regexp.MustCompile(`^columns? .* (was|were) not read, `)

// withFlagPrefix returns a function that makes a reader's messages name the table flags with a prefix.
func withFlagPrefix(prefix string) func(*formats.Input, error) (*formats.Input, error) {
	rename := func(text string) string { return tableFlagName.ReplaceAllString(text, "--"+prefix+"$1") }
	return func(input *formats.Input, err error) (*formats.Input, error) {
		if err != nil {
			return nil, reworded{err, rename(err.Error())}
		}
		for i, warning := range input.Warnings {
			input.Warnings[i] = rename(warning)
		}
		return input, nil
	}
}

// readSites reads the input's own file as the input was read, unless told otherwise.
// Its messages name the flags for sites.
func (in *inputFlags) readSites(cmd *cobra.Command, path string, r io.Reader, s *model.Scenario, isInput bool) (*formats.Input, error) {
	options := in.files.siteOptions
	options.Heights = s.Propagation != nil && !isInput
	if isInput && !slices.ContainsFunc(tableFlags, func(name string) bool { return cmd.Flags().Changed(sitesPrefix + name) }) {
		options = in.options
		options.Columns = maps.Clone(options.Columns)
		delete(options.Columns, "weight")
		delete(options.Columns, "height")
	}
	options.Catalogue = len(s.RelayTypes) > 0 || in.files.relayTypes != nil
	input, err := withFlagPrefix(sitesPrefix)(formats.ReadSites(path, r, options))
	if err != nil {
		return nil, err
	}
	if isInput {
		// The columns that sites have no use for are the sensors' own.
		input.Warnings = slices.DeleteFunc(input.Warnings, func(w string) bool { return unusedColumns.MatchString(w) })
	}
	input.Note = strings.TrimSuffix(count(len(input.Scenario.Sites), "site")+"; "+input.Note, "; ")
	return input, nil
}

// reworded is an error under another text.
type reworded struct {
	cause error
	text  string
}

func (r reworded) Error() string { return r.text }
func (r reworded) Unwrap() error { return r.cause }
