package lattice

import (
	"cmp"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

// around is a disc that holds all those of a group.
func (in *instance) around(group []int) (d geom.Disc) {
	box := geom.BoxOf(in.sources[group[0]].Centre)
	for _, s := range group {
		box = box.Join(geom.BoxOf(in.sources[s].Centre))
	}
	d.Centre = box.Low.Add(box.High).Scale(0.5)
	for _, s := range group {
		d.Radius = max(d.Radius, d.Centre.Dist(in.sources[s].Centre)+in.sources[s].Radius)
	}
	return d
}

// groups gathers the sources that lie within spacing radii of a leader, or within as much more as
// leaves at most so many groups of sensors and of fixed relays. Those far from a base lead.
func (in *instance) groups(spacing float64, most int) [][]int {
	order, depth := make([]int, len(in.sources)), make([]float64, len(in.sources))
	for s, at := range in.sources {
		order[s] = s
		depth[s] = bounds.Depth(in.p, at.Centre) - at.Radius
	}
	gather := func(order []int) (groups [][]int) {
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(depth[b], depth[a]) })
		for least := in.longest / 64; groups == nil && len(order) > 0; least *= 1.3 {
			groups = in.gather(order, spacing, least, most)
		}
		return groups
	}
	return append(gather(order[:len(in.p.Sensors)]), gather(order[len(in.p.Sensors):])...)
}

// gather returns nil if there would be over most groups.
func (in *instance) gather(order []int, spacing, least float64, most int) (groups [][]int) {
	leaders := geom.NewGrid(max(least, spacing*in.sources[order[0]].Radius), nil)
	var near []int
	for _, s := range order {
		at := in.sources[s]
		near = leaders.Within(near[:0], at.Centre, max(least, spacing*at.Radius))
		switch {
		case len(near) > 0:
			gap := func(g int) float64 { return in.sources[groups[g][0]].Centre.Dist2(at.Centre) }
			g := slices.MinFunc(near, func(a, b int) int { return cmp.Compare(gap(a), gap(b)) })
			groups[g] = append(groups[g], s)
		case len(groups) == most:
			return nil
		default:
			leaders.Insert(len(groups), at.Centre)
			groups = append(groups, []int{s})
		}
	}
	return groups
}

// clusterWindows merges the discs by single linkage. Of two clusters that merge, one's commodity
// ends there, as in dual ascent, so few windows are large.
func (in *instance) clusterWindows(discs []geom.Disc) []geom.Box {
	type cluster struct {
		box    geom.Box
		joined int
	}
	var points []geom.Point
	for _, base := range in.p.Sinks() {
		points = append(points, base.At)
	}
	roots := len(points)
	clusters := make([]cluster, roots)
	for k, d := range discs {
		points = append(points, d.Centre)
		clusters = append(clusters, cluster{geom.BoxOf(d.Centre).Grown(d.Radius), roots + k})
	}
	parent, order := geom.SpanningTree(points, roots)
	edges := order[roots:]
	length := func(v int) float64 { return points[v].Dist(points[parent[v]]) }
	slices.SortFunc(edges, func(a, b int) int { return cmp.Compare(length(a), length(b)) })
	find := func(v int) int {
		for clusters[v].joined != v {
			v = clusters[v].joined
		}
		return v
	}
	windows := make([]geom.Box, len(discs))
	for _, v := range edges {
		ends, stays := find(v), find(parent[v])
		if stays != 0 && bounds.Depth(in.p, points[ends]) > bounds.Depth(in.p, points[stays]) {
			ends, stays = stays, ends
		}
		windows[ends-roots] = clusters[ends].box.Grown(length(v) + windowMargin*in.longest)
		clusters[ends].joined = stays
		clusters[stays].box = clusters[stays].box.Join(clusters[ends].box)
	}
	return windows
}

// A path is minor if its value is at most minorValue, and another starts within minorSpacing radii.
const minorValue, minorSpacing = 0.2, 1.25

// dropMinorPaths drops each path of little value that starts near one of more, which takes its value over.
func (in *instance) dropMinorPaths(values []float64) {
	var paths, kept []int
	for j, d := range in.demands {
		if d.commodity != covering && d.commodity != in.traffic && !d.dropped {
			paths = append(paths, j)
		}
	}
	slices.SortStableFunc(paths, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	for _, j := range paths {
		d := &in.demands[j]
		near := func(other int) bool { return in.demands[other].Centre.Dist(d.Centre) < minorSpacing*d.Radius }
		if values[j] > minorValue || !slices.ContainsFunc(kept, near) {
			kept = append(kept, j)
			continue
		}
		d.dropped = true
		values[j] = 0
		in.windows[d.commodity] = geom.BoxOf(d.Centre).Grown(d.Radius)
	}
}
