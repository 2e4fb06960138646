package requirements

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/relayplan/relayplan/internal/routing"
)

const (
	// The creep starts at firstCreep. A round keeps a share of it, and half that if it finds few cuts.
	firstCreep, creepKept = 0.01, 0.95
	// The root ends once rootPatience rounds have gained less than leastGain, or too little to reach
	// the next value that a plan could have.
	rootPatience, leastGain = 10, 0.01
	// Any other node gets nodeRounds, or closingRounds while its solution is dear enough to close it.
	nodeRounds, closingRounds = 2, 15
	// mostRoutedAtOnce is the most relays of a box that are routed all together, to rule it out.
	mostRoutedAtOnce = 40
)

// cut raises a node's bound by rounds of cuts, and narrows its box. It reports whether the node stays open.
func (t *tree) cut(ctx context.Context, n *node) bool {
	dearest := 1e-6
	for v, cost := range t.cost {
		dearest += cost * float64(t.most[v])
	}
	var history []float64
	t.certify()
	if t.separations == 0 { // with no cuts, a solution would only spoil the side row's dual
		t.separate(ctx, t.creep, t.opt.Threads)
	}
	for {
		change := t.solve(ctx)
		bound := t.certify()
		t.rounds++
		n.bound = max(n.bound, bound)
		if t.closes(n.bound) || bound > dearest {
			return false
		}
		t.narrow(n, bound)
		if n.parent == nil {
			t.report(n)
		}
		history = append(history, n.bound)
		if t.spent(ctx) || t.enough(n, history) {
			return true
		}
		added := t.separate(ctx, t.creep, t.opt.Threads)
		if added == 0 && t.creep == 0 && change < 1e-3 && !t.closes(t.objective()-1e-3) {
			return true
		}
		t.creep *= creepKept
		if added < fewCuts {
			t.creep /= 2
		}
		if t.creep < firstCreep/10 {
			t.creep = 0
		}
	}
}

// enough reports whether more rounds at a node are unlikely to pay.
func (t *tree) enough(n *node, history []float64) bool {
	rounds := len(history)
	switch {
	case n.parent != nil:
		return rounds >= closingRounds || rounds >= nodeRounds && !t.closes(t.objective()+0.02)
	case t.creep > 0 || rounds <= rootPatience || n.bound < 0.98*t.objective() && rounds < 20*rootPatience:
		return false
	}
	gain := n.bound - history[rounds-1-rootPatience]
	return gain < leastGain || t.goal.roundUp(max(n.bound, t.objective())+2*gain) == t.goal.roundUp(n.bound)
}

// narrow rules out the values whose reduced costs would close the node. bound is the one just certified.
func (t *tree) narrow(n *node, bound float64) {
	for v := range t.cost {
		least, most := t.least[v], t.most[v]
		if least == most || !t.integer(int32(v)) {
			continue
		}
		others := bound - t.leastReduced(v)
		out := func(value int32) bool { return t.closes(others + t.reduced(v, value) - 1e-9) }
		if out(most) { // the reduced cost is linear from one on
			most = least + int32(sort.Search(int(most-least), func(k int) bool { return out(least + int32(k) + 1) }))
		}
		for least < most && out(least) {
			least++
		}
		if least != t.least[v] || most != t.most[v] {
			t.least[v], t.most[v] = least, most
			n.limits = append(n.limits, limit{int32(v), least, most})
		}
	}
}

// relays lists the added nodes, each as often as its count.
func (t *tree) relays(count func(v int) int32) (added []int32) {
	for v := len(t.g.Problem.Fixed); v < len(t.g.Nodes); v++ {
		for range count(v) {
			added = append(added, int32(v))
		}
	}
	return added
}

func (t *tree) route(ctx context.Context, added []int32, effort int) routing.Result {
	t.router.Effort = effort
	result := t.router.Route(ctx, added)
	if t.record.Offer(result.Layout) {
		t.readCutoff()
	}
	return result
}

// routeAll routes all the relays that the box allows, if they are few or there is no choice
// left. What they cannot do, no part of them can. It reports whether the node is done with.
func (t *tree) routeAll(ctx context.Context, n *node) bool {
	nodes := len(t.g.Nodes)
	settled := slices.Equal(t.least[:nodes], t.most[:nodes])
	total, paid := 0, 0.0
	for v, cost := range t.cost {
		paid += cost * float64(t.least[v])
		if v < nodes {
			total += int(t.most[v])
		}
	}
	n.bound = max(n.bound, paid*(1-1e-12))
	if t.closes(n.bound) || !settled && total > mostRoutedAtOnce {
		return t.closes(n.bound)
	}
	effort := routing.DefaultEffort / 100
	if settled {
		effort = 10 * routing.DefaultEffort
	}
	result := t.route(ctx, t.relays(func(v int) int32 { return t.most[v] }), effort)
	switch {
	case result.Verdict == routing.Overfull || result.Verdict == routing.OverBudget:
		return settled
	case result.Impossible():
		return true
	case t.losing:
		n.bound = max(n.bound, result.LeastLost/t.goal.unit*(1-1e-12))
	case result.LeastLost > t.mostLost*(1+1e-9):
		return true
	}
	if t.closes(n.bound) {
		return true
	}
	if settled && ctx.Err() == nil {
		t.undecided = min(t.undecided, n.bound)
		return true
	}
	return false
}

// routeRounded tries the relays that the solution nearly has whole.
func (t *tree) routeRounded(ctx context.Context) {
	added := t.relays(func(v int) int32 { return int32(math.Floor(t.y[v] + 0.55)) })
	paid := 0.0
	for _, v := range added {
		paid += t.g.Nodes[v].Cost
	}
	if (t.g.Problem.Budget > 0 || paid < t.cutoff) && (t.tried == nil || !slices.Equal(added, t.tried)) {
		t.tried = added
		t.route(ctx, added, routing.DefaultEffort/10)
	}
}
