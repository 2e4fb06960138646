package infeasible

import (
	"fmt"
	"strconv"
	"strings"
)

// namesWidth is where a list of names wraps.
const namesWidth = 100

// stranded are the sources that one cause cuts off.
type stranded struct {
	sensors, relays []string
	// cause has IT where "it" or "them" belongs.
	cause string
}

// reason names a lone source before the cause, and lists several below it.
func (g *stranded) reason() string {
	if len(g.sensors)+len(g.relays) == 1 {
		who := fmt.Sprintf("relay %q", strings.Join(g.relays, ""))
		if len(g.sensors) == 1 {
			who = fmt.Sprintf("sensor %q", g.sensors[0])
		}
		return who + " is cut off: " + strings.Replace(g.cause, "IT", "it", 1)
	}
	var counts []string
	var names strings.Builder
	list := func(noun string, ids []string) {
		if len(ids) == 0 {
			return
		}
		if len(ids) > 1 {
			noun += "s"
		}
		counts = append(counts, fmt.Sprintf("%d %s", len(ids), noun))
		line := noun
		for i, id := range ids {
			id = strconv.Quote(id)
			if i < len(ids)-1 {
				id += ","
			}
			if i > 0 && len(line)+len(id) > namesWidth {
				names.WriteString("\n    " + line)
				line = " "
			}
			line += " " + id
		}
		names.WriteString("\n    " + line)
	}
	list("sensor", g.sensors)
	list("relay", g.relays)
	return strings.Join(counts, " and ") + " are cut off: " + strings.Replace(g.cause, "IT", "them", 1) + names.String()
}
