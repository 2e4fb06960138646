package gistest

import "github.com/relayplan/relayplan/model"

// The names of a type and a site of Options.
const (
	TypeName = `=1<b>&"`
	SiteID   = "@</script>"
)

// Options is a plan with every option, across the date line. Sensor "near" sends
// to the base. Sensor "far" sends to r1, an adaptive relay that uses half its
// battery, on an island in a keep-out area. That sends through r2, on the mains.
func Options() *model.Plan {
	at := func(x, y float64) model.Point {
		return model.Point{X: (179997.5 + x) / 1000, Y: (-16500 + y) / 1000}
	}
	square := func(x, y, side float64) []model.Point {
		return []model.Point{at(x, y), at(x, y+side), at(x+side, y+side), at(x+side, y)}
	}
	island, shore := at(2.75, 1.5), at(0.5, 0.5)
	s := &model.Scenario{
		Geographic: true, Base: new(at(0, 0)), DirectToBase: true, LifetimeDays: 100,
		Energy: &model.Energy{Alpha1: 1, Alpha2: 1e-4, Beta: 1, Exponent: 2},
		Sensors: []model.Sensor{
			{ID: "near", At: at(0.4, -0.3), Range: 80, Traffic: 1},
			{ID: "far", At: at(4.5, 3.5), Range: 400, Traffic: 4},
		},
		Sites:   []model.Site{{ID: SiteID, At: island, Limit: 1}, {ID: "shore", At: shore}, {ID: "spare", At: at(0, 3), Limit: 2}},
		KeepOut: []model.Polygon{{Outer: square(1, 0, 3), Holes: [][]model.Point{square(2, 1, 1)}}},
	}
	hop := s.Distance(island, shore)
	energy := 4 * (2 + 1e-4*hop*hop)
	s.RelayTypes = []model.RelayType{
		{Name: TypeName, Price: 12.5, RelaySpec: model.RelaySpec{Radio: model.AdaptiveRadio, Battery: 2 * energy, MaxSensors: 1}},
		{Name: "mains", Price: 1200.25, RelaySpec: model.RelaySpec{Range: 150}},
	}
	return &model.Plan{
		Scenario: s, Method: "auto", Status: model.Feasible, Added: 2, LowerBound: 2, Cost: 1212.75, CostBound: 25,
		FirstPhase: model.FirstPhase{Count: 1, LowerBound: 1}, SecondPhase: model.SecondPhase{Count: 1},
		Lifetime: &model.Lifetime{Days: 200, Relay: "r1", RelayDays: 200},
		Relays: []model.Relay{
			{ID: "r1", At: island, Role: model.First, Workload: 4, Type: TypeName, Site: SiteID, Energy: energy},
			{ID: "r2", At: shore, Role: model.Second, Workload: 4, Type: "mains", Site: "shore"},
		},
		Assignments: []model.Assignment{{Sensor: "near", Relay: model.BaseID}, {Sensor: "far", Relay: "r1"}},
		Links:       []model.Link{{From: "r1", To: "r2", Flow: 4}, {From: "r2", To: model.BaseID, Flow: 4}},
	}
}
