package network

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/model"
)

// Proof holds the bounds that go with a layout, as model.Plan defines them.
type Proof struct {
	Total, FirstPhase, SecondPhase, Shell int
	OptimalOnSites                        bool
	// Cost bounds the total price.
	Cost float64
	// Lost bounds the weight that any plan within the budget leaves unserved. With a budget,
	// Total and Cost hold only for the plans that serve as much as the layout.
	Lost float64
	// Candidates bounds the cost of the plans on places of our own choice, or is zero.
	Candidates float64
}

// Plan turns a layout into a plan that has passed model.Check.
func (f *Frame) Plan(method string, l *Layout, proof Proof) (*model.Plan, error) {
	plan := &model.Plan{
		Scenario:    f.Scenario,
		Method:      method,
		Status:      model.Feasible,
		Added:       f.Problem.Added(l),
		LowerBound:  proof.Total,
		FirstPhase:  model.FirstPhase{LowerBound: proof.FirstPhase},
		SecondPhase: model.SecondPhase{LowerBound: proof.SecondPhase, ShellBound: proof.Shell, OptimalOnSites: proof.OptimalOnSites},
		Relays:      make([]model.Relay, len(l.Relays)),
		Assignments: make([]model.Assignment, len(f.Scenario.Sensors)),
		Links:       make([]model.Link, len(l.Links)),
	}
	if plan.Added == plan.LowerBound {
		plan.Status = model.Optimal
	}
	place := f.listRelays(plan, l)
	for s, sensor := range f.Scenario.Sensors {
		plan.Assignments[s] = model.Assignment{Sensor: sensor.ID, Relay: model.BaseID}
	}
	for s, relay := range l.Assign {
		plan.Assignments[f.Sensors[s]].Relay = plan.Relays[place[relay]].ID
	}
	links := slices.Clone(l.Links)
	slices.SortStableFunc(links, func(a, b Link) int { return cmp.Compare(place[a.From], place[b.From]) })
	for k, link := range links {
		plan.Links[k] = model.Link{From: plan.Relays[place[link.From]].ID, To: model.BaseID, Flow: link.Flow}
		if link.To != Base {
			plan.Links[k].To = plan.Relays[place[link.To]].ID
		}
	}
	if !f.Problem.Plain() || f.Scenario.LifetimeDays > 0 {
		f.describe(plan, l, place, proof)
	}
	if err := model.Check(plan); err != nil {
		return nil, fmt.Errorf("internal fault in method %s: %w", method, err)
	}
	return plan, nil
}

// listRelays fills in the plan's relays: the existing ones, then each phase's
// from the base outward. It returns where each relay of l stands in that list.
func (f *Frame) listRelays(plan *model.Plan, l *Layout) []int {
	fixed := len(f.Problem.Fixed)
	phase := make([]int, len(l.Relays)) // 0 for a fixed relay
	order := make([]int, len(l.Relays))
	for i := range order {
		order[i] = i
		if i >= fixed {
			phase[i] = 2
		}
	}
	for _, relay := range l.Assign {
		phase[relay] = min(phase[relay], 1)
	}
	slices.SortFunc(order[fixed:], func(i, j int) int {
		a, b := l.Relays[i], l.Relays[j]
		return cmp.Or(cmp.Compare(phase[i], phase[j]), cmp.Compare(a.Dot(a), b.Dot(b)), cmp.Compare(i, j))
	})

	work, place, nextID := f.Problem.Workloads(l), make([]int, len(l.Relays)), f.newIDs()
	for k, i := range order {
		place[i] = k
		switch phase[i] {
		case 0:
			given := f.Scenario.Relays[i]
			plan.Relays[k] = model.Relay{ID: given.ID, At: given.At, Role: model.Existing, Workload: work[i]}
		case 1:
			plan.FirstPhase.Count++
			plan.Relays[k] = model.Relay{ID: nextID(), At: f.FromPlane(l.Relays[i]), Role: model.First, Workload: work[i]}
		default:
			plan.SecondPhase.Count++
			plan.Relays[k] = model.Relay{ID: nextID(), At: f.FromPlane(l.Relays[i]), Role: model.Second, Workload: work[i]}
		}
	}
	return place
}

// newIDs returns a source of the ids r1, r2, … that skips those in use.
func (f *Frame) newIDs() func() string {
	taken := map[string]bool{}
	note := func(id string) {
		if id[0] == 'r' {
			taken[id] = true
		}
	}
	for _, r := range f.Scenario.Relays {
		note(r.ID)
	}
	for _, s := range f.Scenario.Sensors {
		note(s.ID)
	}
	n := 0
	return func() string {
		for {
			n++
			if id := "r" + strconv.Itoa(n); !taken[id] {
				return id
			}
		}
	}
}
