package network

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/terrain"
	"github.com/relayplan/relayplan/model"
)

// source is the links.Source of a scenario with terrain, obstacles or measurements.
type source struct {
	frame  *Frame
	rule   *terrain.Rule
	linker *terrain.Linker
	// given has the scenario's own ends, whose positions the plane holds only to rounding.
	given map[givenKey]model.End
	// added is the end of a relay on a place of our own choice.
	added model.End
	scout func() *terrain.Scout
}

type givenKey struct {
	at   geom.Point
	id   string
	kind model.EndKind
}

// addSource sets the problem's link source, unless its links are discs.
func (f *Frame) addSource() error {
	s, p, rule := f.Scenario, f.Problem, f.Rule.Terrain()
	if rule == nil || rule.Discs {
		return nil
	}
	src := &source{frame: f, rule: rule, linker: terrain.NewLinker(rule), given: map[givenKey]model.End{}}
	src.scout = src.newScout()
	src.added = f.Rule.Relay(model.Relay{Type: f.kinds[0].Name})
	for _, site := range p.Sites {
		end := src.added
		end.At = f.sites[site.At].sites[0].At
		src.given[givenKey{site.At, site.ID, end.Kind}] = end
	}
	ends := slices.Clone(f.Rule.Bases())
	for _, i := range f.Sensors {
		ends = append(ends, f.Rule.Sensor(s.Sensors[i]))
	}
	for _, relay := range s.Relays {
		ends = append(ends, f.Rule.Relay(model.Relay{ID: relay.ID, At: relay.At, Role: model.Existing, Type: relay.Type}))
	}
	listedOnly := f.Rule.ListedOnly(src.added)
	for _, end := range ends {
		src.given[givenKey{f.ToPlane(end.At), end.ID, end.Kind}] = end
		listedOnly = listedOnly && (end.Kind == model.BaseEnd || f.Rule.ListedOnly(end))
	}
	p.Source = src
	switch {
	case rule.Model != nil:
		f.limitRanges(rule)
	case listedOnly && !p.OnSites:
		// A relay that the survey does not name has no links.
		*p = *p.WithSites(nil)
	case !p.OnSites && p.Routed():
		f.reachRoundWalls()
	}
	return nil
}

// LimitThreads sets the most threads that build a link graph. Call it before planning starts.
func (f *Frame) LimitThreads(most int) {
	if src, ok := f.Problem.Source.(*source); ok {
		src.linker.Threads = most
	}
}

// reachRoundWalls lengthens the ranges that stand for no limit, since a way round a wall may
// lead far from the given points.
func (f *Frame) reachRoundWalls() {
	p, across := f.Problem, f.across()
	for _, o := range f.Scenario.Obstacles {
		for _, corner := range o.Outer {
			across = max(across, 2.2*f.ToPlane(corner).Norm())
		}
	}
	for k, kind := range f.kinds {
		if kind.Range > 0 {
			continue
		}
		p.Range = max(p.Range, across)
		if !p.Uniform() {
			p.Types[k].Range = across
		}
	}
}

// limitRanges cuts each range to a length that no modelled link exceeds. So the bounds from
// discs hold on terrain too, as long as no measured link is longer.
func (f *Frame) limitRanges(rule *terrain.Rule) {
	p := f.Problem
	// own are the heights that overrule a kind's.
	var own []float64
	for _, site := range p.Sites {
		if site.Height > 0 {
			own = append(own, site.Height)
		}
	}
	for _, fixed := range p.Fixed {
		own = append(own, fixed.Height)
	}
	receivers := slices.Clone(own)
	for _, h := range p.Types {
		receivers = append(receivers, h.Height)
	}
	lowest, tallest := slices.Min(receivers), slices.Max(receivers)
	limit := func(now float64, given bool, farthest float64) float64 {
		if given {
			return min(now, farthest/rule.Unit())
		}
		return farthest / rule.Unit()
	}
	farthest := map[float64]float64{}
	for k, i := range f.Sensors {
		height := p.SensorLabels[k].Height
		if farthest[height] == 0 {
			farthest[height] = rule.Farthest(min(lowest, height), height, tallest, rule.SensorBudget)
		}
		p.Sensors[k].Radius = limit(p.Sensors[k].Radius, f.Scenario.Sensors[i].Range > 0, farthest[height])
	}
	if !p.Routed() {
		return
	}
	for _, base := range p.Bases {
		lowest = min(lowest, base.Height)
		tallest = max(tallest, base.Height)
	}
	p.Range = 0
	for k := range p.Types {
		h := &p.Types[k]
		height := slices.Max(append(own, h.Height))
		h.Range = limit(h.Range, f.kinds[k].Range > 0, rule.Farthest(lowest, height, tallest, rule.RelayBudget))
		p.Range = max(p.Range, h.Range)
	}
}

// node finds an antenna in the scenario, exactly where a plan will put it.
func (s *source) node(a links.Antenna, kind model.EndKind) terrain.Node {
	end, given := s.given[givenKey{a.At, a.ID, kind}]
	if !given {
		end = s.added
		end.At = s.frame.FromPlane(a.At)
	}
	// Where the ground is unknown, the spot says so.
	spot, _ := s.rule.Locate(geom.Point(end.At))
	n := terrain.Node{
		End:   terrain.End{Spot: spot, Height: a.Height, ID: a.ID, Sensor: kind == model.SensorEnd},
		Plane: a.At, Limit: end.BatteryRange, ListedOnly: s.frame.Rule.ListedOnly(end),
	}
	p := s.frame.Problem
	if !n.ListedOnly && (kind == model.SensorEnd || kind == model.RelayEnd && p.Routed()) {
		n.Reach = a.Range*(1+p.Stretch) + p.Margin + p.Slack(a.Range)
	}
	return n
}

// Links implements links.Source.
func (s *source) Links(ctx context.Context, nodes links.Nodes) (*links.Table, error) {
	all := make([]terrain.Node, 0, len(nodes.Relays)+len(nodes.Bases)+len(nodes.Senders))
	for _, a := range nodes.Relays {
		all = append(all, s.node(a, model.RelayEnd))
	}
	for _, a := range nodes.Bases {
		all = append(all, s.node(a, model.BaseEnd))
	}
	for _, a := range nodes.Senders {
		all = append(all, s.node(a, model.SensorEnd))
	}
	return s.linker.Links(ctx, all, len(nodes.Relays), len(nodes.Bases))
}
