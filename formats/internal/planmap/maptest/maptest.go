// Package maptest gives tests plans to draw.
package maptest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/model"
)

// HostileIDs would do harm if they were taken for markup, a formula or a template.
var HostileIDs = []string{
	"<script>", "</script><script>document.title='hacked'</script>", "=1+1", `"><img src=x onerror=alert(1)>`,
	"<!--", "]]>&amp;", "{{.Script}}", "__proto__",
}

// Solve plans s with BER.
func Solve(t testing.TB, s *model.Scenario) *model.Plan {
	t.Helper()
	p, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: relayplan.BER, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func sensors(reach float64, at ...model.Point) (out []model.Sensor) {
	for i, p := range at {
		out = append(out, model.Sensor{ID: fmt.Sprint("s", i+1), At: p, Range: reach, Traffic: 1})
	}
	return out
}

// Awkward gives plans that lack a part, or lie where maps go wrong.
func Awkward(t testing.TB) map[string]*model.Plan {
	t.Helper()
	origin, spot := &model.Point{}, model.Point{X: 30, Y: 10}
	plans := map[string]*model.Plan{}
	for name, s := range map[string]*model.Scenario{
		"one device": {Sensors: sensors(5, spot)},
		"no base":    {Sensors: sensors(5, spot, model.Point{X: 36, Y: 12}, model.Point{X: 50})},
		"no sensors": {Base: origin, Relay: model.RelaySpec{Range: 12}, Relays: []model.ExistingRelay{{ID: "f1", At: spot, Load: 4}}},
		"no traffic": {Base: origin, Relay: model.RelaySpec{Range: 12}, Sensors: []model.Sensor{{ID: "s1", At: model.Point{Y: 40}, Range: 3}}},
		"none added": {Base: origin, Relay: model.RelaySpec{Range: 50}, Relays: []model.ExistingRelay{{ID: "f1", At: spot, Load: 4}}},
		"one spot":   {Base: origin, Relay: model.RelaySpec{Range: 12, Capacity: 1}, Sensors: sensors(5, spot, spot, spot)},
		"date line": {Geographic: true, Base: &model.Point{X: 179.995, Y: -17}, Relay: model.RelaySpec{Range: 300},
			Sensors: sensors(100, model.Point{X: -179.995, Y: -17}, model.Point{X: 179.998, Y: -16.997})},
		"pole": {Geographic: true, Base: &model.Point{Y: -90}, Relay: model.RelaySpec{Range: 300},
			Sensors: sensors(100, model.Point{Y: -89.99}, model.Point{X: 120, Y: -89.99}, model.Point{X: -120, Y: -89.99})},
	} {
		plans[name] = Solve(t, s)
	}
	return plans
}

// Hostile has an existing relay, with one sensor, for each of HostileIDs. One
// more sensor is named "base", and one more relay has control characters in its id.
func Hostile(t testing.TB) *model.Plan {
	t.Helper()
	p := &model.Plan{Method: "<b>m</b>", Status: model.Optimal, Baselines: []model.Baseline{{Method: "<i>"}}}
	p.Scenario = &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 12}}
	previous := model.BaseID
	for i, id := range append([]string{"a\x00\x1b\u202e"}, HostileIDs...) {
		at, sensor := model.Point{X: 10 * float64(i+1)}, id+" sensor"
		if i == 0 {
			sensor = "base"
		}
		p.Scenario.Relays = append(p.Scenario.Relays, model.ExistingRelay{ID: id, At: at})
		p.Scenario.Sensors = append(p.Scenario.Sensors, model.Sensor{ID: sensor, At: model.Point{X: at.X, Y: -4}, Range: 5})
		p.Relays = append(p.Relays, model.Relay{ID: id, At: at, Role: model.Existing})
		p.Assignments = append(p.Assignments, model.Assignment{Sensor: sensor, Relay: id})
		p.Links = append(p.Links, model.Link{From: id, To: previous})
		previous = id
	}
	return p
}

// Grid is a valid plan, made without planning, with a relay for every ten of n
// sensors. Traffic runs west along the rows, then south to the base.
func Grid(n int) *model.Plan {
	const step, perRelay = 30, 10
	rng, count := rand.New(rand.NewPCG(1, 1)), n/perRelay
	side := int(math.Ceil(math.Sqrt(float64(count))))
	p := &model.Plan{Method: "grid", Status: model.Feasible, Added: count, LowerBound: 1, Relays: make([]model.Relay, count)}
	p.Scenario = &model.Scenario{Base: &model.Point{X: -step}, Relay: model.RelaySpec{Range: step}}
	p.FirstPhase = model.FirstPhase{Count: count, LowerBound: 1}
	for i := count - 1; i >= 0; i-- {
		r := &p.Relays[i]
		r.ID, r.Role, r.At = fmt.Sprint("r", i+1), model.First, model.Point{X: float64(i % side * step), Y: float64(i / side * step)}
		r.Workload += perRelay
		for k := range perRelay {
			id := fmt.Sprint("s", i*perRelay+k+1)
			at := model.Point{X: r.At.X + 20*rng.Float64() - 10, Y: r.At.Y + 20*rng.Float64() - 10}
			p.Scenario.Sensors = append(p.Scenario.Sensors, model.Sensor{ID: id, At: at, Range: step / 2, Traffic: 1})
			p.Assignments = append(p.Assignments, model.Assignment{Sensor: id, Relay: r.ID})
		}
		link, next := model.Link{From: r.ID, To: model.BaseID, Flow: r.Workload}, i-1
		if i%side == 0 {
			next = i - side
		}
		if next >= 0 {
			link.To = fmt.Sprint("r", next+1)
			p.Relays[next].Workload += r.Workload
		}
		p.Links = append(p.Links, link)
	}
	return p
}
