package placement

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
)

const (
	// Relays with over fewPairs pairs in range are thinned first, and those with over mostPairs only so.
	fewPairs, mostPairs = 8e6, 8e7
	// cellsPerRange sets the grid on which they are thinned.
	cellsPerRange = 3
)

type cell struct{ x, y float64 }

func (s *Set) cellOf(p pick, side float64) cell {
	at := s.Frame.Problem.Sites[s.relays[p.relay].site].At
	return cell{math.Floor(at.X / side), math.Floor(at.Y / side)}
}

// pairs estimates the pairs of relays within range of each other.
func (s *Set) pairs(picks []pick) (total float64) {
	p := s.Frame.Problem
	if !p.Routed() || p.Source != nil && s.Frame.Scenario.Propagation == nil && s.Frame.Scenario.Relay.Range == 0 {
		return 0
	}
	counts := map[cell]float64{}
	for _, pick := range picks {
		counts[s.cellOf(pick, math.Sqrt(math.Pi)*p.Range)]++
	}
	for _, n := range counts {
		total += n * n
	}
	return total
}

// routeCrowd routes the picks. Where they stand so close that their links would fill the memory, it
// routes a few from each cell of a grid, more each time that fails, and attaches the others as idle relays.
func (j *Judge) routeCrowd(ctx context.Context, picks []pick) (*Routing, error) {
	all := j.pairs(picks)
	if all > fewPairs {
		if err := j.outOfReach(picks); err != nil {
			return nil, err
		}
	}
	for each := 1; all > fewPairs && ctx.Err() == nil; each *= 2 {
		core := j.thinned(picks, each)
		if pairs := j.pairs(core); pairs > min(all/2, mostPairs) {
			break
		}
		brief, cancel := stage.Share(ctx, 0.25)
		r, err := j.routePicks(brief, core)
		cancel()
		if err == nil && j.Frame.Problem.Lost(r.Layout) == 0 {
			j.core = r
			return j.attach(r), nil
		}
	}
	if all > mostPairs {
		return nil, sitegraph.ErrTooLarge
	}
	return j.routePicks(ctx, picks)
}

// outOfReach returns a *Failure if some sensors reach no relay at all. It needs no link graph.
func (s *Set) outOfReach(picks []pick) error {
	p := s.Frame.Problem
	if p.Budget > 0 || s.Frame.Scenario.Propagation != nil && slices.ContainsFunc(picks, func(p pick) bool { return p.kind == open }) {
		return nil
	}
	receivers := s.Frame.Rule.Receivers(s.linkEnds(picks))
	var alone []int
	for k := range p.Sensors {
		reaches := false
		for range receivers(s.sensor(k).End) {
			reaches = true
			break
		}
		if !reaches {
			alone = append(alone, k)
		}
	}
	if alone == nil {
		return nil
	}
	return &Failure{[]string{"cut off, with no relay in reach: " + s.sources(alone, nil)}}
}

// linkEnds lists the ends of the existing relays, and then of the picks.
func (s *Set) linkEnds(picks []pick) (ends []model.End) {
	for i := range s.Frame.Problem.Fixed {
		ends = append(ends, s.existingEnd(i))
	}
	for _, p := range picks {
		ends = append(ends, s.end(p))
	}
	return ends
}

func (s *Set) thinned(picks []pick, each int) (core []pick) {
	side, taken := s.Frame.Problem.Cell()/cellsPerRange, map[cell]int{}
	for _, p := range picks {
		if c := s.cellOf(p, side); taken[c] < each {
			taken[c]++
			core = append(core, p)
		}
	}
	return core
}

// end is that of a pick, for the checker's rule. An ideal or open relay counts as the type of the longest range.
func (s *Set) end(p pick) model.End {
	r, types := s.relays[p.relay].Relay, s.Frame.Scenario.RelayTypes
	if p.kind < 0 || p.kind >= len(types) {
		p.kind = 0
		for k := range types {
			if kinds := s.Frame.Problem.Types; kinds[k].Range > kinds[p.kind].Range {
				p.kind = k
			}
		}
	}
	r.Role, r.Type = model.First, ""
	if len(types) > 0 {
		r.Type = types[p.kind].Name
	}
	return s.Frame.Rule.Relay(r)
}

func (s *Set) existingEnd(i int) model.End {
	r := s.Frame.Scenario.Relays[i]
	return s.Frame.Rule.Relay(model.Relay{ID: r.ID, At: r.At, Role: model.Existing, Type: r.Type})
}

// attach adds the relays that r lacks, each with an idle link to one that has a path to a base.
func (s *Set) attach(r *Routing) *Routing {
	ends := s.linkEnds(r.picks)
	picks, links := slices.Clone(r.picks), slices.Clone(r.Layout.Links)
	waiting := completed(s.stranded(r), s.cheapest())
	for first := 0; first < len(ends) && len(waiting) > 0; {
		linked := len(ends)
		receivers := s.Frame.Rule.Receivers(ends[first:linked:linked])
		waiting = slices.DeleteFunc(waiting, func(p pick) bool {
			end := s.end(p)
			for to := range receivers(end) {
				link := network.Link{From: len(ends), To: first + to}
				if link.To == linked {
					link.To = network.Base
				}
				picks = append(picks, p)
				links = append(links, link)
				ends = append(ends, end)
				return true
			}
			return false
		})
		first = linked
	}
	l := s.layoutOf(picks)
	l.Assign, l.Links = r.Layout.Assign, links
	return &Routing{Layout: l, picks: picks}
}
