package planstats

import (
	"cmp"
	"errors"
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

// ErrTooLarge says that the failures of a plan would take too long to work out.
var ErrTooLarge = errors.New("the plan is too large or too dense to work out its single points of failure")

// Point is a single point of failure, with the numbers of those that it cuts off.
type Point struct {
	Relay, Sensors, ExistingRelays int
}

// FailuresOf finds the dominators on the graph of all links that hold.
// It fails if the scenario is not valid or its terrain cannot be read.
func FailuresOf(p *model.Plan) (*Failures, error) {
	d, err := resolvedDevices(p)
	if err != nil {
		return nil, err
	}
	return d.Failures()
}

// Failures is FailuresOf.
func (d *Devices) Failures() (*Failures, error) {
	p := d.plan
	sink := len(p.Relays)
	routes := slices.Repeat([]int32{survival.None}, sink)
	for _, l := range p.Links {
		from, known := d.index[l.From]
		if to, toRelay := d.index[l.To]; known && toRelay {
			routes[from] = to
		}
	}
	receivers := d.Rule.Receivers(d.Relays)
	net := survival.New(routes, func(i int) iter.Seq[int] { return receivers(d.Relays[i]) })
	f := &Failures{RelayHangsOn: make([]int, sink), SensorHangsOn: make([]int, len(d.Sensors)), dominators: net.Dominators}
	relayOrNone := func(v int) int {
		if v == sink {
			return survival.None
		}
		return v
	}
	for i := range p.Relays {
		f.RelayHangsOn[i] = relayOrNone(net.Dominators.Parent(i))
	}
	for k, sensor := range d.Sensors {
		f.SensorHangsOn[k] = relayOrNone(net.Bottleneck(receivers(sensor)))
	}
	f.listPoints(p)
	return f, nil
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
