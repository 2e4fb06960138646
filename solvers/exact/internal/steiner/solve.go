package steiner

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/relayplan/relayplan/internal/sitegraph"
)

// Effort says how far Solve goes.
type Effort int

const (
	// Full goes on until the tree is proved optimal.
	Full Effort = iota
	// Root stops once the bound of the linear program has stopped rising.
	Root
	// Ascent stops after reductions, dual ascent and a short local search.
	Ascent
)

// Options are the settings of Solve. With one thread, and a context that does not end,
// the result depends on the seed alone.
type Options struct {
	Effort  Effort
	Threads int
	Seed    uint64
	// MostBranches, if positive, limits the branches that each thread solves.
	MostBranches int
	// Start lists the nodes of a known tree, if there is one.
	Start []int32
	// Cutoff, if positive, is the cost of a plan known elsewhere. Only cheaper trees are sought.
	Cutoff float64
	// Found and Proved, if set, are told of each cheaper tree and each higher bound, one call
	// at a time. With Limits, plans go to the judges instead.
	Found  func(*Tree)
	Proved func(bound float64)
}

// Result is what Solve found and proved.
type Result struct {
	// Tree is the cheapest that was found, or nil. It may cost more than the cutoff, and ignores Limits.
	Tree *Tree
	// Cost is the least of the cutoff and of the plans that were found, or +Inf.
	Cost float64
	// Bound is at most the cost of every tree, and at most the cutoff. It is +Inf if there is neither.
	Bound float64
}

// solver is the state that the threads of one Solve share.
type solver struct {
	Options
	// ties keeps the plans that cost as much as the incumbent, so that nothing is ever proved.
	ties  bool
	graph *Graph
	sums  sums
	// base is the instance before any test that depends on the incumbent. Local search works on it.
	base *instance
	// optionOf gives each node's option in base, or none.
	optionOf []int32
	stop     func()
	// allHosts has each source's vertices in the program of a graph with limits.
	allHosts sitegraph.Lists
	branches *tree
	pseudo   pseudoCosts
	// latest is a copy of a recent program, which guides the search for plans.
	latest atomic.Pointer[program]

	mu    sync.Mutex
	tree  *Tree
	upper float64
	// ceiling is more than any plan costs.
	ceiling float64
	bound   float64
}

// Solve finds a cheapest tree. It returns what it has once ctx ends.
func Solve(ctx context.Context, g *Graph, options Options) Result {
	s := &solver{Options: options}
	s.solve(ctx, g)
	return Result{Tree: s.tree, Cost: s.upper, Bound: min(s.bound, s.upper)}
}

func (s *solver) solve(ctx context.Context, g *Graph) {
	ctx, s.stop = context.WithCancel(ctx)
	defer s.stop()
	s.graph, s.sums = g, newSums(g.Cost)
	s.upper, s.ceiling = math.Inf(1), g.ceiling()
	if s.Cutoff > 0 {
		s.upper = s.Cutoff
	}
	if s.Start != nil {
		s.offer(s.Start)
	}
	s.setBase(newInstance(g, nil).reduce(ctx))
	in := s.presolve(ctx)
	switch {
	case ctx.Err() != nil:
	case g.Limits != nil:
		s.solveWithLimits(ctx)
	case s.Effort != Ascent:
		s.branchAndCut(ctx, newProgram(ctx, in))
	}
}

// solveWithLimits follows the presolve, whose bound holds but whose reductions do not.
func (s *solver) solveWithLimits(ctx context.Context) {
	if s.tree != nil {
		s.submit(ctx, s.graph.Limits.Check(), s.tree.Nodes)
	}
	if s.Effort != Ascent && ctx.Err() == nil {
		var p *program
		p, s.allHosts = newLimitedProgram(ctx, s.graph)
		s.branchAndCut(ctx, p)
	}
}

// submit has a list of nodes judged. One that is no cheaper than the incumbent is refused unseen.
func (s *solver) submit(ctx context.Context, judge Judge, nodes []int32) Verdict {
	cost := s.graph.price(nodes)
	if cost > s.target() {
		return Refused
	}
	verdict := judge(ctx, nodes)
	if verdict == Accepted {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.upper = min(s.upper, cost)
		s.settle()
	}
	return verdict
}

// incumbent lists the nodes of the cheapest tree.
func (s *solver) incumbent() []int32 {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.tree == nil {
		return nil
	}
	return s.tree.Nodes
}

func (s *solver) setBase(in *instance) {
	s.base = in
	s.optionOf = slices.Repeat([]int32{none}, len(s.graph.Cost))
	for o, option := range in.options {
		if option.node >= 0 {
			s.optionOf[option.node] = int32(o)
		}
	}
}

// baseOptions lists the options of those nodes that base still has.
func (s *solver) baseOptions(nodes []int32) (options []int32) {
	for _, node := range nodes {
		if o := s.optionOf[node]; o != none {
			options = append(options, o)
		}
	}
	return options
}

// offer takes the tree within the nodes, if there is one and it is the cheapest so far.
func (s *solver) offer(nodes []int32) {
	t := s.graph.Connect(nodes)
	s.mu.Lock()
	defer s.mu.Unlock()
	if t == nil || s.tree != nil && t.Cost > s.tree.Cost {
		return
	}
	s.tree = t
	if t.Cost < s.upper && s.graph.Limits == nil {
		s.upper = t.Cost
		if s.Found != nil {
			s.Found(t)
		}
	}
	s.settle()
}

// raise takes a computed bound on the trees that are cheaper than the incumbent.
func (s *solver) raise(bound float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if bound > s.sought() {
		bound = s.upper
	} else {
		bound = min(s.sums.roundUp(bound), s.upper)
	}
	if bound > s.bound {
		s.bound = bound
		if s.Proved != nil {
			s.Proved(bound)
		}
	}
	s.settle()
}

// settle needs the lock.
func (s *solver) settle() {
	if s.bound >= s.upper*(1-tolerance) && !s.ties {
		s.stop()
	}
}

// target is the highest computed bound that leaves room for a cheaper tree.
func (s *solver) target() float64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.sought()
}

// sought is target, and needs the lock.
func (s *solver) sought() float64 {
	if s.ties {
		return min(s.upper*(1+tolerance), s.ceiling)
	}
	return min(s.sums.below(s.upper), s.ceiling)
}
