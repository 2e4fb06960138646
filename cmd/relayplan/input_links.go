package main

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/model"
)

// linksPrefix starts the names of the table flags for the file of measured links.
const linksPrefix = "links-"

// linkFlags name what overrules the radio model: measured links, obstacles and walls.
type linkFlags struct {
	measured, obstacles, walls []string
	options                    formats.Options
	minPDR, minRSSI            *float64
	obstacleHeight             float64
}

func (l *linkFlags) register(cmd *cobra.Command) {
	f := cmd.Flags()
	f.StringArrayVar(&l.obstacles, "obstacles", nil, "buildings or woods: the polygons of `FILE`, with a height property; repeatable")
	f.Var(into(&l.obstacleHeight, "LENGTH", parseLength), "obstacle-height", "height of obstacles that give none (default: they are walls)")
	f.StringArrayVar(&l.walls, "walls", nil, "let no link cross the polygons or lines of `FILE`; repeatable")
	f.StringArrayVar(&l.measured, "links", nil, "measured links in `FILE`, a table of from, to and optionally pdr or rssi; repeatable")
	f.Var(intoOptional(&l.minPDR, "SHARE", parseShare), "min-pdr", "least packet delivery ratio of a measured link, such as 0.9 or 90%")
	f.Var(intoOptional(&l.minRSSI, "DBM", parseSignal), "min-rssi", "least signal strength of a measured link, such as -95")
}

// parseShare reads a number from 0 to 1, or a percentage.
func parseShare(text string) (float64, error) {
	number, isPercent := strings.CutSuffix(text, "%")
	v, err := parseNotNegative(number)
	if isPercent {
		v /= 100
	}
	if err != nil || v > 1 {
		return 0, errors.New("must be a share from 0 to 1, or a percentage with its sign, such as 0.9 or 90%")
	}
	return v, nil
}

func parseSignal(text string) (float64, error) {
	v, err := parseFinite(withoutUnit(text, "dBm"))
	if err != nil || v > 0 {
		return 0, errors.New("must be a signal strength in dBm, such as -95")
	}
	return v, nil
}

// check refuses flags that would be lost.
func (l *linkFlags) check(cmd *cobra.Command) error {
	for _, name := range tableFlags {
		if cmd.Flags().Changed(linksPrefix+name) && l.measured == nil {
			return &model.InputError{Place: "--" + linksPrefix + name, Cause: "this is only for --links"}
		}
	}
	if l.obstacleHeight > 0 && l.obstacles == nil {
		return &model.InputError{Place: "--obstacle-height", Cause: "this is only for --obstacles"}
	}
	return nil
}

// addObstacles puts the obstacles and walls of the flags into s.
func (l *linkFlags) addObstacles(s *model.Scenario, part partReader) error {
	for _, path := range l.obstacles {
		file, err := part(path, func(r io.Reader) (*formats.Input, error) { return formats.ReadObstacles(path, r, s, l.obstacleHeight) })
		if err != nil {
			return err
		}
		if s.Propagation == nil && slices.ContainsFunc(file.Obstacles, func(o model.Obstacle) bool { return o.Height > 0 }) {
			return &model.InputError{Place: path, Cause: "an obstacle with a height " + needsRadio + "; with ranges alone, --walls lets no link cross it"}
		}
		s.Obstacles = append(s.Obstacles, file.Obstacles...)
	}
	for _, path := range l.walls {
		file, err := part(path, func(r io.Reader) (*formats.Input, error) { return formats.ReadWalls(path, r, s) })
		if err != nil {
			return err
		}
		s.Obstacles = append(s.Obstacles, file.Obstacles...)
	}
	return nil
}

// addMeasurements puts the measured links and their thresholds into s, which has all its devices and sites.
func (in *inputFlags) addMeasurements(cmd *cobra.Command, s *model.Scenario) error {
	l := &in.links
	for _, path := range l.measured {
		input, err := readFile(cmd, path, func(r io.Reader) (*formats.Input, error) {
			return withFlagPrefix(linksPrefix)(formats.ReadLinks(path, r, l.options, s))
		})
		if err != nil {
			return err
		}
		links := input.Scenario.Measurements.Links
		input.Note = count(len(links), "measurement") + "; " + input.Note
		in.explain(cmd, path, input)
		s.Measurements = cmp.Or(s.Measurements, &model.Measurements{})
		s.Measurements.Links = append(s.Measurements.Links, links...)
	}
	m := cmp.Or(s.Measurements, &model.Measurements{})
	hasPDR := slices.ContainsFunc(m.Links, func(link model.MeasuredLink) bool { return link.PDR != nil })
	hasRSSI := slices.ContainsFunc(m.Links, func(link model.MeasuredLink) bool { return link.RSSI != nil })
	m.MinPDR = *cmp.Or(l.minPDR, &m.MinPDR)
	m.MinRSSI = cmp.Or(l.minRSSI, m.MinRSSI)
	switch {
	case l.minPDR != nil && !hasPDR:
		return &model.InputError{Place: "--min-pdr", Cause: "this needs --links with a pdr column"}
	case l.minRSSI != nil && !hasRSSI:
		return &model.InputError{Place: "--min-rssi", Cause: "this needs --links with an rssi column"}
	case l.measured != nil && (hasPDR || hasRSSI) && l.minPDR == nil && m.MinPDR == 0 && m.MinRSSI == nil:
		in.say(cmd, "warning: without --min-pdr or --min-rssi, every listed pair that delivered anything counts as a link")
	}
	before := len(m.Links)
	m.Links = slices.DeleteFunc(m.Links, l.cannotJudge)
	if n := before - len(m.Links); n > 0 {
		in.say(cmd, "warning: skipped %s without the figure that --min-pdr or --min-rssi asks for", count(n, "measurement"))
	}
	return nil
}

// cannotJudge reports whether a measurement would pass the flags' thresholds only for lack of a figure.
func (l *linkFlags) cannotJudge(link model.MeasuredLink) bool {
	byPDR := link.PDR != nil && (l.minPDR != nil || *link.PDR == 0)
	byRSSI := link.RSSI != nil && l.minRSSI != nil
	return (l.minPDR != nil || l.minRSSI != nil) && !byPDR && !byRSSI
}
