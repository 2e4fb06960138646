package sites

import (
	"cmp"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// Stand is a site, and the kind of the relays that may go there.
type Stand struct {
	At   geom.Point
	Kind int
}

// Place puts counts[k] relays on stands[k], without links. hosts gives each sensor's
// fixed relay, or its stand counted on from those. A stand gets a further relay if
// its sensors do not pack into fewer, whatever its site's limit.
func Place(p *network.Problem, stands []Stand, counts, hosts []int) *network.Layout {
	l, fixed, kinds := p.NewLayout(), len(p.Fixed), p.Kinds()
	for _, f := range p.Fixed {
		l.Types = append(l.Types, f.Type)
	}
	at, loads, assigned := make([][]int, len(stands)), p.Loads(l), make([]int, fixed)
	add := func(k int) {
		at[k], loads, assigned = append(at[k], len(l.Relays)), append(loads, 0), append(assigned, 0)
		l.Relays, l.Types = append(l.Relays, stands[k].At), append(l.Types, stands[k].Kind)
	}
	for k, n := range counts {
		for range n {
			add(k)
		}
	}
	order := make([]int, len(hosts))
	for s := range order {
		order[s] = s
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Sensors[b].Traffic, p.Sensors[a].Traffic) })
	l.Assign = slices.Clone(hosts)
	for _, s := range order {
		k := hosts[s] - fixed
		if k < 0 {
			continue
		}
		h := &kinds[stands[k].Kind]
		if h.Adaptive() { // batteries are best spared by an even load
			slices.SortStableFunc(at[k], func(a, b int) int { return cmp.Compare(loads[a], loads[b]) })
		}
		free := slices.IndexFunc(at[k], func(relay int) bool {
			return assigned[relay] < h.MaxSensors && loads[relay]+p.Sensors[s].Traffic <= h.Capacity*(1+1e-9)
		})
		if free < 0 {
			free = len(at[k])
			add(k)
		}
		relay := at[k][free]
		l.Assign[s] = relay
		loads[relay] += p.Sensors[s].Traffic
		assigned[relay]++
	}
	if p.Uniform() {
		l.Types = nil
	}
	return l
}
