package sheet

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/model"
)

// pairRole is the role whose one cell holds both coordinates, or -1.
func (l *layout) pairRole() role {
	switch {
	case l.has(rolePosition):
		return rolePosition
	case l.has(roleLonLat):
		return roleLonLat
	case l.has(roleLat) && l.column[roleLat] == l.column[roleLon]:
		return roleLat
	case l.has(roleX) && l.column[roleX] == l.column[roleY]:
		return roleX
	}
	return -1
}

// position reads a row's position. While the frame is open, X and Y are just
// the first number and the second.
func (r *reader) position(row Row) (model.Point, error) {
	from := [2]role{roleX, roleY}
	if r.has(roleLat) {
		from = [2]role{roleLon, roleLat}
	}
	texts := [2]string{row.at(r.column[from[0]]), row.at(r.column[from[1]])}
	if ro := r.pairRole(); ro >= 0 {
		text := row.at(r.column[ro])
		pair, ok := cell.SplitPair(text)
		if !ok || r.frame != planar && strings.Trim(text, "-0123456789") == "," {
			return model.Point{}, r.cellError(row, ro, text, errors.New(`is not a position such as "-37.81, 144.96" or "POINT (144.96 -37.81)"`))
		}
		from, texts = [2]role{ro, ro}, [2]string{pair.First, pair.Second}
		if err := r.noteNotation(row, pair.WKT); err != nil {
			return model.Point{}, err
		}
		if r.frame == geographic && !pair.WKT && !r.lonFirst {
			texts = [2]string{pair.Second, pair.First}
		}
	}
	if r.frame == geographic {
		return r.degrees(row, from, texts)
	}
	var v [2]float64
	for i, ro := range from {
		var err error
		v[i], err = r.length(texts[i], ro, cmp.Or(r.heading(ro).metres, r.planeUnit()))
		if err == nil {
			continue
		}
		// A table that opens with marked angles is geographic, whatever its columns are called.
		if a, bad := cell.ParseAngle(texts[i], 1); bad == nil && a.Marked && cell.IsCoordinate(texts[i]) && len(r.devices) == 0 && r.frame == open {
			return r.restartInDegrees(row, a)
		}
		return model.Point{}, r.cellError(row, ro, texts[i], err)
	}
	return model.Point{X: v[0], Y: v[1]}, nil
}

// noteNotation refuses a column that mixes WKT with plain pairs, as their orders differ.
func (r *reader) noteNotation(row Row, wkt bool) error {
	if len(r.devices) == 0 {
		r.wkt = wkt
	} else if r.wkt != wkt && r.frame == open {
		return errorf(r.place(row.Line, r.pairRole()), "the column mixes WKT points with plain pairs; write all in one way")
	}
	return nil
}

// restartInDegrees reads the first row again as a latitude and a longitude.
func (r *reader) restartInDegrees(row Row, seen cell.Angle) (model.Point, error) {
	r.frame = geographic
	if r.pairRole() < 0 {
		first, _ := cell.ParseAngle(row.at(r.column[roleX]), 1)
		if seen.Axis == cell.Either && first.Axis == cell.Either {
			return model.Point{}, r.orderError()
		}
		r.relabel(first.Axis == cell.Longitude)
	}
	return r.position(row)
}

// relabel makes the x and y columns latitude and longitude, or the reverse.
func (l *layout) relabel(lonFirst bool) {
	lat, lon := l.column[roleX], l.column[roleY]
	if lonFirst {
		lat, lon = lon, lat
	}
	l.column[roleLat], l.column[roleLon], l.column[roleX], l.column[roleY] = lat, lon, -1, -1
}

// degrees reads a longitude and a latitude, in that order unless they share a
// cell and name their hemispheres.
func (r *reader) degrees(row Row, from [2]role, texts [2]string) (model.Point, error) {
	var a [2]cell.Angle
	for i, text := range texts {
		text, err := r.joinParts(row, axes[i], text)
		if err != nil {
			return model.Point{}, err
		}
		a[i], err = cell.ParseAngle(text, r.letterO)
		if err != nil {
			return model.Point{}, r.cellError(row, from[i], text, err)
		}
	}
	if from[0] == from[1] && a[0].Axis == cell.Latitude && a[1].Axis == cell.Longitude {
		a[0], a[1] = a[1], a[0]
	}
	if a[0].Axis == cell.Latitude {
		return model.Point{}, r.cellError(row, from[0], texts[0], errors.New("is a latitude where a longitude belongs"))
	}
	if a[1].Axis == cell.Longitude {
		return model.Point{}, r.cellError(row, from[1], texts[1], errors.New("is a longitude where a latitude belongs"))
	}
	lon, errLon := r.qualify(row, 0, a[0])
	lat, errLat := r.qualify(row, 1, a[1])
	return model.Point{X: lon, Y: lat}, cmp.Or(errLat, errLon)
}

// signOfO says whether the hemisphere O is east or west, going by the
// language of the header. It is zero if the header does not show it.
func (l *layout) signOfO() float64 {
	switch h := l.heading(roleLon); {
	case h.has(eastIsO):
		return 1
	case h.has(westIsO), slices.ContainsFunc(l.headings, func(h heading) bool { return h.has(romanceWords) }):
		return -1
	}
	return 0
}

var romanceWords = words("nom nombre nome identifiant capteur estación código coordonnées coordenadas ubicación portée alcance")
