package terrain_test

import (
	"testing"

	"github.com/relayplan/relayplan/internal/propagation"
	"github.com/relayplan/relayplan/internal/terrain"
)

func TestScreenRejectsMostBlockedHopsAndNoLink(t *testing.T) {
	land := hills(t, 400, 40, 250)
	nodes := scatter(t, &land, 30, 10)
	rule := newRule(land, 0.868, 130)
	screen := terrain.NewScreen(rule)
	var scratch propagation.Profile
	var linked, failed, rejected int
	for i := range nodes {
		for j := range nodes {
			links := rule.Judge(&nodes[i].End, &nodes[j].End, &scratch).Links()
			rejects := screen.Rejects(&nodes[i].End, &nodes[j].End)
			switch {
			case links && rejects:
				t.Fatalf("the link from %d to %d is rejected", i, j)
			case links:
				linked++
			case rejects:
				rejected++
			default:
				failed++
			}
		}
	}
	if linked < 2*len(nodes) || rejected < failed {
		t.Errorf("%d link, %d are rejected, and %d fail only in full", linked, rejected, failed)
	}
}
