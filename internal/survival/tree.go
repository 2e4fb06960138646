package survival

// None stands for no node.
const None = -1

// Tree is a rooted tree on some of the nodes 0 to n, whose root is n.
type Tree struct {
	parent []int32
	// A node's descendants have the preorder numbers from enter up to enter+size.
	// A node outside the tree has size zero.
	enter, size []int32
	// jump is a skew-binary ancestor pointer (Myers, 1983).
	jump  []int32
	order []int32
}

// newTree leaves out the nodes whose parents do not lead to the root.
func newTree(parent []int32) *Tree {
	n := len(parent)
	root := int32(n - 1)
	t := &Tree{parent: parent, enter: make([]int32, n), size: make([]int32, n), jump: make([]int32, n), order: make([]int32, 0, n)}
	children := transpose(n, func(v int) []int32 {
		if parent[v] == None {
			return nil
		}
		return parent[v : v+1]
	})
	depth := make([]int32, n)
	t.jump[root] = root
	for stack := []int32{root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = append(stack[:len(stack)-1], children.of(v)...)
		t.enter[v] = int32(len(t.order))
		t.order = append(t.order, v)
		if v == root {
			continue
		}
		up := parent[v]
		depth[v] = depth[up] + 1
		t.jump[v] = up
		if far := t.jump[up]; depth[up]-depth[far] == depth[far]-depth[t.jump[far]] {
			t.jump[v] = t.jump[far]
		}
	}
	for k := len(t.order) - 1; k >= 0; k-- {
		v := t.order[k]
		t.size[v]++
		if v != root {
			t.size[parent[v]] += t.size[v]
		}
	}
	return t
}

// Has reports whether v is in the tree.
func (t *Tree) Has(v int) bool { return t.size[v] > 0 }

// Parent is None for the root.
func (t *Tree) Parent(v int) int { return int(t.parent[v]) }

// Span gives the preorder numbers of v and its descendants: from first up to end.
func (t *Tree) Span(v int) (first, end int) { return int(t.enter[v]), int(t.enter[v] + t.size[v]) }

// At returns the node with a preorder number.
func (t *Tree) At(number int) int { return int(t.order[number]) }

// Above reports whether a is v or an ancestor of it.
func (t *Tree) Above(a, v int) bool {
	return t.Has(v) && t.enter[a] <= t.enter[v] && t.enter[v] < t.enter[a]+t.size[a]
}

// Common returns the lowest common ancestor of two nodes of the tree.
func (t *Tree) Common(a, b int) int {
	for !t.Above(a, b) {
		if far := int(t.jump[a]); t.Above(far, b) {
			a = int(t.parent[a])
		} else {
			a = far
		}
	}
	return a
}

// lists holds a list of nodes for each node.
type lists struct {
	start []int
	items []int32
}

func (l lists) of(v int32) []int32 { return l.items[l.start[v]:l.start[v+1]] }

// transpose lists for each of n nodes those that list it.
func transpose(n int, out func(int) []int32) lists {
	start := make([]int, n+2)
	for v := range n {
		for _, w := range out(v) {
			start[w+2]++
		}
	}
	for v := range n {
		start[v+2] += start[v+1]
	}
	items := make([]int32, start[n+1])
	for v := range n {
		for _, w := range out(v) {
			items[start[w+1]] = int32(v)
			start[w+1]++
		}
	}
	return lists{start: start, items: items}
}
