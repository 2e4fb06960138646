package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// repeatedFlags warns of each flag in args whose earlier values a later one replaces.
func repeatedFlags(flags *pflag.FlagSet, args []string) (warnings []string) {
	var names []string
	values := map[string][]string{}
	note := func(name, value string) {
		if values[name] == nil {
			names = append(names, name)
		}
		values[name] = append(values[name], value)
	}
	again := pflag.NewFlagSet("", pflag.ContinueOnError)
	again.AddFlagSet(flags)
	// The arguments have been parsed once already, so this cannot fail. It sets nothing.
	_ = again.ParseAll(args, func(f *pflag.Flag, value string) error {
		_, isList := f.Value.(pflag.SliceValue)
		switch {
		case f.Value.Type() == "stringToString":
			for item := range strings.SplitSeq(value, ",") {
				key, text, found := strings.Cut(item, "=")
				if found {
					note(f.Name+" "+key, text)
				}
			}
		case !isList && !strings.Contains(f.Usage, "repeatable"):
			note(f.Name, value)
		}
		return nil
	})
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return len(values[name]) == 1 }) {
		given := values[name]
		times := "twice"
		if len(given) > 2 {
			times = fmt.Sprintf("%d times", len(given))
		}
		last := len(given) - 1
		warnings = append(warnings, fmt.Sprintf("--%s was given %s; only the last, %s, counts, and not %s", name, times, given[last], strings.Join(given[:last], " or ")))
	}
	return warnings
}
