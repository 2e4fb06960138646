package planner

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
)

const (
	// maxRelays is the largest plan that is attempted.
	maxRelays = 1e7
	// Linking the devices may take spareRelays, and relaysPerDevice for each.
	// Beyond that, a length is far likelier to be in the wrong unit than meant.
	spareRelays, relaysPerDevice = 10_000, 20
	// Carrying their traffic may take loadFactor times as many.
	loadFactor = 10
)

// NewFrame is network.NewFrame, but refuses a scenario whose plan would be too
// large to hold, or out of all proportion to its devices.
func NewFrame(s *model.Scenario) (*network.Frame, error) {
	frame, err := network.NewFrame(s)
	if err != nil || !frame.Problem.Routed() {
		return frame, err
	}
	p := frame.Problem
	devices := make([]geom.Disc, 0, len(p.Sensors)+len(p.Fixed))
	longest, apart, carried := 0.0, 0.0, 0.0
	note := func(d geom.Disc, traffic float64) {
		hops := max(0, (d.Centre.Norm()-d.Radius)/p.Range)
		devices = append(devices, d)
		longest, apart = max(longest, hops), apart+hops
		if traffic > 0 && !math.IsInf(p.Capacity, 1) {
			carried += hops * traffic / p.Capacity
		}
	}
	for _, sensor := range p.Sensors {
		note(sensor.Disc, sensor.Traffic)
	}
	for _, f := range p.Fixed {
		note(geom.Disc{Centre: f.At}, f.Load)
	}
	allowed := spareRelays + relaysPerDevice*float64(len(devices))
	need, limit := longest, min(maxRelays, allowed)
	if need <= limit && apart > limit {
		need = max(need, min(apart, treeLength(devices)/p.Range))
	}
	if need <= limit {
		need, limit = carried, min(maxRelays, loadFactor*allowed)
	}
	if need > limit {
		return nil, &model.InputError{Place: "relay", Cause: fmt.Sprintf(
			"a plan would need about %s relays, and the limit for %d devices is %.0f: the farthest is %s hops from the base; "+
				"check the units of the relay range (%g) and the capacity, and the positions of the base and any stray device",
			roughly(need), len(devices), limit, roughly(longest), s.Relay.Range)}
	}
	return frame, nil
}

// roughly writes a count to two significant digits.
func roughly(count float64) string {
	if count > 1e12 {
		return fmt.Sprintf("%.2g", count)
	}
	step := math.Pow(10, max(0, math.Floor(math.Log10(count))-1))
	return fmt.Sprintf("%.0f", math.Round(count/step)*step)
}

// treeLength estimates the length of the chains that join the discs. A tree
// crosses about one side for each square that holds a disc, on a grid of any
// size. Sorting along a Z curve counts the squares of all sizes at once.
func treeLength(discs []geom.Disc) float64 {
	const levels = 31
	half, radius := 0.0, 0.0
	for _, d := range discs {
		half = max(half, math.Abs(d.Centre.X), math.Abs(d.Centre.Y))
		radius += d.Radius / float64(len(discs))
	}
	step := func(v float64) uint64 { return uint64((v/half + 1) / 2 * (1<<levels - 1)) }
	keys := make([]uint64, len(discs))
	for i, d := range discs {
		x, y := step(d.Centre.X), step(d.Centre.Y)
		for b := range levels {
			keys[i] |= (x>>b&1 | y>>b&1<<1) << (2 * b)
		}
	}
	slices.Sort(keys)
	var parted [levels + 1]int
	for i := 1; i < len(keys); i++ {
		parted[(bits.Len64(keys[i]^keys[i-1])+1)/2]++
	}
	length, squares, side := 0.0, 1, half
	for level := levels; level > 0 && side > 2*radius; level, side = level-1, side/2 {
		squares += parted[level]
		// Four squares meet at a corner, where no chain need join them.
		length = max(length, float64(squares-4)*(side-2*radius))
	}
	return length
}
