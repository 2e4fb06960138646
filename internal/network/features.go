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
)

// Restrictions are the features that restrict where relays stand and what they can do.
// They only make a problem harder than its Envelope.
const Restrictions = Sites | KeepOut | Catalogue | AdaptiveRadio | MaxSensors

// features gives each feature its name in messages, and the test for it.
var features = []struct {
	Features
	name    string
	present func(*Problem) bool
}{
	{Sites, "sites", func(p *Problem) bool { return p.OnSites }},
	{KeepOut, "keep_out", func(p *Problem) bool { return p.Zones != nil }},
	{Catalogue, "relay_types", func(p *Problem) bool { return p.Priced || len(p.Types) > 1 }},
	{AdaptiveRadio, "an adaptive radio", func(p *Problem) bool {
		return slices.ContainsFunc(p.Types, func(h Hardware) bool { return h.Adaptive() })
	}},
	{MaxSensors, "max_sensors", func(p *Problem) bool {
		return slices.ContainsFunc(p.Types, func(h Hardware) bool { return h.MaxSensors < math.MaxInt })
	}},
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
