package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// validateCatalogue returns the first fault of the relay types, as an *InputError.
func (s *Scenario) validateCatalogue() error {
	seen := map[string]int{}
	for i, t := range s.RelayTypes {
		first, used := seen[t.Name]
		err := cmp.Or(positive("price", t.Price), s.validateRelaySpec(t.RelaySpec))
		seen[t.Name] = i
		if t.Name == "" {
			err = errors.New("the name is empty")
		} else if used {
			err = fmt.Errorf("the name is already used by relay_types[%d]", first)
		}
		if err != nil {
			return inputErrorf(fmt.Sprintf("relay_types[%d] (name %q)", i, t.Name), "%v", err)
		}
	}
	untyped := slices.ContainsFunc(s.Relays, func(r ExistingRelay) bool { return r.Type == "" })
	if len(s.RelayTypes) > 0 && s.Relay != (RelaySpec{}) && !untyped {
		return inputErrorf("relay", "beside relay_types it describes only existing relays without a type, and there are none; give its limits in each type")
	}
	return nil
}

func (s *Scenario) validateTypeOf(relay ExistingRelay) error {
	if _, ok := s.Type(relay.Type); !ok {
		return fmt.Errorf("its type %q is not among the relay_types", relay.Type)
	}
	if relay.Type == "" && len(s.RelayTypes) > 0 && s.Relay == (RelaySpec{}) && relay.Range == 0 {
		return errors.New(`it needs a type from relay_types, or else "relay" must describe it`)
	}
	return nil
}

// validateGround returns the first fault of the sites and polygons, as an *InputError.
func (s *Scenario) validateGround() error {
	seen := map[string]int{}
	unnamed := map[Point]float64{} // the height of each spot's sites without an id
	for i, site := range s.Sites {
		err := cmp.Or(s.validatePoint(site.At), nonNegative("limit", float64(site.Limit)), optional("price", site.Price), optional("height", site.Height))
		if site.ID == "" && s.Propagation != nil {
			if height, shared := unnamed[site.At]; shared && height != site.Height {
				err = cmp.Or(err, errors.New("another site on this spot has another height; give them ids, so that a plan can say which it uses"))
			}
			unnamed[site.At] = site.Height
		}
		if site.ID != "" {
			err = cmp.Or(err, claimID(seen, "sites", site.ID, i))
		}
		if err != nil {
			return inputErrorf(fmt.Sprintf("sites[%d]", i), "%v", err)
		}
	}
	for i, polygon := range s.KeepOut {
		for k, ring := range polygon.rings() {
			if err := s.validateRing(ring); err != nil && k == 0 {
				return inputErrorf(fmt.Sprintf("keep_out[%d]", i), "%v", err)
			} else if err != nil {
				return inputErrorf(fmt.Sprintf("keep_out[%d].holes[%d]", i, k-1), "%v", err)
			}
		}
	}
	return nil
}

func (s *Scenario) validateRing(ring []Point) error {
	corners, turn := map[Point]bool{}, 0.0
	for k, p := range ring {
		if err := s.validatePoint(p); err != nil {
			return fmt.Errorf("point %d: %w", k, err)
		}
		corners[p] = true
		turn += s.offset(p, ring[(k+1)%len(ring)]).X
	}
	switch {
	case len(corners) < 3:
		return fmt.Errorf("a polygon needs three different points, and this has %d", len(corners))
	case s.Geographic && (turn > 180 || turn < -180):
		return errors.New("the polygon goes round a pole; cut it into parts that do not")
	}
	return nil
}
