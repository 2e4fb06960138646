package graphsearch

import (
	"math"
	"math/rand/v2"

	"github.com/relayplan/relayplan/internal/geom"
)

// largeMesh is a number of relays at which work that grows with it starts to matter.
const largeMesh = 1000

var infinity = math.Inf(1)

// style is the way in which one move repairs.
type style struct {
	// greed is the greatest discount for reaching unserved sensors, as a share of the least cost.
	greed float64
	// noise is the greatest random surcharge, as a share. aversion is that on the nodes just
	// left, in least costs.
	noise, aversion float64
	// order is 1 to serve remote sources first, -1 for near ones, and 0 for any.
	order int32
	// Standing relays lead to new ones only within a window round the move, unless its radius is zero.
	window geom.Disc
	// trafficFirst routes traffic before it buys for connectivity alone.
	trafficFirst bool
	// whole is the share of an excess that a path should take, and thrift the price of a whole battery.
	whole, thrift float64
}

// walker changes one mesh, on one goroutine.
type walker struct {
	*mesh
	finder
	rng   *rand.Rand
	style style
	// stopped is asked during long repairs, and hurried during long prunings.
	stopped, hurried func() bool
	// leastCost is that of any new relay, and usualGain the weight that a relay serves on average.
	leastCost, usualGain float64

	// moves counts from one, and left has the last move in which each node lost a relay.
	moves uint32
	left  []uint32
	// avoided is the gate that a second path must go round, or none.
	avoided   int32
	firstPath set
	suspects  set
	fresh     [][2]int32
	picked    []int32
	wanted    []int32
	// focus, unless empty, has the relays round which moves are made.
	focus []int32

	// rate is the cost that a unit of weight is worth, under a budget.
	rate float64
	// streak counts the last moves that all ended within the budget, or is negative for those beyond it.
	streak, constructions int
}

func newWalker(in *instance, rng *rand.Rand) *walker {
	w := &walker{mesh: newMesh(in), rng: rng, moves: 1, left: make([]uint32, len(in.g.Nodes)), leastCost: in.p.LeastPrice(), usualGain: 1}
	w.stamina = math.MaxInt
	w.places = make([]visit, in.atPlace.Len())
	if in.budgeted() && in.total > 0 {
		w.usualGain = in.total / float64(in.groups())
	}
	return w
}

func (w *walker) drawStyle() {
	w.style = style{greed: 0.3 + 0.65*w.rng.Float64(), noise: 0.3 * w.rng.Float64(), aversion: 0.5 * w.rng.Float64(), order: w.rng.Int32N(3) - 1}
	if w.hopLimited() && w.rng.IntN(2) == 0 {
		w.style.order = 1
	}
	if w.traffic == nil {
		return
	}
	w.style.trafficFirst = w.adaptive || w.rng.IntN(2) == 0
	if w.adaptive {
		w.style.whole, w.style.thrift = 1/float64(1+w.rng.IntN(3)), w.rng.Float64()
	}
}

// pick chooses one of the sources that must be served, by the style's order among a sample.
func (w *walker) pick(sources []int32) int32 {
	best := int32(none)
	if w.budgeted() {
		for _, source := range sources {
			if source >= w.groups() && (best == none || w.rng.IntN(2) == 0) {
				best = source
			}
		}
		return best
	}
	start := w.rng.IntN(len(sources))
	best = sources[start]
	for k := 1; k < min(len(sources), 256) && w.style.order != 0; k++ {
		if source := sources[(start+k)%len(sources)]; w.style.order*(w.remoteness[source]-w.remoteness[best]) > 0 {
			best = source
		}
	}
	return best
}

// patience is the most steps of a repair that gets somewhere.
func (w *walker) patience() int {
	steps := 40 + 6*len(w.cutOff.items) + 4*len(w.added.items)
	if w.traffic != nil {
		steps += 8*len(w.traffic.waiting.items) + 8*len(w.traffic.holding.items)
	}
	return steps
}

// repair serves all that must be served, while the cost stays within a limit. Under a budget
// that is only the fixed relays, and the traffic is left to settle.
func (w *walker) repair(limit float64) bool {
	carrying := w.traffic != nil && !w.budgeted()
	flushed := false
	for steps := w.patience(); steps > 0; steps-- {
		var done bool
		switch {
		case steps%16 == 0 && w.stopped():
		case carrying && w.style.trafficFirst && w.traffic.pending():
			done = w.route(limit - w.cost)
		case w.cutOffFixed > 0 || !w.budgeted() && len(w.cutOff.items) > 0:
			done = w.connect(w.pick(w.cutOff.items), limit-w.cost)
		case w.exposed():
			done = w.protect(w.pick(w.fragile.items), limit-w.cost)
			if limit == infinity && len(w.added.items) > largeMesh && !w.budgeted() {
				w.protectMany()
			}
		case carrying && len(w.traffic.waiting.items) == len(w.p.Sensors) && !flushed && !w.adaptive:
			w.flush()
			done = true
			flushed = true
		case carrying && w.traffic.pending():
			done = w.route(limit - w.cost)
		case carrying:
			w.traffic.repay()
			return true
		default:
			return true
		}
		if !done {
			break
		}
	}
	return false
}

// exposed reports whether a source that must be served hangs on one relay.
func (w *walker) exposed() bool {
	w.findFragile()
	return w.fragileFixed > 0 || !w.budgeted() && len(w.fragile.items) > 0
}

func (t *traffic) pending() bool { return len(t.waiting.items)+len(t.holding.items) > 0 }

// route takes one step for a waiting sensor or, if there is none, for an excess.
func (w *walker) route(allowance float64) bool {
	t := w.traffic
	if len(t.waiting.items) == 0 || len(t.holding.items) > 0 && w.hopLimited() && w.style.trafficFirst {
		return w.carry(w.any(t.holding.items), allowance)
	}
	s := w.any(t.waiting.items)
	for range min(len(t.waiting.items)-1, 8) {
		other := w.any(t.waiting.items)
		if t.amounts[other] > t.amounts[s] || t.amounts[other] == t.amounts[s] && w.style.order*(w.remoteness[w.groupOf[other]]-w.remoteness[w.groupOf[s]]) > 0 {
			s = other
		}
	}
	return w.seat(s, allowance)
}

func (w *walker) any(items []int32) int32 { return items[w.rng.IntN(len(items))] }
