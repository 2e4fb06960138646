package network

import (
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// Features is a set of the ways in which a problem goes beyond the paper's, which has
// one base, one kind of relay, and links that are discs in an open plane.
type Features uint64

// Each feature has an entry in the table below.
const (
	// Sites are the only places for added relays.
	Sites Features = 1 << iota
	// KeepOut areas hold no added relay.
	KeepOut
	// Catalogue means that relays differ in price or hardware.
	Catalogue
	// AdaptiveRadio means that a link's length sets its use of the battery.
	AdaptiveRadio
	// MaxSensors limits the sensors of one relay.
	MaxSensors
	// SitePrices are paid on top of the relays' own.
	SitePrices
	// StoredLinks come from a links.Source. A pair in range may not link, and one out of range may.
	StoredLinks
	// Bases means that there are several.
	Bases
	// HopLimit limits the hops of every route.
	HopLimit
	// Survival asks for a path to a base whichever one relay fails.
	Survival
	// Budget limits the cost, and asks for the greatest weight served.
	Budget
)

const (
	// Restrictions say where relays may stand and what they can do.
	Restrictions = Sites | KeepOut | Catalogue | AdaptiveRadio | MaxSensors
	// Requirements change which routes are asked for.
	Requirements = HopLimit | Survival | Budget
	// Harder are the features that only rule out plans of the Envelope.
	Harder = Restrictions | SitePrices | HopLimit | Survival
)

// features gives each feature its name in messages, and the test for it.
var features = []struct {
	Features
	name    string
	present func(*Problem) bool
}{
	{Sites, "sites", func(p *Problem) bool { return p.OnSites }},
	{KeepOut, "keep_out", func(p *Problem) bool { return p.Zones != nil }},
	{Catalogue, "relay_types", func(p *Problem) bool { return len(p.Types) > 1 || p.Priced && p.Types[0].Price > 0 }},
	{AdaptiveRadio, "an adaptive radio", func(p *Problem) bool {
		return slices.ContainsFunc(p.Types, func(h Hardware) bool { return h.Adaptive() })
	}},
	{MaxSensors, "max_sensors", func(p *Problem) bool {
		return slices.ContainsFunc(p.Types, func(h Hardware) bool { return h.MaxSensors < math.MaxInt })
	}},
	{SitePrices, "prices of sites", func(p *Problem) bool { return p.sitePrices[1] > 0 }},
	{StoredLinks, "terrain, walls or measured links", func(p *Problem) bool { return p.Source != nil }},
	{Bases, "several bases", func(p *Problem) bool { return len(p.Bases) > 1 }},
	{HopLimit, "max_hops", func(p *Problem) bool { return p.MaxHops > 0 }},
	{Survival, "survive", func(p *Problem) bool { return p.Survive }},
	{Budget, "budget", func(p *Problem) bool { return p.Budget > 0 }},
}

// Features lists what p has.
func (p *Problem) Features() (has Features) {
	for _, f := range features {
		if f.present(p) {
			has |= f.Features
		}
	}
	return has
}

// Plain reports whether the problem is the paper's.
func (p *Problem) Plain() bool { return p.Uniform() && p.Features() == 0 }

// Within reports whether every feature of f is one of others.
func (f Features) Within(others Features) bool { return f&^others == 0 }

// Has reports whether f includes any of others.
func (f Features) Has(others Features) bool { return f&others != 0 }

// Names lists the features as a scenario's author knows them, in alphabetical order.
func (f Features) Names() (names []string) {
	for _, known := range features {
		if f.Has(known.Features) {
			names = append(names, known.name)
			f &^= known.Features
		}
	}
	for ; f != 0; f &= f - 1 {
		names = append(names, "feature "+strconv.Itoa(bits.TrailingZeros64(uint64(f))))
	}
	slices.Sort(names)
	return names
}
