package raster

import (
	"context"
	"fmt"
	"image"
	"math"
	"sync"
)

const (
	// No land is higher or lower than these, in metres.
	highestLand, lowestLand = 8900, -450
	// Tiles agree on a cell if they are within this many metres.
	agreement = 2
)

var void = float32(math.NaN())

func isVoid(z float32) bool { return math.IsNaN(float64(z)) }

// part is what a window holds of one tile.
type part struct {
	*tile
	area    image.Rectangle // on the lattice
	earlier []*part         // those that overlap it

	mutex sync.Mutex
	tally
}

// tally sums up decoded cells.
type tally struct {
	heights, tooHigh, tooLow int
	// Of the cells that an earlier tile has too, differing are out by more than agreement.
	shared, differing int
	worst             float32
}

// rounds groups the parts so that each comes after the earlier ones that it overlaps.
// The parts of a round can be decoded at once.
func rounds(parts []*part) [][]*part {
	var all [][]*part
	round := make([]int, len(parts))
	for i, p := range parts {
		for j, q := range parts[:i] {
			if p.area.Overlaps(q.area) {
				p.earlier = append(p.earlier, q)
				round[i] = max(round[i], round[j]+1)
			}
		}
		if round[i] == len(all) {
			all = append(all, nil)
		}
		all[round[i]] = append(all[round[i]], p)
	}
	return all
}

// decodeInto writes the part to g, whose first cell is at origin on the lattice.
func (p *part) decodeInto(ctx context.Context, g *Grid, origin image.Point) error {
	shift := p.cells.Min.Sub(origin)
	err := p.decode(ctx, p.area.Sub(p.cells.Min), func(col, row int, heights []float32) {
		p.merge(g.Heights[(row+shift.Y)*g.Cols+col+shift.X:][:len(heights)], heights)
	})
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		return fmt.Errorf("%s: %w", p.path, err)
	}
	return nil
}

func (p *part) merge(cells, heights []float32) {
	var t tally
	for _, z := range heights {
		switch {
		case z > highestLand:
			t.tooHigh++
		case z < lowestLand:
			t.tooLow++
		case isVoid(z):
			continue
		}
		t.heights++
	}
	if len(p.earlier) == 0 {
		copy(cells, heights)
	} else {
		t.overlay(cells, heights)
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.heights += t.heights
	p.tooHigh += t.tooHigh
	p.tooLow += t.tooLow
	p.shared += t.shared
	p.differing += t.differing
	p.worst = max(p.worst, t.worst)
}

// overlay fills the voids among cells, and compares the others.
func (t *tally) overlay(cells, heights []float32) {
	for i, z := range heights {
		switch {
		case isVoid(cells[i]):
			cells[i] = z
		case !isVoid(z):
			t.shared++
			difference := max(z-cells[i], cells[i]-z)
			if difference > agreement {
				t.differing++
				t.worst = max(t.worst, difference)
			}
		}
	}
}

// agrees fails if most of the cells that the part shares with earlier ones differ.
func (p *part) agrees() error {
	if 2*p.differing > p.shared {
		return fmt.Errorf("%s; use tiles of one data set", p.disagreement())
	}
	return nil
}

func (p *part) disagreement() string {
	var others mosaic
	for _, q := range p.earlier {
		others.tiles = append(others.tiles, q.tile)
	}
	return fmt.Sprintf("%s: it disagrees with %s on %d of the %d cells that they share, by up to %.0f m",
		p.path, others.names(), p.differing, p.shared, p.worst)
}

func (p *part) doubts() []string {
	var doubts []string
	for _, note := range p.notes {
		doubts = append(doubts, p.path+": "+note)
	}
	if p.tooHigh > 0 {
		doubts = append(doubts, fmt.Sprintf("%s: %d cells are above %d m, higher than any land; if the heights are in feet, convert them to metres:\n  %s",
			p.path, p.tooHigh, highestLand, p.rescale(foot)))
	}
	if p.tooLow > 0 {
		doubts = append(doubts, fmt.Sprintf("%s: %d cells are below %d m, lower than any land; the sea bed, or an undeclared mark for no data, counts as ground",
			p.path, p.tooLow, lowestLand))
	}
	if p.differing > 0 {
		doubts = append(doubts, p.disagreement()+"; the file named first is used")
	}
	return doubts
}
