package placement

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/stage"
)

const (
	// branchesAfterPlan limits the search for types that serve more, once some will do.
	branchesAfterPlan = 2000
	// mostHeld limits the depth of the search times the number of relays, and so its memory.
	mostHeld = 10_000_000
	// cheapeningShare is the part of the time for trying cheaper types.
	cheapeningShare = 0.3
)

// typeSearch is a branch and bound on the types of the open relays. Its relaxation makes them ideal.
type typeSearch struct {
	*graph
	// order has the types, cheapest first.
	order []int
	best  *Routing
	lost  float64
	// afterPlan counts the branches since there has been a best.
	afterPlan int
	// undecided says that some branch was left without a proof.
	undecided bool
}

// chooseTypes finds types with which the relays work, and then cheaper ones.
func (j *Judge) chooseTypes(ctx context.Context, picks []pick) (*Routing, error) {
	t := &typeSearch{graph: j.graph, lost: math.Inf(1)}
	kinds := t.g.Problem.Types
	for k := range j.Frame.Scenario.RelayTypes {
		t.order = append(t.order, k)
	}
	slices.SortStableFunc(t.order, func(a, b int) int { return cmp.Compare(kinds[a].Price, kinds[b].Price) })
	ideal := t.idealised(picks)
	root := t.settle(ctx, ideal)
	if root.Impossible() {
		return nil, &Failure{append(t.explain(ideal, root), "this holds even if each relay without a type has the best figures of any type")}
	}
	for _, kind := range t.order {
		if t.lost > root.LeastLost {
			t.try(ctx, completed(picks, kind))
		}
	}
	t.branch(ctx, slices.Clone(picks), 0)
	switch {
	case t.best == nil && t.undecided:
		return nil, j.outOfTime()
	case t.best == nil:
		return nil, &Failure{[]string{"no choice of types for the relays that have none keeps every limit at once"}}
	}
	ctx, cancel := stage.Share(ctx, cheapeningShare)
	defer cancel()
	for _, kind := range t.order {
		t.best, _ = j.improve(ctx, t.best, change{
			applies: func(p pick) bool { return j.relays[p.relay].kind == open && kinds[p.kind].Price > kinds[kind].Price },
			kind:    kind,
		})
	}
	return t.best, nil
}

// completed gives the open picks one kind.
func completed(picks []pick, kind int) []pick {
	picks = slices.Clone(picks)
	for k := range picks {
		if picks[k].kind == open {
			picks[k].kind = kind
		}
	}
	return picks
}

// idealised makes the open picks ideal. Those of further heights follow all others.
func (x *graph) idealised(picks []pick) []pick {
	ideal := completed(picks, x.ideals[0])
	for _, kind := range x.ideals[1:] {
		for _, p := range picks {
			if p.kind == open {
				ideal = append(ideal, pick{p.relay, kind})
			}
		}
	}
	return ideal
}

// keep takes a routing that serves more than the best, or has fewer relays without a path.
func (t *typeSearch) keep(r *Routing) {
	if r == nil || t.overBudget(slices.Concat(r.picks, t.stranded(r))) {
		return
	}
	if lost := t.g.Problem.Lost(r.Layout); lost < t.lost || lost == t.lost && len(r.picks) > len(t.best.picks) {
		t.best, t.lost = r, lost
	}
}

func (t *typeSearch) try(ctx context.Context, picks []pick) {
	if !t.overBudget(picks) {
		t.keep(t.routingOf(picks, t.route(ctx, picks, trialEffort)))
	}
}

func (t *typeSearch) branch(ctx context.Context, picks []pick, depth int) {
	if t.best != nil {
		t.afterPlan++
	}
	if ctx.Err() != nil || t.afterPlan > branchesAfterPlan || depth*len(picks) > mostHeld {
		t.undecided = true
		return
	}
	if t.overBudget(picks) {
		return
	}
	next := slices.IndexFunc(picks, func(p pick) bool { return p.kind == open })
	if next < 0 {
		result := t.settle(ctx, picks)
		t.undecided = t.undecided || result.Verdict == routing.Unknown || result.Impossible() && t.mayBeProjection(ctx, picks)
		t.keep(t.routingOf(picks, result))
		return
	}
	ideal := t.idealised(picks)
	result := t.route(ctx, ideal, trialEffort)
	if result.Impossible() {
		return
	}
	if result.Layout != nil && len(t.ideals) == 1 {
		if misfit := t.fit(ctx, t.routingOf(ideal, result)); misfit >= 0 {
			next = slices.IndexFunc(picks, func(p pick) bool { return p.relay == misfit })
		}
	}
	for k := range t.order {
		if t.lost <= result.LeastLost*(1+1e-9) {
			break
		}
		if t.g.Problem.Budget == 0 { // the dearest is the likeliest to work
			k = len(t.order) - 1 - k
		}
		picks[next].kind = t.order[k]
		t.branch(ctx, picks, depth+1)
	}
	picks[next].kind = open
}

// fit gives each ideal relay the cheapest type that can do its part in a routing, and tries that.
// It returns a relay that no type suits, or -1.
func (t *typeSearch) fit(ctx context.Context, r *Routing) (misfit int) {
	p, l := t.g.Problem, r.Layout
	work, out, guests := p.Workloads(l), l.OutLinks(), make([]int, len(l.Relays))
	for _, host := range l.Assign {
		if host != network.Unserved {
			guests[host]++
		}
	}
	suits := func(i int, v int32) bool {
		h, drawn := &p.Types[t.g.Nodes[v].Kind], 0.0
		for _, k := range out[i] {
			link, length := l.Links[k], t.g.HomeLength(v)
			if link.To != network.Base {
				to := t.g.NodeOf(l, link.To)
				if _, linked := slices.BinarySearch(t.g.Out.Of(v), to); !linked && to != v {
					return false
				}
				length = t.g.Length(v, to)
			} else if !t.g.ToBase[v] {
				return false
			}
			drawn += link.Flow * h.Drain(length)
		}
		return work[i] <= h.Capacity*(1+1e-9) && guests[i] <= h.MaxSensors && drawn <= 1
	}
	misfit = -1
	picks := slices.Clone(r.picks)
	for k, given := range picks {
		if given.kind != t.ideals[0] {
			continue
		}
		choice := slices.IndexFunc(t.order, func(kind int) bool { return suits(len(p.Fixed)+k, t.node(pick{given.relay, kind})) })
		if choice < 0 {
			misfit = given.relay
			choice = len(t.order) - 1
		}
		picks[k].kind = t.order[choice]
	}
	if misfit >= 0 || p.Survive {
		t.try(ctx, picks)
		return misfit
	}
	fitted := t.layoutOf(picks)
	fitted.Assign, fitted.Links = l.Assign, l.Links
	t.keep(&Routing{Layout: fitted, picks: picks})
	return misfit
}

func (s *Set) noteChosenTypes(r *Routing) {
	types := s.Frame.Scenario.RelayTypes
	chosen := make([]int, len(types))
	for _, p := range r.picks {
		if s.relays[p.relay].kind == open {
			chosen[p.kind]++
		}
	}
	var parts []string
	for k, n := range chosen {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %q", n, types[k].Name))
		}
	}
	if parts != nil {
		s.notef("relays without a type got the cheapest that were found to work: %s; a column named type sets them", strings.Join(parts, ", "))
	}
}
