package infeasible

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/pqueue"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/model"
)

// tolerance is the share of a capacity that the checker grants.
const tolerance = 1e-6

// OnGraph tests what every plan needs of the link graph: for each source a path, short
// enough, within the budget and free of single points of failure.
//
// Its error is a *model.InfeasibleError. Under a budget a sensor that fails is no error,
// and lost is the weight of all such.
func OnGraph(frame *network.Frame, g *sitegraph.Graph) (lost float64, err error) {
	p := g.Problem
	a := &audit{frame: frame, g: g, depth: g.Depths(0), gaps: map[int32]string{}}
	if p.Survive {
		a.weak = newWeakPoints(g, a.depth)
	}
	if p.Budget > 0 {
		a.price = pathPrices(g)
	}
	var found findings
	for i := range p.Fixed {
		if verdict, cause := a.judge(source{fixed: true, index: i, starts: []int32{int32(i)}}); cause != nil {
			found.add(verdict, cause(), true, frame.Scenario.Relays[i].ID)
		}
	}
	for s := range p.Sensors {
		verdict, cause := a.judge(source{index: s, starts: Hosts(g, s)})
		switch {
		case cause == nil:
		case p.Budget > 0:
			lost += p.Weights[s]
		default:
			found.add(verdict, cause(), false, a.sensorID(s))
		}
	}
	if reasons := found.reasons(); reasons != nil {
		return 0, &model.InfeasibleError{Reasons: reasons}
	}
	return lost, nil
}

// Hosts lists the nodes in a sensor's reach that have the capacity for its traffic.
func Hosts(g *sitegraph.Graph, sensor int) []int32 {
	kinds, traffic := g.Problem.Kinds(), g.Problem.Sensors[sensor].Traffic
	return slices.DeleteFunc(slices.Clone(g.Hosts.Of(int32(sensor))), func(v int32) bool {
		return traffic > kinds[g.Nodes[v].Kind].Capacity*(1+tolerance)
	})
}

// pathPrices gives the least cost of a path from each node to a base, the node's own included.
func pathPrices(g *sitegraph.Graph) []float64 {
	price := slices.Repeat([]float64{math.Inf(1)}, len(g.Nodes))
	var queue pqueue.Queue[int32]
	for v, home := range g.ToBase {
		if home {
			price[v] = g.Nodes[v].Cost
			queue.Push(price[v], int32(v))
		}
	}
	for queue.Len() > 0 {
		paid, v := queue.Pop()
		for _, u := range g.In.Of(v) {
			if through := paid + g.Nodes[u].Cost; through < price[u] {
				price[u] = through
				queue.Push(through, u)
			}
		}
	}
	return price
}

// source is a sensor or a fixed relay, with the nodes at which its routes can start.
type source struct {
	fixed  bool
	index  int
	starts []int32
}

type audit struct {
	frame *network.Frame
	g     *sitegraph.Graph
	depth []int32
	// weak is set under survival, and price under a budget.
	weak  *weakPoints
	price []float64
	// gaps has the cause that cuts off each node, once it has been worded.
	gaps map[int32]string
	// compared and explained count the pairs that were measured for those words.
	compared, explained int
}

// judge says why no plan can serve a source. The cause is nil if it finds no reason.
func (a *audit) judge(s source) (verdict string, cause func() string) {
	p := a.g.Problem
	linked := slices.DeleteFunc(slices.Clone(s.starts), func(v int32) bool { return a.depth[v] == 0 })
	switch {
	case len(s.starts) == 0:
		return "cut off", func() string { return a.noHost(s.index) }
	case len(linked) == 0:
		return "cut off", func() string { return a.gap(s.starts) }
	}
	hops, price := math.MaxInt, math.Inf(1)
	for _, v := range linked {
		hops = min(hops, int(a.depth[v]))
		if a.price != nil {
			price = min(price, a.price[v])
		}
	}
	if !s.fixed {
		hops++
	}
	if p.MaxHops > 0 && hops > p.MaxHops {
		return "too far out", func() string {
			return fmt.Sprintf("the shortest route from "+subject+" to a base has %d hops, and max_hops is %d", hops, p.MaxHops)
		}
	}
	if a.price != nil && price > p.Budget*(1+1e-9) {
		return "beyond the budget", func() string {
			return fmt.Sprintf("every existing relay must be connected; connecting "+subject+" takes at least %.10g, and the budget is %.10g", price, p.Budget)
		}
	}
	if a.weak == nil {
		return "", nil
	}
	if v := a.weak.of(s); v >= 0 {
		return "lost if one relay fails", func() string { return a.singlePoint(v) }
	}
	return "", nil
}
