package planstats

import (
	"cmp"
	"iter"
	"slices"

	"github.com/relayplan/relayplan/internal/survival"
	"github.com/relayplan/relayplan/model"
)

// Failures says who is cut off from every base when one relay fails. The others may then use
// any link that holds, whatever its capacity and the hops. Relays are indices into Plan.Relays,
// and sensors into Plan.Assignments.
type Failures struct {
	// Points are the single points of failure: the relays that cut off a sensor or an existing
	// relay. Those that cut off the most sensors come first. A plan that has none survives.
	Points []Point
	// RelayHangsOn and SensorHangsOn give the nearest relay whose failure cuts a device off, or -1.
	// Whatever cuts that relay off cuts the device off too, and nothing else does.
	RelayHangsOn, SensorHangsOn []int

	dominators *survival.Tree
}

// Point is a single point of failure, with the numbers of those that it cuts off.
type Point struct {
	Relay, Sensors, ExistingRelays int
}

// Failures finds the dominators on the graph of all links that hold. It fails with ErrTooLarge
// rather than take more than a second or two.
func (d *Devices) Failures() (*Failures, error) { return d.failuresWithin(mostEffort) }

func (d *Devices) failuresWithin(limit int) (*Failures, error) {
	sink := len(d.Relays)
	search := &failureSearch{Devices: d, effort: newEffort(limit-perRelay*sink, d.Rule), settled: survival.None}
	if search.spent() {
		return nil, ErrTooLarge
	}
	search.receivers = d.Rule.ReceiversAmong(d.Relays, search.wanted)
	search.dominators = survival.New(d.mainRoutes(), func(i int) iter.Seq[int] { return search.linksOf(&d.Relays[i]) }).Dominators
	f := &Failures{RelayHangsOn: make([]int, sink), SensorHangsOn: make([]int, len(d.Sensors)), dominators: search.dominators}
	relayOrNone := func(v int) int {
		if v == sink {
			return survival.None
		}
		return v
	}
	for i := range d.Relays {
		f.RelayHangsOn[i] = relayOrNone(f.dominators.Parent(i))
	}
	for k := range d.Sensors {
		f.SensorHangsOn[k] = relayOrNone(search.bottleneck(k))
	}
	if search.spent() {
		return nil, ErrTooLarge
	}
	f.listPoints(d.plan)
	return f, nil
}

// mainRoutes gives each relay one of the relays that it sends to, or survival.None.
func (d *Devices) mainRoutes() []int32 {
	routes := slices.Repeat([]int32{survival.None}, len(d.Relays))
	for _, l := range d.plan.Links {
		from, known := d.index[l.From]
		to, toRelay := d.index[l.To]
		if known && toRelay {
			routes[from] = to
		}
	}
	return routes
}

// A failureSearch asks for the links of one sender after another.
type failureSearch struct {
	*Devices
	effort
	receivers  func(model.End) iter.Seq[int]
	dominators *survival.Tree
	sender     *model.End
	// settled dominates all the hosts of a sensor that are known so far. Others below it change nothing.
	settled int
}

func (s *failureSearch) wanted(relay int) bool {
	s.left -= perGlance
	if s.settled != survival.None && s.dominators.Above(s.settled, relay) {
		return false
	}
	return s.worthJudging(s.sender, &s.Relays[relay])
}

// linksOf yields nothing once the effort is spent.
func (s *failureSearch) linksOf(sender *model.End) iter.Seq[int] {
	if s.spent() {
		return func(func(int) bool) {}
	}
	s.sender = sender
	return s.receivers(*sender)
}

// bottleneck is the first node on all paths from the sensor of an assignment: the sink if no relay is.
func (s *failureSearch) bottleneck(k int) int {
	sink := len(s.Relays)
	own, toRelay := s.RelayIndex(s.plan.Assignments[k].Relay)
	if !toRelay || !s.dominators.Has(own) {
		return sink
	}
	s.settled = own
	for host := range s.linksOf(&s.Sensors[k]) {
		if s.dominators.Has(host) {
			s.settled = s.dominators.Common(s.settled, host)
		}
		if s.settled == sink {
			break
		}
	}
	return s.settled
}

// listPoints adds up, from the leaves of the dominator tree, what hangs on each relay.
func (f *Failures) listPoints(p *model.Plan) {
	points := make([]Point, len(p.Relays))
	for _, relay := range f.SensorHangsOn {
		if relay >= 0 {
			points[relay].Sensors++
		}
	}
	_, end := f.dominators.Span(len(p.Relays))
	for number := end - 1; number > 0; number-- {
		i := f.dominators.At(number)
		points[i].Relay = i
		up := f.RelayHangsOn[i]
		if up < 0 {
			continue
		}
		points[up].Sensors += points[i].Sensors
		points[up].ExistingRelays += points[i].ExistingRelays
		if p.Relays[i].Role == model.Existing {
			points[up].ExistingRelays++
		}
	}
	f.Points = slices.DeleteFunc(points, func(point Point) bool { return point.Sensors+point.ExistingRelays == 0 })
	slices.SortFunc(f.Points, func(a, b Point) int {
		return cmp.Or(b.Sensors-a.Sensors, b.ExistingRelays-a.ExistingRelays, a.Relay-b.Relay)
	})
}

// CutOff lists, in ascending order, the sensors and the other relays that a relay's failure cuts off.
func (f *Failures) CutOff(failed int) (sensors, relays []int) {
	for k, relay := range f.SensorHangsOn {
		if relay >= 0 && f.dominators.Above(failed, relay) {
			sensors = append(sensors, k)
		}
	}
	first, end := f.dominators.Span(failed)
	for number := first + 1; number < end; number++ {
		relays = append(relays, f.dominators.At(number))
	}
	slices.Sort(relays)
	return sensors, relays
}
