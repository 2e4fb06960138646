package sheet

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// choices are the columns that the user named, by role.
type choices map[role]string

// ignored is the choice that leaves a role without a column.
const ignored = "none"

// positionForms are the sets of roles that give a position, the preferred first.
var positionForms = [][]role{{roleLat, roleLon}, {roleX, roleY}, {rolePosition}, {roleLonLat}}

func parseChoices(columns map[string]string) (choices, error) {
	chosen := choices{}
	for _, name := range slices.Sorted(maps.Keys(columns)) {
		r := slices.IndexFunc(roles[:], func(s roleSpec) bool { return strings.EqualFold(s.name, strings.TrimSpace(name)) })
		if r < 0 {
			return nil, errorf("--columns", "%q is not a role; the roles are %s", name, roleList())
		}
		chosen[role(r)] = strings.TrimSpace(columns[name])
	}
	if forms := chosen.forms(); len(forms) > 1 {
		return nil, errorf("--columns", "%s and %s give the position in two ways; keep one", forms[0][0], forms[1][0])
	}
	return chosen, nil
}

func roleList() string {
	var names []string
	for r := range roleCount {
		names = append(names, r.String())
	}
	return strings.Join(names, ", ")
}

// picks reports whether the user gave the role a column.
func (c choices) picks(r role) bool {
	return c[r] != "" && c[r] != ignored
}

// forms returns the forms of position for which the user named a column.
func (c choices) forms() [][]role {
	return slices.DeleteFunc(slices.Clone(positionForms), func(form []role) bool { return !slices.ContainsFunc(form, c.picks) })
}

// allowedForms is the form that the user chose, or else all of them.
func (c choices) allowedForms() [][]role {
	if forms := c.forms(); len(forms) > 0 {
		return forms
	}
	return positionForms
}

// namedColumns finds a name in a header: as written or, failing that, folded.
func namedColumns(header []string, name string) []int {
	var exact, folded []int
	key := fold(name)
	for i, text := range header {
		if text == name {
			exact = append(exact, i)
		} else if key != "" && fold(text) == key {
			folded = append(folded, i)
		}
	}
	if exact != nil {
		return exact
	}
	return folded
}

// applyChoices gives roles the columns that the user named.
func (l *layout) applyChoices() error {
	for _, r := range slices.Sorted(maps.Keys(l.chosen)) {
		if !l.chosen.picks(r) {
			continue
		}
		name := l.chosen[r]
		n, err := strconv.Atoi(name)
		switch found := namedColumns(l.header, name); {
		case err == nil && n >= 1 && n <= l.width:
			l.column[r] = n - 1
		case len(found) == 1:
			l.column[r] = found[0]
		case len(found) > 1:
			return errorf("--columns", "%d columns are named %s; give the number of one, as in %s=%d", len(found), quote(name), r, found[0]+1)
		default:
			return errorf("--columns", "%s=%s matches no column; %s", r, quote(name), l.describeColumns())
		}
	}
	return nil
}
