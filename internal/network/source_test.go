package network_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/raster"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/model"
)

// writeGround saves a square raster of 60 cells a side, whose heights are given for the unit square.
func writeGround(t *testing.T, corner model.Point, side float64, ground func(x, y float64) float64) []model.Raster {
	t.Helper()
	path := filepath.Join(t.TempDir(), "ground.asc")
	text := raster.ASCII(corner.X, corner.Y, side/60, 60, 60, func(x, y float64) float64 { return ground((x-corner.X)/side, (y-corner.Y)/side) })
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	return []model.Raster{{Path: path}}
}

// randomLinks draws a scenario on sites with any mix of terrain, voids, obstacles, ranges and measurements.
func randomLinks(t *testing.T, r *rand.Rand) *model.Scenario {
	s := &model.Scenario{Geographic: r.IntN(2) == 0}
	corner, side := model.Point{X: 3e5, Y: 4e6}, 600*math.Pow(60, r.Float64())
	metres := side
	if s.Geographic {
		corner = model.Point{X: 11, Y: 47}
		side /= 1e5
	}
	at := func(x, y float64) model.Point { return model.Point{X: corner.X + side*x, Y: corner.Y + side*y} }
	var spots []model.Point
	// Some share a spot, some stand on cells' centres, and none on the voids round x = 0.5.
	spot := func() model.Point {
		x, y := (0.001+0.44*r.Float64())+0.555*float64(r.IntN(2)), 0.001+0.998*r.Float64()
		if r.IntN(4) == 0 {
			x, y = (math.Floor(60*x)+0.5)/60, (math.Floor(60*y)+0.5)/60
		}
		spots = append(spots, at(x, y))
		return spots[max(r.IntN(len(spots)), min(1, r.IntN(6))*(len(spots)-1))]
	}
	sometimes := func(v float64) float64 { return v * float64(r.IntN(3)/2) }
	height := func() float64 { return sometimes(1 + 30*r.Float64()) }
	s.Base = new(spot())
	s.Bases = []model.Base{{ID: "b", At: spot(), Height: height()}}
	s.Relays = []model.ExistingRelay{{ID: "e", At: spot(), Height: height(), Range: sometimes(metres / 2), Type: "low"}}
	ids := []string{"base", "b", "e"}
	reach := sometimes(metres / 2)
	measured, modelled := r.IntN(3) == 0, r.IntN(5) > 0
	if !measured && !modelled {
		reach = metres / 2
	}
	s.RelayTypes = []model.RelayType{
		{Name: "low", Price: 1, RelaySpec: model.RelaySpec{Range: reach}},
		{Name: "tall", Price: 2, RelaySpec: model.RelaySpec{Range: 1.2 * reach, Height: height()}},
	}
	for i := range 16 {
		ids = append(ids, fmt.Sprint("d", i))
		if i < 5 {
			s.Sensors = append(s.Sensors, model.Sensor{ID: ids[3+i], At: spot(), Range: reach / 2, Height: height()})
		} else {
			s.Sites = append(s.Sites, model.Site{ID: ids[3+i], At: spot(), Height: height()})
		}
	}
	if measured {
		s.Measurements = &model.Measurements{MinPDR: 0.3, MinRSSI: new(-90.0)}
		for range 40 {
			link := model.MeasuredLink{From: ids[r.IntN(len(ids))], To: ids[r.IntN(len(ids))], PDR: new(r.Float64()), RSSI: new(-100 + 50*r.Float64())}
			s.Measurements.Links = append(s.Measurements.Links, link)
		}
	}
	for k := 0; k < 3 && (r.IntN(3) == 0 || k == 0 && !modelled); k++ {
		x, y := r.Float64(), r.Float64()
		o := model.Obstacle{Polygon: model.Polygon{Outer: []model.Point{at(x, y), at(x+0.1, y), at(x, y+0.3)}}}
		if modelled {
			o.Height = float64(15 * r.IntN(2))
		}
		s.Obstacles = append(s.Obstacles, o)
	}
	if !modelled {
		return s
	}
	frequency := 1e8 * math.Pow(50, r.Float64())
	free := 20*math.Log10(frequency*metres) - 147.6
	s.Propagation = &model.Propagation{Frequency: frequency, MaxLoss: free - 5 + 40*r.Float64(), SensorMaxLoss: sometimes(free + 10), FadeMargin: sometimes(3), BaseHeight: 10}
	relief, wave, holes := math.Pow(metres/20, r.Float64()), 3+20*r.Float64(), r.IntN(3) == 0
	if r.IntN(5) > 0 {
		s.Propagation.Terrain = writeGround(t, corner, side, func(x, y float64) float64 {
			if holes && math.Abs(x-0.5) < 0.02 && r.IntN(8) == 0 {
				return math.NaN()
			}
			return 2000 + relief*(math.Sin(wave*x)*math.Cos(wave*y+x)+0.1*r.Float64())
		})
	}
	return s
}

