package terrain

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/links"
)

const (
	// mostArcs keeps the building of a graph within a gigabyte.
	mostArcs  = 50_000_000
	batchSize = 4096
)

// ErrTooManyLinks is the error of a graph that is too large to hold.
var ErrTooManyLinks = fmt.Errorf("the sites have over %d million links; use fewer sites or antenna heights", mostArcs/1_000_000)

type arc struct {
	from int32
	links.Edge
}

// arcs collects the links that several threads find, in any order.
type arcs struct {
	mutex   sync.Mutex
	batches [][]arc
	count   atomic.Int64
}

func (a *arcs) full() bool { return a.count.Load() > mostArcs }

// batch holds one thread's latest arcs.
type batch struct {
	all  *arcs
	held []arc
}

func (b *batch) add(from int32, e links.Edge) {
	if len(b.held) == batchSize {
		b.flush()
		b.held = make([]arc, 0, batchSize)
	}
	b.held = append(b.held, arc{from, e})
}

func (b *batch) flush() {
	b.all.mutex.Lock()
	defer b.all.mutex.Unlock()
	b.all.batches = append(b.all.batches, b.held)
	b.all.count.Add(int64(len(b.held)))
	b.held = nil
}

// rows sorts the arcs by both their ends.
func (a *arcs) rows(ctx context.Context, nodes int) ([][]links.Edge, error) {
	if a.full() {
		return nil, ErrTooManyLinks
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	degrees := make([]int, nodes)
	for _, held := range a.batches {
		for i := range held {
			degrees[held[i].from]++
		}
	}
	rows := make([][]links.Edge, nodes)
	free := make([]links.Edge, a.count.Load())
	for i, degree := range degrees {
		rows[i] = free[:0:degree]
		free = free[degree:]
	}
	for _, held := range a.batches {
		for _, found := range held {
			rows[found.from] = append(rows[found.from], found.Edge)
		}
	}
	byTarget, targets := make([]links.Edge, nodes), bitset.New(nodes)
	for _, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, e := range row {
			byTarget[e.To] = e
			targets.Add(int(e.To))
		}
		row = row[:0]
		for to := range targets.All() {
			row = append(row, byTarget[to])
		}
		clear(targets)
	}
	return rows, nil
}
