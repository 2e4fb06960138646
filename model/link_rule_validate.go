package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// validateLinks returns the first fault of Propagation, Obstacles and Measurements, as an
// *InputError. The rest of the scenario is valid.
func (s *Scenario) validateLinks() error {
	if err := s.Propagation.validate(); err != nil {
		return inputErrorf("propagation", "%v", err)
	}
	for i, o := range s.Obstacles {
		err := optional("height", o.Height)
		if err == nil && o.Height > 0 && s.Propagation == nil {
			err = errors.New("a height needs a frequency and a loss budget; without a height, it is a wall that no link crosses")
		}
		for _, ring := range o.rings() {
			err = cmp.Or(err, s.validateRing(ring))
		}
		if err != nil {
			return inputErrorf(fmt.Sprintf("obstacles[%d]", i), "%v", err)
		}
	}
	if s.Measurements == nil {
		return nil
	}
	ranged := func(t RelayType) bool { return t.Range > 0 }
	for i, t := range s.RelayTypes {
		if s.Propagation == nil && !ranged(t) && slices.ContainsFunc(s.RelayTypes, ranged) {
			return inputErrorf(fmt.Sprintf("relay_types[%d] (name %q)", i, t.Name), "beside measured links, give every type a range or none")
		}
	}
	return cmp.Or(s.Measurements.validate(), s.validateMeasuredIDs())
}

func (p *Propagation) validate() error {
	if p == nil {
		return nil
	}
	// P.1812 is stated for 30 MHz to 6 GHz. These limits only catch a wrong unit.
	const lowest, highest, mostLoss = 1e6, 1e11, 300
	if !(p.Frequency >= lowest && p.Frequency <= highest) {
		return fmt.Errorf("the frequency is %g Hz, outside 1 MHz to 100 GHz", p.Frequency)
	}
	err := cmp.Or(positive("max_loss", p.MaxLoss), between("max_loss", p.MaxLoss, 0, mostLoss),
		between("sensor_max_loss", p.SensorMaxLoss, 0, mostLoss), nonNegative("fade_margin", p.FadeMargin),
		optional("sensor_height", p.SensorHeight), optional("relay_height", p.RelayHeight), optional("base_height", p.BaseHeight))
	if least := min(p.MaxLoss, cmp.Or(p.SensorMaxLoss, p.MaxLoss)); err == nil && p.FadeMargin >= least {
		return fmt.Errorf("the fade margin of %g dB leaves nothing of the budget of %g dB", p.FadeMargin, least)
	}
	if i := slices.IndexFunc(p.Terrain, func(r Raster) bool { return r.Path == "" }); err == nil && i >= 0 {
		return fmt.Errorf("terrain[%d] names no file", i)
	}
	return err
}

func (m *Measurements) validate() error {
	err := between("min_pdr", m.MinPDR, 0, 1)
	if m.MinRSSI != nil {
		err = cmp.Or(err, between("min_rssi", *m.MinRSSI, -largest, largest))
	}
	switch {
	case err != nil:
		return inputErrorf("measurements", "%v", err)
	case m.MinPDR > 0 && len(m.Links) > 0 && !slices.ContainsFunc(m.Links, func(l MeasuredLink) bool { return l.PDR != nil }):
		return inputErrorf("measurements", "there is a least delivery ratio, but no link has a pdr")
	case m.MinRSSI != nil && len(m.Links) > 0 && !slices.ContainsFunc(m.Links, func(l MeasuredLink) bool { return l.RSSI != nil }):
		return inputErrorf("measurements", "there is a least signal strength, but no link has an rssi")
	}
	for i, link := range m.Links {
		if link.PDR != nil {
			err = between("pdr", *link.PDR, 0, 1)
		}
		if link.RSSI != nil {
			err = cmp.Or(err, between("rssi", *link.RSSI, -largest, largest))
		}
		if err != nil {
			return inputErrorf(fmt.Sprintf("measurements.links[%d] (from %q to %q)", i, link.From, link.To), "%v", err)
		}
	}
	return nil
}

// validateMeasuredIDs names the ids that nothing has, or that stand for two places.
func (s *Scenario) validateMeasuredIDs() error {
	first, second := map[string]placed{}, map[string]placed{}
	for _, p := range s.allPlaced() {
		other, used := first[p.id]
		switch {
		case p.id == "":
		case !used:
			first[p.id] = p
		case other.at != p.at:
			second[p.id] = p
		}
	}
	var unknown []string
	seen := map[string]bool{}
	for _, link := range s.Measurements.Links {
		for _, id := range [...]string{link.From, link.To} {
			if other, twice := second[id]; twice {
				return inputErrorf("measurements", "%v and %v stand apart, so a link cannot name that id; rename one", first[id], other)
			}
			if _, known := first[id]; !known && !seen[id] {
				seen[id] = true
				unknown = append(unknown, strconv.Quote(id))
			}
		}
	}
	const mostNamed = 10
	if len(unknown) > mostNamed {
		unknown = append(unknown[:mostNamed], fmt.Sprintf("or %d more", len(unknown)-mostNamed))
	}
	if unknown != nil {
		return inputErrorf("measurements", "no sensor, site, relay or base has the id %s", strings.Join(unknown, ", "))
	}
	return nil
}
