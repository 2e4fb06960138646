package routing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// free is the choice of a sensor whose relay is still open.
const free = -3

// search is a branch and bound on each sensor's relay and, under a hop limit, each relay's level.
// A link must lead to a lower level, so a relay's level bounds its longest route.
type search struct {
	*mesh
	effort, size int
	limit        int32
	tolerance    float64
	// seated says that some relay limits its sensors, and loaded that one may run out of capacity.
	seated, loaded bool
	heaviest       []int

	choice []int
	// seats counts the sensors that each relay can take beside those chosen.
	seats []int
	// lowest and highest are the levels that branching allows. least is lowest, raised to
	// what the relay's next hops allow, or far.
	lowest, highest, least []int32

	best *network.Layout
	lost float64
	// doubt says that some branch was left without a proof.
	doubt bool
}

func newSearch(m *mesh, effort int) *search {
	n := len(m.nodes)
	s := &search{
		mesh: m, effort: effort, size: 50 + 3*n, limit: m.hopLimit(), lost: math.Inf(1),
		choice: slices.Repeat([]int{free}, len(m.hosts)), seats: make([]int, n), lowest: make([]int32, n), least: slices.Clone(m.depth),
	}
	s.highest = slices.Repeat([]int32{s.limit}, n)
	total, smallest := 0.0, math.Inf(1)
	for i, sensor := range m.p.Sensors {
		total += sensor.Traffic
		s.size += len(m.hosts[i])
	}
	for _, f := range m.p.Fixed {
		total += f.Load
	}
	for i := range n {
		h := m.kind(i)
		s.seats[i] = h.MaxSensors
		s.seated = s.seated || h.MaxSensors < len(m.hosts)
		s.loaded = s.loaded || h.Capacity < total || h.Adaptive()
		s.size += len(m.next[i])
		smallest = min(smallest, h.Capacity)
	}
	s.tolerance = max(1e-11*min(total, smallest), 1e-15*total)
	return s
}

func (s *search) run(ctx context.Context) Result {
	if l := s.shortestPaths(); l != nil {
		return Result{Verdict: Routed, Layout: l, LeastLost: s.p.Lost(l)}
	}
	s.sortSensors()
	s.findLevels()
	bound := 0.0
	if s.seated && s.loaded {
		x, fits := s.relax(ctx, true)
		if !fits {
			return s.refuted(x)
		}
		bound = x.lost
	}
	root, fits := s.relax(ctx, !s.loaded)
	if !fits {
		return s.refuted(root)
	}
	bound = max(bound, root.lost)
	s.dive(ctx, root)
	if !s.beaten(bound) {
		s.branch(ctx)
	}
	if s.best == nil && s.p.Budget > 0 && s.doubt {
		s.shed(ctx, root)
	}
	switch {
	case s.best != nil && s.doubt:
		return Result{Verdict: Routed, Layout: s.best, LeastLost: min(s.lost, bound*(1-checkerSlack))}
	case s.best != nil:
		return Result{Verdict: Routed, Layout: s.best, LeastLost: s.lost}
	case s.doubt:
		return Result{}
	}
	return Result{Verdict: Unpackable, Cut: root.full()}
}

func (s *search) sortSensors() {
	s.heaviest = make([]int, len(s.hosts))
	for i := range s.heaviest {
		s.heaviest[i] = i
	}
	slices.SortStableFunc(s.heaviest, func(a, b int) int { return cmp.Compare(s.p.Sensors[b].Traffic, s.p.Sensors[a].Traffic) })
}

func (s *search) refuted(x *relaxation) Result {
	if s.doubt {
		return Result{}
	}
	return x.cut()
}

// full lists the relays that have no room for the heaviest sensor, or for another one.
func (x *relaxation) full() (relays []int) {
	work := make([]float64, len(x.nodes))
	for _, link := range x.links() {
		work[link.From] += link.Flow
	}
	heaviest := 0.0
	if len(x.heaviest) > 0 {
		heaviest = x.p.Sensors[x.heaviest[0]].Traffic
	}
	for i, w := range work {
		if h := x.kind(i); w > 0 && (w+heaviest >= x.through[i] || h.Adaptive() || h.MaxSensors < len(x.hosts)) {
			relays = append(relays, i)
		}
	}
	return relays
}

// beaten reports whether the best layout is as good as any that loses so much.
func (s *search) beaten(lost float64) bool { return s.lost <= lost*(1+1e-12) }

func (s *search) keep(l *network.Layout) {
	if lost := s.p.Lost(l); lost < s.lost {
		s.best, s.lost = l, lost
	}
}

// choose gives a sensor a relay, leaves it unserved, or sets it free.
func (s *search) choose(sensor, relay int) {
	if old := s.choice[sensor]; old >= 0 {
		s.seats[old]++
	}
	s.choice[sensor] = relay
	if relay >= 0 {
		s.seats[relay]--
	}
}

func (s *search) spent(ctx context.Context) bool { return s.effort <= 0 || ctx.Err() != nil }

// branch searches all that the choices so far allow, depth first.
func (s *search) branch(ctx context.Context) {
	if s.spent(ctx) {
		s.doubt = true
		return
	}
	if !s.findLevels() {
		return
	}
	x, fits := s.relax(ctx, !s.loaded)
	if !fits {
		s.doubt = s.doubt || x.cut().Verdict == Unknown
		return
	}
	if s.beaten(x.lost) {
		return
	}
	assign, split := x.round()
	if len(split) > 0 {
		s.branchOnSensor(ctx, x, split[0], assign[split[0]])
		return
	}
	l, prices := s.carry(ctx, x, assign)
	if l == nil {
		s.branchOnBattery(ctx, x, assign, prices)
		return
	}
	tight := s.tooLong(l)
	if len(tight) == 0 {
		s.keep(l)
		return
	}
	i, level := tight[0].relay, tight[0].level
	lowest, highest := s.lowest[i], s.highest[i]
	s.highest[i] = level
	s.branch(ctx)
	s.lowest[i], s.highest[i] = level+1, highest
	if !s.beaten(x.lost) {
		s.branch(ctx)
	}
	s.lowest[i] = lowest
}

func (s *search) branchOnSensor(ctx context.Context, x *relaxation, sensor, first int) {
	var options []int
	for _, i := range x.options[sensor] {
		options = append(options, int(i))
	}
	if k := slices.Index(options, first); k > 0 {
		options[0], options[k] = options[k], options[0]
	}
	if s.p.Budget > 0 {
		options = append(options, network.Unserved)
	}
	for _, relay := range options {
		if !s.beaten(x.lost) {
			s.choose(sensor, relay)
			s.branch(ctx)
		}
	}
	s.choose(sensor, free)
}

// branchOnBattery goes on from an assignment for which no flows were found.
func (s *search) branchOnBattery(ctx context.Context, x *relaxation, assign []int, prices *prices) {
	if prices.refute(x) {
		return
	}
	for _, sensor := range s.heaviest {
		if s.choice[sensor] == free && assign[sensor] != network.Unserved && s.p.Sensors[sensor].Traffic > 0 {
			s.branchOnSensor(ctx, x, sensor, assign[sensor])
			return
		}
	}
	s.doubt = true
}
