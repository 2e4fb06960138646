package relayjson

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/model"
)

// frame is a kind of position. All positions of a document are of one kind.
type frame int

const (
	anyFrame frame = iota
	planar
	geographic
)

// suits reports whether a key of frame f belongs in a document. A document
// counts as planar until it shows otherwise.
func (f frame) suits(document frame) bool {
	return f == anyFrame || f == max(document, planar)
}

// useFrame notes that the value which comes next belongs to frame f.
func (d *decoder) useFrame(f frame) {
	if f == anyFrame {
		return
	}
	if d.frame != anyFrame && d.frame != f {
		d.failf(d.offset(), "x/y and lat/lon are mixed; give every position in the same way")
	}
	d.frame = f
}

var (
	latitude  = numberThat("be from -90 to 90 degrees", func(v float64) bool { return math.Abs(v) <= 90 })
	longitude = numberThat("be from -180 to 360 degrees", func(v float64) bool { return -180 <= v && v <= 360 })
)

// positionKeys are x and y, or lat and lon.
func positionKeys[T any](at func(*T) *model.Point) []key[T] {
	x := func(t *T) *float64 { return &at(t).X }
	y := func(t *T) *float64 { return &at(t).Y }
	keys := []key[T]{required("x", number, x), required("y", number, y), required("lat", latitude, y), required("lon", longitude, x)}
	for i, f := range []frame{planar, planar, geographic, geographic} {
		keys[i].frame = f
	}
	return keys
}

// deviceKeys are an id, a position and the rest.
func deviceKeys[T any](id func(*T) *string, at func(*T) *model.Point, rest ...key[T]) []key[T] {
	return slices.Concat([]key[T]{required("id", name, id)}, positionKeys(at), rest)
}

var point = orPair(objectOf(positionKeys(itself)...), itself)

func itself(p *model.Point) *model.Point { return p }

// orPair also reads an object that is only a position from [x, y].
func orPair[T any](object codec[T], at func(*T) *model.Point) codec[T] {
	return codec[T]{write: object.write, read: func(d *decoder, t *T) {
		if d.peek() != '[' {
			object.read(d, t)
			return
		}
		start := d.offset()
		if d.pairFault == nil {
			d.pairFault = d.fault(start, `expected an object such as {"lat": 48.1, "lon": 11.6}; `+
				`a pair does not show its order, and is read only beside other positions that have "x" and "y"`)
		}
		if pair := readList(d, number); len(pair) == 2 {
			*at(t) = model.Point{X: pair[0], Y: pair[1]}
		} else {
			d.failf(start, "expected the two numbers [x, y], found %d", len(pair))
		}
	}}
}
