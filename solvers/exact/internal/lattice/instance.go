package lattice

import (
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

const (
	// Of sources nearer than so many of their radii, one stands for all: in the cover's rows,
	// and as the start of a commodity.
	coverSpacing, commoditySpacing = 0.125, 0.5
	// Over manyCommodities start at wideSpacing instead, since the cover's rows then prove the most.
	manyCommodities, wideSpacing = 200, 1.5
	// windowMargin is how far a commodity is followed past the next cluster, in hops.
	windowMargin = 0.25
	// capacityTolerance is beyond what the checker lets a workload exceed the capacity by.
	capacityTolerance = 2e-6
	// mostCommodities limits the commodities, and mostWide those that span the whole field.
	mostCommodities, mostWide = 1000, 60
	mostRows                  = 20_000
	// covering is the commodity of a row of the cover.
	covering = -1
)

// source is a sensor, or a fixed relay as a disc of radius zero.
type source struct {
	geom.Disc
	traffic float64
	// weight is what serving it is worth. It is zero unless the source may be left out.
	weight   float64
	optional bool
	// shares has what it adds to the demands if it is served.
	shares []share
}

// demand is a row of the program: so much of a commodity, or of relays, must start in a disc.
type demand struct {
	geom.Disc
	commodity int
	// dropped says that a coarser level found it of little use.
	dropped bool
}

type share struct {
	demand int
	amount float64
}

// instance is what all lattices of one problem have in common.
type instance struct {
	hardware
	p *network.Problem
	// sources are the sensors and then the fixed relays.
	sources []source
	demands []demand
	// windows has the box in which each commodity is followed. Leaving it counts as reaching a base.
	windows []geom.Box
	// traffic is the commodity that stands for all traffic, or -1. Each other is one source's path.
	traffic int
	hull    geom.Hull
	// unreachable is the weight of the sensors that lie too far out to be served.
	unreachable float64
	threads     int
}

func newInstance(p *network.Problem, threads int) *instance {
	p = p.Relaxed()
	in := &instance{hardware: newHardware(p), p: p, traffic: -1, hull: p.Hull(), threads: threads}
	for i, hops := range bounds.SensorHops(p) {
		s := source{Disc: p.Sensors[i].Disc, traffic: p.Sensors[i].Traffic, optional: p.Budget > 0}
		if s.optional && bounds.OutOfReach(p, hops) {
			in.unreachable += p.Weights[i]
		} else if s.optional {
			s.weight = p.Weights[i]
		}
		in.sources = append(in.sources, s)
	}
	for _, f := range p.Fixed {
		in.sources = append(in.sources, source{Disc: geom.Disc{Centre: f.At}, traffic: f.Load})
	}
	in.addCoverRows()
	in.addPaths()
	if in.kinds[0].capacity > 0 {
		in.addTraffic()
	}
	return in
}

// everywhere is a window that holds every usable node.
func (in *instance) everywhere() geom.Box { return geom.BoxOf(in.hull...).Grown(in.longest) }

func (in *instance) addCoverRows() {
	for _, group := range in.groups(coverSpacing, mostRows) {
		relays := 1
		if group[0] < len(in.p.Sensors) {
			relays = bounds.Paths(in.p)
		}
		in.addDemand(group, covering, float64(relays))
	}
}

func (in *instance) addPaths() {
	most := mostCommodities
	if in.p.Budget > 0 {
		most = mostWide
	}
	var discs []geom.Disc
	groups := in.groups(commoditySpacing, most)
	if len(groups) > manyCommodities {
		groups = in.groups(wideSpacing, most)
	}
	for k, group := range groups {
		in.addDemand(group, k, 1)
		discs = append(discs, in.demands[len(in.demands)-1].Disc)
	}
	if in.p.Budget > 0 { // no source can count on another's path
		in.windows = slices.Repeat([]geom.Box{in.everywhere()}, len(discs))
		return
	}
	in.windows = in.clusterWindows(discs)
}

func (in *instance) addTraffic() {
	in.traffic = len(in.windows)
	in.windows = append(in.windows, in.everywhere())
	for _, group := range in.groups(coverSpacing, mostCommodities) {
		for _, s := range group {
			in.addShare(s, in.sources[s].traffic/in.trafficUnit*(1-capacityTolerance))
		}
		in.demands = append(in.demands, demand{Disc: in.around(group), commodity: in.traffic})
	}
}

// addShare gives a source a share in the demand that comes next.
func (in *instance) addShare(s int, amount float64) {
	in.sources[s].shares = append(in.sources[s].shares, share{len(in.demands), amount})
}

// addDemand adds a demand that any served member of a group makes in full. Where all must be
// served the first stands for them. Otherwise they share it by weight.
func (in *instance) addDemand(group []int, commodity int, amount float64) {
	total := 0.0
	for _, s := range group {
		total += in.sources[s].weight
	}
	if total == 0 {
		in.addShare(group[0], amount)
		in.demands = append(in.demands, demand{Disc: in.sources[group[0]].Disc, commodity: commodity})
		return
	}
	for _, s := range group {
		in.addShare(s, amount*in.sources[s].weight/total)
	}
	in.demands = append(in.demands, demand{Disc: in.around(group), commodity: commodity})
}
