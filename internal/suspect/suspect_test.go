package suspect

import (
	"strconv"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/model"
)

func TestSeveralBases(t *testing.T) {
	far := model.Point{X: 90_000, Y: 20}
	outlier := model.Sensor{ID: "outlier", At: model.Point{X: 90_050, Y: 20}, Range: 10}
	for name, c := range map[string]struct {
		change func(*model.Scenario)
		want   string
	}{
		"a base far from everything": {func(s *model.Scenario) { s.Bases = []model.Base{{ID: "east", At: far}} }, `the base "east" is far from the field`},
		"a sensor far from the base": {func(s *model.Scenario) { s.Sensors = append(s.Sensors, outlier) }, `("outlier"): far from all the others`},
		"the two together": {func(s *model.Scenario) {
			s.Bases = []model.Base{{ID: "east", At: far}}
			s.Sensors = append(s.Sensors, outlier)
		}, ""},
		"a mast that reaches the base": {func(s *model.Scenario) {
			s.Base = &far
			s.Relays = []model.ExistingRelay{{ID: "mast", At: model.Point{X: 30, Y: 30}, Range: 1e5}}
		}, ""},
	} {
		s := &model.Scenario{Base: &model.Point{X: 5, Y: 5}, Relay: model.RelaySpec{Range: 20}}
		for i := range 9 {
			s.Sensors = append(s.Sensors, model.Sensor{ID: strconv.Itoa(i), At: model.Point{X: float64(10 + i%3*20), Y: float64(10 + i/3*20)}, Range: 10})
		}
		c.change(s)
		got := strings.Join(Positions(s, strconv.Itoa), "\n")
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
