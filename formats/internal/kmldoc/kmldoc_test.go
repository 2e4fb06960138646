package kmldoc

import (
	"testing"

	"github.com/paulmach/orb"
)

func TestReadKeepsHoles(t *testing.T) {
	const ring = "<LinearRing><coordinates>1,1 2,1 2,2 1,1</coordinates></LinearRing>"
	c, err := Read("<kml><Placemark><Polygon><innerBoundaryIs>" + ring + "</innerBoundaryIs>" +
		"<outerBoundaryIs><LinearRing><coordinates>0,0 9,0 9,9 0,0</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>")
	want := orb.Polygon{{{0, 0}, {9, 0}, {9, 9}, {0, 0}}, {{1, 1}, {2, 1}, {2, 2}, {1, 1}}}
	if err != nil || !orb.Equal(c.Features[0].Geometry, want) {
		t.Errorf("got %v, %v", c, err)
	}
}
