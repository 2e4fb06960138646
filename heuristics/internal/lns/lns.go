// Package lns is the local search that honours every option of a scenario: it
// takes relays out, and repairs the network along the cheapest paths over standing
// relays, upgrades and new ones. It also repairs a plan of a simpler problem into one
// of the true problem.
package lns

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/reach"
)

const (
	// attempts is how often Repair starts over, when the sites' limits foil it.
	attempts = 30
	// repairEffort is the most stops that Repair's search for one path expands.
	repairEffort = 50000
	// A round of annealing has movesPerRelay moves for each relay, and at least leastMoves.
	movesPerRelay, leastMoves = 40, 1500
	// heat is a round's first temperature, as a share of the least price.
	heat = 0.25
	// idleRounds is how many rounds without a gain end a search that is not patient.
	idleRounds = 3
)

// Searcher searches one problem. It may be used concurrently.
type Searcher struct{ instance *instance }

// New prepares to search p, of which survey is the map.
func New(p *network.Problem, survey *reach.Map) *Searcher { return &Searcher{newInstance(p, survey)} }

// Repair returns a plan that keeps what it can of draft, or nil if it finds none. The
// draft may be nil. Otherwise it has p's fixed relays and serves p's sensors, but it
// may lack links, and its relays may stand anywhere and do too much.
func (s *Searcher) Repair(ctx context.Context, draft *network.Layout, seed uint64) *network.Layout {
	for attempt := range uint64(attempts) {
		w := newWalker(s.instance, rand.New(rand.NewPCG(seed, attempt)))
		w.load(draft)
		if w.repair(ctx, attempt == 0) {
			return w.layout()
		}
		draft = nil
		if ctx.Err() != nil {
			break
		}
	}
	return nil
}

// Options tune Improve.
type Options struct {
	Seed    uint64
	Threads int
	// Iterations, if positive, ends the search after that many moves on one thread.
	Iterations int
	// Patient keeps the search going until ctx ends, even once it has stopped gaining.
	Patient bool
	// Enough is a cost at which to stop.
	Enough float64
	// Improved, if set, is given better layouts, one call at a time.
	Improved func(*network.Layout)
}

// Improve returns a plan that costs no more than start.
func (s *Searcher) Improve(ctx context.Context, start *network.Layout, opt Options) *network.Layout {
	p, best, threads := s.instance.p, start, max(1, opt.Threads)
	if opt.Iterations > 0 {
		threads = 1
	}
	for round, idle, spent := 0, 0, 0; ctx.Err() == nil && p.Cost(best) > opt.Enough*(1+1e-9) && (opt.Patient || idle < idleRounds); round++ {
		moves := max(leastMoves, movesPerRelay*len(best.Relays)) << min(round/2, 2+round/8, 10)
		if opt.Iterations > 0 {
			moves = min(moves, opt.Iterations-spent)
			if moves <= 0 {
				break
			}
		}
		found := make([]*network.Layout, threads)
		var group sync.WaitGroup
		for k := range found {
			group.Go(func() {
				w := newWalker(s.instance, rand.New(rand.NewPCG(opt.Seed, uint64(round*threads+k))))
				w.load(best)
				if w.repair(ctx, true) {
					found[k] = w.anneal(ctx, moves, heat*float64((round+k)%3)/2, opt.Enough)
				}
			})
		}
		group.Wait()
		idle, spent = idle+1, spent+moves
		for _, l := range found {
			if l == nil || p.Cost(l) > p.Cost(best) {
				continue
			}
			gained := p.Cost(l) < p.Cost(best)*(1-1e-9)
			best = l
			if gained {
				idle = 0
				if opt.Improved != nil {
					opt.Improved(l)
				}
			}
		}
	}
	return best
}