// compareWithChecker counts the pairs that link and those that do not.
func compareWithChecker(t *testing.T, f *network.Frame, p *network.Problem, counts map[bool]int) {
	t.Helper()
	g, err := sitegraph.New(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	s := f.Scenario
	ends := []model.End{f.Rule.Relay(model.Relay{ID: "e", At: s.Relays[0].At, Role: model.Existing, Type: "low"})}
	for _, node := range g.Nodes[1:] {
		site := s.Sites[slices.IndexFunc(s.Sites, func(site model.Site) bool { return site.ID == p.Sites[node.Site].ID })]
		ends = append(ends, f.Rule.Relay(model.Relay{At: site.At, Site: site.ID, Type: s.RelayTypes[node.Kind].Name}))
	}
	compare := func(from model.End, self int, row []int32, edge func(to int) (links.Edge, bool)) {
		for v, to := range ends {
			if v == self {
				continue
			}
			hop := f.Rule.Hop(from, to)
			counts[hop.Holds]++
			if hop.Holds != slices.Contains(row, int32(v)) {
				t.Fatalf("from %+v to %+v the checker says %+v, and the graph does not", from, to, hop)
			}
			e, _ := edge(int(g.Nodes[v].Place))
			if hop.Holds && hop.Length > 0 && (math.Abs(float64(e.Margin)/100-hop.Margin) > 0.007 || e.Measured != hop.Measured) {
				t.Fatalf("from %+v to %+v the checker says %+v, and the graph %+v", from, to, hop, e)
			}
		}
	}
	for v, from := range ends {
		compare(from, v, g.Out.Of(int32(v)), func(to int) (links.Edge, bool) { return g.Links.Edge(int(g.Nodes[v].Place), to) })
		if _, home := f.Rule.Home(from); home != g.ToBase[v] {
			t.Fatalf("%+v reaches a base: the checker says %v", from, home)
		}
	}
	for k, i := range f.Sensors {
		compare(f.Rule.Sensor(s.Sensors[i]), -1, g.Hosts.Of(int32(k)), func(to int) (links.Edge, bool) { return g.Links.SenderEdge(k, to) })
	}
}

func TestSourceAgreesWithTheChecker(t *testing.T) {
	counts := map[bool]int{}
	for seed := range testkit.Seeds(uint64(60)) {
		f, err := network.NewFrame(randomLinks(t, rand.New(rand.NewPCG(seed, 14))))
		if err != nil {
			t.Fatal(seed, err)
		}
		// The second graph takes some of its links from the first.
		compareWithChecker(t, f, f.Problem.WithSites(f.Problem.Sites[:len(f.Problem.Sites)/2]), counts)
		compareWithChecker(t, f, f.Problem, counts)
	}
	if counts[true] < counts[false]/4 || counts[false] < counts[true]/4 {
		t.Errorf("the cases are one-sided: %v", counts)
	}
}

// ridge has a sensor and the base on either side of a ridge, and a hill to the north of all three.
func ridge(t *testing.T, corner model.Point, side float64) *model.Scenario {
	at := func(x, y float64) model.Point { return model.Point{X: corner.X + side*x, Y: corner.Y + side*y} }
	ground := writeGround(t, corner, side, func(x, y float64) float64 {
		if x > 0.7 && x < 0.8 && y < 0.1 {
			return math.NaN()
		}
		return 100 + 80*math.Exp(-400*(x-0.5)*(x-0.5))*(1-y) + 300*math.Exp(-200*((x-0.508)*(x-0.508)+(y-0.858)*(y-0.858)))
	})
	return &model.Scenario{
		Geographic: side < 1, Base: new(at(0.3, 0.2)), Sensors: []model.Sensor{{ID: "s", At: at(0.7, 0.2)}},
		Propagation: &model.Propagation{Terrain: ground, Frequency: 868e6, MaxLoss: 110},
	}
}

func mustFrame(t *testing.T, s *model.Scenario) *network.Frame {
	t.Helper()
	f, err := network.NewFrame(s)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestCandidatesReachTheHillOutsideTheField(t *testing.T) {
	for side, corner := range map[float64]model.Point{6000: {X: 3e5, Y: 4e6}, 0.06: {X: 11, Y: 47}} {
		s := ridge(t, corner, side)
		s.KeepOut = []model.Polygon{{Outer: []model.Point{corner, {X: corner.X + side/4, Y: corner.Y}, {X: corner.X, Y: corner.Y + side}}}}
		f := mustFrame(t, s)
		surveyor := f.Problem.Source.(links.Surveyor)
		places := surveyor.Candidates(t.Context(), 300)
		summit := f.ToPlane(model.Point{X: corner.X + side*30.5/60, Y: corner.Y + side*51.5/60})
		if len(places) != 300 || places[0].Dist(summit) > 1e-3 || !slices.Contains(places[:5], f.Problem.Sensors[0].Centre) {
			t.Fatalf("%d candidates start with %v; want the summit %v and the sensor's spot", len(places), places[:5], summit)
		}
		if !slices.Equal(places[:40], surveyor.Candidates(t.Context(), 40)) {
			t.Error("a shorter list is no prefix")
		}
		centre := summit.Add(geom.Point{X: 250})
		near := surveyor.Near(centre, 400, 12)
		if len(near) != 12 || !slices.Contains(near, places[0]) || slices.ContainsFunc(near, func(p geom.Point) bool { return p.Dist(centre) > 400 }) {
			t.Errorf("near the summit: %v", near)
		}
		seen := map[geom.Point]bool{}
		for _, p := range places {
			at := f.FromPlane(p)
			_, known := f.Rule.Terrain().GroundAt(geom.Point(at))
			if seen[p] || !known || s.KeepsOut(at) || f.ToPlane(at).Dist(p) > 1e-6 {
				t.Fatalf("the candidate %v is repeated, void, forbidden or moved", at)
			}
			seen[p] = true
		}
	}
}

func TestCandidatesLeadRoundAWall(t *testing.T) {
	f := mustFrame(t, &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 100}, Sensors: []model.Sensor{{ID: "s", At: model.Point{X: 20}, Range: 100}},
		Obstacles: []model.Obstacle{{Polygon: model.Polygon{Outer: []model.Point{{X: 9, Y: -50}, {X: 11, Y: -50}, {X: 11, Y: 50}, {X: 9, Y: 50}}}}},
	})
	reaches := func(from, to geom.Point) bool {
		return f.Rule.Hop(model.End{At: f.FromPlane(from), Range: 100}, model.End{At: f.FromPlane(to)}).Holds
	}
	places := f.Problem.Source.(links.Surveyor).Candidates(t.Context(), 20)
	for _, a := range places {
		if reaches(geom.Point{X: 20}, a) && slices.ContainsFunc(places, func(b geom.Point) bool { return reaches(a, b) && reaches(b, geom.Point{}) }) {
			return
		}
	}
	t.Errorf("no two of %v lead round the wall", places)
}

