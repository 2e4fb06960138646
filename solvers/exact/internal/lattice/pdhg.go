package lattice

import "sync"

const (
	// primalWeight is the ratio of the dual steps to the primal ones.
	primalWeight = 5.0
	// leastDegree keeps a dual value with few columns from leaping before it gets more.
	leastDegree = 12
)

// solver is the primal-dual hybrid gradient method of Chambolle and Pock, with diagonal
// preconditioning, on a working set of columns.
type solver struct {
	*level
	dual  []float64
	parts []*part
	// moving lists the potentials and tolls that have a column, and steps has every dual value's step.
	moving []int32
	steps  []float64
	choice
	// amounts has what the sources served ask of each demand.
	amounts []float64
}

// part is one goroutine's share of the columns.
type part struct {
	nodes, demands []int32
	// arcs and spots go by node. Their flows are consecutive in flows.
	arcs, oldArcs   []arc
	flows, oldFlows []flow
	spots           []column
	starts          []column
	// residual is what the columns add to the gradient of each dual value, and degree their weight on it.
	residual []float64
	degree   []float32
	wanted   []float64
}

// arc is the number of relays of one kind that make one move from a node.
type arc struct {
	relays      float64
	node, flows int32
	move, kind  int16
	// traffic says that the last of its flows is the traffic's.
	traffic bool
}

// flow is one commodity's on an arc, between two of its potentials.
type flow struct {
	from, to int32
	amount   float32
}

// column is a variable that meets some demands, and draws on some potentials or a toll.
type column struct {
	amount float64
	meets  []int32
	draws  []term
}

type term struct {
	index  int32
	weight float64
}

func newSolver(l *level, dual []float64) *solver {
	s := &solver{level: l, dual: dual, steps: make([]float64, l.duals), amounts: make([]float64, len(l.demands))}
	for range l.threads {
		s.parts = append(s.parts, &part{residual: make([]float64, l.duals), degree: make([]float32, l.duals)})
	}
	for u, usable := range l.usable {
		if usable {
			p := s.parts[u/l.cols%l.threads]
			p.nodes = append(p.nodes, int32(u))
		}
	}
	for j, d := range l.demands {
		if d.commodity != covering && !d.dropped {
			p := s.parts[j%l.threads]
			p.demands = append(p.demands, int32(j))
		}
	}
	return s
}

// each runs work on all parts at once.
func (s *solver) each(work func(*part)) {
	var group sync.WaitGroup
	for _, p := range s.parts[1:] {
		group.Go(func() { work(p) })
	}
	work(s.parts[0])
	group.Wait()
}

// iterate takes one primal and one dual step.
func (s *solver) iterate() {
	s.each(func(p *part) {
		s.stepArcs(p)
		s.stepColumns(p, p.spots)
		s.stepColumns(p, p.starts)
	})
	s.stepServed()
	for _, i := range s.moving {
		s.stepDual(int(i), 0)
		if int(i) >= s.tolls && s.dual[i] > 1 { // a relay of the least price need not move
			s.dual[i] = 1
		}
	}
	for j, amount := range s.amounts {
		if !s.demands[j].dropped {
			s.stepDual(s.values+j, amount)
		}
		if s.demands[j].commodity == covering {
			s.dual[s.values+j] = min(1, s.dual[s.values+j])
		}
	}
}

func (s *solver) stepDual(i int, gradient float64) {
	for _, p := range s.parts {
		gradient += p.residual[i]
		p.residual[i] = 0
	}
	s.dual[i] = positive(s.dual[i] + s.steps[i]*gradient)
}

func (s *solver) stepColumns(p *part, columns []column) {
	values, residuals := s.dual[s.values:], p.residual[s.values:]
	for k := range columns {
		c := &columns[k]
		gain := 0.0
		for _, j := range c.meets {
			gain += values[j]
		}
		for _, t := range c.draws {
			gain -= t.weight * s.dual[t.index]
		}
		amount := positive(c.amount + gain/(primalWeight*float64(1+len(c.meets))))
		ahead := 2*amount - c.amount
		c.amount = amount
		if ahead == 0 {
			continue
		}
		for _, j := range c.meets {
			residuals[j] -= ahead
		}
		for _, t := range c.draws {
			p.residual[t.index] += t.weight * ahead
		}
	}
}

// stepArcs moves each arc's relays and flows along the gradient, and projects them back to where
// no flow exceeds what the relays carry.
func (s *solver) stepArcs(p *part) {
	step := 1 / (2 * primalWeight)
	dual, residual, rest := s.dual, p.residual, p.flows
	for k := range p.arcs {
		a := &p.arcs[k]
		flows, wanted := rest[:a.flows], p.wanted[:a.flows]
		rest = rest[a.flows:]
		for i, f := range flows {
			wanted[i] = float64(f.amount) + step*(dual[f.from]-dual[f.to])
		}
		kind, length, toll := &s.kinds[a.kind], s.lengths[a.kind][a.move], s.tolls+int(a.node)
		paths, traffic := wanted, 0.0
		if a.traffic {
			paths, traffic = wanted[:len(wanted)-1], wanted[len(wanted)-1]
		}
		relays := project(a.relays, a.relays-step*length*(kind.price-dual[toll]), paths, traffic, kind.capacity)
		if relays == 0 && a.relays == 0 {
			continue
		}
		residual[toll] -= length * (2*relays - a.relays)
		a.relays = relays
		for i := range flows {
			f, most := &flows[i], relays
			if i == len(paths) {
				most *= kind.capacity
			}
			amount := positive(wanted[i]) - positive(wanted[i]-most)
			ahead := 2*amount - float64(f.amount)
			f.amount = float32(amount)
			residual[f.from] -= ahead
			residual[f.to] += ahead
		}
	}
}

// project finds the relays of the nearest point at which each path is at most the relays, and the
// traffic at most their capacity. It takes two steps of Newton's method from a guess.
func project(guess, relays float64, paths []float64, traffic, capacity float64) float64 {
	for range 2 {
		sum, slope := relays, 1.0
		for _, amount := range paths {
			if amount > guess {
				sum += amount
				slope++
			}
		}
		if traffic > capacity*guess {
			sum += capacity * traffic
			slope += capacity * capacity
		}
		next := positive(sum / slope)
		if next == guess {
			break
		}
		guess = next
	}
	return guess
}
