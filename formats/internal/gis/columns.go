package gis

import (
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/model"
)

// Type is the type of a Field, named as in XML Schema.
type Type string

// Their values are a string, an int and a float64.
const (
	Text    Type = "string"
	Integer Type = "int"
	Real    Type = "double"
)

// Field names a property. The first of a device is its id.
type Field struct {
	Name string
	Type Type
}

type column[T any] struct {
	Field
	value func(*model.Scenario, T) any
}

var idColumn = column[node]{Field{"id", Text}, func(_ *model.Scenario, n node) any { return n.ID }}

var baseColumns = []column[node]{idColumn}

// relayColumns are what every format says about a relay.
var relayColumns = []column[node]{
	idColumn,
	{Field{"role", Text}, func(_ *model.Scenario, n node) any { return string(n.relay.Role) }},
	{Field{"workload", Real}, func(_ *model.Scenario, n node) any { return n.relay.Workload }},
	{Field{"utilisation", Real}, func(_ *model.Scenario, n node) any {
		return when(n.relay.Limited, math.Round(n.relay.Share(1e4))/1e4)
	}},
	{Field{"sensors", Integer}, func(_ *model.Scenario, n node) any { return n.served }},
	{Field{"sends_to", Text}, sendsTo},
	{Field{"distance_to_base", Real}, func(s *model.Scenario, n node) any {
		if s.Base == nil {
			return nil
		}
		return length(s, n.At, *s.Base)
	}},
}

// relayColumnsOf adds those of the scenario's options.
func relayColumnsOf(s *model.Scenario) []column[node] {
	columns := slices.Clone(relayColumns)
	for _, extra := range Extras(s) {
		columns = append(columns, column[node]{extra.Field, func(_ *model.Scenario, n node) any { return extra.Value(*n.relay) }})
	}
	return columns
}

var areaColumns = []column[area]{{Field{"id", Text}, func(_ *model.Scenario, a area) any { return a.id() }}}

var siteColumns = []column[site]{
	{Field{"id", Text}, func(_ *model.Scenario, s site) any { return s.ID }},
	{Field{"limit", Integer}, func(_ *model.Scenario, s site) any { return when(s.limit > 0, s.limit) }},
}

var sensorColumns = []column[node]{
	idColumn,
	{Field{"range", Real}, func(_ *model.Scenario, n node) any { return n.sensor.Range }},
	{Field{"traffic", Real}, func(_ *model.Scenario, n node) any { return n.sensor.Traffic }},
	{Field{"sends_to", Text}, sendsTo},
}

var hopColumns = []column[hop]{
	{Field{"from", Text}, func(_ *model.Scenario, h hop) any { return h.from.ID }},
	{Field{"to", Text}, func(_ *model.Scenario, h hop) any { return h.to.ID }},
	{Field{"flow", Real}, func(_ *model.Scenario, h hop) any { return h.flow }},
	{Field{"length", Real}, func(s *model.Scenario, h hop) any { return length(s, h.from.At, h.to.At) }},
}

func sendsTo(_ *model.Scenario, n node) any {
	if len(n.next) == 0 {
		return nil
	}
	return strings.Join(n.next, "; ")
}

// length keeps six digits, so that a full hop reads 220 and not 219.99999998.
func length(s *model.Scenario, p, q model.Point) float64 { return sixDigits(s.Distance(p, q)) }

func sixDigits(d float64) float64 {
	if d < 1e-9 || d > 1e6 {
		return d
	}
	scale := math.Pow10(6 - int(math.Ceil(math.Log10(d))))
	return math.Round(d*scale) / scale
}
