package exchange

import (
	"context"
	"errors"

	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/setcover"
)

func buildCover(ctx context.Context, e *Export, _ Options) error {
	side := &e.side
	if len(side.frame.Problem.Sensors) == 0 {
		return &model.InputError{Cause: "the cover model serves sensors, and the scenario has none that need a relay; the flow model links its relays to the base"}
	}
	if kinds := side.frame.Problem.Kinds(); len(kinds) > 1 {
		return cannotHonour("cover", mixedKinds(side.frame.Scenario))
	} else if kinds[0].Adaptive() {
		return cannotHonour("cover", "an adaptive radio")
	}
	m, err := setcover.NewModel(ctx, side.frame.Problem)
	if errors.Is(err, setcover.ErrTooLarge) {
		return &model.InputError{Cause: "the model is too large to hold: " + err.Error() + "; check the sensors' range, or export a part of the field"}
	} else if errors.Is(err, setcover.ErrCannotHonour) {
		return &model.InputError{Place: "model", Cause: err.Error() + "; use the joint model"}
	} else if err != nil {
		return err
	}
	offers := m.Offers()
	side.Regions = make([]place, len(offers))
	for k := range offers {
		o, region := &offers[k], side.placeAt(m.Spot(offers[k]))
		region.Sensors, region.Serves = o.Sensors, o.Serves
		if o.Count < 0 {
			region.Existing = &o.Fixed
		} else {
			region.Column = &o.Count
		}
		side.Regions[k] = region
	}
	side.Bound = m.Bounds(ctx)
	e.Program, e.Form = m.Program, "a column for each DEFR"
	if m.Compact {
		e.Form = "compact, as the DEFRs are too many to list"
	}
	if !side.Bound {
		side.Optimum += ", but no bound: a cover that leans on the checker's tolerance might be smaller"
	}
	return nil
}

func decodeCover(s *Side, a answer) (out stage.Outside, err error) {
	offers := make([]setcover.Offer, len(s.Regions))
	for k, region := range s.Regions {
		offers[k] = (setcover.Offer{Count: -1, Sensors: region.Sensors, Serves: region.Serves})
		if region.Column != nil {
			offers[k].Count = *region.Column
		} else {
			offers[k].Fixed = *region.Existing
		}
	}
	if s.Bound {
		out.Claim.FirstPhase = a.bound
	}
	out.Cover, err = setcover.Decode(s.frame.Problem, offers, a.values)
	return out, err
}

// mixedKinds names the option that makes a scenario's relays differ.
func mixedKinds(s *model.Scenario) string {
	if len(s.RelayTypes) == 0 {
		return "an existing relay's own range or capacity"
	}
	return "relay_types"
}
