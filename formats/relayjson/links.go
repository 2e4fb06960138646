package relayjson

import "github.com/relayplan/relayplan/model"

var propagation = pointerTo(object[model.Propagation]{tall: true, keys: []key[model.Propagation]{
	optionalList("terrain", raster, func(p *model.Propagation) *[]model.Raster { return &p.Terrain }),
	required("frequency", positive, func(p *model.Propagation) *float64 { return &p.Frequency }),
	required("max_loss", positive, func(p *model.Propagation) *float64 { return &p.MaxLoss }),
	optional("sensor_max_loss", positive, func(p *model.Propagation) *float64 { return &p.SensorMaxLoss }),
	optional("fade_margin", notNegative, func(p *model.Propagation) *float64 { return &p.FadeMargin }),
	optional("sensor_height", positive, func(p *model.Propagation) *float64 { return &p.SensorHeight }),
	optional("relay_height", positive, func(p *model.Propagation) *float64 { return &p.RelayHeight }),
	optional("base_height", positive, func(p *model.Propagation) *float64 { return &p.BaseHeight }),
}}.codec())

var raster = objectOf(
	required("path", name, func(r *model.Raster) *string { return &r.Path }),
	optional("sha256", name, func(r *model.Raster) *string { return &r.SHA256 }),
)

var obstacle = objectOf(
	required("outer", ring, func(o *model.Obstacle) *[]model.Point { return &o.Outer }),
	optionalList("holes", ring, func(o *model.Obstacle) *[][]model.Point { return &o.Holes }),
	optional("height", positive, func(o *model.Obstacle) *float64 { return &o.Height }),
)

var measurements = pointerTo(object[model.Measurements]{tall: true, keys: []key[model.Measurements]{
	optional("min_pdr", ratio, func(m *model.Measurements) *float64 { return &m.MinPDR }),
	optional("min_rssi", pointerTo(number), func(m *model.Measurements) **float64 { return &m.MinRSSI }),
	required("links", listOf(measuredLink), func(m *model.Measurements) *[]model.MeasuredLink { return &m.Links }),
}}.codec())

var measuredLink = objectOf(
	required("from", name, func(l *model.MeasuredLink) *string { return &l.From }),
	required("to", name, func(l *model.MeasuredLink) *string { return &l.To }),
	optional("pdr", pointerTo(ratio), func(l *model.MeasuredLink) **float64 { return &l.PDR }),
	optional("rssi", pointerTo(number), func(l *model.MeasuredLink) **float64 { return &l.RSSI }),
)
