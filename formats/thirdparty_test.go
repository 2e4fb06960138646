//go:build thirdparty

package formats

import (
	"os"
	"testing"

	"github.com/relayplan/relayplan/internal/testkit"
)

func TestThirdPartyTables(t *testing.T) {
	for name, want := range map[string]int{
		"intel_lab_mote_locs.txt": 54, "iotlab_grenoble.csv": 250, "metr_la_sensor_locations.csv": 207,
		"melbourne_soil_sensors.csv": 90, "melbourne_parking_sensors.csv": 3309, "madrid_air_stations.csv": 24,
		"melbourne_pedestrian_sensors.geojson": 136, "melbourne_pedestrian_sensors.xlsx": 140, "pr439.tsp": 439,
	} {
		data, err := os.ReadFile(testkit.ThirdParty(t, name))
		if err != nil {
			t.Fatal(err)
		}
		if in, err := read(string(data)); err != nil || len(in.Scenario.Sensors) != want || in.Warnings != nil {
			t.Errorf("%s: want %d sensors and no warning; error: %v", name, want, err)
		}
	}
}
