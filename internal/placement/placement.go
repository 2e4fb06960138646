// Package placement judges relays that someone else has placed. It puts them on a link graph,
// chooses the types that are left open, routes them, and says which could go or why they fail.
package placement

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
)

// ErrUndecided says that neither routes nor a proof against them were found.
var ErrUndecided = errors.New("it is undecided whether these relays can do the job")

// Failure is a proof that the relays cannot do the job. It says nothing of other relays.
type Failure struct{ Reasons []string }

func (f *Failure) Error() string {
	return "these relays cannot do the job:\n  " + strings.Join(f.Reasons, "\n  ")
}

// Unwrap gives the reasons as a *model.InfeasibleError.
func (f *Failure) Unwrap() error { return &model.InfeasibleError{Reasons: f.Reasons} }

// open is the kind of a relay whose type is ours to choose.
const open = -1

// relay is one of the added relays.
type relay struct {
	model.Relay
	// site is its index among the sites of Set.Frame, and kind among the kinds, or open.
	site, kind int
}

// Set is the relays that are added to one scenario.
type Set struct {
	// Frame is the scenario's own or, if that has no sites, one with a site under each relay.
	Frame *network.Frame
	// Notes say what was assumed.
	Notes []string

	relays []relay
	// decimals is the most that any given coordinate has.
	decimals int
	// onOwnSites says that the scenario came with sites, whose positions the relays took.
	onOwnSites bool
	// doubt, if set, is an assumption that keeps a failure from being a proof.
	doubt string
}

// New puts the given relays into the scenario of frame. It returns the notes even with
// an error, which is a *model.InputError or a *Failure.
func New(frame *network.Frame, given []model.Relay) (*Set, error) {
	s := &Set{Frame: frame}
	for i, r := range given {
		at := r.At
		if math.IsNaN(at.X+at.Y) || math.IsInf(at.X+at.Y, 0) || frame.Scenario.Geographic && (math.Abs(at.Y) > 90 || at.X < -180 || at.X > 360) {
			return s, &model.InputError{Place: fmt.Sprintf("relay %d", i+1), Cause: fmt.Sprintf("%v, %v is no position", at.X, at.Y)}
		}
		s.decimals = max(s.decimals, decimalsOf(at.X), decimalsOf(at.Y))
	}
	for _, r := range s.withoutExisting(given) {
		s.relays = append(s.relays, relay{Relay: r})
	}
	s.name()
	if err := s.findKinds(); err != nil {
		return s, err
	}
	s.onOwnSites = len(frame.Scenario.Sites) > 0
	if s.onOwnSites {
		return s, s.findSites()
	}
	return s, s.makeSites()
}

func decimalsOf(v float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(v, 'f', -1, 64), ".")
	return len(fraction)
}

func (s *Set) notef(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

// IDs lists the ids of some of the relays.
func (s *Set) IDs(relays []int) (ids []string) {
	for _, i := range relays {
		ids = append(ids, s.relays[i].ID)
	}
	return ids
}

// withoutExisting drops the scenario's own relays from a list. One is known by its place, together
// with its role or id. Its place alone will do if the list has them all.
func (s *Set) withoutExisting(given []model.Relay) (added []model.Relay) {
	existing, tolerance := s.Frame.Scenario.Relays, s.tolerance()
	index := s.indexOf(len(existing), func(i int) model.Point { return existing[i].At })
	isExisting, listed := make([]bool, len(given)), make([]bool, len(existing))
	match := func(accepts func(model.Relay, model.ExistingRelay) bool) (rows []int) {
		for row, r := range given {
			if isExisting[row] || r.Role == model.First || r.Role == model.Second {
				continue
			}
			for i := range index.Near(s.Frame.ToPlane(r.At), tolerance) {
				if !listed[i] && accepts(r, existing[i]) {
					isExisting[row], listed[i] = true, true
					rows = append(rows, row)
					break
				}
			}
		}
		return rows
	}
	known := len(match(func(r model.Relay, e model.ExistingRelay) bool { return r.ID == e.ID }))
	known += len(match(func(r model.Relay, _ model.ExistingRelay) bool { return r.Role == model.Existing }))
	byPlace := match(func(model.Relay, model.ExistingRelay) bool { return true })
	switch {
	case byPlace == nil:
	case slices.Contains(listed, false):
		s.notef(`taken as added, though on the spot of an existing relay: %s; the role "existing" says otherwise`, count(len(byPlace), "relay"))
		for _, row := range byPlace {
			isExisting[row] = false
		}
	default:
		s.notef(`taken as existing by position alone: %s; the role "added" says otherwise`, count(len(byPlace), "relay"))
	}
	if known > 0 {
		s.notef("recognised as the scenario's own, and not counted: %s", count(known, "existing relay"))
	}
	strangers := 0
	for row, r := range given {
		if isExisting[row] {
			continue
		}
		added = append(added, r)
		if r.Role == model.Existing {
			strangers++
		}
	}
	if strangers > 0 {
		s.notef("called existing, but not in the scenario, and so counted as added: %s", count(strangers, "relay"))
	}
	return added
}

// name gives an id to each relay that has none of its own: r1 for the first, and so on.
func (s *Set) name() {
	taken := map[string]bool{"": true, model.BaseID: true}
	for _, r := range s.Frame.Scenario.Relays {
		taken[r.ID] = true
	}
	for _, base := range s.Frame.Scenario.Bases {
		taken[base.ID] = true
	}
	var unnamed []int
	for i, r := range s.relays {
		if taken[r.ID] {
			unnamed = append(unnamed, i)
		}
		taken[r.ID] = true
	}
	var renamed []string
	for _, i := range unnamed {
		r, row := &s.relays[i], strconv.Itoa(i+1)
		id := "r" + row
		if r.ID != "" {
			id = r.ID + "-" + row
		}
		for taken[id] {
			id += "+"
		}
		if r.ID != "" {
			renamed = append(renamed, id)
		}
		taken[id] = true
		r.ID = id
	}
	if renamed != nil {
		s.notef("ids that were in use already became %s", list(renamed, fewNames))
	}
}

// findKinds looks each relay's type up in the catalogue.
func (s *Set) findKinds() error {
	var names []string
	for _, t := range s.Frame.Scenario.RelayTypes {
		names = append(names, t.Name)
	}
	ignored := false
	for i := range s.relays {
		r := &s.relays[i]
		switch {
		case names == nil:
			ignored = ignored || r.Type != ""
		case r.Type == "" && len(names) > 1:
			r.kind = open
		default:
			name := cmp.Or(r.Type, names[0])
			r.kind = slices.Index(names, name)
			if r.kind < 0 {
				r.kind = slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
			}
			if r.kind < 0 {
				return &model.InputError{Place: fmt.Sprintf("relay %q", r.ID), Cause: fmt.Sprintf("its type %.60q is not in the catalogue, which has %s", name, list(names, fewNames))}
			}
		}
	}
	if ignored {
		s.notef("the relays' types were ignored, as the scenario has no catalogue")
	}
	return nil
}
