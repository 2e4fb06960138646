package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/terrain"
	"github.com/relayplan/relayplan/model"
)

// Profiles share a number of points, which keeps them to about a megabyte. Of more than
// mostProfiles hops, the weakest get one.
const (
	mostProfiles  = 5000
	allPoints     = 300_000
	mostPointsPer = 240
)

// profile is the cross-section of one hop, in metres.
type profile struct {
	Length float64 `json:"length"`
	// Ground has the altitudes at equal steps, in decimetres, each less the one before.
	Ground []int `json:"ground"`
	// Cover has the height of obstacles at the same steps, if there are any.
	Cover []float64 `json:"cover,omitempty"`
	// Masts are the antennas' heights, the sender's first.
	Masts [2]float64 `json:"masts"`
	// Bulge, the Earth's, and the radius of the first Fresnel zone are those at the middle.
	Bulge   float64 `json:"bulge"`
	Fresnel float64 `json:"fresnel"`
	// Clearance is terrain.Clearance, of the full section.
	Clearance float64 `json:"clearance"`
}

// profileData has profiles by the index of a link and by that of a sensor.
type profileData struct {
	Links   map[int]*profile `json:"links"`
	Sensors map[int]*profile `json:"sensors"`
}

func newProfiles(m *planmap.Map) *profileData {
	if m.Plan.Scenario.Propagation == nil {
		return nil
	}
	d := &profileData{Links: map[int]*profile{}, Sensors: map[int]*profile{}}
	type hop struct {
		into  map[int]*profile
		index int
		from  *model.End
		to    planmap.Receiver
		spare float64
	}
	var hops []hop
	for k, l := range m.Links {
		hops = append(hops, hop{d.Links, k, &m.Devices.Relays[l.From], l.To, m.Margins.Links[k].Spare})
	}
	for i, s := range m.Sensors {
		if s.To != planmap.Nobody {
			hops = append(hops, hop{d.Sensors, i, &m.Devices.Sensors[s.Assignment], s.To, m.Margins.Assignments[s.Assignment].Spare})
		}
	}
	slices.SortStableFunc(hops, func(a, b hop) int { return cmp.Compare(a.spare, b.spare) })
	hops = hops[:min(len(hops), mostProfiles)]
	for _, h := range hops {
		to := m.EndOf(h.to)
		section := m.Rule.Terrain().Section(geom.Point(h.from.At), h.from.Height, geom.Point(to.At), to.Height)
		if section != nil {
			h.into[h.index] = newProfile(section, [2]float64{h.from.Height, to.Height}, min(allPoints/len(hops), mostPointsPer))
		}
	}
	return d
}

// newProfile thins a section to at most so many points. Each inner one takes the highest ground
// and cover near it, so that no ridge is lost.
func newProfile(section []terrain.Sample, masts [2]float64, points int) *profile {
	steps := len(section) - 1
	length := section[steps].Distance
	inner := section[steps/2]
	share := 4 * inner.Distance * (length - inner.Distance) / (length * length)
	p := &profile{
		Length: hundredths(length), Masts: masts, Bulge: hundredths(inner.Bulge / share),
		Fresnel: hundredths(inner.Fresnel / math.Sqrt(share)), Clearance: math.Floor(100*terrain.Clearance(section)) / 100,
	}
	kept := min(steps, points-1)
	ground := slices.Repeat([]float64{math.Inf(-1)}, kept+1)
	cover := make([]float64, kept+1)
	for i, sample := range section {
		k := int(math.Round(float64(i*kept) / float64(steps)))
		if i > 0 && i < steps {
			k = min(max(k, 1), kept-1)
		}
		ground[k] = max(ground[k], sample.Ground)
		cover[k] = max(cover[k], hundredths(sample.Cover))
	}
	last := 0
	for _, z := range ground {
		decimetres := int(math.Round(10 * z))
		p.Ground = append(p.Ground, decimetres-last)
		last = decimetres
	}
	if slices.Max(cover) > 0 {
		p.Cover = cover
	}
	return p
}

func hundredths(v float64) float64 { return math.Round(100*v) / 100 }
