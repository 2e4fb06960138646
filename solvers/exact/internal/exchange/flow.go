package exchange

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/modelfile"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/setcover"
	"github.com/relayplan/relayplan/solvers/exact/internal/sites"
)

const (
	mostFineness = 100
	mostNonzeros = 30_000_000
	// mostLinks is as much, in the links of a model with options.
	mostLinks = mostNonzeros / 6
	// mostRingPoints limits the points that are tried as sites, most of which lie
	// outside a field that is far from its base.
	mostRingPoints = 50_000_000
	// mostSearched is the most sensors whose cover is searched for, not just greedy.
	mostSearched = 2000
)

func buildFlow(ctx context.Context, e *Export, opt Options) error {
	side, p, fineness := &e.side, e.side.frame.Problem, cmp.Or(opt.Fineness, modelfile.DefaultFineness)
	if !p.Plain() { // a first phase that is fixed beforehand may leave no second
		return cannotHonour("flow", p.Features().Names()...)
	}
	if err := checkRouted(p, "flow", opt); err != nil {
		return err
	}
	covered, err := fixedCover(ctx, p)
	if err != nil {
		return err
	}
	first := covered.Layout
	second := p.SecondPhase(first)
	candidates, err := sitesFor(second, fineness, func() *network.Layout { return opt.Reference.Construct(second, second.NewLayout()) })
	if err != nil {
		return err
	}
	side.keepCover(first)
	m := sites.NewModel(second, candidates)
	side.keepSites(m.Stands())
	e.Program, e.Form = &m.Program.Program, fmt.Sprintf("%d sites at fineness %g", len(candidates), fineness)
	if len(p.Sensors) > 0 {
		e.Form += fmt.Sprintf(", after a first phase that adds %d", p.Added(first))
	}
	return nil
}

// checkRouted refuses what no model of a second phase can take.
func checkRouted(p *network.Problem, name string, opt Options) error {
	if !p.Routed() {
		return &model.InputError{Place: "relay.range", Cause: "the " + name + " model needs relays with a range; give one with --relay-range"}
	}
	return checkFineness(opt)
}

func checkFineness(opt Options) error {
	if fineness := cmp.Or(opt.Fineness, modelfile.DefaultFineness); !(fineness >= 1 && fineness <= mostFineness) {
		return &model.InputError{Place: "fineness", Cause: fmt.Sprintf("must be from 1 to %d", mostFineness)}
	}
	return nil
}

func tooLarge(why string) error {
	return &model.InputError{Cause: "the model is too large to hold: " + why + "; lower the fineness, or check the relay range and the base"}
}

func tooManyNonzeros() error {
	return tooLarge(fmt.Sprintf("it has over %d million nonzeros", mostNonzeros/1_000_000))
}

func hopsAcross(p *network.Problem) float64 {
	farthest := 0.0
	for _, corner := range p.Hull() {
		farthest = max(farthest, corner.Norm())
	}
	return farthest / p.Range
}

func tooManyRings(hops, fineness float64) bool {
	return math.Pi*hops*hops*fineness*math.Ceil(fineness/2) > mostRingPoints
}

// fixedCover is a good first phase that is the same on every run.
func fixedCover(ctx context.Context, p *network.Problem) (network.Result, error) {
	timeless, cancel := stage.Timeless(ctx)
	defer cancel()
	switch n := len(p.Sensors); {
	case n == 0:
		return network.Result{Layout: p.NewLayout()}, nil
	case n > mostSearched:
		return network.Result{Layout: cover.Greedy(timeless, p)}, ctx.Err()
	}
	result, err := setcover.Solve(timeless, p, setcover.Options{Threads: 1})
	return result, cmp.Or(err, ctx.Err())
}

// sitesFor lists the sites, among them a plan's relays, so that the model has a solution.
func sitesFor(p *network.Problem, fineness float64, plan func() *network.Layout) ([]geom.Point, error) {
	if hops := hopsAcross(p); tooManyRings(hops, fineness) {
		return nil, tooLarge(fmt.Sprintf("the field reaches %.0f hops from the base", hops))
	}
	fixed := p.NewLayout().Relays
	if !fits(p, fixed) {
		return nil, tooManyNonzeros()
	}
	// Even on a line, a site has this many nonzeros.
	limit := int(mostNonzeros / (6*fineness + 1))
	candidates := sites.Candidates(p, plan(), fineness, limit)
	if len(candidates) >= limit || !fits(p, append(fixed, candidates...)) {
		return nil, tooManyNonzeros()
	}
	return candidates, nil
}

// fits reports whether the flow model on points keeps to mostNonzeros. It stops
// counting links as soon as it knows.
func fits(p *network.Problem, points []geom.Point) bool {
	perLink := 3
	if p.Capacitated() && slices.ContainsFunc(p.Fixed, func(f network.Fixed) bool { return f.Load < p.Capacity/1000 }) {
		perLink = 6 // negligible loads bring a second flow
	}
	index, nonzeros := geom.NewGrid(p.Range, points), 0
	var near []int
	for _, at := range points {
		if at.Norm() > p.Reach() {
			near = index.Within(near[:0], at, p.Reach())
			nonzeros += perLink * (len(near) - 1)
			if nonzeros > mostNonzeros {
				return false
			}
		}
	}
	return true
}

// keepCover notes the relays of a cover that serve sensors.
func (s *Side) keepCover(l *network.Layout) {
	served := make([][]int32, len(l.Relays))
	for v, relay := range l.Assign {
		served[relay] = append(served[relay], int32(v))
	}
	for relay, sensors := range served {
		if len(sensors) == 0 {
			continue
		}
		at := s.placeAt(l.Relays[relay])
		at.Sensors = sensors
		if relay < len(s.frame.Problem.Fixed) {
			at.Existing = &relay
		}
		s.FirstPhase = append(s.FirstPhase, at)
	}
}

// keptCover is the cover that keepCover noted.
func (s *Side) keptCover() (*network.Layout, error) {
	p := s.frame.Problem
	l := p.NewLayout()
	l.Assign = slices.Repeat([]int{-1}, len(p.Sensors))
	for _, at := range s.FirstPhase {
		relay := len(l.Relays)
		if at.Existing != nil {
			relay = *at.Existing
		} else {
			l.Relays = append(l.Relays, s.pointOf(at))
		}
		for _, v := range at.Sensors {
			l.Assign[v] = relay
		}
	}
	if !p.Routed() || slices.Contains(l.Assign, -1) {
		return nil, errors.New("the side file is damaged: it lacks the relay range or a part of the first phase")
	}
	return l, nil
}

func decodeFlow(s *Side, a answer) (stage.Outside, error) {
	first, err := s.keptCover()
	if err != nil {
		return stage.Outside{}, err
	}
	second := s.frame.Problem.SecondPhase(first)
	whole, err := s.place(*second, a, nil)
	if err != nil {
		return stage.Outside{}, err
	}
	whole.Assign = first.Assign
	return stage.Outside{Cover: first, Whole: whole, Claim: network.Proof{OptimalOnSites: a.optimal && float64(second.Added(whole)) == a.cost}}, nil
}
