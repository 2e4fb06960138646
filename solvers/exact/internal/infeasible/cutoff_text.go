package infeasible

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// namesWidth is where a list of names wraps.
const namesWidth = 100

// subject stands for the sources in a cause. No quoted id can hold it.
const subject = "\x00"

// position words a point in the scenario's coordinates.
func position(frame *network.Frame, at geom.Point) string {
	ground := frame.FromPlane(at)
	if frame.Scenario.Geographic {
		return fmt.Sprintf("%.6f,%.6f", ground.Y, ground.X)
	}
	return fmt.Sprintf("%.8g,%.8g", ground.X, ground.Y)
}

// lengthUnit follows a length.
func lengthUnit(frame *network.Frame) string {
	if frame.Scenario.Geographic {
		return " m"
	}
	return ""
}

// findings group the sources that cannot be served by cause, in the order of their first.
type findings struct {
	groups  []*stranded
	byCause map[string]*stranded
}

func (f *findings) add(verdict, cause string, relay bool, id string) {
	if f.byCause == nil {
		f.byCause = map[string]*stranded{}
	}
	g := f.byCause[cause]
	if g == nil {
		g = &stranded{verdict: verdict, cause: cause}
		f.byCause[cause] = g
		f.groups = append(f.groups, g)
	}
	if relay {
		g.relays = append(g.relays, id)
	} else {
		g.sensors = append(g.sensors, id)
	}
}

func (f *findings) reasons() (reasons []string) {
	for _, g := range f.groups {
		reasons = append(reasons, g.reason())
	}
	return reasons
}

// stranded are the sources that cannot be served for one cause.
type stranded struct {
	sensors, relays []string
	// verdict follows "is" or "are". cause has subject where "it" or "them" belongs.
	verdict, cause string
}

// reason names a lone source before the cause, and lists several below it.
func (g *stranded) reason() string {
	if len(g.sensors)+len(g.relays) == 1 {
		who := fmt.Sprintf("relay %q", strings.Join(g.relays, ""))
		if len(g.sensors) == 1 {
			who = fmt.Sprintf("sensor %q", g.sensors[0])
		}
		return who + " is " + g.verdict + ": " + strings.Replace(g.cause, subject, "it", 1)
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
	return strings.Join(counts, " and ") + " are " + g.verdict + ": " + strings.Replace(g.cause, subject, "them", 1) + names.String()
}
