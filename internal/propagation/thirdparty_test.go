//go:build thirdparty

package propagation_test

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/propagation"
	"github.com/relayplan/relayplan/internal/testkit"
)

func read(t *testing.T, name string) []byte {
	t.Helper()
	text, err := os.ReadFile(testkit.ThirdParty(t, "loss/"+name))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func numbers(t *testing.T, fields []string) (values []float64) {
	t.Helper()
	for _, field := range fields {
		v, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil {
			t.Fatal(err)
		}
		values = append(values, v)
	}
	return values
}

// readProfile reads a validation profile of the ITU, from the transmitter on.
func readProfile(t *testing.T, name string) (p propagation.Profile) {
	_, rows, _ := strings.Cut(string(read(t, "profiles/"+name+".csv")), "{Begin of Profile}")
	rows, _, _ = strings.Cut(rows, "{End of Profile}")
	for _, row := range strings.Split(strings.TrimSpace(rows), "\n") {
		if row[0] >= '0' && row[0] <= '9' {
			v := numbers(t, strings.Split(row, ",")[:4])
			p.Distance = append(p.Distance, v[0])
			p.Ground = append(p.Ground, v[1])
			p.Cover = append(p.Cover, v[3])
		}
	}
	return p
}

func TestThirdPartyValidationProfiles(t *testing.T) {
	rows := strings.Split(strings.TrimSpace(string(read(t, "median_cases.csv"))), "\n")[1:]
	worst := 0.0
	for _, row := range rows {
		fields := strings.Split(row, ",")
		v := numbers(t, fields[1:])
		m := propagation.Model{GHz: v[2], Horizontal: v[3] == 0, Radius: propagation.EffectiveRadius(v[4]), Sea: v[5]}
		worst = max(worst, math.Abs(m.Loss(readProfile(t, fields[0]), v[0], v[1])-v[8]))
	}
	t.Logf("%d cases differ by at most %.2g dB", len(rows), worst)
	if len(rows) != 29 || !(worst < 1e-4) {
		t.Fail()
	}
}

func TestThirdPartyShortLinks(t *testing.T) {
	cases, worst := 0, 0.0
	for line := range bytes.Lines(read(t, "short_links.jsonl")) {
		var c struct {
			Length float64   `json:"length_m"`
			GHz    float64   `json:"f_ghz"`
			A      float64   `json:"tx_height_m"`
			B      float64   `json:"rx_height_m"`
			Want   float64   `json:"diffraction_db"`
			Ground []float64 `json:"ground_m"`
		}
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		cases++
		worst = max(worst, math.Abs(propagation.Standard(c.GHz).Diffraction(propagation.Evenly(c.Length/1000, c.Ground), c.A, c.B)-c.Want))
	}
	t.Logf("%d cases differ by at most %.2g dB", cases, worst)
	if cases != 150 || !(worst < 1e-4) {
		t.Fail()
	}
}
