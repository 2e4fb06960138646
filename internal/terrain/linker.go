package terrain

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
)

// Node is an antenna of a link graph.
type Node struct {
	End
	// Plane is its place in the problem's plane, and Reach the longest modelled hop there that
	// may be asked of it.
	Plane geom.Point
	Reach float64
	// Limit, if positive, is the longest hop that its battery allows, measured or not.
	Limit float64
	// ListedOnly says that it links only where measured, and with its own id on its own spot.
	ListedOnly bool
}

// mayReach reports whether a hop of some squared length in the plane is left to the model.
func (n *Node) mayReach(to *Node, apart float64) bool {
	if n.ListedOnly {
		return n.ID == to.ID && n.At == to.At
	}
	return apart <= n.Reach*n.Reach
}

// Linker finds the links of a Rule among many antennas. It may be used concurrently.
type Linker struct {
	// Threads is the most that one graph may use; zero means one a core. Set it before any work.
	Threads int

	rule   *Rule
	tables func() *tables
	// last is a recent large graph, whose pairs need not be evaluated again.
	last      atomic.Pointer[graph]
	mutex     sync.Mutex
	voidPaths int
}

// tables are worked out once for all graphs.
type tables struct {
	relayLimits, sensorLimits *limits
	voids                     *voids
	pyramid                   *pyramid
}

// NewLinker returns one that has done no work yet.
func NewLinker(r *Rule) *Linker {
	return &Linker{rule: r, tables: sync.OnceValue(func() *tables {
		if r.Model == nil || r.Grid == nil {
			return &tables{}
		}
		return &tables{newLimits(r.Model, r.RelayBudget), newLimits(r.Model, r.SensorBudget), newVoids(r.Grid), newPyramid(r.Grid)}
	})}
}

// VoidPaths is the most paths, in any one graph so far, that were in range but crossed a void.
func (l *Linker) VoidPaths() int {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.voidPaths
}

// graph is the work of one call.
type graph struct {
	// nodes are the relays, the bases and then the sensors.
	nodes             []Node
	relays, receivers int
	stations          []station
	// blocks bound each run of blockSize stations.
	blocks []block
	rows   [][]links.Edge
}

// Links lists the links among nodes, which are some relays, some bases, and then sensors.
func (l *Linker) Links(ctx context.Context, nodes []Node, relays, bases int) (*links.Table, error) {
	g := &graph{nodes: nodes, relays: relays, receivers: relays + bases}
	g.gather()
	found := &arcs{}
	last := l.last.Load()
	g.inherit(last, found)
	g.addMeasured(l.rule, found)
	var next, voidPaths atomic.Int64
	var group sync.WaitGroup
	for range min(cmp.Or(l.Threads, runtime.GOMAXPROCS(0)), len(g.blocks)) {
		group.Go(func() {
			w := &worker{Rule: l.rule, tables: l.tables(), graph: g, out: batch{all: found}, hints: make([]float32, len(g.stations))}
			w.path.pyramid = w.pyramid
			for first := next.Add(1) - 1; first < int64(len(g.blocks)); first = next.Add(1) - 1 {
				w.linkBlock(ctx, int(first))
			}
			w.out.flush()
			voidPaths.Add(int64(w.voidPaths))
		})
	}
	group.Wait()
	var err error
	g.rows, err = found.rows(ctx, len(nodes))
	if err != nil {
		return nil, err
	}
	if last == nil || 2*len(nodes) >= len(last.nodes) {
		l.last.Store(g)
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.voidPaths = max(l.voidPaths, int(voidPaths.Load()))
	return &links.Table{Relays: g.rows[:relays], Senders: g.rows[g.receivers:]}, nil
}

// sends reports whether a hop from one node to another is of any use.
func (g *graph) sends(from, to int32) bool {
	return from != to && int(to) < g.receivers && (int(from) < g.relays || int(from) >= g.receivers)
}

// addMeasured adds the pairs that passed the survey.
func (g *graph) addMeasured(r *Rule, found *arcs) {
	if len(r.Survey) == 0 {
		return
	}
	named := map[string][]int32{}
	for i := range g.nodes {
		named[g.nodes[i].ID] = append(named[g.nodes[i].ID], int32(i))
	}
	out := batch{all: found}
	add := func(from, to int32, margin float64) {
		a, b := &g.nodes[from], &g.nodes[to]
		if g.sends(from, to) && (a.Limit == 0 || r.Length(&a.Spot, &b.Spot) <= a.Limit) {
			out.add(from, links.Edge{To: to, Margin: hundredths(margin), Measured: true})
		}
	}
	for pair, result := range r.Survey {
		if !result.Passed {
			continue
		}
		for _, a := range named[pair[0]] {
			for _, b := range named[pair[1]] {
				add(a, b, result.Margin)
				add(b, a, result.Margin)
			}
		}
	}
	out.flush()
}

func hundredths(margin float64) int16 { return int16(max(0, min(math.MaxInt16, 100*margin+0.5))) }
