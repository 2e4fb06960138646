package steiner

import (
	"context"
	"math"
	"slices"
	"sync"
)

// undecided reports whether an option can be branched on. Without limits, one that costs nothing is as good as taken.
func (w *worker) undecided(p *program, o int32) bool {
	return !p.closed[o] && len(p.headsOf(o)) > 0 && (w.graph.Limits != nil || !p.free(p.options[o].vertex))
}

// pseudoCosts record how much the bound rose, for each unit of change, when an option was left or taken.
type pseudoCosts struct {
	mu    sync.Mutex
	gains map[int32][2]average
	all   [2]average
}

type average struct{ sum, count float64 }

func (w *worker) learn(b *branch, gain float64) {
	side, change := 0, b.fraction
	if b.take {
		side, change = 1, 1-b.fraction
	}
	if change < 0.05 || math.IsInf(gain, 0) || math.IsNaN(gain) {
		return
	}
	gain = max(0, gain) / change / max(b.options[b.option].cost, b.unit/100)
	c := &w.pseudo
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.gains == nil {
		c.gains = map[int32][2]average{}
	}
	gains := c.gains[b.option]
	gains[side] = average{gains[side].sum + gain, gains[side].count + 1}
	c.gains[b.option] = gains
	c.all[side] = average{c.all[side].sum + gain, c.all[side].count + 1}
}

// choose picks the option to branch on, by the product of its pseudo-costs, and gives
// its value above its least. It returns none if all are decided.
func (w *worker) choose(p *program) (option int32, fraction float64) {
	c := &w.pseudo
	c.mu.Lock()
	defer c.mu.Unlock()
	option = none
	highest := -1.0
	for o, y := range p.usage() {
		if !w.undecided(p, int32(o)) {
			continue
		}
		above := min(max(y-float64(p.least[o]), 0), 1)
		score := 1e-9 * above
		if above > 0.02 && above < 0.98 {
			cost := max(p.options[o].cost, p.unit/100) / p.unit
			score = above * (1 - above) * cost * cost
			for side, gain := range c.gains[int32(o)] {
				usual := (c.all[side].sum + 0.1) / (c.all[side].count + 1)
				score *= (gain.sum + usual/2) / (gain.count + 0.5)
			}
		}
		if score > highest {
			option, fraction, highest = int32(o), above, score
		}
	}
	return option, fraction
}

// exclude applies where x is just the relays that the branch has taken. It has them judged,
// and adds the row that asks for one more. It reports whether it did.
func (w *worker) exclude(ctx context.Context, b *branch) bool {
	if w.graph.Limits == nil || slices.Equal(b.excluded, b.least) {
		return false
	}
	above := 0.0
	r := row{count: 1}
	for o, y := range b.usage() {
		above += max(0, y-float64(b.least[o]))
		if !b.closed[o] && b.firstArc[o] < b.firstArc[o+1] {
			r.count += float64(b.least[o])
			r.runs = append(r.runs, run{b.firstArc[o], b.firstArc[o+1]})
		}
	}
	if above > 0.5 {
		return false
	}
	w.close(ctx, b)
	b.excluded = slices.Clone(b.least)
	b.rows = append(b.rows, r)
	return true
}

// close settles the one solution that has only what the branch has taken.
func (w *worker) close(ctx context.Context, b *branch) {
	if w.graph.Limits == nil {
		var options []int32
		for o := range int32(len(b.options)) {
			if b.least[o] > 0 || b.free(b.options[o].vertex) {
				options = append(options, o)
			}
		}
		w.offer(b.nodes(options))
		return
	}
	if nodes := listed(b.least); w.submit(ctx, w.judge, nodes) == Undecided {
		w.branches.abandon(max(b.bound, w.graph.price(nodes)))
	}
}
