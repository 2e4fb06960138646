package network

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/internal/links"
)

// A new field of Problem fails this test until it is said to be a feature, or to be none.
// Otherwise every stage would take a problem with it for one without.
func TestEveryFieldIsAFeatureOrKnownToBeNone(t *testing.T) {
	none := []string{"Range", "Capacity", "Sensors", "Fixed", "Noise", "Stretch", "Margin", "InRange", "SensorLabels", "Weights", "siteAt", "sitePrices"}
	kind := func(h Hardware) []Hardware {
		h.Price, h.MaxSensors = 1, cmp.Or(h.MaxSensors, math.MaxInt)
		return []Hardware{h}
	}
	cases := []struct {
		field   string
		problem *Problem
		want    Features
	}{
		{"OnSites", &Problem{OnSites: true}, Sites},
		{"Sites", (&Problem{}).WithSites([]Site{{Price: 2}}), Sites | SitePrices},
		{"Zones", &Problem{Zones: &ground.Zones{}}, KeepOut},
		{"Priced", &Problem{Priced: true, Types: kind(Hardware{})}, Catalogue},
		{"Types", &Problem{Types: append(kind(Hardware{}), kind(Hardware{MaxSensors: 3})...)}, Catalogue | MaxSensors},
		{"Types", &Problem{Types: kind(Hardware{Exponent: 2})}, AdaptiveRadio},
		{"Source", &Problem{Source: struct{ links.Source }{}}, StoredLinks},
		{"Bases", &Problem{Bases: make([]links.Antenna, 2)}, Bases},
		{"MaxHops", &Problem{MaxHops: 3}, HopLimit},
		{"Survive", &Problem{Survive: true}, Survival},
		{"Budget", &Problem{Budget: 3}, Budget},
	}
	known := slices.Clone(none)
	for _, c := range cases {
		known = append(known, c.field)
		if got := c.problem.Features(); got != c.want || c.problem.Plain() || !c.problem.Envelope().Plain() {
			t.Errorf("%s: got %v, want %v", c.field, got.Names(), c.want.Names())
		}
	}
	for field := range reflect.TypeFor[Problem]().Fields() {
		if !slices.Contains(known, field.Name) {
			t.Errorf("Problem.%s has no entry in the table of features", field.Name)
		}
	}
}
