// Package limits refuses scenarios whose plans would be too large to attempt.
package limits

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
)

const (
	// MaxRelays is the largest plan that is attempted.
	MaxRelays = 1e7
	// maxLinking is lower, since the chains of a first plan merge only by chance, and
	// can take over ten times the relays of a tree.
	maxLinking = 1e6
	// Linking the devices may take spareRelays, and relaysPerDevice for each.
	// Beyond that, a length is far likelier to be in the wrong unit than meant.
	spareRelays, relaysPerDevice = 10_000, 20
	// Carrying their traffic may take loadFactor times as many.
	loadFactor = 10
	// Relays that are not uniform get fewer, since their search is slow on long chains.
	mixedRelays, mixedPerDevice = 1000, 100
	// An existing relay that spans longHop hops in one counts as a base.
	longHop = 20
)

// NewFrame is network.NewFrame, but refuses a scenario whose plan would be too
// large to hold, or out of all proportion to its devices.
func NewFrame(s *model.Scenario) (*network.Frame, error) {
	frame, err := network.NewFrame(s)
	if err != nil || !frame.Problem.Routed() {
		return frame, err
	}
	p := frame.Problem
	if isBounded(p) {
		return frame, nil
	}
	devices := make([]geom.Disc, 0, len(p.Sensors)+len(p.Fixed))
	hop, hardware := shortestHop(frame)
	ends := routeEnds(p, hop)
	longest, apart, total, moved := 0.0, 0.0, 0.0, 0.0
	note := func(d geom.Disc, traffic float64) {
		// Laying the bases' districts over one another can only shorten the tree.
		d.Centre = d.Centre.Sub(nearest(ends, d.Centre))
		distance := max(0, d.Centre.Norm()-d.Radius)
		devices = append(devices, d)
		longest, apart = max(longest, distance/hop), apart+distance/hop
		total, moved = total+traffic, moved+traffic*distance
	}
	for _, sensor := range p.Sensors {
		note(sensor.Disc, sensor.Traffic)
	}
	for _, f := range p.Fixed {
		note(geom.Disc{Centre: f.At}, f.Load)
	}
	allowed := spareRelays + relaysPerDevice*float64(len(devices))
	need, limit := longest, min(maxLinking, allowed)
	if need <= limit && apart > limit {
		need = max(need, min(apart, treeLength(devices)/hop))
	}
	if p.Survive {
		need *= 2
	}
	if need <= limit && moved > 0 {
		need, limit = moved/mostMoved(p, total), min(MaxRelays, loadFactor*allowed)
		if !p.Uniform() {
			limit = min(limit, mixedRelays+mixedPerDevice*float64(len(devices)))
		}
	}
	if need > limit {
		farthest := ""
		if longest >= 2 {
			farthest = ": the farthest is " + roughly(longest) + " hops from the base"
		}
		return nil, &model.InputError{Place: hardware.place, Cause: fmt.Sprintf(
			"a plan would need about %s relays, and the limit for %d devices is %.0f%s; "+
				"check the units of %s, and the positions of the base and any stray device",
			roughly(need), len(devices), limit, farthest, hardware.suspects)}
	}
	return frame, nil
}

// isBounded reports whether something other than distances keeps the plan small: a budget, or
// the sites of measured links, which hold whatever their length.
func isBounded(p *network.Problem) bool {
	return p.Budget > 0 && p.Budget <= mixedRelays*p.LeastPrice() || p.OnSites && p.Source != nil
}

// routeEnds lists the bases, and the existing relays whose own range spares many hops to one.
func routeEnds(p *network.Problem, hop float64) (ends []geom.Point) {
	for _, base := range p.Sinks() {
		ends = append(ends, base.At)
	}
	bases, kinds := ends, p.Kinds()
	for _, f := range p.Fixed {
		reach := kinds[f.Type].Range
		if reach > longHop*hop && f.At.Dist(nearest(bases, f.At)) <= reach && f.At.Dist(nearest(ends, f.At)) > longHop*hop {
			ends = append(ends, f.At)
		}
	}
	return ends
}

func nearest(points []geom.Point, to geom.Point) geom.Point {
	return slices.MinFunc(points, func(a, b geom.Point) int { return cmp.Compare(a.Dist2(to), b.Dist2(to)) })
}

// blame says where a scenario describes relays, and which of their figures may be wrong.
type blame struct{ place, suspects string }

// shortestHop is the least range of the relays for sale: a search would try chains of each kind.
func shortestHop(frame *network.Frame) (float64, blame) {
	s, hop := frame.Scenario, math.Inf(1)
	spec, b := s.Relay, blame{place: "relay"}
	for k, h := range frame.Problem.Kinds() {
		if h.Range >= hop || math.IsInf(h.Price, 1) {
			continue
		}
		hop = h.Range
		if len(s.RelayTypes) > 0 {
			spec, b.place = s.RelayTypes[k].RelaySpec, fmt.Sprintf("relay_types[%d] (name %q)", k, s.RelayTypes[k].Name)
		}
	}
	b.suspects = "the capacity"
	if spec.Battery > 0 {
		b.suspects = fmt.Sprintf("the battery (%.6g), the energy model and the traffic", spec.Battery)
	}
	if spec.Range > 0 {
		b.suspects = fmt.Sprintf("the relay range (%g) and %s", spec.Range, b.suspects)
	}
	return hop, b
}

// mostMoved is the most traffic times distance that one relay for sale achieves,
// in a network that carries total in all.
func mostMoved(p *network.Problem, total float64) (most float64) {
	for _, h := range p.Kinds() {
		if math.IsInf(h.Price, 1) {
			continue
		}
		for _, d := range []float64{h.UsualHop(), h.Span(total)} {
			if d > 0 {
				most = max(most, d*h.Carries(d))
			}
		}
	}
	return most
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
