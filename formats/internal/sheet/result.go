package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/internal/suspect"
	"github.com/relayplan/relayplan/model"
)

func (r *reader) checkIDs() error {
	if !r.has(roleID) {
		return nil
	}
	const hint = "--columns id=NAME takes ids from another column, and id=none numbers the rows"
	// A sensor and a relay may share an id.
	seen := [...]map[string]int{kindSensor: make(map[string]int, len(r.devices)), kindRelay: {}}
	for _, d := range r.devices {
		if d.kind == kindBase {
			continue
		}
		if d.id == "" {
			return errorf(r.place(d.line, roleID), "the id is empty; %s", hint)
		}
		lines := seen[d.kind]
		if first, ok := lines[d.id]; ok {
			return errorf(r.place(d.line, roleID), "the id %s is repeated from %s; %s", quote(d.id), r.noun.place(first), hint)
		}
		lines[d.id] = d.line
	}
	return nil
}

func (r *reader) scenario() (*model.Scenario, error) {
	s := &model.Scenario{Geographic: r.frame == geographic, Sensors: make([]model.Sensor, 0, len(r.devices))}
	baseLine := 0
	for _, d := range r.devices {
		switch d.kind {
		case kindSensor:
			s.Sensors = append(s.Sensors, model.Sensor{ID: d.name("s", len(s.Sensors)), At: d.at, Range: d.reach, Traffic: d.amount, BytesPerHour: d.rate, Charge: d.battery})
		case kindRelay:
			s.Relays = append(s.Relays, model.ExistingRelay{ID: d.name("f", len(s.Relays)), At: d.at, Load: d.amount, BytesPerHour: d.rate})
		case kindBase:
			if s.Base != nil {
				return nil, errorf(r.place(d.line, roleKind), "a second base station, after the one on %s; keep one, or ignore the column with --columns role=none", r.noun.place(baseLine))
			}
			s.Base, baseLine = new(d.at), d.line
		}
	}
	if len(s.Sensors)+len(s.Relays) == 0 {
		return nil, errorf(r.noun.place(baseLine), "the table has a base station but no sensors or relays")
	}
	return s, nil
}

// name is the device's id, or else one made from the count of those before it.
func (d device) name(prefix string, before int) string {
	if d.id != "" {
		return d.id
	}
	return prefix + strconv.Itoa(before+1)
}

// note says which columns were used, in the words of --columns.
func (r *reader) note(s *model.Scenario) string {
	var parts []string
	for ro := range roleCount {
		if r.has(ro) && (ro != roleKind || !r.hasLooseKinds() || len(s.Sensors) < len(r.devices)) {
			parts = append(parts, fmt.Sprintf("%s=%s", ro, r.columnName(r.column[ro])))
		}
	}
	note := "columns " + strings.Join(parts, ", ")
	if r.pairRole() >= 0 && s.Geographic {
		note += " (latitude and longitude)"
	} else if r.pairRole() >= 0 {
		note += " (x and y)"
	}
	if r.header == nil {
		note += "; no header"
	}
	if !r.has(roleID) && r.opt.Sites {
		note += "; ids numbered from site1"
	} else if !r.has(roleID) {
		note += "; ids numbered from s1"
	}
	return note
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