func TestSourceExplainsAndWarns(t *testing.T) {
	s := ridge(t, model.Point{X: 3e5, Y: 4e6}, 6000)
	s.Sites = []model.Site{{ID: "behind", At: model.Point{X: 302000, Y: 4001200}}, {ID: "past the void", At: model.Point{X: 304900, Y: 4000100}}}
	f := mustFrame(t, s)
	g, err := sitegraph.New(t.Context(), f.Problem)
	if err != nil {
		t.Fatal(err)
	}
	if warnings := strings.Join(f.Warnings(), "\n"); !strings.Contains(warnings, "3 paths cross a void") {
		t.Errorf("warnings: %q", warnings)
	}
	loss := f.Rule.Hop(f.Rule.Sensor(s.Sensors[0]), f.Rule.Relay(model.Relay{At: s.Sites[0].At})).Loss
	want := fmt.Sprintf(`its best link, to "behind" at 2200 m, loses %.1f dB, which is %.1f dB over the budget`, loss, math.Ceil(10*(loss-110))/10)
	if best, clause := f.Problem.Source.(links.Explainer).BestLink(g.Links.Senders[0], true, g.Links.Relays); best != 0 || clause != want {
		t.Errorf("got %d, %q; want %q", best, clause, want)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := sitegraph.New(ended, f.Problem); !errors.Is(err, context.Canceled) {
		t.Errorf("after its context ended: %v", err)
	}
}

func TestUnlimitedRangeReachesRoundAWall(t *testing.T) {
	f := mustFrame(t, &model.Scenario{
		Base: &model.Point{}, Sensors: []model.Sensor{{ID: "s", At: model.Point{X: 20}, Range: 5}},
		Obstacles: []model.Obstacle{{Polygon: model.Polygon{Outer: []model.Point{{X: 9, Y: -900}, {X: 11, Y: 0}, {X: 9, Y: 900}}}}},
	})
	if p := f.Problem; !p.Routed() || p.Range < 1800 {
		t.Errorf("the range is %g", p.Range)
	}
}
