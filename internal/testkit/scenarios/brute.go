package scenarios

import (
	"math"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// Cheapest is the least cost of a plan on p's sites with up to most added relays,
// or +Inf. It tries every choice of relays and every assignment, so keep p tiny.
func Cheapest(t testing.TB, p *network.Problem, most int) float64 {
	t.Helper()
	b := &brute{t: t, solver: testkit.Solvers(t)[0], p: p, kinds: p.Kinds(), l: p.NewLayout(), best: math.Inf(1)}
	b.l.Types = make([]int, len(p.Fixed))
	for n := range most + 1 {
		b.choose(0, n, 0)
	}
	return b.best
}

type brute struct {
	t      testing.TB
	solver solvers.Solver
	p      *network.Problem
	kinds  []network.Hardware
	l      *network.Layout
	best   float64
}

// choose adds n more relays, from the choices of site and kind from first on.
func (b *brute) choose(first, n int, cost float64) {
	l := b.l
	if cost >= b.best {
		return
	}
	if n == 0 {
		if b.connected() && b.assign() {
			b.best = cost
		}
		return
	}
	for choice := first; choice < len(b.p.Sites)*len(b.kinds); choice++ {
		site, kind, there := b.p.Sites[choice/len(b.kinds)], choice%len(b.kinds), 0
		for _, at := range l.Relays[len(b.p.Fixed):] {
			if at == site.At {
				there++
			}
		}
		if there < site.Limit {
			l.Relays, l.Types = append(l.Relays, site.At), append(l.Types, kind)
			b.choose(choice, n-1, cost+b.kinds[kind].Price)
			l.Relays, l.Types = l.Relays[:len(l.Relays)-1], l.Types[:len(l.Types)-1]
		}
	}
}

func (b *brute) kind(relay int) *network.Hardware { return &b.kinds[b.p.TypeOf(b.l, relay)] }

// connected reports whether every relay has a path to the base.
func (b *brute) connected() bool {
	reached, done := []geom.Point{{}}, make([]bool, len(b.l.Relays))
	for k := 0; k < len(reached); k++ {
		for i, at := range b.l.Relays {
			if !done[i] && at.Dist(reached[k]) <= b.kind(i).Range {
				reached, done[i] = append(reached, at), true
			}
		}
	}
	return !slices.Contains(done, false)
}

// assign reports whether the sensors not yet assigned can be, so that the traffic fits.
func (b *brute) assign() bool {
	l := b.l
	if len(l.Assign) == len(b.p.Sensors) {
		return b.carries()
	}
	for relay, at := range l.Relays {
		assigned := 0
		for _, host := range l.Assign {
			if host == relay {
				assigned++
			}
		}
		if assigned < b.kind(relay).MaxSensors && b.p.Sensors[len(l.Assign)].Holds(at, 0) {
			l.Assign = append(l.Assign, relay)
			fits := b.assign()
			l.Assign = l.Assign[:len(l.Assign)-1]
			if fits {
				return true
			}
		}
	}
	return false
}

// carries solves a linear program for the flows.
func (b *brute) carries() bool {
	loads := b.p.Loads(b.l)
	for i, load := range loads {
		if load > b.kind(i).Capacity*(1+1e-9) {
			return false
		}
	}
	if !b.p.Routed() || len(loads) == 0 {
		return true
	}
	var m mip.Program
	balance := make([][]mip.Term, len(loads)+1)
	for i, from := range b.l.Relays {
		var sent, drained []mip.Term
		for j, to := range append(slices.Clip(b.l.Relays), geom.Point{}) {
			if d := from.Dist(to); i != j && d <= b.kind(i).Range {
				link := m.AddColumn(mip.Column{Upper: math.Inf(1)})
				sent, drained = append(sent, mip.Term{Column: link, Value: 1}), append(drained, mip.Term{Column: link, Value: b.kind(i).Drain(d)})
				balance[j] = append(balance[j], mip.Term{Column: link, Value: -1})
			}
		}
		balance[i] = append(balance[i], sent...)
		m.AddRow(mip.AtMost("", sent, b.kind(i).Capacity))
		m.AddRow(mip.AtMost("", drained, 1))
	}
	for i, load := range loads {
		m.AddRow(mip.Equal("", balance[i], load))
	}
	solution, err := b.solver.Solve(b.t.Context(), &m, solvers.Options{})
	if err != nil {
		b.t.Fatal(err)
	}
	return solution.Status == solvers.Optimal
}
