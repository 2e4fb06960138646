package planstats

import (
	"errors"
	"fmt"
	"iter"
	"testing"

	"github.com/relayplan/relayplan/internal/survival"
	"github.com/relayplan/relayplan/model"
)

// Each relay of these parallel chains reaches 1,500 others.
func TestADenseNetworkIsAskedForFewOfItsLinks(t *testing.T) {
	const chains, length = 500, 10
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 1.5}}
	var ends []model.End
	var routes []int32
	for c := range chains {
		next := chains * length
		for k := range length {
			routes = append(routes, int32(next))
			next = len(ends)
			ends = append(ends, model.End{At: model.Point{X: float64(k + 1), Y: 0.001 * float64(c)}, Range: 1.5, Kind: model.RelayEnd})
		}
	}
	receivers := must(s.LinkRule()).Receivers(ends)
	asked := 0
	net := survival.New(routes, func(i int) iter.Seq[int] {
		return func(yield func(int) bool) {
			receivers(ends[i])(func(to int) bool {
				asked++
				return yield(to)
			})
		}
	})
	if last := len(ends) - 1; asked > 20*len(ends) || net.Dominators.Parent(last) != len(ends) {
		t.Errorf("%d links were asked of %d relays, and the last hangs on %d", asked, len(ends), net.Dominators.Parent(last))
	}
}

// Every relay of this crowd reaches all the others, and only the gate reaches the base.
func TestEffortOnFailuresIsBounded(t *testing.T) {
	const crowd = 300
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 10}}
	p := &model.Plan{Scenario: s, Relays: []model.Relay{{ID: "gate", At: model.Point{X: 9}}}, Links: []model.Link{{From: "gate", To: model.BaseID}}}
	for i := range crowd {
		id, at := fmt.Sprint("r", i), model.Point{X: 15, Y: 0.001 * float64(i)}
		p.Relays = append(p.Relays, model.Relay{ID: id, At: at})
		p.Links = append(p.Links, model.Link{From: id, To: "gate"})
		s.Sensors = append(s.Sensors, model.Sensor{ID: id, At: at, Range: 1})
		p.Assignments = append(p.Assignments, model.Assignment{Sensor: id, Relay: id})
	}
	d := devicesOf(p)
	if f := must(d.Failures()); len(f.Points) != 1 || f.Points[0] != (Point{Relay: 0, Sensors: crowd}) {
		t.Errorf("got %v, want the gate alone", f.Points)
	}
	for _, limit := range []int{0, perRelay * 2 * crowd, perHop * crowd * crowd} {
		if _, err := d.failuresWithin(limit); !errors.Is(err, ErrTooLarge) {
			t.Errorf("within %d: %v", limit, err)
		}
	}
}
