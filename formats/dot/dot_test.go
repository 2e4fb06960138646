package dot

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/model"
)

// drawn has the labels of the nodes and edges in Graphviz's picture of p.
func drawn(t *testing.T, p *model.Plan) map[string][]string {
	t.Helper()
	var svg struct {
		Groups []struct {
			Class string   `xml:"class,attr"`
			Lines []string `xml:"text"`
		} `xml:"g>g"`
	}
	if err := xml.Unmarshal([]byte(gistest.Run(t, "dot", "-Tsvg", gistest.File(t, "plan.dot", Write, p))), &svg); err != nil {
		t.Fatal(err)
	}
	labels := map[string][]string{}
	for _, g := range svg.Groups {
		labels[g.Class] = append(labels[g.Class], strings.Join(g.Lines, "\n"))
	}
	return labels
}

func TestGraphvizShowsEveryDeviceByItsID(t *testing.T) {
	plan := gistest.Plan(false)
	labels := drawn(t, plan)
	var want []string
	for _, id := range gistest.IDs {
		want = append(want, gistest.InXML(id), gistest.InXML(id))
	}
	slices.Sort(want)
	if slices.Sort(labels["node"]); !slices.Equal(labels["node"], want) {
		t.Errorf("got %q, want %q", labels["node"], want)
	}
	if edges := labels["edge"]; len(edges) != len(plan.Links)+len(plan.Assignments) || !slices.Contains(edges, "8") {
		t.Errorf("the edges are %q", edges)
	}
}

func TestLongIDsStayApart(t *testing.T) {
	plan := gistest.Plan(false)
	for i := range plan.Assignments {
		id := strings.Repeat("x", 20_000+i)
		plan.Scenario.Sensors[i].ID, plan.Assignments[i].Sensor = id, id
	}
	if got, want := len(drawn(t, plan)["node"]), 2*len(gistest.IDs); got != want {
		t.Errorf("%d nodes, want %d", got, want)
	}
}
