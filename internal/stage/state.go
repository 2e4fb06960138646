package stage

import (
	"cmp"
	"context"
	"math"
	"sync"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/reach"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

// Settings hold for all stages of a plan. They are as in relayplan.Options.
type Settings struct {
	Solver     solvers.Solver
	Seed       uint64
	Threads    int
	Iterations int
	Progress   func(doing string, added, bound int)
}

// State is all that is known of one problem. A stage may read its fields before it
// starts goroutines, and changes the incumbent and the bounds through its Turn.
type State struct {
	Settings
	// Frame words errors and plans. Only the stages that do so need it.
	Frame   *network.Frame
	Problem *network.Problem
	// Features decide which stages run.
	Features network.Features
	// Limited says that the plan has a deadline.
	Limited bool

	// Cover is the answer to the first phase. With features it is only a draft, and may be nil.
	Cover *network.Layout
	// Best is the incumbent: the best whole plan so far, or nil.
	Best      *network.Layout
	Proof     network.Proof
	Baselines []model.Baseline
	// Repair turns a draft into a plan, or returns nil. The stage that can do so sets it.
	Repair func(context.Context, *network.Layout) *network.Layout
	// Follow runs the steps of a task on a state from Derive.
	Follow func(context.Context, *State, Task) error

	mu       sync.Mutex
	memos    map[any]any
	searches uint64
}

// NewState starts the planning of a frame.
func NewState(frame *network.Frame, settings Settings) *State {
	s := NewProblemState(frame.Problem, settings)
	s.Frame = frame
	return s
}

// NewProblemState starts the planning of a problem that has no scenario of its own.
func NewProblemState(p *network.Problem, settings Settings) *State {
	return &State{Settings: settings, Problem: p, Features: p.Features(), memos: map[any]any{}}
}

// Memo returns the value kept under key, which compute gives the first time.
// It lets a package keep its work from one step to the next. It is not safe for concurrent use.
func Memo[T any](s *State, key any, compute func() T) T {
	if _, known := s.memos[key]; !known {
		s.memos[key] = compute()
	}
	return s.memos[key].(T)
}

type surveyKey struct{}

// Survey maps the ground that can be linked to the base.
func (s *State) Survey() *reach.Map {
	return Memo(s, surveyKey{}, func() *reach.Map {
		step := math.Inf(1)
		for _, h := range s.Problem.Kinds() {
			step = min(step, h.UsualHop()/2)
		}
		return reach.New(s.Problem, step)
	})
}

type graphKey struct{}

// Graph is the link graph of a problem on sites, with a node for each site and kind.
func (s *State) Graph(ctx context.Context) (*sitegraph.Graph, error) {
	if g, known := s.memos[graphKey{}]; known {
		return g.(*sitegraph.Graph), nil
	}
	g, err := sitegraph.New(ctx, s.Problem)
	if err == nil {
		s.memos[graphKey{}] = g
	}
	return g, err
}

// NextSeed gives each search a seed of its own.
func (s *State) NextSeed() uint64 {
	s.searches++
	return s.Seed + s.searches - 1
}

// Added counts the incumbent's added relays, or is -1 if there is none.
func (s *State) Added() int {
	if s.Best == nil {
		return -1
	}
	return s.Problem.Added(s.Best)
}

// LeastCost is the best bound on the cost.
func (s *State) LeastCost() float64 {
	return max(s.Proof.Cost, float64(s.Proof.Total)*s.Problem.LeastPrice())
}

// Gap is how much the incumbent may be too dear, in relays of the lowest price.
func (s *State) Gap() float64 {
	if s.Best == nil {
		return math.Inf(1)
	}
	return (s.Problem.Cost(s.Best)*(1-1e-9) - s.LeastCost()) / cmp.Or(s.Problem.Prices())
}

// Settled reports whether the incumbent is proved optimal: no plan serves more, and none
// that serves as much costs less.
func (s *State) Settled() bool {
	return s.Gap() <= 0 && s.Problem.Lost(s.Best)*(1-1e-9) <= s.Proof.Lost
}

// Adopt makes l the incumbent if it is better. Stages use Turn.Offer.
func (s *State) Adopt(l *network.Layout) { s.adopt(l) }

func (s *State) adopt(l *network.Layout) bool {
	if l == nil || s.Best != nil && !s.Problem.Better(l, s.Best) {
		return false
	}
	s.Replace(l)
	return true
}

// Replace makes l the incumbent. What was proved of the last one's second phase no longer holds.
func (s *State) Replace(l *network.Layout) {
	s.Best, s.Proof.SecondPhase, s.Proof.OptimalOnSites = l, 0, false
}

// Split returns the second phase that the incumbent's serving relays leave, and the
// incumbent as an answer to it.
func (s *State) Split() (*network.Problem, *network.Layout) {
	l, serving := s.Problem.ServingFirst(s.Best)
	return s.Problem.SecondPhase(&network.Layout{Relays: l.Relays[:serving], Types: l.Types, Assign: l.Assign}), l
}

// Plan turns the incumbent and the bounds into a checked plan.
func (s *State) Plan(method string) (*model.Plan, error) {
	if s.Best == nil {
		return nil, ErrNoPlanFound
	}
	proof := s.Proof
	proof.Cost = s.LeastCost()
	proof.Total = max(proof.Total, s.Problem.RelaysAt(proof.Cost))
	if !s.Problem.Routed() { // every cover is a plan
		proof.FirstPhase = max(proof.FirstPhase, proof.Total)
	}
	plan, err := s.Frame.Plan(method, s.Best, proof)
	if err != nil {
		return nil, err
	}
	plan.Baselines = s.Baselines
	return plan, nil
}
