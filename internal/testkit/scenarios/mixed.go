package scenarios

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// Mix is a set of the options of a small scenario on sites.
type Mix uint

// The options, each a bit.
const (
	MixTypes Mix = 1 << iota
	MixSitePrices
	MixCapacity
	MixMaxSensors
	// MixExisting adds existing relays, and MixOwnFigures some with their own range or capacity.
	MixExisting
	MixOwnFigures
	MixBases
	MixHops
	MixSurvive
	// MixBudget comes with weights.
	MixBudget
	MixDirect
	// MixMeasured adds measured links, beside the ranges or in their place.
	MixMeasured
	// MixUnrouted takes away the relays' range.
	MixUnrouted
	// MixAll has them all.
	MixAll Mix = 1<<iota - 1
)

// Draw picks each option of m with a chance of two in five, and MixUnrouted more rarely.
func (m Mix) Draw(rng *rand.Rand) (drawn Mix) {
	for option := Mix(1); option < MixAll; option <<= 1 {
		if rng.IntN(5) < 2 && (option != MixUnrouted || rng.IntN(4) == 0) {
			drawn |= option
		}
	}
	return drawn & m
}

// Mixed returns a valid scenario with the given options, three to five sensors and five or six
// sites, which BruteForce can solve. It may have no plan, but network.NewFrame accepts it.
func Mixed(rng *rand.Rand, mix Mix) *model.Scenario {
	m := mixer{rng: rng, mix: mix, s: &model.Scenario{Base: &model.Point{}, DirectToBase: mix&MixDirect != 0}}
	m.addSites()
	m.addSensors()
	m.addHardware()
	m.addExisting()
	m.addBases()
	m.addRequirements()
	if m.has(MixMeasured) {
		m.addMeasurements()
	}
	m.liftLimits()
	return m.s
}

type mixer struct {
	rng *rand.Rand
	mix Mix
	s   *model.Scenario
}

func (m *mixer) has(options Mix) bool { return m.mix&options != 0 }

func (m *mixer) oneOf(values ...float64) float64 { return values[m.rng.IntN(len(values))] }

// near returns a point at a distance from low to high, to two decimals.
func (m *mixer) near(at model.Point, low, high, spread float64) model.Point {
	p := geom.Point(at).Add(geom.Polar(low+(high-low)*m.rng.Float64(), spread*(2*m.rng.Float64()-1)))
	return model.Point{X: math.Round(100*p.X) / 100, Y: math.Round(100*p.Y) / 100}
}

func (m *mixer) anySite() model.Point { return m.s.Sites[m.rng.IntN(len(m.s.Sites))].At }

// addSites grows the sites outward, each within a hop of one of the last two.
func (m *mixer) addSites() {
	spots := []model.Point{{}}
	for k := range 5 + m.rng.IntN(2) {
		site := model.Site{ID: "p" + strconv.Itoa(k), Limit: 1 + m.rng.IntN(2)}
		site.At = m.near(spots[max(0, k-m.rng.IntN(3))], 0.4, 0.95, 1.4)
		if k > 0 && m.rng.IntN(12) == 0 {
			site.At = m.anySite()
		}
		if m.has(MixSitePrices) {
			site.Price = m.oneOf(0, 1, 1, 1.5, 2, 2, 3, 5)
		}
		spots = append(spots, site.At)
		m.s.Sites = append(m.s.Sites, site)
	}
}

func (m *mixer) addSensors() {
	for i := range 3 + m.rng.IntN(3) {
		sensor := model.Sensor{ID: "s" + strconv.Itoa(i), At: m.near(m.anySite(), 0.1, 0.5, math.Pi), Range: m.oneOf(0.55, 0.7, 0.9), Traffic: m.oneOf(0, 1, 1, 2, 2, 3)}
		if m.has(MixBudget) && m.rng.IntN(3) > 0 {
			sensor.Weight = new(m.oneOf(0, 0.5, 1, 2, 3, 5))
		}
		m.s.Sensors = append(m.s.Sensors, sensor)
	}
}

func (m *mixer) addHardware() {
	spec := func(reach float64) (r model.RelaySpec) {
		if !m.has(MixUnrouted) {
			r.Range = reach
		}
		if m.has(MixCapacity) {
			r.Capacity = m.oneOf(3, 4, 5, 6)
		}
		if m.has(MixMaxSensors) {
			r.MaxSensors = 1 + m.rng.IntN(3)
		}
		return r
	}
	if !m.has(MixTypes) {
		m.s.Relay = spec(1)
		return
	}
	m.s.RelayTypes = []model.RelayType{
		{Name: "usual", Price: 2, RelaySpec: spec(1)},
		{Name: "other", Price: m.oneOf(1, 1.5, 3, 3.5), RelaySpec: spec(m.oneOf(0.7, 1.3, 1.6))},
	}
}

