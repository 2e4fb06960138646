package main

import (
	"io"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/model"
)

// BenchmarkSummary sets the summary of a million sensors beside writing their plan as JSON.
func BenchmarkSummary(b *testing.B) {
	plan := combPlan(b, 250, 16)
	for name, w := range map[string]func(io.Writer, *model.Plan) error{"summary": writeSummary, "json": relayjson.WritePlan} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := w(io.Discard, plan); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// combPlan has a square grid of relays with some sensors each. Each row sends to its first relay, and that to the row before.
func combPlan(t testing.TB, side, sensorsEach int) *model.Plan {
	s := &model.Scenario{Base: &model.Point{Y: -10}, Relay: model.RelaySpec{Range: 15}}
	plan := &model.Plan{Scenario: s, Status: model.Feasible, Added: side * side, FirstPhase: model.FirstPhase{Count: side * side}}
	for i := range side * side {
		row, column := i/side, i%side
		relay := model.Relay{ID: "r" + strconv.Itoa(i), At: model.Point{X: 10 * float64(column), Y: 10 * float64(row)}, Role: model.First}
		next := model.BaseID
		if column > 0 {
			next = plan.Relays[i-1].ID
		} else if row > 0 {
			next = plan.Relays[i-side].ID
		}
		plan.Relays = append(plan.Relays, relay)
		plan.Links = append(plan.Links, model.Link{From: relay.ID, To: next})
		for k := range sensorsEach {
			sensor := model.Sensor{ID: "s" + strconv.Itoa(len(s.Sensors)), At: model.Point{X: relay.At.X + float64(k)/4, Y: relay.At.Y + 1}, Range: 7}
			s.Sensors = append(s.Sensors, sensor)
			plan.Assignments = append(plan.Assignments, model.Assignment{Sensor: sensor.ID, Relay: relay.ID})
		}
	}
	if err := model.Check(plan); err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestTheCandidateBoundIsShownOnlyWhereItSaysMore(t *testing.T) {
	for bound, shown := range map[float64]bool{0: false, 2: false, 3: true} {
		plan := &model.Plan{Scenario: &model.Scenario{}, Status: model.Feasible, Added: 5, LowerBound: 2, CandidateBound: bound}
		if got := describeCandidateBound(plan); (got != "") != shown {
			t.Errorf("a bound of %g on the candidates, and 2 on every plan: %q", bound, got)
		}
	}
}
