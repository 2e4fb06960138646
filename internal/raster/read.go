package raster

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/relayplan/relayplan/internal/geom"
)

const (
	// MaxCells is the most cells in a window, which take four bytes each.
	MaxCells = 150_000_000
	// maxUnpacked is the most samples that are unpacked from one file to reach a window.
	maxUnpacked = 1_000_000_000
	// maxSide is the most columns or rows in a file.
	maxSide = 1 << 22
)

// Window is the ground that a scenario needs.
type Window struct {
	// Points are the scenario's positions. The window is the rectangle of cells round them,
	// as far as the files reach. With no points it is all of the files.
	Points []geom.Point
	// Degrees says that positions are a longitude (X) and a latitude (Y). Otherwise they are
	// in the raster's own projected coordinates.
	Degrees bool
	// Margin widens the window on each side, in metres.
	Margin float64
}

// Read joins the files, which must be tiles of one lattice, and decodes a window.
// It fails if no point lies on any of them.
func Read(ctx context.Context, paths []string, w Window) (*Grid, error) {
	if len(paths) == 0 {
		return nil, errors.New("no raster is named")
	}
	var sources []*source
	for _, path := range paths {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s, err := open(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		sources = append(sources, s)
	}
	m, err := join(sources, w)
	if err != nil {
		return nil, err
	}
	g, cells, err := m.window(w)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", m.names(), err)
	}
	if err := m.fill(ctx, g, cells); err != nil {
		return nil, err
	}
	return g, nil
}

// window returns a grid with no heights yet, and its cells on the lattice.
func (m *mosaic) window(w Window) (*Grid, image.Rectangle, error) {
	cells := m.bounds
	middle := m.lattice.apply(float64(cells.Min.X+cells.Max.X)/2, float64(cells.Min.Y+cells.Max.Y)/2)
	var box geom.Box
	if len(w.Points) > 0 {
		if !m.holdsAny(w.Points) {
			return nil, cells, m.wrongPlace(w)
		}
		box = m.boxOf(w.Points)
		middle = m.lattice.apply((box.Low.X+box.High.X)/2, (box.Low.Y+box.High.Y)/2)
	}
	metres := m.system.metresAt(middle)
	side := func(step geom.Point) float64 { return math.Hypot(step.X*metres.X, step.Y*metres.Y) }
	width, height := side(m.lattice.Col), side(m.lattice.Row)
	if !(min(width, height) > 0) {
		return nil, cells, errors.New("its coordinates are not on the earth")
	}
	if len(w.Points) > 0 {
		// Two more cells let every point within the margin be interpolated.
		margin := geom.Point{X: max(w.Margin, 0)/width + 2, Y: max(w.Margin, 0)/height + 2}
		low, high := m.clamp(box.Low.Sub(margin)), m.clamp(box.High.Add(margin))
		cells = image.Rect(int(math.Floor(low.X)), int(math.Floor(low.Y)), int(math.Ceil(high.X)), int(math.Ceil(high.Y)))
	}
	if count := float64(cells.Dx()) * float64(cells.Dy()); count > MaxCells {
		return nil, cells, fmt.Errorf("the scenario needs %d by %d cells, and the limit is %d million; use larger cells:\n  %s",
			cells.Dx(), cells.Dy(), MaxCells/1_000_000, m.coarsen(cells, math.Ceil(math.Sqrt(count/MaxCells)*1.05)))
	}
	g := &Grid{
		Cols: cells.Dx(), Rows: cells.Dy(), Transform: m.lattice, Unit: 1,
		frame: m.frame, cellSize: min(width, height), extent: m.extent(),
	}
	g.Transform.Corner = m.lattice.apply(float64(cells.Min.X), float64(cells.Min.Y))
	if !w.Degrees && metres.X != 1 {
		g.Unit = metres.X
		g.Warnings = append(g.Warnings, fmt.Sprintf("%s: one unit of its coordinates, and so of the positions, is %.4g m on the ground", m.names(), g.Unit))
	}
	return g, cells, nil
}

// boxOf returns the box round the points on the lattice, as far as the tiles reach.
func (m *mosaic) boxOf(points []geom.Point) geom.Box {
	cells := make([]geom.Point, 0, len(points))
	for _, p := range points {
		c := m.toLattice(p)
		if !math.IsNaN(c.X + c.Y) {
			cells = append(cells, m.clamp(c))
		}
	}
	return geom.BoxOf(cells...)
}

func (m *mosaic) clamp(c geom.Point) geom.Point {
	b := m.bounds
	return geom.Point{X: min(max(c.X, float64(b.Min.X)), float64(b.Max.X)), Y: min(max(c.Y, float64(b.Min.Y)), float64(b.Max.Y))}
}

// fill decodes the tiles into g. Where they overlap, the first that has a height gives it.
func (m *mosaic) fill(ctx context.Context, g *Grid, cells image.Rectangle) error {
	var parts []*part
	for _, t := range m.tiles {
		area := t.cells.Intersect(cells)
		if area.Empty() {
			continue
		}
		if err := t.afford(area.Sub(t.cells.Min)); err != nil {
			return fmt.Errorf("%s: %w", t.path, err)
		}
		parts = append(parts, &part{tile: t, area: area})
		g.tiles = append(g.tiles, area.Sub(cells.Min))
	}
	g.Heights = make([]float32, g.Cols*g.Rows)
	if len(parts) > 1 || parts[0].area != cells {
		for i := range g.Heights {
			g.Heights[i] = void
		}
	}
	for _, round := range rounds(parts) {
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(runtime.GOMAXPROCS(0))
		for _, p := range round {
			group.Go(func() error { return p.decodeInto(ctx, g, cells.Min) })
		}
		if err := group.Wait(); err != nil {
			return err
		}
	}
	heights := 0
	for _, p := range parts {
		if err := p.agrees(); err != nil {
			return err
		}
		heights += p.heights
		g.Warnings = append(g.Warnings, p.doubts()...)
	}
	if heights == 0 {
		return fmt.Errorf("%s: every cell round the positions is a void, or no height in metres", m.names())
	}
	return nil
}

// names lists the files for a message.
func (m *mosaic) names() string {
	const most = 3
	var names []string
	for _, t := range m.tiles[:min(most, len(m.tiles))] {
		names = append(names, t.path)
	}
	if len(m.tiles) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(m.tiles)-most)
	}
	return strings.Join(names, ", ")
}
