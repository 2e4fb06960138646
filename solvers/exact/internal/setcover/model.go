package setcover

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
	"github.com/relayplan/relayplan/model/mip"
)

// ErrTooLarge is returned for a cover whose program would not fit in memory.
var ErrTooLarge = errors.New("the sensors are too dense for a cover program")

// ErrCannotHonour is wrapped by the error for a problem that a cover program cannot
// state. The error names the option.
var ErrCannotHonour = errors.New("the cover model cannot honour")

// Limits on a whole program.
const (
	mostDEFRs    = 100_000
	mostNonzeros = 30_000_000
)

// Model is the whole first phase as an integer program, whose optimum is the
// fewest added relays. The same problem always gives the same program.
type Model struct {
	Program *mip.Program
	// Compact says that the DEFRs were too many to list, so that the program
	// assigns sensors to the densest regions instead.
	Compact bool
	form    *form
	placer  cover.Placer
	limit   int
}

// NewModel builds the cover program of p, with no reductions.
func NewModel(ctx context.Context, p *network.Problem) (*Model, error) {
	return newModel(ctx, p, mostDEFRs)
}

func newModel(ctx context.Context, p *network.Problem, limit int) (*Model, error) {
	if len(p.Types) > 1 {
		return nil, fmt.Errorf("%w relay_types with more than one kind of relay", ErrCannotHonour)
	}
	index := cover.IndexOf(p)
	s := newSystem(ctx, p, index, false, runtime.GOMAXPROCS(0))
	if err := s.statable(p, index); err != nil && s.Complete {
		return nil, err
	}
	listed := s.listDEFRs(ctx, limit)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if !s.Complete || s.nonzeros() > mostNonzeros {
		return nil, ErrTooLarge
	}
	f := newForm(s)
	return &Model{Program: &f.program, Compact: !listed, placer: cover.NewPlacer(p), form: f, limit: limit}, nil
}

// statable refuses a site's limit that a best cover could break, and a sensor that no
// relay can reach.
func (s *system) statable(p *network.Problem, index *regions.Index) error {
	for _, site := range p.Sites {
		if site.Limit < len(p.Sensors) && s.copies(index.Meeting(geom.Disc{Centre: site.At})) > site.Limit {
			return fmt.Errorf("%w the limit of a site whose sensors need more relays than it takes", ErrCannotHonour)
		}
	}
	hosted := s.hosted()
	for _, set := range s.Sets[len(s.Sets)-s.Unreachable:] {
		if !hosted[set[0]] {
			return fmt.Errorf("%w sites or keep_out that leave a sensor no place for its relay", ErrCannotHonour)
		}
	}
	return nil
}

// listDEFRs normalises s, drops the regions that have no allowed point and, unless
// they are over limit, puts the DEFRs in place of the rest.
func (s *system) listDEFRs(ctx context.Context, limit int) bool {
	s.Sets, s.Unreachable = s.Sets[:len(s.Sets)-s.Unreachable], 0
	s.normalise()
	defrs, listed := regions.Feasible(ctx, s.Sets, s.Traffic, s.Capacity, s.sensorLimit(), limit)
	if listed {
		s.Sets = defrs
	}
	return listed
}

// Bounds reports whether the optimum is a lower bound for every cover that the
// checker accepts. It is if the relaxed problem offers no other choices.
func (m *Model) Bounds(ctx context.Context) bool {
	relaxed, tight := m.placer.Relaxed(), m.form.s
	loose := newSystem(ctx, relaxed, cover.IndexOf(relaxed), true, runtime.GOMAXPROCS(0))
	if listed := loose.listDEFRs(ctx, m.limit); !loose.Complete || listed == m.Compact || ctx.Err() != nil {
		return false
	}
	sorted := func(sets [][]int32) [][]int32 { return slices.SortedFunc(slices.Values(sets), slices.Compare) }
	step := tight.step()
	sameRoom := func(set []int32, less, more float64) bool {
		return tight.weight(set) <= less || less == more || step > 0 && math.Floor(less/step-1e-10) == math.Floor(more/step+1e-10)
	}
	return slices.EqualFunc(sorted(tight.Sets), sorted(loose.Sets), func(a, b []int32) bool {
		return slices.Equal(a, b) && sameRoom(a, tight.Capacity, loose.Capacity)
	}) && slices.EqualFunc(tight.Hosts, loose.Hosts, func(a, b host) bool {
		return a.Relay == b.Relay && slices.Equal(a.Members, b.Members) && sameRoom(a.Members, a.Spare, b.Spare)
	})
}

