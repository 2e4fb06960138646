package gis

import (
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/internal/planstats"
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

// withExtras appends the extras, which describe a part of each item.
func withExtras[T, Part any](columns []column[T], more []Extra[Part], part func(T) Part) []column[T] {
	columns = slices.Clone(columns)
	for _, extra := range more {
		columns = append(columns, column[T]{extra.Field, func(_ *model.Scenario, item T) any { return extra.Value(part(item)) }})
	}
	return columns
}

func baseColumnsOf(s *model.Scenario) []column[node] {
	receives := column[node]{Field{"receives", Real}, func(_ *model.Scenario, n node) any { return n.receives }}
	return withExtras([]column[node]{idColumn, receives}, heightExtras(s), func(n node) *Mount { return n.mount })
}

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
		nearest := math.Inf(1)
		if s.Base != nil {
			nearest = length(s, n.At, *s.Base)
		}
		for _, base := range s.Bases {
			nearest = min(nearest, length(s, n.At, base.At))
		}
		return when(!math.IsInf(nearest, 1), nearest)
	}},
}

// relayColumnsOf adds those of the scenario's options.
func relayColumnsOf(s *model.Scenario) []column[node] {
	return withExtras(relayColumns, slices.Concat(HardwareExtras(s), NetworkExtras(s)), func(n node) *Duty { return n.relay })
}

var areaColumns = []column[area]{{Field{"id", Text}, func(_ *model.Scenario, a area) any { return a.id() }}}

var obstacleColumns = []column[area]{
	areaColumns[0],
	{Field{"height", Real}, func(s *model.Scenario, a area) any {
		return when(s.Obstacles[a.index].Height > 0, s.Obstacles[a.index].Height)
	}},
}

var siteColumns = []column[site]{
	{Field{"id", Text}, func(_ *model.Scenario, s site) any { return s.ID }},
	{Field{"limit", Integer}, func(_ *model.Scenario, s site) any { return when(s.limit > 0, s.limit) }},
}

func siteColumnsOf(s *model.Scenario) []column[site] {
	var e extras[site]
	e.add(SitesPriced(s), Field{"site_price", Real}, "", func(s site) any { return s.price })
	return withExtras(siteColumns, e, func(s site) site { return s })
}

var sensorColumns = []column[node]{
	idColumn,
	{Field{"range", Real}, func(s *model.Scenario, n node) any { return when(n.sensor.Range > 0 || !Surveyed(s), n.sensor.Range) }},
	{Field{"traffic", Real}, func(_ *model.Scenario, n node) any { return n.sensor.Traffic }},
	{Field{"sends_to", Text}, sendsTo},
}

func sensorColumnsOf(s *model.Scenario) []column[node] {
	var e extras[node]
	e.add(s.Budget > 0, Field{"weight", Real}, "", func(n node) any { return n.sensor.Worth() })
	e.add(s.Budget > 0, Field{"served", Integer}, "", func(n node) any { return len(n.next) })
	columns := withExtras(sensorColumns, MountExtras(s), func(n node) *Mount { return n.mount })
	return withExtras(columns, e, func(n node) node { return n })
}

var hopColumns = []column[hop]{
	{Field{"from", Text}, func(_ *model.Scenario, h hop) any { return h.from.ID }},
	{Field{"to", Text}, func(_ *model.Scenario, h hop) any { return h.to.ID }},
	{Field{"flow", Real}, func(_ *model.Scenario, h hop) any { return h.flow }},
	{Field{"length", Real}, func(s *model.Scenario, h hop) any { return length(s, h.from.At, h.to.At) }},
}

func hopColumnsOf(s *model.Scenario) []column[hop] {
	e := marginExtras(s)
	e.add(s.Measurements != nil, Field{"rssi", Real}, "", func(m *planstats.Margin) any { return deref(m.Reading.RSSI) })
	e.add(s.Propagation != nil, Field{"loss", Real}, "", func(m *planstats.Margin) any { return when(m.Loss != 0, math.Round(100*m.Loss)/100) })
	return withExtras(hopColumns, e, func(h hop) *planstats.Margin { return h.margin })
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
