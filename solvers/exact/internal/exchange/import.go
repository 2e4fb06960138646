package exchange

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/limits"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

// ReadSide reads the side file of the model that has the given Checksum. Every
// fault in it is a *model.InputError.
func ReadSide(r io.Reader, checksum string) (*Side, error) {
	var file struct {
		Side
		RawScenario json.RawMessage `json:"scenario"`
	}
	err := json.NewDecoder(r).Decode(&file)
	s := &file.Side
	switch {
	case s.Version > sideVersion:
		return nil, &model.InputError{Cause: fmt.Sprintf("this side file has version %d, which needs a newer relayplan", s.Version)}
	case err != nil:
		return nil, &model.InputError{Cause: "the side file is damaged: " + err.Error()}
	case s.Version < 1 || s.SHA256 == "":
		return nil, &model.InputError{Cause: "this is not a side file"}
	case s.SHA256 != checksum:
		return nil, &model.InputError{Cause: "this side file is for another model, or the model has changed since it was exported; export both again"}
	}
	if _, err := kindNamed(s.Model); err != nil {
		return nil, err
	}
	scenario, err := relayjson.ReadScenario(bytes.NewReader(file.RawScenario), relayjson.Defaults{})
	if err == nil {
		s.frame, err = limits.NewFrame(scenario)
	}
	if err != nil {
		return nil, fmt.Errorf("scenario: %w", err)
	}
	if err := refuseGraphOnly(s.Model, s.frame.Problem); err != nil {
		return nil, err
	}
	s.renumber()
	return s, s.validate()
}

// validate finds a place that points outside the side file's lists.
func (s *Side) validate() error {
	p := s.frame.Problem
	noColumn := func(j int) bool { return j < 0 || j >= len(s.Columns) || !s.Columns[j].Integer }
	broken := func(at place) bool {
		return at.Column != nil && noColumn(*at.Column) ||
			at.Type != nil && (*at.Type < 0 || *at.Type >= len(s.frame.Scenario.RelayTypes)) ||
			at.Site != nil && (*at.Site < 0 || *at.Site >= len(p.Sites)) ||
			at.Existing != nil && (*at.Existing < 0 || *at.Existing >= len(p.Fixed)) ||
			at.Serves != nil && len(at.Serves) != len(at.Sensors) || slices.ContainsFunc(at.Serves, noColumn) ||
			slices.ContainsFunc(at.Sensors, func(v int32) bool { return v < 0 || int(v) >= len(p.Sensors) })
	}
	for _, list := range []struct {
		key    string
		places []place
		lacks  func(place) bool
	}{
		{"first_phase", s.FirstPhase, func(at place) bool { return len(at.Sensors) == 0 }},
		{"sites", s.Sites, func(at place) bool { return at.Column == nil || len(at.Serves) != len(at.Sensors) }},
		{"existing_hosts", s.Hosts, func(at place) bool { return at.Existing == nil || at.Serves == nil }},
		{"regions", s.Regions, func(at place) bool { return at.Column == nil && (at.Existing == nil || at.Serves == nil) }},
	} {
		if k := slices.IndexFunc(list.places, func(at place) bool { return broken(at) || list.lacks(at) }); k >= 0 {
			return &model.InputError{Place: fmt.Sprintf("%s[%d]", list.key, k), Cause: "the side file is damaged: a column, sensor or relay is missing or unknown"}
		}
	}
	return nil
}

// answer is a solution with its integer columns rounded.
type answer struct {
	values []float64
	cost   float64
	// least is the lower bound on the optimum that the solver's file proves, or zero.
	least float64
	// bound is what that proves about an optimum that counts relays,
	// and price about one that prices them. Both may be zero.
	bound int
	price float64
	// optimal says that price meets cost.
	optimal bool
}

// solverGap is the widest relative gap at which a solver says optimal by default.
const solverGap = 1e-4

// boundSlack is the relative error allowed in a bound that a solver states.
const boundSlack = 1e-6

// Imported is a solution that has been read and found to hold.
type Imported struct {
	// Solver names the program that wrote it, and Optimal is that program's word.
	Solver    string
	Optimal   bool
	Objective float64
	// Bound is the lower bound that the file states, or zero.
	Bound   float64
	Outside stage.Outside
	side    *Side
}

// Read reads a solver's solution of the side file's model. One that does not
// hold is a *model.InputError.
func (s *Side) Read(solutionFile io.Reader) (*Imported, error) {
	k, err := kindNamed(s.Model)
	if err != nil {
		return nil, err
	}
	program := s.program()
	read, err := readSolution(solutionFile, program)
	if err != nil {
		return nil, err
	}
	a := answer{values: read.Values}
	for j, c := range program.Columns {
		if !c.Integer {
			continue
		}
		a.values[j] = math.Round(a.values[j])
		if !(a.values[j] >= 0 && a.values[j] <= c.Upper) {
			return nil, notASolution(fmt.Errorf("%s is %g, outside 0 to %g", c.Name, a.values[j], c.Upper))
		}
		a.cost += c.Cost * a.values[j]
	}
	switch {
	case read.Bounded:
		a.least = max(0, min(read.Bound, a.cost)*(1-boundSlack))
	case read.Optimal:
		a.least = a.cost * (1 - solverGap)
	}
	if (read.Optimal || read.Bounded) && !s.onGraph() {
		a.bound = int(math.Ceil(a.least - 1e-6))
		a.price = bounds.RoundUp(s.frame.Problem, a.least)
		a.optimal = a.price >= a.cost*(1-1e-9)
	}
	outside, err := k.decode(s, a)
	if err != nil {
		return nil, notASolution(err)
	}
	outside.OnGraph = s.onGraph()
	return &Imported{Solver: read.Solver, Optimal: read.Optimal, Objective: a.cost, Bound: max(0, read.Bound), Outside: outside, side: s}, nil
}

func notASolution(cause error) error {
	return &model.InputError{Cause: "the solution is cut short or from another model: " + cause.Error()}
}

// Whole reports whether the solution leaves nothing for a solver: no phase to be
// planned, and no adaptive radios to be routed.
func (in *Imported) Whole() bool {
	if in.side.onGraph() {
		return in.Outside.Placed != nil
	}
	if in.Outside.Placed != nil {
		return !slices.ContainsFunc(in.side.frame.Problem.Types, func(h network.Hardware) bool { return h.Adaptive() })
	}
	return in.Outside.Whole != nil || in.Outside.Cover != nil && !in.side.frame.Problem.Routed()
}
