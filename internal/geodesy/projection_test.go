package geodesy_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/relayplan/relayplan/internal/geodesy"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

func TestDistancesStayWithinTheStatedError(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	earth := &model.Scenario{Geographic: true}
	for _, centre := range []geom.Point{{X: 5, Y: 50}, {X: 180, Y: -20}, {Y: 90}, {X: -70, Y: -89.99}, {}} {
		local, err := geodesy.New([]geom.Point{centre})
		if err != nil {
			t.Fatal(err)
		}
		for _, radius := range []float64{50, 2e4, 6e5} {
			points := make([]geom.Point, 30)
			for i := range points {
				points[i] = local.ToGround(geom.Polar(radius*rng.Float64(), 7*rng.Float64()))
			}
			p, err := geodesy.New(points)
			if err != nil {
				t.Fatal(err)
			}
			for _, at := range points {
				a := p.ToPlane(at)
				if off := earth.Distance(model.Point(at), model.Point(p.ToGround(a))); off > 1e-7 {
					t.Fatalf("%v comes back %g m away", at, off)
				}
				b := a.Toward(p.ToPlane(points[rng.IntN(len(points))]), radius*math.Pow(rng.Float64(), 4))
				ground, plane := earth.Distance(model.Point(at), model.Point(p.ToGround(b))), a.Dist(b)
				if slack := 1e-7 + 1e-10*plane; plane > ground+slack || plane < ground*p.Shrink()-slack {
					t.Fatalf("near %v: %.9f m in the plane, %.9f m on the ground, shrink %.9f", at, plane, ground, p.Shrink())
				}
			}
		}
	}
}

func TestWideExtentsAreRefused(t *testing.T) {
	for _, far := range []geom.Point{{X: 30}, {X: 180}} {
		if _, err := geodesy.New([]geom.Point{{}, far}); err == nil {
			t.Errorf("a point at %v was accepted beside the origin", far)
		}
	}
}
