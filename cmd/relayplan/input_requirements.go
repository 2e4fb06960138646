package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/model"
)

// requirementFlags add bases and requirements. Each is nil unless its flag is given. A limit of zero means none.
type requirementFlags struct {
	bases            []namedPair
	maxHops, survive *int
	budget           *float64
}

// namedPair is a position as it was typed, with a name that may be empty.
type namedPair struct {
	name string
	at   [2]float64
}

func (r *requirementFlags) register(cmd *cobra.Command) {
	f := cmd.Flags()
	f.Var(&parsedFlag{kind: "[NAME=]X,Y", set: r.addBase}, "add-base", "a further base; traffic may end at any; repeatable")
	f.Var(intoOptional(&r.maxHops, "N", orUnlimited(parseCount, 0)), "max-hops", "most hops from a sensor to a base, its own included")
	f.Var(intoOptional(&r.survive, "N", parseSurvive), "survive", "with 1, keep every sensor connected whichever relay fails")
	f.Var(intoOptional(&r.budget, "N", orUnlimited(parsePositive, 0)), "budget", "serve the greatest weight with at most N relays, or at a cost of N where there are prices")
}

func (r *requirementFlags) addBase(text string) error {
	var base namedPair
	if i := strings.LastIndex(text, "="); i >= 0 {
		base.name = strings.TrimSpace(text[:i])
		text = text[i+1:]
	}
	var err error
	base.at, err = parsePair(text)
	r.bases = append(r.bases, base)
	return err
}

func parseSurvive(text string) (int, error) {
	if text != "0" && text != "1" {
		return 0, errors.New("must be 0 or 1: plans can survive the failure of one relay")
	}
	return strconv.Atoi(text)
}

// pointOf turns a pair that a flag gave into a position of s.
func pointOf(s *model.Scenario, flag string, pair [2]float64) (model.Point, error) {
	switch {
	case !s.Geographic:
		return model.Point{X: pair[0], Y: pair[1]}, nil
	case math.Abs(pair[0]) > 90:
		return model.Point{}, &model.InputError{Place: flag, Cause: fmt.Sprintf(
			"the input is geographic, and %.12g,%.12g is no LAT,LON (latitude comes first); give the base in degrees", pair[0], pair[1])}
	}
	return model.Point{X: pair[1], Y: pair[0]}, nil
}

// placeBases applies --base and --add-base. The first moves a table's only base, which keeps its id and height.
func (in *inputFlags) placeBases(s *model.Scenario, isTable bool) error {
	if in.base != nil {
		at, err := pointOf(s, "--base", *in.base)
		if err != nil {
			return err
		}
		if isTable && len(s.Bases) == 1 {
			s.Bases[0].At = at
		} else {
			s.Base = &at
		}
	}
	taken := map[string]bool{}
	for _, base := range s.AllBases() {
		taken[base.ID] = true
	}
	for _, relay := range s.Relays {
		taken[relay.ID] = true
	}
	for _, base := range in.requirements.bases {
		if taken[base.name] {
			return &model.InputError{Place: "--add-base", Cause: fmt.Sprintf("another base or a relay has the id %q", base.name)}
		}
		taken[base.name] = base.name != ""
	}
	for _, base := range in.requirements.bases {
		at, err := pointOf(s, "--add-base", base.at)
		if err != nil {
			return err
		}
		id := base.name
		for n := len(s.AllBases()) + 1; id == "" || base.name == "" && taken[id]; n++ {
			id = model.BaseID + strconv.Itoa(n)
		}
		taken[id] = true
		s.Bases = append(s.Bases, model.Base{ID: id, At: at})
	}
	return nil
}

// needBase asks for the base that s lacks.
func needBase(s *model.Scenario) error {
	if len(s.AllBases()) > 0 || !s.Routed() && !s.DirectToBase {
		return nil
	}
	form := "X,Y"
	if s.Geographic {
		form = "LAT,LON"
	}
	who := "relays with a range"
	if !s.Routed() {
		who = "sensors that send direct"
	} else if s.Relay.Radio == model.AdaptiveRadio {
		who = "adaptive radios"
	}
	return &model.InputError{Place: "base", Cause: who + " need a base station; give it with --base " + form}
}

func (r *requirementFlags) apply(s *model.Scenario) {
	s.MaxHops = *cmp.Or(r.maxHops, &s.MaxHops)
	s.Survive = *cmp.Or(r.survive, &s.Survive)
	s.Budget = *cmp.Or(r.budget, &s.Budget)
}

// doubts names the flags that do less to s than they may be meant to.
func (r *requirementFlags) doubts(s *model.Scenario) (doubts []string) {
	if r.maxHops != nil && s.MaxHops > 1 && !s.Routed() {
		doubts = append(doubts, "--max-hops does nothing, as relays without a range send straight to the base; see --relay-range")
	}
	if r.bases != nil && !s.Routed() && !s.DirectToBase {
		doubts = append(doubts, "--add-base saves no relay, as relays without a range reach any base; see --relay-range")
	}
	if r.budget != nil && !s.Priced() && s.Budget != math.Trunc(s.Budget) {
		doubts = append(doubts, fmt.Sprintf("nothing has a price, so --budget counts relays, and allows %.0f", math.Floor(s.Budget)))
	}
	if s.Budget == 0 && slices.ContainsFunc(s.Sensors, func(d model.Sensor) bool { return d.Weight != nil }) {
		doubts = append(doubts, "the sensors' weights do nothing without --budget, as every sensor is then served")
	}
	bases := s.AllBases()
	for i := len(bases) - len(r.bases); i < len(bases); i++ {
		first := slices.IndexFunc(bases, func(b model.Base) bool { return b.At == bases[i].At })
		if first < i {
			doubts = append(doubts, fmt.Sprintf("the bases %q and %q stand on one spot", bases[first].ID, bases[i].ID))
		}
	}
	return doubts
}
