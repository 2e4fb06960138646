package installcsv

import (
	"bytes"
	"encoding/csv"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
)

func rowsOf(t *testing.T, geographic bool) [][]string {
	t.Helper()
	var out bytes.Buffer
	if err := Write(&out, gistest.Plan(geographic)); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(&out).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestListsTheAddedRelays(t *testing.T) {
	rows := rowsOf(t, true)
	if want := 1 + gistest.Plan(true).Added; len(rows) != want {
		t.Fatalf("%d rows, want %d", len(rows), want)
	}
	for i, want := range map[int][]string{
		0: {"id", "lat", "lon", "role", "workload", "utilisation", "sensors", "sends_to", "distance_to_base", "hops"},
		2: {"'=1+1", "-16.5", "179.9995", "first", "7", "0.7", "1", gistest.IDs[1], "213.528", "2"},
	} {
		if !slices.Equal(rows[i], want) {
			t.Errorf("got %q, want %q", rows[i], want)
		}
	}
	if next := rows[3][7]; next != "'=1+1" {
		t.Errorf("a next hop reads %q", next)
	}
}

func TestPlanarPositions(t *testing.T) {
	rows := rowsOf(t, false)
	if got := slices.Concat(rows[0][1:3], rows[2][1:3]); !slices.Equal(got, []string{"x", "y", "179.9995", "-16.5"}) {
		t.Errorf("got %q", got)
	}
}
