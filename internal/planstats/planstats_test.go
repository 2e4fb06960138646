package planstats

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func devicesOf(p *model.Plan) *Devices { return must(NewDevices(p, must(p.Scenario.Resolve()))) }

// forked sends a's traffic partly straight to the base, and partly through b.
func forked() *model.Plan {
	return &model.Plan{
		Scenario: &model.Scenario{
			Base: &model.Point{}, Bases: []model.Base{{ID: "east", At: model.Point{X: 100}}}, DirectToBase: true,
			Relay:   model.RelaySpec{Range: 10},
			Sensors: []model.Sensor{{ID: "far", At: model.Point{X: 19}, Range: 4, Traffic: 3}, {ID: "near", At: model.Point{X: 99}, Range: 5, Traffic: 2}},
		},
		Status: model.Feasible, Added: 3, FirstPhase: model.FirstPhase{Count: 1}, SecondPhase: model.SecondPhase{Count: 2},
		Relays: []model.Relay{
			{ID: "a", At: model.Point{X: 9}, Role: model.Second, Workload: 3},
			{ID: "b", At: model.Point{X: 4}, Role: model.Second, Workload: 1},
			{ID: "c", At: model.Point{X: 16}, Role: model.First, Workload: 3},
		},
		Assignments: []model.Assignment{{Sensor: "far", Relay: "c"}, {Sensor: "near", Relay: "east"}},
		Links:       []model.Link{{From: "a", To: "base", Flow: 2}, {From: "a", To: "b", Flow: 1}, {From: "b", To: "base", Flow: 1}, {From: "c", To: "a", Flow: 3}},
	}
}

func TestRoutesCountTheLongestBranch(t *testing.T) {
	p := forked()
	if err := model.Check(p); err != nil {
		t.Fatal(err)
	}
	want := &Routes{Depth: 4, RelayDepths: []int{2, 1, 3}, SensorDepths: []int{4, 1}, Bases: []Arrivals{{"base", 3, 2, 0}, {"east", 2, 0, 1}}}
	if got := RoutesOf(p); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestMarginsOnDiscs(t *testing.T) {
	share := func(length, spare float64) Margin { return Margin{Length: length, Spare: spare, Unit: ShareOfRange} }
	want := &Margins{
		Links:       []Margin{share(9, 0.1), share(5, 0.5), share(4, 0.6), share(7, 0.3)},
		Assignments: []Margin{share(3, 0.25), share(1, 0.8)},
	}
	if got := must(devicesOf(forked()).Margins()); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestMarginsInDecibels(t *testing.T) {
	p := forked()
	p.Scenario.Propagation = &model.Propagation{Frequency: 868e6, MaxLoss: 70, FadeMargin: 10, SensorHeight: 3, RelayHeight: 3, BaseHeight: 3}
	p.Scenario.Measurements = &model.Measurements{MinRSSI: new(-90.0), Links: []model.MeasuredLink{{From: "near", To: "east", RSSI: new(-88.0)}}}
	m := must(devicesOf(p).Margins())
	freeSpace := 20 * math.Log10(4*math.Pi*9*868e6/299_792_458)
	if got := m.Links[m.WeakestLink]; got.Unit != Decibels || math.Abs(got.Spare-(60-freeSpace)) > 0.1 {
		t.Errorf("the weakest link has %+v, and free space takes %g dB", got, freeSpace)
	}
	if got := m.Assignments[1]; got.Spare != 2 || got.Unit != Measured || !got.Rated || *got.Reading.RSSI != -88 || m.WeakestAssignment != 1 {
		t.Errorf("got %+v", m)
	}
}

// cutOff fails a relay and searches the others, pair by pair.
func cutOff(p *model.Plan, failed int) (sensors, relays []int) {
	d := devicesOf(p)
	alive := make([]bool, len(d.Relays))
	linked := func(from model.End) bool {
		_, ok := d.Rule.Home(from)
		for j, to := range d.Relays {
			ok = ok || alive[j] && d.Rule.Hop(from, to).Holds
		}
		return ok
	}
	for range d.Relays {
		for i, from := range d.Relays {
			alive[i] = i != failed && (!p.Scenario.Routed() || linked(from))
		}
	}
	for i := range d.Relays {
		if !alive[i] && i != failed {
			relays = append(relays, i)
		}
	}
	for k, from := range d.Sensors {
		if !linked(from) {
			sensors = append(sensors, k)
		}
	}
	return sensors, relays
}

func TestFiguresAgreeWithBruteForce(t *testing.T) {
	points := 0
	for seed := range testkit.Seeds(120) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, (scenarios.MixAll &^ scenarios.MixCapacity).Draw(rng))
		best, frame := scenarios.BruteForce(s), scenarios.Frame(t, s)
		if !best.Feasible {
			continue
		}
		p := must(frame.Plan("test", best.Layout(frame), network.Proof{}))
		f := must(devicesOf(p).Failures())
		points += len(f.Points)
		for failed := range p.Relays {
			wantSensors, wantRelays := cutOff(p, failed)
			sensors, relays := f.CutOff(failed)
			want := Point{Relay: failed, Sensors: len(wantSensors), ExistingRelays: len(slices.DeleteFunc(slices.Clone(wantRelays), func(i int) bool { return i >= len(s.Relays) }))}
			if !slices.Equal(sensors, wantSensors) || !slices.Equal(relays, wantRelays) || slices.Contains(f.Points, want) != (want.Sensors+want.ExistingRelays > 0) {
				t.Fatalf("seed %d: relay %d cuts off %v and %v, want %v and %v; points %v", seed, failed, sensors, relays, wantSensors, wantRelays, f.Points)
			}
		}
		checkRoutes(t, p)
	}
	if points < testkit.Scaled(50) {
		t.Errorf("only %d points of failure were met", points)
	}
}