// step is a power of ten that divides every sensor's traffic, or zero.
func (s *system) step() float64 {
	for power := 12; power >= -12; power-- {
		step := math.Pow10(power)
		if !slices.ContainsFunc(s.Traffic, func(t float64) bool { return math.Abs(t/step-math.Round(t/step)) > 1e-15*t/step }) {
			return step
		}
	}
	return 0
}

// Offer is a region, or a fixed relay, with the columns that stand for it.
type Offer struct {
	// Count is the column that counts the region's relays, or -1 for a fixed relay.
	Count int
	// Fixed is the fixed relay, if Count is -1.
	Fixed int
	// Sensors are those that it can serve.
	Sensors []int32
	// Serves has, for each of Sensors, the column that assigns it here. It is nil
	// if a relay serves them all.
	Serves []int
}

// Offers says what the program's columns stand for. The slices are the model's own.
func (m *Model) Offers() []Offer {
	offers := make([]Offer, len(m.form.offers))
	for k, o := range m.form.offers {
		offers[k] = Offer{Count: o.open, Fixed: o.Relay, Sensors: o.Members, Serves: o.columns}
	}
	return offers
}

// Spot is a place for o's relays that all its sensors reach.
func (m *Model) Spot(o Offer) geom.Point {
	if o.Count < 0 {
		return m.placer.Fixed[o.Fixed].At
	}
	return m.placer.AnySpot(o.Sensors)
}

// Decode turns a solution of the program, one value a column, into a cover.
func (m *Model) Decode(values []float64) (*network.Layout, error) {
	if err := m.Program.Check(values, 1e-5); err != nil {
		return nil, fmt.Errorf("not a solution of the cover program: %w", err)
	}
	return Decode(m.placer.Problem, m.Offers(), values)
}

// Decode turns whole values for the columns of offers into a cover of p. It is
// an error if they leave a sensor out or overload a relay by more than a solver's
// tolerance; a smaller overload costs the cover another relay.
func Decode(p *network.Problem, offers []Offer, values []float64) (*network.Layout, error) {
	const tolerance = 1e-4
	f := &form{s: (*system)(cover.LoadsOf(p, p.Capacity+p.LoadSlack()/2))}
	served := make([]bool, len(p.Sensors))
	for _, o := range offers {
		kept, relays, load := offer{group{Relay: cover.NewRelay, Members: o.Sensors}, o.Count, o.Serves}, 1.0, 0.0
		if o.Count < 0 {
			kept.Relay, load = o.Fixed, p.Fixed[o.Fixed].Load
		} else {
			relays = math.Round(values[o.Count])
			if relays == 0 {
				continue
			}
		}
		members := cover.Claim(kept.chosen(values), served)
		if sensorLimit := relays * float64(f.s.sensorLimit()); float64(len(members)) > sensorLimit {
			return nil, fmt.Errorf("it gives %d sensors to relays that can serve %g", len(members), sensorLimit)
		}
		load += f.s.weight(members)
		if load > (relays+tolerance)*p.Capacity {
			return nil, fmt.Errorf("it gives a traffic of %g to relays that can carry %g", load, relays*p.Capacity)
		}
		f.offers = append(f.offers, kept)
	}
	if v := slices.Index(served, false); v >= 0 {
		return nil, fmt.Errorf("it gives no relay to sensors[%d]", v)
	}
	relays, _ := cover.Realise(p, f.decode(values))
	l := cover.LayoutOf(context.Background(), p, relays)
	if !p.Plain() && cover.Misplaced(p, l) {
		return nil, errors.New("it has relays for which the sites or keep-out areas leave no place")
	}
	return l, nil
}
