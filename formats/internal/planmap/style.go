package planmap

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/model"
)

// A Colour is 0xRRGGBB. It is an opaque color.Color, and prints as CSS.
type Colour uint32

// RGBA implements color.Color.
func (c Colour) RGBA() (r, g, b, a uint32) {
	return uint32(c>>16&0xff) * 0x101, uint32(c>>8&0xff) * 0x101, uint32(c&0xff) * 0x101, 0xffff
}

func (c Colour) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

// The colours of a map. Sensors are orange and relays on a ramp to blue, a pair
// that the common kinds of colour blindness keep apart.
const (
	Ink            Colour = 0x1c2733
	Muted          Colour = 0x566371
	Rule           Colour = 0xd9dee3
	Paper          Colour = 0xffffff
	Ground         Colour = 0xf8f9fa
	SensorColour   Colour = 0xc8641b
	LinkColour     Colour = 0x8494a5
	KeepOutColour  Colour = 0xf3dcdf
	KeepOutEdge    Colour = 0xc0808a
	SiteColour     Colour = 0x9aa5b1
	ObstacleColour Colour = 0xb5d1a8
	ObstacleEdge   Colour = 0x5d8a52
	WallColour     Colour = 0x6b635b
)

// LoadColours are for equal steps of load. They darken steadily, so that their
// order survives printing in grey.
var LoadColours = [...]Colour{0xfbf7c6, 0xa9dbb6, 0x4db6c2, 0x2b7cb5, 0x22348a}

// NoLimit is the class of a relay that has no limit, among relays that have.
const NoLimit = len(LoadColours)

// Fills has the colour of each class.
var Fills = append(LoadColours[:], 0xc4c4c4)

// The legend's words for what options add to a map.
const (
	NoLimitLegend  = "No limit on its load"
	SiteLegend     = "Site for a relay"
	KeepOutLegend  = "Keep-out area"
	ObstacleLegend = "Obstacle with a height"
	WallLegend     = "Wall"
	UnservedLegend = "Sensor left out"
	FallbackLegend = "Fallback"
	UnratedLegend  = "no figure"
)

// HasNoLimit reports whether a relay is in the class NoLimit.
func (m *Map) HasNoLimit() bool {
	return slices.ContainsFunc(m.Relays, func(r Relay) bool { return r.Class == NoLimit })
}

// RoleNames says what each role means on the ground.
var RoleNames = map[model.Role]string{
	model.First:    "Serves sensors",
	model.Second:   "Forwards only",
	model.Existing: "Already installed",
}

// Roles lists the roles that occur in the plan, in the legend's order.
func (m *Map) Roles() []model.Role {
	seen := map[model.Role]bool{}
	for _, r := range m.Plan.Relays {
		seen[r.Role] = true
	}
	var roles []model.Role
	for _, role := range []model.Role{model.First, model.Second, model.Existing} {
		if seen[role] {
			roles = append(roles, role)
		}
	}
	return roles
}

// ownLimit names what limits the relays, unless that is one capacity or nothing.
func (m *Map) ownLimit() string {
	capacity := slices.ContainsFunc(m.Relays, func(r Relay) bool { return r.Hardware.Capacity > 0 })
	battery := slices.ContainsFunc(m.Relays, func(r Relay) bool { return r.BatteryCounts() })
	switch {
	case battery && capacity:
		return "capacity or battery"
	case battery:
		return "battery"
	case capacity && (len(m.Plan.Scenario.RelayTypes) > 0 || gis.OwnCapacities(m.Plan.Scenario)):
		return "capacity"
	}
	return ""
}

// classOf puts a share on the edge of two classes, give or take rounding, in the lower.
func classOf(share float64) int {
	class := int(math.Ceil(share*float64(len(LoadColours))-1e-6)) - 1
	return min(max(class, 0), len(LoadColours)-1)
}

func (m *Map) classify() {
	m.Limit = m.ownLimit()
	if m.Limit != "" {
		for i, r := range m.Relays {
			m.Relays[i].Class = NoLimit
			if r.Limited {
				m.Relays[i].Class = classOf(r.Share(1))
			}
		}
		return
	}
	m.FullLoad = m.Plan.Scenario.Relay.Capacity
	if m.FullLoad == 0 {
		for _, r := range m.Plan.Relays {
			m.FullLoad = max(m.FullLoad, r.Workload)
		}
	}
	if m.FullLoad == 0 {
		return
	}
	for i, r := range m.Plan.Relays {
		m.Relays[i].Class = classOf(r.Workload / m.FullLoad)
	}
}

// LoadScale gives the title of the colour scale and a label for each edge of
// its classes. There are no labels if there is no load to tell apart.
func (m *Map) LoadScale() (title string, edges []string) {
	if m.FullLoad == 0 && m.Limit == "" || len(m.Relays) == 0 {
		return "", nil
	}
	title = "Relay load, % of the largest (" + Amount(m.FullLoad) + ")"
	if m.Limit != "" {
		title = "Relay load, % of its own " + m.Limit
	} else if m.Plan.Scenario.Relay.Capacity > 0 {
		title = "Relay load, % of capacity (" + Amount(m.FullLoad) + ")"
	}
	for i := range len(LoadColours) + 1 {
		edges = append(edges, fmt.Sprint(100*i/len(LoadColours)))
	}
	return title, edges
}

// LinkLegend explains the widths of links.
func (m *Map) LinkLegend() string {
	if m.MaxFlow == 0 {
		return "Relay link"
	}
	return "Relay link, widest at a flow of " + Amount(m.MaxFlow)
}