// checkRoutes checks that all traffic arrives, and that the depth is the least hop limit that the plan keeps.
func checkRoutes(t *testing.T, p *model.Plan) {
	t.Helper()
	routes, traffic := RoutesOf(p), 0.0
	for _, base := range routes.Bases {
		traffic += base.Traffic
	}
	for _, relay := range p.Scenario.Relays {
		traffic -= relay.Load
	}
	for _, a := range p.Assignments {
		traffic -= indexSensors(p.Scenario)[a.Sensor].Traffic
	}
	if math.Abs(traffic) > 1e-9 {
		t.Errorf("the bases receive %g too much", traffic)
	}
	for limit := max(1, routes.Depth-1); limit <= routes.Depth; limit++ {
		p.Scenario.MaxHops = limit
		if err := model.Check(p); (err == nil) != (limit == routes.Depth) {
			t.Errorf("depth %d with max_hops %d: %v", routes.Depth, limit, err)
		}
	}
}

// BenchmarkLargePlans has one chain, or a thousand so close that each relay reaches three thousand others.
func BenchmarkLargePlans(b *testing.B) {
	for name, chains := range map[string]int{"sparse": 1, "dense": 1000} {
		s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 1.5}}
		p := &model.Plan{Scenario: s}
		for c := range chains {
			id, at := model.BaseID, model.Point{Y: 0.0005 * float64(c)}
			for range 200_000 / chains {
				next := id
				id = "r" + strconv.Itoa(len(p.Relays))
				at.X++
				p.Relays = append(p.Relays, model.Relay{ID: id, At: at, Role: model.Second})
				p.Links = append(p.Links, model.Link{From: id, To: next})
			}
			s.Sensors = append(s.Sensors, model.Sensor{ID: id, At: at, Range: 0.5})
			p.Assignments = append(p.Assignments, model.Assignment{Sensor: id, Relay: id})
		}
		for figure, derive := range map[string]func(){
			"routes":   func() { RoutesOf(p) },
			"margins":  func() { must(devicesOf(p).Margins()) },
			"failures": func() { must(devicesOf(p).Failures()) },
		} {
			b.Run(name+"/"+figure, func(b *testing.B) {
				for b.Loop() {
					derive()
				}
			})
		}
	}
}
