package graphsearch

import (
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// layout returns the mesh as a plan. All that must be served is.
func (w *walker) layout() *network.Layout {
	relays := make([]int32, w.fixed(), len(w.node))
	for r := range relays {
		relays[r] = int32(r)
	}
	depth := w.depth
	if len(w.dark.items) > 0 {
		depth = w.unlimitedDepths()
	}
	var nodes []int32
	place := make([]int, len(w.node))
	for r := range int32(len(w.node)) {
		place[r] = int(w.fixed()) + len(nodes)
		if r < w.fixed() {
			place[r] = int(r)
		} else if w.on[r] && depth[r] != far {
			relays, nodes = append(relays, r), append(nodes, w.node[r])
		}
	}
	l := w.g.NewLayout(nodes)
	l.Assign = make([]int, len(w.p.Sensors))
	for s := range l.Assign {
		l.Assign[s] = network.Unserved
		if r := w.hostOf(int32(s)); r != none {
			l.Assign[s] = place[r]
		}
	}
	if !w.p.Routed() {
		return l
	}
	for _, r := range relays {
		arcs := []arc{{to: base, amount: 1}}
		if w.traffic != nil && len(w.traffic.out[r]) > 0 {
			arcs = w.traffic.out[r]
		} else if !w.toBase[r] {
			arcs[0].to = slices.MinFunc(w.next[r], func(a, b int32) int { return int(depth[a] - depth[b]) })
		}
		for _, a := range arcs {
			link := network.Link{From: place[r], To: base, Flow: float64(a.amount)}
			if a.to != base {
				link.To = place[a.to]
			}
			l.Links = append(l.Links, link)
		}
	}
	w.p.Reflow(l)
	return l
}

// unlimitedDepths also gives depths beyond the hop limit, which spare relays may have.
func (w *walker) unlimitedDepths() []int32 {
	depth := slices.Clone(w.depth)
	var queue []int32
	for r, d := range depth {
		if d == w.hopLimit {
			queue = append(queue, int32(r))
		}
	}
	for head := 0; head < len(queue); head++ {
		for _, i := range w.previous[queue[head]] {
			if depth[i] == far {
				depth[i] = depth[queue[head]] + 1
				queue = append(queue, i)
			}
		}
	}
	return depth
}

func (w *walker) hostOf(s int32) int32 {
	switch group := w.groupOf[s]; {
	case w.traffic != nil:
		return w.traffic.host[s]
	case !w.linked(group):
		return none
	default:
		return slices.MinFunc(w.covering[group], func(a, b int32) int { return int(w.depth[a] - w.depth[b]) })
	}
}

// reset takes all added relays and all traffic away.
func (w *walker) reset() {
	if t := w.traffic; t != nil {
		for r, on := range w.on {
			for on && len(t.out[r]) > 0 {
				t.shift(int32(r), t.out[r][0].to, -t.out[r][0].amount)
			}
		}
		for s, r := range t.host {
			if r != none {
				t.assign(int32(s), none)
			}
		}
	}
	relays := slices.Clone(w.added.items)
	slices.SortFunc(relays, func(a, b int32) int { return int(w.depth[b] - w.depth[a]) })
	for _, r := range relays {
		w.disconnect(r)
	}
	w.commit()
	w.cost = 0
}

// place opens those of a layout's relays that stand on sites with room, and returns each one's number or none.
func (w *walker) place(l *network.Layout) []int32 {
	w.reset()
	relays := make([]int32, len(l.Relays))
	for i := range relays {
		switch v := w.g.NodeOf(l, i); {
		case i < len(w.p.Fixed):
			relays[i] = v
		case v != none && w.hasRoom(v):
			relays[i] = w.open(v)
		default:
			relays[i] = none
		}
	}
	return relays
}

// load takes over a plan with its traffic. What it cannot keep is left for repair.
func (w *walker) load(l *network.Layout) {
	relays, t := w.place(l), w.traffic
	if t == nil || slices.Contains(relays, none) {
		return
	}
	for s, i := range l.Assign {
		if i != network.Unserved && w.groupOf[s] != none {
			t.assign(int32(s), relays[i])
		}
	}
	order, out := l.Downstream()
	for _, i := range order {
		r, left := relays[i], 0.0
		slices.SortFunc(out[i], func(a, b int) int { return int(sign(l.Links[a].Flow > l.Links[b].Flow)) })
		for _, k := range out[i] {
			left += l.Links[k].Flow
		}
		for n, k := range out[i] {
			link, amount := l.Links[k], t.excess[r]
			if n < len(out[i])-1 {
				amount = min(amount, int64(float64(amount)*link.Flow/max(left, 1e-300)))
			}
			left -= link.Flow
			if amount > 0 && link.To == base {
				t.shift(r, base, amount)
			} else if amount > 0 {
				t.shift(r, relays[link.To], amount)
			}
		}
	}
}
