package chains

import (
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

// Folding a layout rounds its flows, and may leave a relay just beyond the overrun.
func TestAnOutletGivesBackAllThatAnOverfullChainSends(t *testing.T) {
	p := &network.Problem{Range: 1, Capacity: 10, Fixed: []network.Fixed{{At: geom.Point{X: 1}}, {At: geom.Point{X: 2}, Load: 10 * (1 + 1e-8)}}}
	l := p.NewLayout()
	l.Links = []network.Link{{From: 1, To: 0, Flow: p.Fixed[1].Load}, {From: 0, To: network.Base, Flow: p.Fixed[1].Load}}
	const far id = 2
	d := divide(newMesh(p, l), 2, scenarios.Rand(1))
	area := d.extract(int(d.area[far]))
	sender := area.node(d.rank[far] + 1)
	end := area.node(area.chain(sender.out).to)
	area.cut(sender.out)
	if end.kind != outlet || end.work <= 0 || end.out == none || sender.excess != sender.load {
		t.Errorf("the cut left %+v and %+v", *sender, *end)
	}
}
