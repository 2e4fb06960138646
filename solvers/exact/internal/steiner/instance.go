package steiner

import (
	"slices"

	"github.com/relayplan/relayplan/internal/sitegraph"
)

// root is the vertex at which all paths end. It has no options.
const root = 0

// instance is the form in which a Graph is solved. A vertex is a place, and its options
// are the nodes there. An arc leads from an option to a vertex, and costs the option's
// price. An instance never changes: a reduction makes a new one.
type instance struct {
	// Vertex v has the options from firstOption[v] up to firstOption[v+1], and option o
	// the arcs from firstArc[o] up to firstArc[o+1].
	firstOption, firstArc []int32
	options               []option
	// head and owner give each arc's vertex and option.
	head, owner []int32
	// The arcs into v are inArcs[firstIn[v]:firstIn[v+1]].
	firstIn, inArcs []int32
	// hosts lists each source's vertices, and served is its transpose.
	hosts, served sitegraph.Lists
	// origin, if set, marks the hosts of all sources, of which hosts has only some.
	origin []bool
	// paid are the nodes that reductions have bought, at a cost of offset.
	paid   []int32
	offset float64
}

type option struct {
	// node is the Graph's, or -1 if the option stands for paid nodes.
	vertex, node int32
	cost         float64
}

func (in *instance) vertices() int32 { return int32(len(in.firstOption) - 1) }
func (in *instance) sources() int32  { return int32(in.hosts.Len()) }

func (in *instance) tail(a int32) int32   { return in.options[in.owner[a]].vertex }
func (in *instance) cost(a int32) float64 { return in.options[in.owner[a]].cost }

// arcsOf gives the arcs that leave a vertex: those from first up to end.
func (in *instance) arcsOf(v int32) (first, end int32) {
	return in.firstArc[in.firstOption[v]], in.firstArc[in.firstOption[v+1]]
}

func (in *instance) into(v int32) []int32    { return in.inArcs[in.firstIn[v]:in.firstIn[v+1]] }
func (in *instance) headsOf(o int32) []int32 { return in.head[in.firstArc[o]:in.firstArc[o+1]] }

// costs lists the cost of each arc.
func (in *instance) costs() []float64 {
	costs := make([]float64, len(in.head))
	for a, o := range in.owner {
		costs[a] = in.options[o].cost
	}
	return costs
}

// newInstance gathers the nodes of each place. With loops, the options of a vertex can send to each other.
func newInstance(g *Graph, loops func(node int32) bool) *instance {
	in := &instance{firstOption: []int32{0}, firstArc: []int32{0}}
	vertex := make([]int32, len(g.Cost))
	for v, cost := range g.Cost {
		if v == 0 || g.Place == nil || g.Place[v] != g.Place[v-1] {
			in.firstOption = append(in.firstOption, int32(v))
		}
		vertex[v] = in.vertices()
		in.options = append(in.options, option{vertex[v], int32(v), cost})
	}
	in.firstOption = append(in.firstOption, int32(len(g.Cost)))
	seen := newMarks(in.vertices())
	for v := range int32(len(g.Cost)) {
		seen.clear()
		seen.add(vertex[v])
		if g.ToRoot[v] {
			in.head = append(in.head, root)
		}
		if loops != nil && loops(v) {
			in.head = append(in.head, vertex[v])
		}
		in.head = seen.appendNew(in.head, g.Out.Of(v), vertex)
		in.firstArc = append(in.firstArc, int32(len(in.head)))
	}
	var row []int32
	for s := range int32(g.Sources.Len()) {
		seen.clear()
		row = seen.appendNew(row[:0], g.Sources.Of(s), vertex)
		in.hosts.Append(row)
	}
	in.index()
	return in
}

// index derives owner, the arcs into each vertex, and served.
func (in *instance) index() {
	n := in.vertices()
	in.owner = make([]int32, len(in.head))
	for o := range in.options {
		for a := in.firstArc[o]; a < in.firstArc[o+1]; a++ {
			in.owner[a] = int32(o)
		}
	}
	next := make([]int32, n+2)
	for _, v := range in.head {
		next[v+2]++
	}
	for v := range n {
		next[v+2] += next[v+1]
	}
	in.inArcs = make([]int32, len(in.head))
	for a, v := range in.head {
		in.inArcs[next[v+1]] = int32(a)
		next[v+1]++
	}
	in.firstIn = next[:n+1]
	in.served = in.hosts.Transpose(int(n))
}

// without drops the dead arcs, and the hosts that are left with none. Vertices, options
// and sources keep their numbers. It also returns how many of the kept arcs precede each arc.
func (in *instance) without(dead []bool) (*instance, []int32) {
	out := &instance{firstOption: in.firstOption, options: in.options, origin: in.origin, paid: in.paid, offset: in.offset}
	out.firstArc = make([]int32, len(in.firstArc))
	out.head = make([]int32, 0, len(dead)-count(dead))
	before := make([]int32, len(in.head)+1)
	for o := range in.options {
		for a := in.firstArc[o]; a < in.firstArc[o+1]; a++ {
			if !dead[a] {
				out.head = append(out.head, in.head[a])
			}
			before[a+1] = int32(len(out.head))
		}
		out.firstArc[o+1] = int32(len(out.head))
	}
	var row []int32
	for s := range in.sources() {
		row = row[:0]
		for _, v := range in.hosts.Of(s) {
			if first, end := out.arcsOf(v); first < end {
				row = append(row, v)
			}
		}
		out.hosts.Append(row)
	}
	out.index()
	return out, before
}

// startsPath reports whether some source's path may start at a vertex.
func (in *instance) startsPath(v int32) bool {
	return len(in.served.Of(v)) > 0 || in.origin != nil && in.origin[v]
}

// withSources returns the instance in which the vertices must be connected too.
func (in *instance) withSources(vertices []int32) *instance {
	out := *in
	out.hosts = sitegraph.Lists{}
	for s := range in.sources() {
		out.hosts.Append(in.hosts.Of(s))
	}
	for _, v := range vertices {
		out.hosts.Append([]int32{v})
	}
	out.served = out.hosts.Transpose(int(in.vertices()))
	return &out
}

// stranded reports whether some source has no host.
func (in *instance) stranded() bool {
	for s := range in.sources() {
		if len(in.hosts.Of(s)) == 0 {
			return true
		}
	}
	return false
}

// nodes lists the paid nodes and those of the options.
func (in *instance) nodes(options []int32) []int32 {
	nodes := slices.Clone(in.paid)
	for _, o := range options {
		if node := in.options[o].node; node >= 0 {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

func count(flags []bool) (n int) {
	for _, flag := range flags {
		if flag {
			n++
		}
	}
	return n
}
