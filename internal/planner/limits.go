package planner

import (
	"fmt"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
)

// maxRelays is the largest plan that is attempted.
const maxRelays = 5e6

// NewFrame is network.NewFrame, but refuses a scenario whose plan would be too
// large to hold.
func NewFrame(s *model.Scenario) (*network.Frame, error) {
	frame, err := network.NewFrame(s)
	if err != nil || !frame.Problem.Routed() {
		return frame, err
	}
	p := frame.Problem
	longest, carried := 0.0, 0.0
	note := func(depth, traffic float64) {
		hops := max(0, depth/p.Range)
		longest, carried = max(longest, hops), carried+hops*traffic/p.Capacity
	}
	for _, sensor := range p.Sensors {
		note(sensor.Centre.Norm()-sensor.Radius, sensor.Traffic)
	}
	for _, f := range p.Fixed {
		note(f.At.Norm(), f.Load)
	}
	if need := max(longest, carried); need > maxRelays {
		return nil, &model.InputError{Place: "relay", Cause: fmt.Sprintf(
			"a plan would need about %.2g relays, and the limit is %.0f: the farthest device is %.0f hops from the base; "+
				"check the units of the range (%g) and the capacity, and the base's position", need, maxRelays, longest, s.Relay.Range)}
	}
	return frame, nil
}
