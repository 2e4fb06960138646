package report

import (
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/terrain"
)

func TestAThinnedProfileKeepsItsEndsAndItsRidge(t *testing.T) {
	section := make([]terrain.Sample, 1001)
	for i := range section {
		section[i] = terrain.Sample{Distance: float64(i), Ground: 10, Ray: 20, Fresnel: 1}
	}
	section[1].Ground = 11
	section[507].Ground = 50
	p := newProfile(section, [2]float64{10, 10}, 5)
	if want := []int{100, 10, 390, -400, 0}; !slices.Equal(p.Ground, want) || p.Clearance != -30 || p.Cover != nil {
		t.Errorf("got %+v, want the ground %v", p, want)
	}
}
