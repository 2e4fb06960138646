package plane

import (
	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/solvers/exact/internal/cells"
)

// record keeps the splits and cuts on which a proof rests, so that it can be
// stated as one integer program. A nil record keeps nothing. It serves one goroutine.
type record struct {
	first *graph
	// root led to the first bound, last refuted the highest limit, and open is
	// being gathered.
	root, last, open evidence
	seen             map[*row]bool
	// work is what may still be spent, in about the places that pivots touch, before stop is called.
	work int
	stop func()
}

type evidence struct {
	splits []cells.Sector
	// insides are what the cuts enclose.
	insides []region
}

// region is a set of some graph's places.
type region struct {
	places []place
	set    bitset.Span
}

// keep sets aside what is gathered so far as the root's.
func (r *record) keep() {
	if r != nil {
		r.root = r.open
	}
}

// begin starts on another limit.
func (r *record) begin() {
	if r != nil {
		r.open, r.seen = evidence{}, map[*row]bool{}
	}
}

// succeed notes that the limit is refuted.
func (r *record) succeed() {
	if r != nil {
		r.last = r.open
	}
}

func (r *record) spend(work int) {
	if r != nil {
		r.work -= work
		if r.work < 0 {
			r.stop()
		}
	}
}

func (r *record) noteSplits(g *graph, split bitset.Set) {
	if r != nil {
		for v := range split.All() {
			r.open.splits = append(r.open.splits, g.places[v].Sector)
		}
	}
}

// noteCuts keeps the cuts that have a positive dual value in n's program.
func (r *record) noteCuts(n *node) {
	if r == nil {
		return
	}
	cutSet := n.newSet()
	for _, tight := range n.lp.tight {
		if cut := n.lp.rows[tight.row]; cut.cut && tight.dual > 1e-3 && !r.seen[cut] {
			r.seen[cut] = true
			clear(cutSet)
			cut.set.AddTo(cutSet)
			n.tighten(cutSet)
			r.open.insides = append(r.open.insides, region{n.places, n.inside.Trim()})
		}
	}
}
