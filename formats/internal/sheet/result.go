package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/internal/suspect"
	"github.com/relayplan/relayplan/model"
)

func (r *reader) scenario() (*model.Scenario, error) {
	s := &model.Scenario{Geographic: r.frame == geographic, Sensors: make([]model.Sensor, 0, len(r.devices))}
	baseLine := 0
	for _, d := range r.devices {
		switch d.kind {
		case kindSensor:
			s.Sensors = append(s.Sensors, model.Sensor{ID: d.name(idPrefixes[d.kind], len(s.Sensors)), At: d.at, Range: d.reach, Traffic: d.amount, BytesPerHour: d.rate, Charge: d.battery,
				Weight: d.weight, Height: d.height})
		case kindRelay:
			s.Relays = append(s.Relays, model.ExistingRelay{ID: d.name(idPrefixes[d.kind], len(s.Relays)), At: d.at, Load: d.amount, BytesPerHour: d.rate,
				Range: d.reach, Capacity: d.capacity, Height: d.height})
		case kindBase:
			s.Bases = append(s.Bases, model.Base{ID: d.name(idPrefixes[d.kind], len(s.Bases)), At: d.at, Height: d.height})
			baseLine = d.line
		}
	}
	if !r.keepsBaseIDs() && len(s.Bases) == 1 {
		s.Base = &s.Bases[0].At
		s.Bases = nil
	}
	if len(s.Sensors)+len(s.Relays) == 0 {
		return nil, errorf(r.noun.place(baseLine), "the table has a base station but no sensors or relays")
	}
	return s, nil
}

// keepsBaseIDs reports whether the table's bases go into Scenario.Bases.
func (r *reader) keepsBaseIDs() bool {
	bases := 0
	for _, d := range r.devices {
		if d.kind != kindBase {
			continue
		}
		bases++
		if bases > 1 || d.height > 0 || r.opt.BaseID && d.id != "" {
			return true
		}
	}
	return false
}

// name is the device's id, or else one made from the count of those before it.
func (d device) name(prefix string, before int) string {
	if d.id != "" {
		return d.id
	}
	return prefix + strconv.Itoa(before+1)
}

// describeUsed lists the columns in use, in the words of --columns.
func (r *reader) describeUsed() string {
	marks := slices.ContainsFunc(r.devices, func(d device) bool { return d.kind != kindSensor || d.stands != nothing })
	var parts []string
	for ro := range roleCount {
		if r.has(ro) && (ro != roleKind || !r.hasLooseKinds() || marks) {
			parts = append(parts, fmt.Sprintf("%s=%s", ro, r.columnName(r.column[ro])))
		}
	}
	return "columns " + strings.Join(parts, ", ")
}

// note says which columns were used, and where they put the first device.
func (r *reader) note(s *model.Scenario) string {
	note := r.describeUsed()
	switch {
	case r.pairRole() < 0:
	case !s.Geographic || r.zones != nil:
		note += " (x and y)"
	case r.lonFirst || r.wkt:
		note += " (longitude and latitude)"
	default:
		note += " (latitude and longitude)"
	}
	if len(r.zones) > 0 && !s.Geographic && r.has(roleZone) && r.zones[0].marked {
		note += fmt.Sprintf("; all in UTM zone %d", r.zones[0].number)
	}
	note += r.describeHeights()
	if r.header == nil {
		note += "; no header"
	}
	if !r.has(roleID) && r.opt.Sites {
		note += "; ids numbered from site1"
	} else if !r.has(roleID) {
		note += "; ids numbered from s1"
	}
	return fmt.Sprintf("%s; %s is at %s", note, quote(r.firstName()), describePoint(r.devices[0].at, s.Geographic))
}

func (r *reader) firstName() string {
	if r.opt.Sites {
		return r.devices[0].name("site", 0)
	}
	if r.devices[0].kind == kindBase {
		return cmp.Or(r.devices[0].id, "base")
	}
	return r.devices[0].name(idPrefixes[r.devices[0].kind], 0)
}

func describePoint(p model.Point, geographic bool) string {
	if !geographic {
		return fmt.Sprintf("x %.12g, y %.12g", p.X, p.Y)
	}
	return describeAngle(p.Y, "N", "S") + ", " + describeAngle(p.X, "E", "W")
}

func describeAngle(degrees float64, positive, negative string) string {
	text := strconv.FormatFloat(math.Round(math.Abs(degrees)*1e6)/1e6, 'f', -1, 64) + "°"
	if degrees < 0 {
		return text + negative
	}
	return text + positive
}

// warnSuspects names the rows whose positions look mistaken.
func (r *reader) warnSuspects(s *model.Scenario) {
	var lines [kindBase + 1][]int
	for _, d := range r.devices {
		lines[d.kind] = append(lines[d.kind], d.line)
	}
	all := slices.Concat(lines[:]...)
	r.warnings = append(r.warnings, suspect.Positions(s, func(i int) string { return r.noun.place(all[i]) })...)
}
