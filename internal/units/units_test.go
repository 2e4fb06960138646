package units

import (
	"math"
	"testing"
)

func TestLength(t *testing.T) {
	for text, want := range map[string]float64{"150": 150, "1.2km": 1200, " 300 FT ": 91.44, "1mi": 1609.344, "1e3m": 1000} {
		if got, err := Length(text); err != nil || math.Abs(got-want) > 1e-9 {
			t.Errorf("Length(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "km", "NaN", "inf", "1,5km", "3 parsecs", "1e308km"} {
		if got, err := Length(text); err == nil {
			t.Errorf("Length(%q) = %v, want an error", text, got)
		}
	}
}

func TestDays(t *testing.T) {
	for text, want := range map[string]float64{"2y": 730, "1.5 Years": 547.5, "400d": 400, "90": 90, "6w": 42, "12mo": 365, "48h": 2, "1e3": 1000,
		"": 0, "0": 0, "-1y": 0, "6m": 0, "30s": 0, "inf": 0, "1e308y": 0} {
		if got, err := Days(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %g, %v", text, got, err)
		}
	}
}
