package main

import (
	"cmp"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/relayplan/relayplan/formats/dot"
	"github.com/relayplan/relayplan/formats/geojson"
	"github.com/relayplan/relayplan/formats/gpx"
	"github.com/relayplan/relayplan/formats/installcsv"
	"github.com/relayplan/relayplan/formats/kml"
	"github.com/relayplan/relayplan/formats/picture"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/formats/report"
	"github.com/relayplan/relayplan/model"
)

// writer is one output format.
type writer[T any] struct {
	write func(io.Writer, T) error
	// savedAs, if set, fits the value to the file that will hold it.
	savedAs func(v T, file string) T
	// geographic formats cannot hold x and y.
	geographic bool
	// toStart and perDevice are the time kept back for writing. BenchmarkWriters
	// shows how much of it is used.
	toStart, perDevice time.Duration
	// forRelief is kept back too on terrain.
	forRelief time.Duration
}

// save writes the content of a file.
func (w writer[T]) save(out io.Writer, v T, file string) error {
	if w.savedAs != nil {
		v = w.savedAs(v, file)
	}
	return w.write(out, v)
}

func (w writer[T]) timeFor(devices int) time.Duration {
	return w.toStart + time.Duration(devices)*w.perDevice
}

// expectedDevices guesses how many devices a plan of s will have. Where traffic
// is heavy or far away, most of them are relays that only forward it. A site counts
// as half of one, and a corner of an area as a quarter.
func expectedDevices(s *model.Scenario) int {
	given := len(s.Sensors) + len(s.Relays) + len(s.Sites)/2
	for _, area := range s.KeepOut {
		given += len(area.Outer) / 4
	}
	bases := s.AllBases()
	if len(bases) == 0 || !s.Routed() {
		return given
	}
	relay := cheapest(s)
	if relay.Battery > 0 || relay.Charge.Volts > 0 || s.LifetimeDays > 0 {
		if resolved, err := s.Resolve(); err == nil {
			s, relay = resolved, cheapest(resolved)
		}
	}
	if relay.Range == 0 {
		return given + len(s.Sensors) // no hop's length is known, so guess a relay for each sensor
	}
	capacity := relay.Capacity
	var longest, full float64 // hops on the longest way, and hops of a full relay's traffic
	carry := func(from model.Point, traffic float64) {
		hops := math.Inf(1)
		for _, base := range bases {
			hops = min(hops, s.Distance(from, base.At)/relay.Range)
		}
		longest = max(longest, hops)
		if capacity > 0 {
			full += hops * traffic / capacity
		}
	}
	for _, sensor := range s.Sensors {
		carry(sensor.At, sensor.Traffic)
	}
	for _, old := range s.Relays {
		carry(old.At, old.Load)
	}
	// The cap keeps a scenario that will be refused from overflowing.
	return given + int(min(longest+full, 1e8))
}

// cheapest is the relay that a plan is likely to have most of.
func cheapest(s *model.Scenario) model.RelayType {
	if len(s.RelayTypes) == 0 {
		only, _ := s.Type("")
		return only
	}
	return slices.MinFunc(s.RelayTypes, func(a, b model.RelayType) int { return cmp.Compare(a.Price, b.Price) })
}

// writers maps a file's extension, in lower case, to its format.
type writers[T any] map[string]writer[T]

var planWriters = writers[*model.Plan]{
	".json":    {write: relayjson.WritePlan, savedAs: planSavedAs, perDevice: 3 * time.Microsecond},
	".html":    {write: report.Write, forRelief: reliefTime, perDevice: 30 * time.Microsecond},
	".svg":     {write: picture.WriteSVG, forRelief: reliefTime, perDevice: 15 * time.Microsecond},
	".png":     {write: picture.WritePNG, forRelief: reliefTime, toStart: 500 * time.Millisecond, perDevice: 50 * time.Microsecond},
	".geojson": {write: geojson.Write, perDevice: 15 * time.Microsecond},
	".kml":     {write: kml.Write, perDevice: 30 * time.Microsecond, geographic: true},
	".gpx":     {write: gpx.Write, perDevice: 6 * time.Microsecond, geographic: true},
	".csv":     {write: installcsv.Write, perDevice: 6 * time.Microsecond},
	".dot":     {write: dot.Write, perDevice: 12 * time.Microsecond},
}

const reliefTime = 500 * time.Millisecond

var summaryWriter = writer[*model.Plan]{write: writeSummary, perDevice: 2 * time.Microsecond}

var scenarioWriters = writers[*model.Scenario]{".json": {write: relayjson.WriteScenario}}

func (w writers[T]) extensions() string { return strings.Join(slices.Sorted(maps.Keys(w)), ", ") }

// of returns the zero writer for an unknown extension.
func (w writers[T]) of(path string) writer[T] { return w[strings.ToLower(filepath.Ext(path))] }
