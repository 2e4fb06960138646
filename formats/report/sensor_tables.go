package report

import (
	"cmp"
	"slices"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/formats/internal/planmap"
)

// mostSensorRows keeps the page quick. The map has every sensor.
const mostSensorRows = 3000

// sensorTables lists the sensors that are left out, heaviest first, and the others
// if they have fallbacks or antennas to set up.
func sensorTables(m *planmap.Map) []table {
	s, axes := m.Plan.Scenario, newAxes(m)
	var served, unserved []int
	for i, sensor := range m.Sensors {
		if sensor.To == planmap.Nobody {
			unserved = append(unserved, i)
		} else if s.Survive > 0 || gis.Surveyed(s) {
			served = append(served, i)
		}
	}
	slices.SortStableFunc(unserved, func(a, b int) int { return cmp.Compare(s.Sensors[b].Worth(), s.Sensors[a].Worth()) })
	position := []column{
		{axes.names[0], "number", func(i int) string { return axes.coordinate(s.Sensors[i].At, 0) }},
		{axes.names[1], "number", func(i int) string { return axes.coordinate(s.Sensors[i].At, 1) }},
	}
	leftOut := slices.Concat(position, []column{
		{"Weight", "number", func(i int) string { return planmap.Amount(s.Sensors[i].Worth()) }},
		{"Traffic", "number", func(i int) string { return planmap.Amount(s.Sensors[i].Traffic) }},
	})
	sendsTo := column{"Sends to", "text", func(i int) string { return m.Name(m.Sensors[i].To) }}
	return slices.Concat(
		sensorTable(m, "Sensors left out", "unserved", unserved, leftOut),
		sensorTable(m, "Sensors served", "sensor", served, slices.Concat(position, []column{sendsTo}, sensorColumns(m))),
	)
}

func sensorTable(m *planmap.Map, title, symbol string, sensors []int, columns []column) []table {
	if len(sensors) == 0 {
		return nil
	}
	t := table{Title: title, Sensors: true}
	if len(sensors) > mostSensorRows {
		t.Note = "These are the first " + whole(mostSensorRows) + " of " + whole(len(sensors)) + ". The map, the plan’s JSON and the GeoJSON have all."
		sensors = sensors[:mostSensorRows]
	}
	for _, i := range sensors {
		t.Rows = append(t.Rows, row{Index: i, ID: planmap.Visible(m.Plan.Scenario.Sensors[i].ID), Symbol: symbol})
	}
	t.fill(columns)
	return []table{t}
}

// sensorColumns has the properties that sensors share with relays. They are empty for one that is left out.
func sensorColumns(m *planmap.Map) (columns []column) {
	for _, extra := range gis.MountExtras(m.Plan.Scenario) {
		columns = append(columns, extraColumn(m, extra.Field, extra.Title, func(i int) any {
			if m.Sensors[i].To == planmap.Nobody {
				return nil
			}
			return extra.Value(new(m.SensorMount(m.Sensors[i].Assignment)))
		}))
	}
	return columns
}