// anneal cools from the given heat to none, and returns the best layout that it kept.
func (w *walker) anneal(ctx context.Context, moves int, heat, enough float64) *network.Layout {
	best, least := w.layout(), w.cost
	every := 1 + len(w.relays)/50
	for k := 0; k < moves && least > enough*(1+1e-9) && ctx.Err() == nil; k++ {
		w.step(heat * w.kinds[w.byPrice[0]].Price * max(0, 1-1.2*float64(k)/float64(moves)))
		if k%every == 0 && w.cost < least*(1-1e-9) {
			best, least = w.layout(), w.cost
		}
	}
	if w.cost <= least*(1+1e-9) {
		return w.layout()
	}
	return best
}

// load takes over a draft, without the relays that break a rule.
func (w *walker) load(draft *network.Layout) {
	if draft == nil {
		for s := range w.p.Sensors {
			w.unassigned = append(w.unassigned, s)
		}
		return
	}
	var misplaced []int
	for _, at := range draft.Relays[len(w.p.Fixed):] {
		site, allowed := none, w.p.Zones.Allows(at)
		if w.p.OnSites {
			w.near = w.usable(w.links.Around(w.near[:0], at, 0))
			allowed = len(w.near) > 0 && w.standing[w.near[0]] < w.p.Sites[w.near[0]].Limit
			if allowed {
				site = w.near[0]
			}
		}
		if v := w.open(at, site); !allowed {
			misplaced = append(misplaced, v)
		}
	}
	for s, v := range draft.Assign {
		w.serve(s, v)
	}
	order, out := draft.Downstream()
	for _, v := range order {
		left := 0.0
		for _, k := range out[v] {
			left += draft.Links[k].Flow
		}
		for n, k := range out[v] {
			link, flow := draft.Links[k], w.relays[v].excess()
			if n < len(out[v])-1 && left > 0 {
				flow = min(flow, int64(float64(flow)*(link.Flow/left)))
			}
			left -= link.Flow
			if flow > 0 {
				w.shift(v, link.To, flow)
			}
		}
		w.settle(v)
	}
	for _, v := range misplaced {
		w.strip(v)
	}
	for _, v := range order {
		if r := &w.relays[v]; r.alive && r.kind == none {
			w.strip(v)
		}
	}
}

// repair serves every unassigned sensor and routes all traffic, and reports whether it could. A
// relay from which there is no way gives up its sensors. Once ctx has ended, it
// takes the first paths that it finds.
func (w *walker) repair(ctx context.Context, merge bool) bool {
	w.hurry = func() bool { return ctx.Err() != nil }
	w.style, w.splits = style{greed: 0.7, loyalty: 0.3, reserve: 1, merge: merge, effort: repairEffort}, mostParts
	for failures := 0; failures < 20+len(w.p.Sensors)/4 && w.assignAll(); failures++ {
		stuck := w.routeAll(math.Inf(1))
		if stuck == none {
			sound := !math.IsInf(w.change(), 1)
			w.commit()
			return sound
		}
		r := &w.relays[stuck]
		if len(r.assigned)+len(r.senders) == 0 || failures > 20 && w.hurry() {
			break
		}
		for _, s := range r.assigned {
			w.anchored[s] = w.p.Zones != nil
		}
		w.merge = false
		w.strip(stuck)
	}
	return false
}

func (w *walker) layout() *network.Layout {
	l, place := &network.Layout{Assign: slices.Clone(w.host)}, make([]int, len(w.relays))
	for v, r := range w.relays {
		place[v] = len(l.Relays)
		if r.alive {
			l.Relays, l.Types = append(l.Relays, r.at), append(l.Types, r.kind)
		}
	}
	for s, v := range l.Assign {
		l.Assign[s] = place[v]
	}
	for v, r := range w.relays {
		for _, h := range r.out {
			if h.to != network.Base {
				h.to = place[h.to]
			}
			l.Links = append(l.Links, network.Link{From: place[v], To: h.to, Flow: float64(h.flow)})
		}
	}
	w.p.Reflow(l)
	return l
}
