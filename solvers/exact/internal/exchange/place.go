package exchange

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/solvers/exact/internal/sites"
)

// place puts the answer's relays on the sites of a plain problem, and routes them.
func (s *Side) place(p network.Problem, a answer, hosts []int) (*network.Layout, error) {
	l := s.stand(&p, a, hosts)
	ok := flow.Route(&p, l)
	if !ok {
		// The way through the scenario's coordinates may have lengthened a full hop.
		p.Noise += p.Margin / 8
		ok = flow.Route(&p, l)
	}
	if !ok {
		return nil, errors.New("its relays cannot carry the traffic to the base")
	}
	return l, nil
}

// stand puts the answer's relays on the sites, as sites.Place does.
func (s *Side) stand(p *network.Problem, a answer, hosts []int) *network.Layout {
	stands, counts := make([]sites.Stand, len(s.Sites)), make([]int, len(s.Sites))
	for k, site := range s.Sites {
		stands[k].At, counts[k] = s.pointOf(site), int(a.values[*site.Column])
		if site.Type != nil {
			stands[k].Kind = *site.Type
		}
		if p.OnSites && counts[k] > 0 {
			stands[k].At = nearestSite(p, stands[k].At)
		}
	}
	return sites.Place(p, stands, counts, hosts)
}

// nearestSite undoes the rounding of the way through the scenario's coordinates.
func nearestSite(p *network.Problem, at geom.Point) (nearest geom.Point) {
	least := math.Inf(1)
	for _, site := range p.Sites {
		if d := site.At.Dist2(at); d < least {
			nearest, least = site.At, d
		}
	}
	return nearest
}

// keepSites notes the sites, whose counts are the program's first columns.
func (s *Side) keepSites(stands []sites.Stand) {
	s.Sites = make([]place, len(stands))
	for k, stand := range stands {
		s.Sites[k] = s.placeAt(stand.At)
		s.Sites[k].Column, s.Sites[k].Type = &k, s.typeOf(stand.Kind)
	}
}

// typeOf is a kind's index among relay_types, or nil without them.
func (s *Side) typeOf(kind int) *int {
	if len(s.frame.Scenario.RelayTypes) == 0 {
		return nil
	}
	return &kind
}

// The problem leaves out the sensors that send straight to the base, but files number
// sensors as the scenario does.

// inScenario gives a place's sensors the scenario's numbers.
func (s *Side) inScenario(at place) place {
	at.Sensors = slices.Clone(at.Sensors)
	for k, v := range at.Sensors {
		at.Sensors[k] = int32(s.frame.Sensors[v])
	}
	return at
}

// renumber gives the sensors that were read the problem's numbers, or -1.
func (s *Side) renumber() {
	for _, at := range slices.Concat(s.FirstPhase, s.Sites, s.Hosts, s.Regions) {
		for k, v := range at.Sensors {
			i, ok := slices.BinarySearch(s.frame.Sensors, int(v))
			at.Sensors[k] = int32(i)
			if !ok {
				at.Sensors[k] = -1
			}
		}
	}
}

// sensorInName matches a sensor's number in the name of a column or row.
var sensorInName = regexp.MustCompile(`(?:_t|_serves_|^cover_|^near_)(\d+)`)

// nameSensors puts the scenario's numbers in the program's names.
func (e *Export) nameSensors() {
	frame := e.side.frame
	if len(frame.Sensors) == len(frame.Scenario.Sensors) {
		return
	}
	rename := func(name *string) {
		if at := sensorInName.FindStringSubmatchIndex(*name); at != nil {
			v, _ := strconv.Atoi((*name)[at[2]:at[3]]) // it is all digits
			*name = (*name)[:at[2]] + strconv.Itoa(frame.Sensors[v]) + (*name)[at[3]:]
		}
	}
	for j := range e.Program.Columns {
		rename(&e.Program.Columns[j].Name)
	}
	for i := range e.Program.Rows {
		rename(&e.Program.Rows[i].Name)
	}
}
