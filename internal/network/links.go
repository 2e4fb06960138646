package network

import (
	"cmp"
	"context"
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
)

// Sinks lists the bases. Without any, there is one at the origin.
func (p *Problem) Sinks() []links.Antenna {
	if p.Bases == nil {
		return []links.Antenna{{}}
	}
	return p.Bases
}

// NearestBase is the position of the base that is nearest to a point.
func (p *Problem) NearestBase(at geom.Point) (nearest geom.Point) {
	for k, base := range p.Bases {
		if k == 0 || at.Dist2(base.At) < at.Dist2(nearest) {
			nearest = base.At
		}
	}
	return nearest
}

// Nodes puts the problem's bases and sensors beside the given relays.
func (p *Problem) Nodes(relays []links.Antenna) links.Nodes {
	nodes := links.Nodes{Relays: relays, Bases: p.Sinks(), Senders: make([]links.Antenna, len(p.Sensors))}
	for i, s := range p.Sensors {
		nodes.Senders[i] = links.Antenna{At: s.Centre, Range: s.Radius}
		if p.Source != nil {
			nodes.Senders[i].Height, nodes.Senders[i].ID = p.SensorLabels[i].Height, p.SensorLabels[i].ID
		}
	}
	return nodes
}

// Discs is the link graph of relays at the given points, for a problem without a Source.
func (p *Problem) Discs(points []geom.Point, cell float64) *links.Graph {
	relays := make([]links.Antenna, len(points))
	for i, at := range points {
		relays[i].At = at
	}
	return links.Discs(p.Nodes(relays), cell)
}

// FixedAntenna is that of a fixed relay.
func (p *Problem) FixedAntenna(i int) links.Antenna {
	f := &p.Fixed[i]
	return links.Antenna{At: f.At, Height: f.Height, Range: p.Kinds()[f.Type].Range, ID: f.ID}
}

// SiteAntenna is that of a relay of one kind on a site. The site's own height overrules the kind's.
func (p *Problem) SiteAntenna(site, kind int) links.Antenna {
	s, h := &p.Sites[site], &p.Kinds()[kind]
	return links.Antenna{At: s.At, Height: cmp.Or(s.Height, h.Height), Range: h.Range, ID: s.ID}
}

// Antennas lists those of a layout's relays.
func (p *Problem) Antennas(l *Layout) []links.Antenna {
	relays, kinds := make([]links.Antenna, len(l.Relays)), p.Kinds()
	for i, at := range l.Relays {
		kind := p.TypeOf(l, i)
		relays[i] = links.Antenna{At: at, Height: kinds[kind].Height, Range: kinds[kind].Range}
		if p.Source == nil {
			continue
		}
		if i < len(p.Fixed) {
			relays[i] = p.FixedAntenna(i)
		} else if site, ok := p.SiteAt(at); ok {
			relays[i] = p.SiteAntenna(site, kind)
		}
	}
	return relays
}

// LinksOf is the link graph among a layout's relays. cell is a usual hop, or zero.
func (p *Problem) LinksOf(ctx context.Context, l *Layout, cell float64) (*links.Graph, error) {
	return links.New(ctx, p.Source, p.Nodes(p.Antennas(l)), cmp.Or(cell, p.Cell()))
}

// Cell is a length that suits the cells of an index of relays.
func (p *Problem) Cell() float64 {
	cell := p.Range
	for _, s := range p.Sensors {
		if s.Radius > 0 {
			cell = min(cell, 2*s.Radius)
		}
	}
	if math.IsInf(cell, 1) {
		return 1
	}
	return cell
}

// WithSites returns the problem in which added relays stand on the given sites. They must
// be allowed ground, and no two may share a spot.
func (p *Problem) WithSites(sites []Site) *Problem {
	q := *p
	q.OnSites, q.Sites, q.Zones, q.siteAt = true, sites, nil, make(map[geom.Point]int, len(sites))
	for k, site := range sites {
		q.siteAt[site.At] = k
		if k == 0 {
			q.sitePrices = [2]float64{site.Price, site.Price}
		}
		q.sitePrices = [2]float64{min(q.sitePrices[0], site.Price), max(q.sitePrices[1], site.Price)}
	}
	return &q
}

// SiteAt returns the site on a spot, in a problem that a Frame or WithSites has made.
func (p *Problem) SiteAt(at geom.Point) (site int, ok bool) {
	site, ok = p.siteAt[at]
	return site, ok
}
