package plantest

import (
	"math"
	"math/rand/v2"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
)

// Planted grows a problem on open ground round a plan that wastes little, and returns the plan's cost
// and the weight that it leaves unserved. Its chains run outward in hops of the full range, sensors
// lie at the full range, and capacities are just enough. Of the features, it can plant KeepOut,
// Catalogue, Bases, HopLimit, Survival and Budget. By chance some relays are fixed.
func Planted(rng *rand.Rand, features network.Features) (p *network.Problem, cost, lost float64) {
	g := &grower{rng: rng, features: features, p: &network.Problem{Stretch: 2e-9, Survive: features.Has(network.Survival)}}
	g.kinds = []network.Hardware{{Price: 1, Range: 1, MaxSensors: math.MaxInt}}
	if features.Has(network.Catalogue) {
		g.kinds = append(g.kinds,
			network.Hardware{Price: 0.55 + 0.2*rng.Float64(), Range: 0.7, MaxSensors: math.MaxInt},
			network.Hardware{Price: 1.5 + rng.Float64(), Range: 2, MaxSensors: math.MaxInt},
			network.Hardware{Price: math.Inf(1), Range: 1.4, MaxSensors: math.MaxInt})
	}
	heading := 2 * math.Pi * rng.Float64()
	arms := 1 + rng.IntN(3)
	for arm := range arms {
		var base geom.Point
		angle := heading + 2*math.Pi*float64(arm)/float64(arms)
		if features.Has(network.Bases) {
			base = geom.Polar(float64(arm)*(1+rng.Float64()), angle)
			g.p.Bases = append(g.p.Bases, links.Antenna{At: base})
		}
		g.chain(base, angle, 1, rng.IntN(2))
	}
	g.finish()
	return g.p, g.cost, g.lost
}

type grower struct {
	rng        *rand.Rand
	features   network.Features
	p          *network.Problem
	kinds      []network.Hardware
	added      []geom.Point
	cost, lost float64
	hops       int
}

// chain plants relays outward from a point that is hop-1 hops from a base, and returns their traffic.
func (g *grower) chain(from geom.Point, angle float64, hop, forks int) (traffic float64) {
	kind := g.rng.IntN(len(g.kinds))
	at := from.Add(geom.Polar(g.kinds[kind].Range, angle))
	switch {
	case hop < 3 && g.rng.IntN(3) > 0:
		traffic = g.chain(at, angle, hop+1, forks)
	case forks > 0:
		traffic = g.chain(at, angle-math.Pi/3, hop+1, 0) + g.chain(at, angle+math.Pi/3, hop+1, 0)
	default:
		radius := 0.1 + 0.6*g.rng.Float64()
		for k := range 1 + g.rng.IntN(3) {
			g.addSensor(at.Add(geom.Polar(radius, angle+2*float64(k))), radius)
			traffic++
		}
		g.hops = max(g.hops, hop+1)
	}
	g.kinds[kind].Capacity = max(g.kinds[kind].Capacity, traffic)
	copies := 1
	if g.p.Survive {
		copies = 2
	}
	for range copies {
		if math.IsInf(g.kinds[kind].Price, 1) || g.rng.IntN(8) == 0 {
			g.p.Fixed = append(g.p.Fixed, network.Fixed{At: at, Type: kind})
		} else {
			g.added = append(g.added, at)
			g.cost += g.kinds[kind].Price
		}
	}
	return traffic
}

func (g *grower) addSensor(at geom.Point, radius float64) {
	g.p.Sensors = append(g.p.Sensors, network.Sensor{Disc: geom.Disc{Centre: at, Radius: radius}, Traffic: 1})
}

func (g *grower) finish() {
	p := g.p
	unlimited := g.rng.IntN(2) == 0
	for k := range g.kinds {
		g.kinds[k].Capacity = max(1, g.kinds[k].Capacity)
		if unlimited {
			g.kinds[k].Capacity = math.Inf(1)
		}
		p.Range = max(p.Range, g.kinds[k].Range)
		p.Capacity = max(p.Capacity, g.kinds[k].Capacity)
	}
	if len(g.kinds) > 1 {
		p.Types = g.kinds
		p.Priced = true
	}
	if g.features.Has(network.HopLimit) {
		p.MaxHops = g.hops
	}
	if g.features.Has(network.Budget) && g.cost > 0 {
		p.Budget = g.cost
		for range p.Sensors {
			p.Weights = append(p.Weights, float64(1+g.rng.IntN(4)))
		}
		for range 3 {
			g.addSensor(geom.Polar(3+2*g.rng.Float64(), 7*g.rng.Float64()), 0.3)
			p.Weights = append(p.Weights, 1)
			g.lost++
		}
	}
	if g.features.Has(network.KeepOut) {
		g.addZones()
	}
}

// addZones adds squares that reach just to the added relay nearest their middle.
func (g *grower) addZones() {
	var zones []ground.Zone
	for range 3 {
		middle, half := geom.Polar(3*g.rng.Float64(), 7*g.rng.Float64()), 1.5
		for _, at := range g.added {
			half = min(half, max(math.Abs(at.X-middle.X), math.Abs(at.Y-middle.Y)))
		}
		corners := make([]geom.Point, 4)
		for k := range corners {
			corners[k] = middle.Add(geom.Polar(half*math.Sqrt2, (float64(k)+0.5)*math.Pi/2))
		}
		zones = append(zones, ground.Zone{Outer: corners})
	}
	g.p.Zones = ground.NewZones(zones, 1e-11, 1e-8)
}

// OpenFeatures draws each feature that Planted knows with a chance of one in three.
func OpenFeatures(rng *rand.Rand) (features network.Features) {
	for _, f := range []network.Features{network.KeepOut, network.Catalogue, network.Bases, network.HopLimit, network.Survival, network.Budget} {
		if rng.IntN(3) == 0 {
			features |= f
		}
	}
	return features
}
