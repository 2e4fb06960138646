package planmap_test

import (
	"math"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/formats/internal/planmap/maptest"
	"github.com/relayplan/relayplan/model"
)

func layOut(t *testing.T, p *model.Plan) *planmap.Map {
	t.Helper()
	m, err := planmap.New(p)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestLinksKeepTheirLength(t *testing.T) {
	for name, p := range maptest.Awkward(t) {
		m := layOut(t, p)
		if !(m.Width > 0 && m.Height > 0 && m.Spacing > 0) {
			t.Errorf("%s: map of %g by %g, spacing %g", name, m.Width, m.Height, m.Spacing)
		}
		for _, l := range m.Links {
			if d := m.At(l.To).Sub(m.Relays[l.From].At).Norm(); d > p.Scenario.Relay.Range*(1+1e-6) {
				t.Errorf("%s: a link is %g long", name, d)
			}
		}
	}
}

func TestDateLineAndPole(t *testing.T) {
	plans := maptest.Awkward(t)
	m := layOut(t, plans["date line"])
	// At 17° S, 0.01° of longitude is 1,065 m and 0.003° of latitude is 332 m.
	east, north := m.Sensors[0].At.Sub(m.Bases[0].At), m.Sensors[1].At.Sub(m.Bases[0].At)
	if math.Abs(east.X-1065) > 1 || math.Abs(east.Y) > 1 || math.Abs(north.Y-332) > 1 || !m.North {
		t.Errorf("date line: sensors at %v and %v from the base, north %v", east, north, m.North)
	}
	m = layOut(t, plans["pole"])
	for _, s := range m.Sensors {
		if d := s.At.Sub(m.Bases[0].At).Norm(); math.Abs(d-1117) > 1 || m.North {
			t.Errorf("pole: a sensor is %g m from it, north %v", d, m.North)
		}
	}
}

func TestSpotsAndClasses(t *testing.T) {
	p := &model.Plan{Scenario: &model.Scenario{Relay: model.RelaySpec{Capacity: 10}}}
	for i, load := range []float64{0, 2, 2.1, 10.000001} {
		p.Relays = append(p.Relays, model.Relay{At: model.Point{X: float64(i / 2)}, Workload: load})
	}
	m := layOut(t, p)
	for i, want := range []int{0, 0, 1, 4} {
		if m.Relays[i].Class != want {
			t.Errorf("load %g is in class %d, want %d", p.Relays[i].Workload, m.Relays[i].Class, want)
		}
	}
	if len(m.Spots) != 2 || m.Spots[0][0] != 1 || m.Spots[1][0] != 3 {
		t.Errorf("spots %v, want the busiest relay first on its spot and its spot last", m.Spots)
	}
}

func TestBrokenPlans(t *testing.T) {
	for want, damage := range map[string]func(*model.Plan){
		"no scenario":     func(p *model.Plan) { p.Scenario = nil },
		"no relay":        func(p *model.Plan) { p.Assignments = nil },
		`to "nowhere"`:    func(p *model.Plan) { p.Links[0].To = "nowhere" },
		"not in the plan": func(p *model.Plan) { p.Scenario.Base = nil },
	} {
		p := maptest.Grid(40)
		damage(p)
		if _, err := planmap.New(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestVerdictClaimsOnlyWhatIsProved(t *testing.T) {
	for _, c := range []struct {
		plan model.Plan
		want string
	}{
		{model.Plan{Status: model.Optimal, Added: 5, LowerBound: 5}, "is optimal"},
		{model.Plan{Status: model.Optimal, Added: 7, LowerBound: 5}, "at most 2"},
		{model.Plan{Status: model.Feasible, Added: 7, LowerBound: 5, SecondPhase: model.SecondPhase{OptimalOnSites: true}}, "at most 2"},
		{model.Plan{Status: model.Feasible, Added: 7}, "No lower bound"},
		{model.Plan{Status: model.Optimal, Added: 7, LowerBound: 5, Cost: 90, CostBound: 90}, "no plan can cost less"},
		{model.Plan{Status: model.Feasible, Added: 5, LowerBound: 5, Cost: 90, CostBound: 80}, "saves at most 10"},
	} {
		if got := planmap.Verdict(&c.plan); !strings.Contains(got, c.want) {
			t.Errorf("%+v: %q lacks %q", c.plan, got, c.want)
		}
	}
}

func TestAmount(t *testing.T) {
	for v, want := range map[float64]string{0: "0", 999: "999", -100: "-100", 1234.5: "1,234.5", 12345678.4: "12,345,678", 1e20: "1e+20", 1e-7: "1e-07"} {
		if got := planmap.Amount(v); got != want {
			t.Errorf("Amount(%g) = %q, want %q", v, got, want)
		}
	}
}

func TestMoneyAndDays(t *testing.T) {
	for v, want := range map[float64]string{0: "0", 40: "40", 0.1 + 0.2: "0.30", 0.125: "0.125", 123456.789: "123,456.79", 1999.999: "2,000"} {
		if got := planmap.Money(v); got != want {
			t.Errorf("Money(%g) = %q, want %q", v, got, want)
		}
	}
	for v, want := range map[float64]string{1: "1 day", 2.999: "2.99 days", 364.9: "364 days", 364.99999999: "365 days"} {
		if got := planmap.Days(v); got != want {
			t.Errorf("Days(%g) = %q, want %q", v, got, want)
		}
	}
}

func TestLifetimeNamesWhatLimitsIt(t *testing.T) {
	p := &model.Plan{Scenario: &model.Scenario{LifetimeDays: 100}, Lifetime: &model.Lifetime{Days: 120, Sensor: "s\n", Relay: "r1", RelayDays: 300}}
	const want = `It lasts 120 days (required: 100 days), until sensor s\n runs out. The first relay to run out is r1, after 300 days.`
	if got := planmap.Lifetime(p); got != want {
		t.Errorf("got %q", got)
	}
}
