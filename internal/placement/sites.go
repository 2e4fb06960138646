package placement

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
)

const (
	// A position may be off by surveyError, but by no more than surveyShare of the shortest range.
	surveyError, surveyShare = 0.25, 0.02
	// roundingShare limits in the same way the error that is put down to rounding.
	roundingShare   = 0.1
	metresPerDegree = 111_700
)

// rounding is how far the relays may have moved, if they were rounded to the decimals that they have.
func (s *Set) rounding() float64 {
	length := math.Pow(10, -float64(s.decimals)) / math.Sqrt2
	if s.Frame.Scenario.Geographic {
		length *= metresPerDegree
	}
	return length
}

// tolerance is how far a position may be from the site or existing relay that it stands for.
func (s *Set) tolerance() float64 {
	shortest := math.Inf(1)
	for _, h := range s.Frame.Problem.Kinds() {
		shortest = min(shortest, h.Range)
	}
	if len(s.Frame.Problem.Sensors) > 0 {
		longest := slices.MaxFunc(s.Frame.Problem.Sensors, func(a, b network.Sensor) int { return cmp.Compare(a.Radius, b.Radius) })
		shortest = min(shortest, cmp.Or(longest.Radius, shortest))
	}
	return max(min(surveyError, surveyShare*shortest), min(s.rounding(), roundingShare*shortest))
}

func (s *Set) indexOf(n int, at func(int) model.Point) *geom.Grid {
	points := make([]geom.Point, n)
	for i := range points {
		points[i] = s.Frame.ToPlane(at(i))
	}
	return geom.NewGrid(2*s.tolerance(), points)
}

func treeOf(points []geom.Point) *geom.BoxTree {
	boxes := make([]geom.Box, len(points))
	for i, at := range points {
		boxes[i] = geom.Box{Low: at, High: at}
	}
	return geom.NewBoxTree(boxes)
}

// nearest returns the nearest of a tree's points, or -1, and its distance.
func nearest(tree *geom.BoxTree, points []geom.Point, at geom.Point) (int, float64) {
	id, squared := tree.Nearest(geom.Box{Low: at, High: at}, func(i int) float64 { return points[i].Dist2(at) })
	return id, math.Sqrt(squared)
}

var sitePlace = regexp.MustCompile(`\bsites\[(\d+)\]`)

// makeSites gives a scenario without sites one on each spot that has a relay.
func (s *Set) makeSites() error {
	onSpots := *s.Frame.Scenario
	first := map[model.Point]string{}
	var inside []string
	for _, r := range s.relays {
		if first[r.At] == "" {
			first[r.At] = r.ID
			onSpots.Sites = append(onSpots.Sites, model.Site{At: r.At})
		}
		if s.Frame.Problem.Zones != nil && !s.Frame.Problem.Zones.Allows(s.Frame.ToPlane(r.At)) && onSpots.KeepsOut(r.At) {
			inside = append(inside, r.ID)
		}
	}
	if inside != nil {
		return &Failure{[]string{"inside a keep-out area: " + named("relay", inside)}}
	}
	frame, err := network.NewFrame(&onSpots)
	if bad := (*model.InputError)(nil); errors.As(err, &bad) {
		return &model.InputError{Cause: sitePlace.ReplaceAllStringFunc(bad.Error(), func(site string) string {
			k, _ := strconv.Atoi(sitePlace.FindStringSubmatch(site)[1])
			return fmt.Sprintf("relay %q", first[onSpots.Sites[min(k, len(onSpots.Sites)-1)].At])
		})}
	} else if err != nil {
		return err
	}
	s.Frame = frame
	for i := range s.relays {
		r := &s.relays[i]
		var found bool
		r.site, found = frame.Problem.SiteAt(frame.ToPlane(r.At))
		if !found {
			return &Failure{[]string{fmt.Sprintf("inside a keep-out area: relay %q", r.ID)}}
		}
	}
	return nil
}

// findSites puts each relay on the scenario's site that it stands on, or very near.
func (s *Set) findSites() error {
	f, tolerance := s.Frame, s.tolerance()
	given, byID := f.Scenario.Sites, map[string]model.Site{}
	points := make([]geom.Point, len(given))
	for k, site := range given {
		points[k] = f.ToPlane(site.At)
		if site.ID != "" {
			byID[site.ID] = site
		}
	}
	usable := make([]geom.Point, len(f.Problem.Sites))
	for k, site := range f.Problem.Sites {
		usable[k] = site.At
	}
	tree, grid := treeOf(points), geom.NewGrid(2*tolerance, usable)
	standing := make([][]string, len(usable))
	var reasons, moved []string
	farthest := 0.0
	for i := range s.relays {
		r := &s.relays[i]
		at := f.ToPlane(r.At)
		site, isNamed := byID[cmp.Or(r.Site, r.ID)]
		if !isNamed || f.ToPlane(site.At).Dist(at) > tolerance {
			k, _ := nearest(tree, points, at)
			site = given[max(k, 0)]
			isNamed = false
		}
		off := f.Scenario.Distance(r.At, site.At)
		if off > tolerance {
			reasons = append(reasons, fmt.Sprintf("relay %q stands on no site: the nearest, %s, is %s away", r.ID, s.siteName(site.ID, site.At), s.length(off)))
			continue
		}
		r.site = s.siteOnSpot(grid, site, isNamed, standing)
		if r.site < 0 {
			reasons = append(reasons, fmt.Sprintf("relay %q stands on %s, which is inside a keep-out area", r.ID, s.siteName(site.ID, site.At)))
			continue
		}
		if !f.Scenario.InRange(site.At, r.At, 0) {
			moved = append(moved, r.ID)
			farthest = max(farthest, off)
		}
		r.At, r.Site = site.At, site.ID
		standing[r.site] = append(standing[r.site], r.ID)
	}
	if moved != nil {
		s.notef("taken to stand on the site nearby, at most %s away: %s", s.length(farthest), list(moved, fewNames))
	}
	for k, site := range f.Problem.Sites {
		if len(standing[k]) > site.Limit {
			reasons = append(reasons, fmt.Sprintf("%s takes %s, but has %s", s.siteName(site.ID, f.FromPlane(site.At)), count(site.Limit, "relay"), named("relay", standing[k])))
		}
	}
	if reasons != nil {
		return &Failure{shortened(reasons)}
	}
	return nil
}

// siteOnSpot returns the cheapest of the problem's sites on a spot that has room, or a full one, or -1.
// If the given site was named, it must be one that links in the same way.
func (s *Set) siteOnSpot(grid *geom.Grid, given model.Site, isNamed bool, standing [][]string) int {
	scenario, sites := s.Frame.Scenario, s.Frame.Problem.Sites
	differs := func(k int) bool {
		return scenario.Propagation != nil && sites[k].Height != given.Height || scenario.Measurements != nil && sites[k].ID != given.ID
	}
	at := s.Frame.ToPlane(given.At)
	// Sites on one spot lie a few units of the last place apart.
	here := grid.Within(nil, at, 1e-13*math.Abs(at.X)+1e-150)
	slices.Sort(here)
	if isNamed {
		here = slices.DeleteFunc(here, differs)
	} else if slices.ContainsFunc(here, differs) {
		s.doubt = fmt.Sprintf("%s shares its spot with one that has other links; say which is meant in a column named site", s.siteName(given.ID, given.At))
	}
	if len(here) == 0 {
		return -1
	}
	return here[max(0, slices.IndexFunc(here, func(k int) bool { return len(standing[k]) < sites[k].Limit }))]
}
