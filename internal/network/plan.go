package network

import (
	"cmp"
	"fmt"
	"math"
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
		Added:       f.Problem.Added(l),
		LowerBound:  proof.Total,
		FirstPhase:  model.FirstPhase{LowerBound: proof.FirstPhase},
		SecondPhase: model.SecondPhase{LowerBound: proof.SecondPhase, ShellBound: proof.Shell, OptimalOnSites: proof.OptimalOnSites},
		Relays:      make([]model.Relay, len(l.Relays)),
	}
	place := f.listRelays(plan, l)
	f.equip(plan, l, place)
	f.listAssignments(plan, l, place)
	f.listLinks(plan, l, place)
	f.addBounds(plan, proof)
	if !f.Problem.Uniform() || f.Scenario.LifetimeDays > 0 {
		f.addEnergy(plan)
	}
	if f.Scenario.Survive > 0 {
		f.addFallbacks(plan, l, place)
		if !f.Problem.Routed() {
			// The bound on all relays counts the spares, which serve no sensor.
			plan.FirstPhase.LowerBound = min(plan.FirstPhase.LowerBound, 1, plan.FirstPhase.Count)
		}
	}
	plan.Warnings = f.Warnings()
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
		if relay != Unserved {
			phase[relay] = min(phase[relay], 1)
		}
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
		if i >= fixed && f.AddedIDs != nil {
			plan.Relays[k].ID = f.AddedIDs[i-fixed]
		}
	}
	return place
}

// listAssignments fills in the assignments, the unserved sensors and the weight served.
func (f *Frame) listAssignments(plan *model.Plan, l *Layout, place []int) {
	s := f.Scenario
	const absent = Unserved - 1 // from the problem
	hosts := slices.Repeat([]int{absent}, len(s.Sensors))
	for k, relay := range l.Assign {
		hosts[f.Sensors[k]] = relay
	}
	if s.Budget > 0 {
		for i := range f.Rule.Unservable() {
			hosts[i] = Unserved
		}
	}
	plan.Assignments = make([]model.Assignment, 0, len(s.Sensors))
	for i, sensor := range s.Sensors {
		from := f.Rule.Sensor(sensor)
		a := model.Assignment{Sensor: sensor.ID}
		switch hosts[i] {
		case Unserved:
			plan.Unserved = append(plan.Unserved, sensor.ID)
			continue
		case absent:
			a.Relay, a.Loss = f.hopHome(from)
		default:
			a.Relay, a.Loss = f.hopTo(from, &plan.Relays[place[hosts[i]]])
		}
		plan.Assignments = append(plan.Assignments, a)
		if s.Budget > 0 {
			plan.Served += sensor.Worth()
		}
	}
}

// listLinks fills in the links, in the order of their senders.
func (f *Frame) listLinks(plan *model.Plan, l *Layout, place []int) {
	links := slices.Clone(l.Links)
	slices.SortStableFunc(links, func(a, b Link) int { return cmp.Compare(place[a.From], place[b.From]) })
	plan.Links = make([]model.Link, len(links))
	for k, link := range links {
		sender := plan.Relays[place[link.From]]
		out := model.Link{From: sender.ID, Flow: link.Flow}
		if link.To == Base {
			out.To, out.Loss = f.hopHome(f.Rule.Relay(sender))
		} else {
			out.To, out.Loss = f.hopTo(f.Rule.Relay(sender), &plan.Relays[place[link.To]])
		}
		plan.Links[k] = out
	}
}

// hopHome names the nearest base that an end reaches. If there is none it names the first,
// for the checker to say what is wrong.
func (f *Frame) hopHome(from model.End) (id string, loss float64) {
	base, ok := f.Rule.Home(from)
	if ok {
		return base.ID, f.loss(from, base)
	}
	if bases := f.Rule.Bases(); len(bases) > 0 {
		return bases[0].ID, 0
	}
	return model.BaseID, 0
}

func (f *Frame) hopTo(from model.End, to *model.Relay) (id string, loss float64) {
	return to.ID, f.loss(from, f.Rule.Relay(*to))
}

// loss is that of a hop, to a hundredth of a decibel. It is zero if there is no such figure.
func (f *Frame) loss(from, to model.End) float64 {
	if f.Scenario.Propagation == nil {
		return 0
	}
	loss := f.Rule.Hop(from, to).Loss
	if math.IsInf(loss, 0) || math.IsNaN(loss) {
		return 0
	}
	return math.Round(100*loss) / 100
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
	for _, base := range f.Scenario.Bases {
		note(base.ID)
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
