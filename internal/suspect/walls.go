package suspect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// InWalls warns of the sensors, existing relays and bases that stand inside a wall.
func InWalls(s *model.Scenario) []string {
	rule := wallRule(s)
	if rule == nil {
		return nil
	}
	var names []string
	inside := 0
	note := func(kind, id string, at model.Point) {
		if !rule.Terrain().Obstacles.InWall(geom.Point(at)) {
			return
		}
		inside++
		if inside <= named {
			names = append(names, fmt.Sprintf("%s %.60q", kind, id))
		}
	}
	for _, base := range s.AllBases() {
		note("base", base.ID, base.At)
	}
	for _, relay := range s.Relays {
		note("relay", relay.ID, relay.At)
	}
	for _, sensor := range s.Sensors {
		note("sensor", sensor.ID, sensor.At)
	}
	if inside == 0 {
		return nil
	}
	if inside > named {
		names = append(names, fmt.Sprintf("and %d more", inside-named))
	}
	return []string{strings.Join(names, ", ") + ": inside a wall, where only a measured link reaches; move the position, or give the obstacle a height"}
}

// wallRule knows only the walls of s, which need not be valid yet. It is nil if there are
// none, or if they have a fault, which planning reports.
func wallRule(s *model.Scenario) *model.LinkRule {
	walls := slices.DeleteFunc(slices.Clone(s.Obstacles), func(o model.Obstacle) bool { return o.Height != 0 })
	if len(walls) == 0 {
		return nil
	}
	// A valid scenario needs a device.
	device := []model.ExistingRelay{{ID: "any"}}
	bare, err := (&model.Scenario{Geographic: s.Geographic, Obstacles: walls, Relays: device}).Resolve()
	if err != nil {
		return nil
	}
	rule, err := bare.LinkRule()
	if err != nil {
		return nil
	}
	return rule
}
