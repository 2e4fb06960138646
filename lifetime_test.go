package relayplan_test

import (
	"errors"
	"math"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// onBatteries gives a generated scenario rates in bytes an hour and batteries in mAh.
func onBatteries(seed int, options scenarios.Option) *model.Scenario {
	rng := scenarios.Rand(seed)
	s := scenarios.WithOptions(rng, 7, 2.5, options|scenarios.Lifetime)
	const bitsAUnit = 8 * 24 * 100 // what a byte an hour adds up to
	label := func(r *model.RelaySpec) {
		if r.Range > 0 || r.Battery > 0 {
			r.Charge, r.Battery, r.Capacity = model.Charge{MilliampHours: max(r.Battery, 40) * bitsAUnit / 10.8, Volts: 3}, 0, 0
		}
	}
	label(&s.Relay)
	for i := range s.RelayTypes {
		if s.RelayTypes[i].Name != "mains" {
			label(&s.RelayTypes[i].RelaySpec)
		}
	}
	for i := range s.Sensors {
		s.Sensors[i].BytesPerHour, s.Sensors[i].Traffic = s.Sensors[i].Traffic, 0
		if seed%2 == 0 {
			s.Sensors[i].Charge = model.Charge{MilliampHours: (8 + 20*rng.Float64()) * bitsAUnit / 5.4, Volts: 1.5}
		}
	}
	for i := range s.Relays {
		s.Relays[i].BytesPerHour, s.Relays[i].Load = s.Relays[i].Load, 0
	}
	return s
}

// replay sends the traffic of s over the plan's routes, hour by hour, and returns the hour
// in which each battery runs out. Of the plan's figures it uses only how relays split their traffic.
func replay(s *model.Scenario, plan *model.Plan, hours int) map[string]int {
	at, specs := map[string]model.Point{model.BaseID: *s.Base}, map[string]model.RelaySpec{}
	joules, died := map[string]float64{}, map[string]int{}
	fit := func(id string, c model.Charge) {
		if c.Volts > 0 {
			joules[id] = c.MilliampHours / 1000 * 3600 * c.Volts
		}
	}
	for _, relay := range plan.Relays {
		kind, _ := s.Type(relay.Type)
		at[relay.ID], specs[relay.ID] = relay.At, kind.RelaySpec
		fit(relay.ID, kind.Charge)
	}
	for _, sensor := range s.Sensors {
		at[sensor.ID] = sensor.At
		fit(sensor.ID, sensor.Charge)
	}
	links, sent := map[string][]model.Link{}, map[string]float64{}
	for _, link := range plan.Links {
		links[link.From], sent[link.From] = append(links[link.From], link), sent[link.From]+link.Flow
	}
	hour, e := 0, s.Energy
	apart := func(a, b string) float64 { return math.Hypot(at[a].X-at[b].X, at[a].Y-at[b].Y) }
	draw := func(id string, energy float64) {
		if left, limited := joules[id]; limited {
			joules[id] = left - energy
			if left >= 0 && left < energy {
				died[id] = hour
			}
		}
	}
	var pass func(relay string, bits float64)
	pass = func(relay string, bits float64) {
		for _, link := range links[relay] {
			if part, d := bits*link.Flow/sent[relay], specs[relay].Range; part > 0 {
				if specs[relay].Radio == model.AdaptiveRadio {
					d = apart(relay, link.To)
				}
				draw(relay, part*(e.Beta+e.Alpha1+e.Alpha2*math.Pow(d, e.Exponent)))
				pass(link.To, part)
			}
		}
	}
	for ; hour < hours; hour++ {
		for i, sensor := range s.Sensors {
			bits, relay := 8*sensor.BytesPerHour, plan.Assignments[i].Relay
			draw(sensor.ID, bits*(e.Alpha1+e.Alpha2*math.Pow(apart(sensor.ID, relay), e.Exponent)))
			pass(relay, bits)
		}
		for _, relay := range s.Relays {
			pass(relay.ID, 8*relay.BytesPerHour)
		}
	}
	return died
}

func TestNothingDiesBeforeTheReportedDay(t *testing.T) {
	const slack = 1e-3 // hours
	replayed, bySensors := 0, 0
	for seed := range testkit.Seeds(48) {
		options := []scenarios.Option{0, scenarios.Adaptive, scenarios.Catalogue, scenarios.Adaptive | scenarios.Catalogue | scenarios.MaxSensors, scenarios.KeepOut | scenarios.Direct, scenarios.MaxSensors}[seed/2%6]
		s := onBatteries(seed, options)
		plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: relayplan.Search, Iterations: 100, Threads: 1})
		if none := (*model.InfeasibleError)(nil); errors.As(err, &none) {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		life := plan.Lifetime
		if life == nil { // all on mains
			continue
		}
		replayed++
		died := replay(s, plan, int(24*max(life.Days, life.RelayDays))+2)
		for id, hour := range died {
			if first := map[bool]float64{true: life.Days, false: life.RelayDays}[id[0] == 's']; float64(hour+1) < 24*first-slack {
				t.Errorf("seed %d: %s dies in hour %d, before day %g", seed, id, hour, first)
			}
		}
		for id, day := range map[string]float64{life.Relay: life.RelayDays, life.Sensor: life.Days} {
			if hour, dead := died[id]; id != "" && (!dead || math.Abs(float64(hour)+0.5-24*day) > 0.5+slack) {
				t.Errorf("seed %d: %s dies in hour %d (%v), not on day %g", seed, id, hour, dead, day)
			}
		}
		if life.Days < s.LifetimeDays*(1-1e-6) {
			t.Errorf("seed %d: %g days are fewer than required", seed, life.Days)
		}
		if life.Sensor != "" {
			bySensors++
		}
	}
	if replayed < testkit.Scaled(30) || bySensors == 0 {
		t.Errorf("%d plans were replayed, and sensors limited %d", replayed, bySensors)
	}
}

func TestEveryMethodSharesTrafficEvenly(t *testing.T) {
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 1, Capacity: 10}, LifetimeDays: 100, Relays: []model.ExistingRelay{
		{ID: "far", At: model.Point{X: 1.5}, Load: 4},
		{ID: "left", At: model.Point{X: 0.7, Y: 0.2}, Load: 2},
		{ID: "right", At: model.Point{X: 0.8, Y: -0.2}, Load: 4},
	}}
	for _, method := range []relayplan.Method{relayplan.Auto, relayplan.NTBF, relayplan.MRCF, relayplan.BER, relayplan.Search} {
		plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: method})
		if err != nil || math.Abs(plan.Lifetime.Days-200) > 1e-6 {
			t.Errorf("%s: %+v, %v", method, plan, err)
		}
	}
}
