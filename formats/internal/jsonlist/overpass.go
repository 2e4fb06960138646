package jsonlist

import (
	"fmt"
	"slices"
)

// isOverpass reports whether root lists elements of OpenStreetMap.
func isOverpass(root value) bool {
	return root.get("osm3s").kind == object || slices.ContainsFunc(root.get("elements").members, func(e value) bool {
		return slices.Contains([]string{"node", "way", "relation"}, e.get("type").text)
	})
}

// simplifyOverpass leaves out the nodes that only draw a way, and returns warnings.
func simplifyOverpass(elements *value, remark string) (warnings []string) {
	if remark != "" {
		warnings = append(warnings, fmt.Sprintf("the answer may be incomplete, as Overpass remarks %.200q", remark))
	}
	corners := map[string]bool{}
	for _, e := range elements.members {
		for _, node := range e.get("nodes").members {
			corners[node.text] = true
		}
	}
	before := len(elements.members)
	elements.members = slices.DeleteFunc(elements.members, func(e value) bool {
		return e.get("type").text == "node" && corners[e.get("id").text] && len(e.get("tags").members) == 0
	})
	if n := before - len(elements.members); n > 0 {
		warnings = append(warnings, fmt.Sprintf("skipped the %d nodes without tags that only draw a way; \"out center\" gives each way one position", n))
	}
	for i, e := range elements.members {
		// A way's two or three node numbers are no position.
		elements.members[i].members = slices.DeleteFunc(e.members, func(m value) bool { return m.key == "nodes" || m.key == "bounds" })
	}
	return warnings
}
