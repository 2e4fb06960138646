// Package jsonlist reads a JSON list of objects as a table: the list on its own,
// one object a line, or inside an answer such as that of the Overpass API.
package jsonlist

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/choice"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

// maxWrapping is how many objects may enclose a list.
const maxWrapping = 4

var (
	listStart = regexp.MustCompile(`^\s*\[\s*(\{\s*["}]|\]\s*$)`)
	// foreignKeys show a scenario, a plan or GeoJSON.
	foreignKeys = []string{"sensors", "relays", "relay", "base", "bases", "keep_out", "relay_types", "scenario", "features", "geometry", "geometries"}
	geoJSONType = regexp.MustCompile(`(?i)^"(Feature|FeatureCollection|GeometryCollection|(Multi)?(Point|LineString|Polygon))"$`)
)

// List is one that a file holds.
type List struct {
	// Name is the path of keys that leads to it, and empty for an outermost list.
	Name     string
	Sheet    sheet.Sheet
	Warnings []string
}

// Holds reports whether text is a list, or an object that is neither a scenario
// nor GeoJSON and has a list of positions in it.
func Holds(text string) bool {
	if strings.HasPrefix(text, "[") {
		return listStart.MatchString(text[:min(len(text), 1<<10)]) || json.Valid([]byte(text)) && strings.Count(text, "[") > 1
	}
	d := json.NewDecoder(strings.NewReader(text))
	token, _ := d.Token()
	if token != json.Delim('{') {
		return false
	}
	for d.More() {
		token, _ := d.Token()
		key, _ := token.(string)
		if key == "elements" || key == "osm3s" {
			return true
		}
		var raw json.RawMessage
		if slices.Contains(foreignKeys, key) || d.Decode(&raw) != nil || key == "type" && geoJSONType.Match(raw) {
			return false
		}
	}
	lists, err := Lists(text)
	if err != nil {
		// A fault after a whole object lies in a later line of a list.
		token, _ = d.Token()
		return token == json.Delim('}') && strings.HasPrefix(strings.TrimSpace(text[d.InputOffset():]), "{")
	}
	// A scenario may hold nothing but its sites.
	return slices.ContainsFunc(lists, func(l List) bool { return l.Name != "sites" && sheet.Rank(l.Sheet, sheet.Options{}) == 3 })
}

// Read builds a scenario from the list with the given name or number. If that
// is empty, only one list may hold positions. Errors are *model.InputError.
func Read(text, name string, opt sheet.Options) (*sheet.Result, error) {
	lists, err := Lists(text)
	if err != nil {
		return nil, err
	}
	l, err := Choose(lists, name, func(s sheet.Sheet) int { return sheet.Rank(s, opt) })
	if err != nil {
		return nil, err
	}
	res, err := sheet.Read(l.Sheet, opt)
	if err != nil {
		return nil, err
	}
	if l.Name != "" {
		res.Note = fmt.Sprintf("list %.60q, %s", l.Name, res.Note)
	}
	res.Warnings = append(l.Warnings, res.Warnings...)
	return res, nil
}

// Choose returns the named list, or else the only one of the highest rank.
func Choose(lists []List, name string, rank func(sheet.Sheet) int) (List, error) {
	var names, best []string
	ranks := make([]int, len(lists))
	for i, l := range lists {
		names, ranks[i] = append(names, l.Name), rank(l.Sheet)
	}
	if name != "" {
		i, err := choice.Named("list", names, name)
		return lists[i], err
	}
	highest := slices.Max(ranks)
	for i, name := range names {
		if ranks[i] == highest {
			best = append(best, name)
		}
	}
	if len(best) > 1 {
		return List{}, choice.Ask("list", best)
	}
	i := slices.Index(ranks, highest)
	l := lists[i]
	l.Warnings = append(l.Warnings, choice.Unread("list", slices.Delete(names, i, i+1))...)
	return l, nil
}

// Lists returns those in text, of which there is at least one. Errors are *model.InputError.
func Lists(text string) ([]List, error) {
	values, err := parse(text)
	if err != nil {
		return nil, err
	}
	root := value{kind: array, members: values}
	if len(values) == 1 {
		root = values[0]
	}
	found, warnings := find(root, "", 0), []string(nil)
	if isOverpass(root) {
		found = []value{root.get("elements")}
		warnings = simplifyOverpass(&found[0], root.get("remark").text)
	}
	var lists []List
	for _, v := range found {
		s, err := table(v)
		if err != nil {
			return nil, err
		}
		if len(v.members) > 0 {
			lists = append(lists, List{Name: v.key, Sheet: s, Warnings: warnings})
		}
	}
	if lists == nil {
		return nil, &model.InputError{Cause: strings.Join(slices.Insert(warnings, 0, "the JSON is empty: it has no list of objects"), "; ")}
	}
	return lists, nil
}

// find returns the lists in v, each with its path as its key. An object whose
// members are objects of one form is a list too, keyed by id.
func find(v value, path string, depth int) []value {
	v.key = path
	switch {
	case v.kind == array && (v.allAre(object) || v.allAre(array) && depth == 0), v.kind == object && isKeyed(v):
		return []value{v}
	case v.kind != object || depth == maxWrapping:
		return nil
	}
	var found []value
	for _, m := range v.members {
		found = append(found, find(m, strings.TrimPrefix(fmt.Sprintf("%s.%.60s", path, m.key), "."), depth+1)...)
	}
	return found
}

// isKeyed reports whether v has several members, all objects, and the first two have a key in common.
func isKeyed(v value) bool {
	if len(v.members) < 2 || !v.allAre(object) {
		return false
	}
	keys := map[string]bool{}
	for _, m := range v.members[0].members {
		keys[m.key] = true
	}
	return slices.ContainsFunc(v.members[1].members, func(m value) bool { return keys[m.key] })
}

// StartsObject tells JSON from a table whose first id is a {GUID}.
func StartsObject(text string) bool {
	rest, ok := strings.CutPrefix(text, "{")
	line, _, _ := strings.Cut(rest, "\n")
	isGUID := strings.IndexByte(line, '}') == 36 && strings.Count(line[:36], "-") == 4
	return ok && !isGUID
}
