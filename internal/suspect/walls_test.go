package suspect

import (
	"strings"
	"testing"

	"github.com/relayplan/relayplan/model"
)

func TestDevicesInsideWallsAreNamed(t *testing.T) {
	s := &model.Scenario{
		Base:      &model.Point{X: 1, Y: 1},
		Sensors:   []model.Sensor{{ID: "in", At: model.Point{X: 1.5, Y: 1}}, {ID: "out", At: model.Point{X: 3, Y: 1}}},
		Obstacles: make([]model.Obstacle, 1),
	}
	if got := InWalls(s); got != nil {
		t.Errorf("an obstacle without corners: %q", got)
	}
	s.Obstacles[0].Outer = []model.Point{{}, {X: 2}, {X: 2, Y: 2}, {Y: 2}}
	for _, s.Geographic = range []bool{false, true} {
		if got := InWalls(s); len(got) != 1 || !strings.HasPrefix(got[0], `base "base", sensor "in": inside a wall`) {
			t.Errorf("geographic %t: %q", s.Geographic, got)
		}
	}
	s.Obstacles[0].Height = 5
	if got := InWalls(s); got != nil {
		t.Errorf("an obstacle with a height: %q", got)
	}
}
