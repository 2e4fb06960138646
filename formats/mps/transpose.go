package mps

import "github.com/relayplan/relayplan/model/mip"

type entry struct {
	row   int
	value float64
}

// matrix holds the coefficients by column, which is the order of an MPS file.
type matrix struct {
	start   []int
	entries []entry
}

func (m matrix) column(j int) []entry { return m.entries[m.start[j]:m.start[j+1]] }

func transpose(p *mip.Program) matrix {
	// start[j+1] is where the next entry of column j goes, so it ends as the start of column j+1.
	start := make([]int, len(p.Columns)+2)
	for _, r := range p.Rows {
		for _, t := range r.Terms {
			start[t.Column+2]++
		}
	}
	for j := 1; j < len(start); j++ {
		start[j] += start[j-1]
	}
	entries := make([]entry, start[len(start)-1])
	for i, r := range p.Rows {
		for _, t := range r.Terms {
			entries[start[t.Column+1]] = entry{i, t.Value}
			start[t.Column+1]++
		}
	}
	return matrix{start, entries}
}
