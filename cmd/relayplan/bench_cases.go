package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/benchmarks/study"
	"github.com/relayplan/relayplan/model"
)

// caseFlags turn files or a generator into a study's cases.
type caseFlags struct {
	input inputFlags
	kind  generate.Kind
	sizes []int
	seeds []uint64
	// capacities has +Inf for no limit, and zero for the case's own.
	capacities []float64
}

func (c *caseFlags) register(cmd *cobra.Command) {
	f := cmd.Flags()
	c.sizes, c.capacities = []int{0}, []float64{0}
	addChoice(cmd, &c.kind, "generate", generate.Kinds(), "make the cases")
	f.VarP(into(&c.sizes, "LIST", listOf(parseCount)), "size", "n", "sizes of generated cases, such as 10,20")
	f.Var(into(&c.seeds, "LIST", parseSeeds), "seeds", "seeds of generated cases, such as 1-100,250 (default 1-10)")
	c.input.register(cmd)
	capacity := f.Lookup("capacity")
	capacity.Value = into(&c.capacities, "LIST", listOf(orUnlimited(parsePositive, math.Inf(1))))
	capacity.Usage = "capacities at which to run each case, such as 100,200,unlimited (default: the case's)"
}

// fileOnlyFlags names the input flags that generated cases cannot honour.
func fileOnlyFlags() []string {
	names := strings.Fields(`base max-sensors direct-to-base lifetime rate relay-battery sensor-battery radio energy
		relay-types keep-out sites site-limit add-base terrain obstacles obstacle-height walls links min-pdr min-rssi
		sleep-current listen-current listen-share transmit-current duty-cycle packet-size airtime`)
	for _, name := range tableFlags {
		names = append(names, name, sitesPrefix+name, linksPrefix+name)
	}
	return names
}

func parseSeeds(text string) ([]uint64, error) {
	const most = 1_000_000
	var seeds []uint64
	for item := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(strings.TrimSpace(item), "-")
		if !isRange {
			to = from
		}
		first, errFirst := strconv.ParseUint(from, 10, 64)
		last, errLast := strconv.ParseUint(to, 10, 64)
		if errFirst != nil || errLast != nil || last < first {
			return nil, errors.New("must be whole numbers or rising ranges, such as 1-100,250")
		}
		if last-first >= uint64(most-len(seeds)) {
			return nil, errors.New("must be at most a million seeds")
		}
		for i := range last - first + 1 {
			seeds = append(seeds, first+i)
		}
	}
	return seeds, nil
}

func (c *caseFlags) list(cmd *cobra.Command, paths []string) ([]study.Case, error) {
	if (c.kind == "") == (len(paths) == 0) {
		return nil, &model.InputError{Cause: "bench needs either case files or --generate KIND"}
	}
	if slices.Contains(paths, stdinPath) {
		return nil, &model.InputError{Cause: "a study reads its cases more than once, so they cannot come from standard input"}
	}
	misplaced, cause := []string{"size", "seeds"}, "this is only for --generate"
	if c.kind != "" {
		misplaced, cause = fileOnlyFlags(), "this is only for case files"
	}
	if i := slices.IndexFunc(misplaced, cmd.Flags().Changed); i >= 0 {
		return nil, &model.InputError{Place: "--" + misplaced[i], Cause: cause}
	}
	if c.kind != "" {
		return c.generated()
	}
	var cases []study.Case
	for _, capacity := range c.capacities {
		for _, path := range paths {
			cases = append(cases, c.fromFile(cmd, path, capacity))
		}
	}
	return cases, nil
}

func (c *caseFlags) fromFile(cmd *cobra.Command, path string, capacity float64) study.Case {
	in, group := c.input, settingLabel("capacity", capacity)
	if math.IsInf(capacity, 1) {
		in.capacity = new(float64)
	} else if capacity > 0 {
		in.capacity = &capacity
	}
	return study.Case{Name: filepath.Clean(path) + group, Group: strings.TrimSpace(group), Load: func() (*model.Scenario, error) {
		input, err := in.read(cmd, path)
		if err != nil {
			return nil, err
		}
		return in.complete(cmd, path, input)
	}}
}

func (c *caseFlags) generated() ([]study.Case, error) {
	spec, err := c.spec()
	if err != nil {
		return nil, err
	}
	seeds := c.seeds
	if seeds == nil {
		seeds = []uint64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	}
	var cases []study.Case
	for _, spec.Size = range c.sizes {
		for _, spec.Capacity = range c.capacities {
			if _, err := c.loader(spec)(); err != nil {
				return nil, err
			}
			group := string(spec.Kind) + settingLabel("size", float64(spec.Size)) + settingLabel("capacity", spec.Capacity) +
				settingLabel("relay-range", spec.RelayRange) + settingLabel("sensor-range", spec.SensorRange) + settingLabel("traffic", spec.Traffic)
			for _, seed := range seeds {
				spec.Seed = seed
				cases = append(cases, study.Case{Name: fmt.Sprintf("%s seed=%d", group, seed), Group: group, Seed: &seed, Load: c.loader(spec)})
			}
		}
	}
	return cases, nil
}

// loader makes a case, with the radio and the requirements of the flags.
func (c *caseFlags) loader(spec generate.Spec) func() (*model.Scenario, error) {
	return func() (*model.Scenario, error) {
		s, err := spec.Scenario()
		if err != nil {
			return nil, err
		}
		c.input.requirements.apply(s)
		return s, c.input.radio.apply(s)
	}
}

// spec holds what all generated cases share.
func (c *caseFlags) spec() (generate.Spec, error) {
	spec := generate.Spec{Kind: c.kind}
	if v := c.input.relayRange; v != nil {
		spec.RelayRange = cmp.Or(*v, math.Inf(1))
	}
	if v := c.input.options.SensorRange; v != nil {
		spec.SensorRange = *v
	}
	if v := c.input.options.Traffic; v != nil {
		spec.Traffic = *v
		if *v == 0 {
			return spec, &model.InputError{Place: "--traffic", Cause: "must be positive for generated cases"}
		}
	}
	return spec, nil
}

// settingLabel is the part of a case's name for a setting, or "" for the default.
func settingLabel(name string, v float64) string {
	switch {
	case v == 0:
		return ""
	case math.IsInf(v, 1):
		return " " + name + "=" + unlimited
	}
	return " " + name + "=" + strconv.FormatFloat(v, 'f', -1, 64)
}
