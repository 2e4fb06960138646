package model

import (
	"cmp"
	"errors"
	"fmt"
)

// validateBases returns the first fault of the base stations, as an *InputError.
func (s *Scenario) validateBases() error {
	switch {
	case s.Base != nil:
		if err := s.validatePoint(*s.Base); err != nil {
			return inputErrorf("base", "%v", err)
		}
	case len(s.Bases) > 0:
	case s.Routed():
		return inputErrorf("base", "missing: relays with a limited range need a base station to send to")
	case s.DirectToBase:
		return inputErrorf("base", "missing: direct_to_base needs a base station")
	}
	seen := make(map[string]int, len(s.Bases))
	for i, base := range s.Bases {
		err := cmp.Or(claimID(seen, "bases", base.ID, i), s.validatePoint(base.At), optional("height", base.Height))
		if base.ID == BaseID && s.Base != nil {
			err = errors.New(`this id is how a plan's links name the scenario's "base": rename this one`)
		}
		if err != nil {
			return inputErrorf(fmt.Sprintf("bases[%d] (id %q)", i, base.ID), "%v", err)
		}
	}
	for i, relay := range s.Relays {
		if k, used := seen[relay.ID]; used {
			return inputErrorf(fmt.Sprintf("relays[%d] (id %q)", i, relay.ID), "the id is already used by bases[%d], and links name both by id", k)
		}
	}
	return nil
}

// validateRequirements returns the first fault of the hop limit, survival and budget, as an *InputError.
func (s *Scenario) validateRequirements() error {
	if err := nonNegative("the hop limit", float64(s.MaxHops)); err != nil {
		return inputErrorf("max_hops", "%v", err)
	}
	if s.Survive != 0 && s.Survive != 1 {
		return inputErrorf("survive", "is %d, and must be 0 or 1: plans can survive the failure of one relay", s.Survive)
	}
	if err := optional("the budget", s.Budget); err != nil {
		return inputErrorf("budget", "%v", err)
	}
	return nil
}
