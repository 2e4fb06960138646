package gis

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/model"
)

// Duty is a relay with its hardware, and how much of that it uses.
type Duty struct {
	*model.Relay
	// Hardware has an existing relay's own figures in place of its type's.
	Hardware model.RelayType
	// Limited says that it has a capacity or a battery.
	Limited bool
	// Days is how long it lasts, or zero without a lifetime or if it never runs out.
	Days float64
	// SitePrice is NaN unless it is added on a site and sites have prices.
	SitePrice float64
	Mount     Mount
}

// dutiesOf describes the relays of a plan whose resolved scenario is s, but for their mounts.
func dutiesOf(p *model.Plan, s *model.Scenario) []Duty {
	existing := make(map[string]model.ExistingRelay, len(s.Relays))
	for _, relay := range s.Relays {
		existing[relay.ID] = relay
	}
	duties := make([]Duty, len(p.Relays))
	for i := range duties {
		d := &duties[i]
		d.Relay = &p.Relays[i]
		d.SitePrice = math.NaN()
		d.Hardware, _ = s.Type(d.Type)
		if given, ok := existing[d.ID]; ok {
			d.Hardware.RelaySpec = s.SpecOf(given)
		}
		d.Limited = d.Hardware.Capacity > 0 || d.Hardware.Battery > 0
		if share := d.Share(1); share > 0 {
			d.Days = s.LifetimeDays / share
		}
	}
	if SitesPriced(s) {
		priceSites(s, duties)
	}
	return duties
}

// BatteryCounts reports whether its battery may run out before its capacity does. That of a fixed
// radio that draws nothing when idle is part of its capacity.
func (d *Duty) BatteryCounts() bool {
	return d.Hardware.Radio == model.AdaptiveRadio || d.Hardware.IdleMilliamps > 0
}

// Share is how many parts in whole it uses of its capacity or battery, whichever runs out first.
func (d *Duty) Share(whole float64) (share float64) {
	if d.Hardware.Capacity > 0 {
		share = whole * d.Workload / d.Hardware.Capacity
	}
	if d.BatteryCounts() && d.Hardware.Battery > 0 {
		share = max(share, whole*d.Energy/d.Hardware.Battery)
	}
	return share
}

// priceSites finds what each added relay pays for its site. Sites on one spot fill up cheapest first.
func priceSites(s *model.Scenario, duties []Duty) {
	sites := slices.Clone(s.Sites)
	slices.SortStableFunc(sites, func(a, b model.Site) int { return cmp.Compare(a.Price, b.Price) })
	byID := map[string][]int{}
	onSpot := map[model.Point][]int{}
	for k, site := range sites {
		byID[site.ID] = append(byID[site.ID], k)
		if site.ID == "" {
			onSpot[site.At] = append(onSpot[site.At], k)
		}
	}
	used := make([]int, len(sites))
	for i := range duties {
		d := &duties[i]
		choices := onSpot[d.At]
		if d.Site != "" {
			choices = byID[d.Site]
		}
		free := slices.IndexFunc(choices, func(k int) bool { return sites[k].Limit == 0 || used[k] < sites[k].Limit })
		if d.Role != model.Existing && free >= 0 {
			used[choices[free]]++
			d.SitePrice = sites[choices[free]].Price
		}
	}
}
