package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/internal/units"
)

// unlimited is the value that lifts a limit.
const unlimited = "unlimited"

// parsedFlag is a flag whose text is checked and stored by a function.
type parsedFlag struct {
	kind, text string
	set        func(string) error
}

func (f *parsedFlag) String() string { return f.text }
func (f *parsedFlag) Type() string   { return f.kind }

func (f *parsedFlag) Set(text string) error {
	f.text = text
	return f.set(strings.TrimSpace(text))
}

// into is a flag that stores its parsed value. Help shows kind as its placeholder.
func into[T any](target *T, kind string, parse func(string) (T, error)) *parsedFlag {
	return &parsedFlag{kind: kind, set: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}
}

// intoOptional is as into, for a value that is nil until the flag is given.
func intoOptional[T any](target **T, kind string, parse func(string) (T, error)) *parsedFlag {
	return into(target, kind, func(text string) (*T, error) {
		v, err := parse(text)
		return &v, err
	})
}

// addChoice adds a flag that takes, and completes to, one of a few words.
func addChoice[T ~string](cmd *cobra.Command, target *T, name string, choices []T, usage string) {
	words := wordsOf(choices)
	flag := into(target, "NAME", func(text string) (T, error) {
		text = strings.ToLower(text)
		if !slices.Contains(words, text) {
			return "", fmt.Errorf("must be one of %s", strings.Join(words, ", "))
		}
		return T(text), nil
	})
	flag.text = string(*target)
	cmd.Flags().Var(flag, name, usage+": "+strings.Join(words, ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

func wordsOf[T ~string](choices []T) []string {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	return words
}

func parseFinite(text string) (float64, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, errors.New("must be a finite number")
	}
	return v, nil
}

func parseNotNegative(text string) (float64, error) {
	v, err := parseFinite(text)
	if v < 0 {
		return 0, errors.New("must not be negative")
	}
	return v, err
}

func mustBePositive(v float64, err error) (float64, error) {
	if err == nil && (!(v > 0) || math.IsInf(v, 0)) {
		return 0, errors.New("must be positive")
	}
	return v, err
}

func parsePositive(text string) (float64, error) { return mustBePositive(parseFinite(text)) }
func parseLength(text string) (float64, error)   { return mustBePositive(units.Length(text)) }

// orUnlimited extends parse with the word for no limit, which gives none.
func orUnlimited[T any](parse func(string) (T, error), none T) func(string) (T, error) {
	return func(text string) (T, error) {
		if text == unlimited {
			return none, nil
		}
		v, err := parse(text)
		if err != nil {
			err = fmt.Errorf("%w (for no limit, say %q)", err, unlimited)
		}
		return v, err
	}
}

func parseCount(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, errors.New("must be a whole number, at least 1")
	}
	return n, nil
}

// parseDuration reads a positive time such as 2m30s, or a number of seconds.
func parseDuration(text string) (time.Duration, error) {
	if _, err := parseFinite(text); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, errors.New("must be a positive time, such as 30s or 5m")
	}
	return d, nil
}

// parsePair reads two numbers with a comma between them.
func parsePair(text string) ([2]float64, error) {
	first, second, _ := strings.Cut(text, ",")
	a, errA := parseFinite(first)
	b, errB := parseFinite(second)
	if errA != nil || errB != nil {
		return [2]float64{}, errors.New("must be two finite numbers, X,Y or LAT,LON")
	}
	return [2]float64{a, b}, nil
}
