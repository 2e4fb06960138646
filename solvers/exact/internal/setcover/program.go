package setcover

import (
	"math"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/model/mip"
)

// form is the program of a system. A region that fits one relay is a binary
// column. One that does not has a count of relays if traffic is even, and else
// a binary column for each relay it may need; these, like the hosts, have a
// binary column for each sensor that they may serve.
type form struct {
	s       *system
	program mip.Program
	offers  []offer
	first   []int // each region's first offer, then the hosts'
	// serve has each sensor's row. near says that it needs a relay in reach,
	// which adds nothing to whole solutions but much to the relaxation.
	serve, near [][]mip.Term
}

// offer is a host, or relays in a region.
type offer struct {
	group
	open    int   // the column that counts its relays, or -1 for a host
	columns []int // for each member the column that serves it; nil if that is always open
}

// negligible is the share of the capacity below which solvers see no traffic.
const negligible = 1e-9

func name(prefix string, numbers ...int) string {
	text := []byte(prefix)
	for _, n := range numbers {
		text = strconv.AppendInt(append(text, '_'), int64(n), 10)
	}
	return string(text)
}

// nonzeros estimates the size of the system's program.
func (s *system) nonzeros() int {
	n, even := s.size(), s.even()
	for _, set := range s.Sets {
		if weight := s.weight(set); weight > s.Capacity && even {
			n += 2 * len(set)
		} else if !s.fits(set, s.Capacity) {
			n += 3 * len(set) * max(int(math.Ceil(weight/s.Capacity)), 1+(len(set)-1)/s.sensorLimit())
		}
	}
	return n
}

func newForm(s *system) *form {
	f := &form{s: s, serve: make([][]mip.Term, len(s.Traffic)), near: make([][]mip.Term, len(s.Traffic))}
	even := s.even()
	for j, set := range s.Sets {
		f.first = append(f.first, len(f.offers))
		f.addRegion(j, set, even)
	}
	f.first = append(f.first, len(f.offers))
	for _, h := range s.Hosts {
		f.addShares(offer{group{Relay: h.Relay, Members: h.Members}, -1, nil}, name("fixed", h.Relay), h.Spare)
	}
	for v, terms := range f.serve {
		f.program.AddRow(mip.AtLeast(name("cover", v), terms, 1))
	}
	for v, terms := range f.near {
		if !slices.Equal(terms, f.serve[v]) {
			f.program.AddRow(mip.AtLeast(name("near", v), terms, 1))
		}
	}
	return f
}

func (f *form) addRegion(j int, set []int32, even bool) {
	count := func(label string, most int) offer {
		column := f.program.AddColumn(mip.Column{Name: label, Cost: 1, Upper: float64(most), Integer: true})
		return offer{group{Relay: cover.NewRelay, Members: set}, column, nil}
	}
	switch copies := f.s.copies(set); {
	case copies == 1:
		o := count(name("region", j), 1)
		for _, v := range set {
			f.link(v, o.open, o.open)
		}
		f.offers = append(f.offers, o)
	case even:
		f.addShares(count(name("region", j), copies), name("region", j), f.s.Capacity)
	default:
		for c, previous := 0, 0; c < copies; c++ {
			o := count(name("region", j, c), 1)
			f.addShares(o, name("region", j, c), f.s.Capacity)
			if c > 0 {
				f.program.AddRow(mip.AtLeast(name("order", j, c), []mip.Term{{Column: previous, Value: 1}, {Column: o.open, Value: -1}}, 0))
			}
			previous = o.open
		}
	}
}

func (f *form) link(v int32, serves, near int) {
	f.serve[v] = append(f.serve[v], mip.Term{Column: serves, Value: 1})
	f.near[v] = append(f.near[v], mip.Term{Column: near, Value: 1})
}

// addShares adds an offer that chooses among its members, up to room a relay.
func (f *form) addShares(o offer, label string, room float64) {
	unit := f.s.Capacity
	if unit == math.Floor(unit) && unit <= 1e4 {
		unit = 1
	}
	var load, assigned []mip.Term
	crowded := len(o.Members) > f.s.sensorLimit()
	for _, v := range o.Members {
		column, traffic := o.open, f.s.Traffic[v]/unit
		weighs := traffic > negligible*f.s.Capacity/unit
		if weighs || crowded || o.open < 0 {
			column = f.program.AddColumn(mip.Column{Name: name(label+"_serves", int(v)), Upper: 1, Integer: true})
		}
		if weighs {
			load = append(load, mip.Term{Column: column, Value: traffic})
		}
		if crowded {
			assigned = append(assigned, mip.Term{Column: column, Value: 1})
		}
		if o.open < 0 {
			f.link(v, column, column)
		} else {
			f.link(v, column, o.open)
		}
		o.columns = append(o.columns, column)
	}
	f.offers = append(f.offers, o)
	if o.open >= 0 {
		f.program.AddRow(mip.AtMost("load_"+label, append(load, mip.Term{Column: o.open, Value: -room / unit}), 0))
	} else if len(load) > 0 {
		f.program.AddRow(mip.AtMost("load_"+label, load, room/unit))
	}
	if sensorLimit := float64(f.s.Limit); crowded && o.open >= 0 {
		f.program.AddRow(mip.AtMost("sensors_"+label, append(assigned, mip.Term{Column: o.open, Value: -sensorLimit}), 0))
	} else if crowded {
		f.program.AddRow(mip.AtMost("sensors_"+label, assigned, sensorLimit))
	}
}

// chosen lists the members that a solution lets o serve.
func (o offer) chosen(values []float64) []int32 {
	var members []int32
	for k, v := range o.Members {
		column := o.open
		if o.columns != nil {
			column = o.columns[k]
		}
		if values[column] > 0.5 {
			members = append(members, v)
		}
	}
	return members
}

// decode gives each sensor to the first offer that serves it. The groups keep to
// the capacity even where the solver's tolerance did not.
func (f *form) decode(values []float64) []group {
	var groups []group
	served := make([]bool, len(f.s.Traffic))
	for _, o := range f.offers {
		members := cover.Claim(o.chosen(values), served)
		if o.Relay != cover.NewRelay {
			groups = append(groups, group{Relay: o.Relay, Members: members})
			continue
		}
		for _, bin := range f.s.pack(members) {
			groups = append(groups, group{Relay: cover.NewRelay, Members: bin})
		}
	}
	return groups
}

// encode returns a cover as a solution of the program, or nil if it has no form there.
func (f *form) encode(groups []group) []float64 {
	values, holders := make([]float64, len(f.program.Columns)), transpose(len(f.s.Traffic), f.s.Sets)
	used, hosts := make([]int, len(f.s.Sets)), map[int]offer{}
	for _, o := range f.offers[f.first[len(f.s.Sets)]:] {
		hosts[o.Relay] = o
	}
	for _, g := range groups {
		o := hosts[g.Relay]
		if g.Relay == cover.NewRelay {
			j := f.s.regionOf(holders, slices.Sorted(slices.Values(g.Members)))
			o = f.offers[min(f.first[j]+used[j], f.first[j+1]-1)]
			used[j]++
			values[o.open] = min(values[o.open]+1, f.program.Columns[o.open].Upper)
		}
		for _, v := range g.Members {
			if k, _ := slices.BinarySearch(o.Members, v); o.columns != nil {
				values[o.columns[k]] = 1
			}
		}
	}
	if f.program.Check(values, 1e-9) != nil {
		return nil
	}
	return values
}
