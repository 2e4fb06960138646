package model

import (
	"cmp"
	"iter"
	"math"
	"sync"
)

// EndKind says what stands at an End.
type EndKind uint8

// The kinds of End.
const (
	SensorEnd EndKind = iota
	RelayEnd
	BaseEnd
)

// End is one end of a hop.
type End struct {
	// ID is that of the sensor, base or existing relay, or of an added relay's site. It may be empty.
	ID string
	At Point
	// Height is the antenna's, above the ground. It is zero without Propagation.
	Height float64
	// Range is +Inf if none is given.
	Range float64
	// BatteryRange, if positive, is the longest hop that a sensor's battery allows, even a measured one.
	BatteryRange float64
	Kind         EndKind
}

// ends holds what a LinkRule needs to turn devices into ends.
type ends struct {
	bases    []End
	existing func() map[string]int
	sites    func() *siteIndex
}

func newEnds(s *Scenario) ends {
	e := ends{sites: sync.OnceValue(s.indexSites)}
	e.existing = sync.OnceValue(func() map[string]int {
		index := make(map[string]int, len(s.Relays))
		for i, relay := range s.Relays {
			index[relay.ID] = i
		}
		return index
	})
	for _, base := range s.AllBases() {
		end := End{ID: base.ID, At: base.At, Kind: BaseEnd}
		if s.Propagation != nil {
			end.Height = cmp.Or(base.Height, s.Propagation.BaseHeight)
		}
		e.bases = append(e.bases, end)
	}
	return e
}

// Bases lists the ends of Scenario.AllBases. The caller must not change them.
func (r *LinkRule) Bases() []End { return r.bases }

// Sensor returns the end of one of the scenario's sensors.
func (r *LinkRule) Sensor(sensor Sensor) End {
	end := End{ID: sensor.ID, At: sensor.At, Range: sensor.Range, Kind: SensorEnd}
	if sensor.Range == 0 && !r.scenario.batterySetsRange(&sensor) {
		end.Range = math.Inf(1)
	}
	if r.scenario.Measurements != nil && r.scenario.batterySetsRange(&sensor) {
		end.BatteryRange, _ = r.scenario.energy(sensor.Energy).SensorRange(r.scenario.sensorSpare(&sensor), sensor.Traffic)
	}
	if p := r.scenario.Propagation; p != nil {
		end.Height = cmp.Or(sensor.Height, p.SensorHeight)
	}
	return end
}

// Relay returns the end of a plan's relay.
func (r *LinkRule) Relay(relay Relay) End {
	s := r.scenario
	kind, _ := s.Type(relay.Type)
	end := End{At: relay.At, Height: kind.Height, Range: kind.Range, Kind: RelayEnd}
	if relay.Role == Existing {
		end.ID = relay.ID
		if i, ok := r.existing()[relay.ID]; ok {
			end.Height = cmp.Or(s.Relays[i].Height, end.Height)
			end.Range = cmp.Or(s.Relays[i].Range, end.Range)
		}
	} else if len(s.Sites) > 0 && s.needsNoRange() {
		if k, ok := r.sites().siteOf(relay); ok {
			end.ID = s.Sites[k].ID
			end.Height = cmp.Or(s.Sites[k].Height, end.Height)
		}
	}
	end.Range = cmp.Or(end.Range, math.Inf(1))
	if s.Propagation == nil {
		end.Height = 0
	} else {
		end.Height = cmp.Or(end.Height, s.Propagation.RelayHeight)
	}
	return end
}

// Home returns the nearest base to which an end can send, if there is one.
// A sensor can send to none without DirectToBase.
func (r *LinkRule) Home(from End) (home End, ok bool) {
	if from.Kind == SensorEnd && !r.scenario.DirectToBase {
		return End{}, false
	}
	shortest := math.Inf(1)
	for _, base := range r.bases {
		if hop := r.Hop(from, base); hop.Holds && hop.Length < shortest {
			home = base
			shortest = hop.Length
		}
	}
	return home, !math.IsInf(shortest, 1)
}

// Receivers returns a function that yields the indices of the relays to which an end can send,
// a relay itself among them. Before them it yields len(relays) if the end can send to a base,
// as every relay can in a scenario that is not routed. It is not safe for concurrent use.
func (r *LinkRule) Receivers(relays []End) func(from End) iter.Seq[int] {
	return r.ReceiversAmong(relays, func(int) bool { return true })
}

// ReceiversAmong is Receivers that asks, before it judges the hop to a relay, whether that one is wanted.
func (r *LinkRule) ReceiversAmong(relays []End, wanted func(relay int) bool) func(from End) iter.Seq[int] {
	candidates := r.candidates(relays)
	routed := r.scenario.Routed()
	return func(from End) iter.Seq[int] {
		return func(yield func(int) bool) {
			_, home := r.Home(from)
			if (home || from.Kind == RelayEnd && !routed) && !yield(len(relays)) {
				return
			}
			for i := range candidates(from) {
				if wanted(i) && r.Hop(from, relays[i]).Holds && !yield(i) {
					return
				}
			}
		}
	}
}