func (m *mixer) addExisting() {
	if !m.has(MixExisting | MixOwnFigures) {
		return
	}
	for i := range 1 + m.rng.IntN(2) {
		relay := model.ExistingRelay{ID: "e" + strconv.Itoa(i), At: m.near(m.anySite(), 0.2, 0.7, math.Pi), Load: m.oneOf(0, 0, 1, 2)}
		if m.has(MixTypes) {
			relay.Type = m.s.RelayTypes[m.rng.IntN(2)].Name
		}
		if m.has(MixOwnFigures) && !m.has(MixUnrouted) {
			relay.Range = m.oneOf(0, 0.75, 1.5, 2.2)
		}
		if m.has(MixOwnFigures) && m.has(MixCapacity) {
			relay.Capacity = m.oneOf(0, 2, 9)
		}
		m.s.Relays = append(m.s.Relays, relay)
	}
}

func (m *mixer) addBases() {
	if !m.has(MixBases) {
		return
	}
	if m.rng.IntN(2) == 0 {
		m.s.Base = nil
		m.s.Bases = []model.Base{{ID: "west", At: model.Point{X: 0.02}}}
	}
	last := m.s.Sites[len(m.s.Sites)-1].At
	m.s.Bases = append(m.s.Bases, model.Base{ID: "east", At: m.near(last, 0.6, 1.2, 2)})
}

func (m *mixer) addRequirements() {
	if m.has(MixHops) {
		m.s.MaxHops = int(m.oneOf(2, 3, 3, 3, 4, 4))
	}
	if m.has(MixSurvive) {
		m.s.Survive = 1
	}
	if m.has(MixBudget) {
		m.s.Budget = m.oneOf(1, 2, 2, 3, 4) + float64(m.s.Survive)
		if m.s.Priced() {
			m.s.Budget *= 2
		}
	}
}

// addMeasurements lists some pairs beside the ranges, or every near pair in their place.
func (m *mixer) addMeasurements() {
	s, alone := m.s, m.rng.IntN(2) == 0
	var devices []device
	for _, sensor := range s.Sensors {
		devices = append(devices, device{id: sensor.ID, at: sensor.At})
	}
	for _, site := range s.Sites {
		devices = append(devices, device{id: site.ID, at: site.At})
	}
	for _, relay := range s.Relays {
		devices = append(devices, device{id: relay.ID, at: relay.At})
	}
	senders := len(devices)
	for _, base := range s.AllBases() {
		devices = append(devices, device{id: base.ID, at: base.At})
	}
	s.Measurements = &model.Measurements{MinPDR: 0.5}
	for i, from := range devices[:senders] {
		for _, to := range devices[max(i+1, len(s.Sensors)):] {
			d := s.Distance(from.at, to.at)
			if alone && d < 1 || d < 1.6 && m.rng.IntN(5) == 0 || len(s.Measurements.Links) == 0 {
				s.Measurements.Links = append(s.Measurements.Links, model.MeasuredLink{From: from.id, To: to.id, PDR: new(m.oneOf(0.2, 0.7, 0.9, 1))})
			}
		}
	}
	if !alone && !m.has(MixUnrouted) {
		return
	}
	s.Relay.Range = 0
	for i := range s.RelayTypes {
		s.RelayTypes[i].Range = 0
	}
	for i := range s.Relays {
		s.Relays[i].Range = 0
	}
	for i := range s.Sensors {
		s.Sensors[i].Range = 0
	}
}

// liftLimits by chance lets some sites take any number of relays, if BruteForce can then still tell the optimum.
func (m *mixer) liftLimits() {
	if m.rng.IntN(2) == 0 {
		return
	}
	lifted := *m.s
	lifted.Sites = slices.Clone(m.s.Sites)
	for k, site := range lifted.Sites {
		free := site.Price == 0 && m.has(MixSitePrices) && !m.has(MixTypes)
		if m.rng.IntN(3) > 0 && !free {
			lifted.Sites[k].Limit = 0
		}
	}
	if !m.has(MixCapacity|MixMaxSensors) || m.isSmall() {
		m.s = &lifted
	}
}

// isSmall reports whether the budget, or else the optimum, pays for no more than a few relays.
func (m *mixer) isSmall() bool {
	money, cheapest := m.s.Budget, math.Inf(1)
	if money == 0 {
		best := BruteForce(m.s)
		if !best.Feasible {
			return false
		}
		money = best.Cost
	}
	for _, relay := range newWorld(m.s).relays {
		if relay.price > 0 {
			cheapest = min(cheapest, relay.price)
		}
	}
	return money <= 6*cheapest
}
