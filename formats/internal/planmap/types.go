package planmap

import (
	"slices"

	"github.com/relayplan/relayplan/model"
)

// TypeColours are for the rims of relays, by their index in Types. They repeat
// if a plan uses more types; the labels always name the type.
var TypeColours = [...]Colour{0xc2188f, 0x1a7f37, 0x111111, 0xd4a000, 0x7048d8, 0xe0301e, 0x00a3e0, 0x7a4a21}

// NoType is the TypeIndex of a relay that is not from the catalogue.
const NoType = -1

// Type is an entry of the catalogue that the plan uses.
type Type struct {
	model.RelayType
	// Added counts those to buy.
	Added int
	// Rim is its index in TypeColours.
	Rim int
}

func (m *Map) groupTypes() {
	for _, t := range m.Plan.Scenario.RelayTypes {
		if slices.ContainsFunc(m.Relays, func(r Relay) bool { return r.Type == t.Name }) {
			m.Types = append(m.Types, Type{RelayType: t, Rim: len(m.Types) % len(TypeColours)})
		}
	}
	for i, r := range m.Relays {
		k := slices.IndexFunc(m.Types, func(t Type) bool { return t.Name == r.Type })
		m.Relays[i].TypeIndex = k
		if k != NoType && r.Role != model.Existing {
			m.Types[k].Added++
		}
	}
}

// Tag is what follows a relay's id in its label on the map.
func (t Type) Tag() string { return " · " + Shorten(Visible(t.Name), 12) }

// Legend names the type, with the number to buy and the price.
func (t Type) Legend() string {
	text := "Type " + Shorten(Visible(t.Name), 40)
	if t.Added > 0 {
		text += ": " + Amount(float64(t.Added)) + " at " + Money(t.Price)
	}
	return text
}
