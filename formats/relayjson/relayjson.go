// Package relayjson reads and writes scenarios and plans as JSON, version 1.
//
// Reading is strict: an unknown or repeated key is an error, and every fault in
// the text is a *model.InputError that gives line, column and path. A null
// stands for an absent key. Writing streams, keeps full precision, puts each
// list item on a line of its own, and gives the same bytes for the same value.
package relayjson

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/relayplan/relayplan/formats/internal/typename"
	"github.com/relayplan/relayplan/model"
)

// formatVersion is the version written, and the newest that can be read.
const formatVersion = 1

// Defaults stand in for what a sensor leaves out. Each may be absent.
type Defaults struct {
	// SensorRange is for sensors that have neither a range nor a battery.
	SensorRange *float64
	// Traffic is 1 if nil.
	Traffic *float64
	// BytesPerHour, if positive, takes the place of Traffic.
	BytesPerHour float64
	// SensorBattery is for sensors that have none.
	SensorBattery model.Charge
	// RangeOptional lets a sensor have no range, for a caller that adds Propagation or Measurements.
	RangeOptional bool
}

// ReadScenario reads one scenario. It checks each value by itself; rules that
// join several, such as unique ids, are left to model.Scenario.Resolve.
func ReadScenario(r io.Reader, defaults Defaults) (*model.Scenario, error) {
	d, err := newDecoder(r)
	if err != nil {
		return nil, err
	}
	d.defaults = defaults
	s, err := readDocument(d, scenario)
	if err != nil {
		return nil, explain(err, d.data, false)
	}
	s.Geographic = d.frame == geographic
	return s, nil
}

// ReadRelayTypes reads a list such as a scenario's relay_types.
func ReadRelayTypes(r io.Reader) ([]model.RelayType, error) {
	d, err := newDecoder(r)
	if err != nil {
		return nil, err
	}
	types, err := readDocument(d, listOf(relayType))
	if err != nil {
		return nil, err
	}
	typename.Fill(*types)
	return *types, nil
}

// ReadPlan reads one plan. Whether the plan holds is for model.Check to say.
func ReadPlan(r io.Reader) (*model.Plan, error) {
	d, err := newDecoder(r)
	if err != nil {
		return nil, err
	}
	p, err := readDocument(d, plan)
	if err != nil {
		return nil, explain(err, d.data, true)
	}
	p.Scenario.Geographic = d.frame == geographic
	return p, nil
}

// WriteScenario writes s. A number that is not finite is an error.
func WriteScenario(w io.Writer, s *model.Scenario) error {
	e := newEncoder(w, s)
	scenario.write(e, s)
	return e.finish()
}

// WritePlan writes p, which must have a Scenario. A number that is not finite
// is an error.
func WritePlan(w io.Writer, p *model.Plan) error {
	if p.Scenario == nil {
		return &model.InputError{Cause: "the plan has no scenario"}
	}
	e := newEncoder(w, p.Scenario)
	e.resolved = true
	plan.write(e, p)
	return e.finish()
}

func readDocument[T any](d *decoder, c codec[T]) (*T, error) {
	v := new(T)
	c.read(d, v)
	d.peek()
	if d.pos < len(d.data) {
		d.expected("nothing after the closing brace")
	}
	if d.err == nil && d.frame != planar {
		return v, d.pairFault
	}
	return v, d.err
}

// explain replaces a fault with its root cause when the document is of a newer
// version or of the other kind, whichever key happened to come first.
func explain(fault error, data []byte, wantPlan bool) error {
	var top struct {
		Version                  any
		Scenario, Relay, Sensors json.RawMessage
	}
	if json.Unmarshal(data, &top) != nil {
		return fault
	}
	switch version, _ := top.Version.(float64); {
	case version > formatVersion:
		return &model.InputError{Place: "version", Cause: fmt.Sprintf(
			"this file is version %g, and only version %d can be read; it needs a newer relayplan", version, formatVersion)}
	case !wantPlan && top.Scenario != nil:
		return &model.InputError{Cause: `this is a plan, not a scenario; check it with "relayplan verify", or plan the value of its "scenario" key`}
	case wantPlan && top.Scenario == nil && (top.Relay != nil || top.Sensors != nil):
		return &model.InputError{Cause: `this is a scenario, not a plan; make a plan from it with "relayplan plan"`}
	}
	return fault
}
