package radio_test

import (
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/radio"
)

// The LoRa times are those of Semtech's driver.
func TestAirtimeOfEachPresetsUsualPacket(t *testing.T) {
	milliseconds := map[string]float64{
		"SF7": 61.7, "sf8": 113.2, "lora-sf9": 205.8, "LoRa SF10": 370.7, "sf11": 823.3, "sf12": 1482.8,
		"ShortTurbo": 26.4, "SHORT_FAST": 52.9, "short-slow": 95.5, "MediumFast": 180.7, "MediumSlow": 341.0,
		"LongTurbo": 443.4, "meshtastic-longfast": 641.0, "LongModerate": 2035.7, "LongSlow": 3547.1, "IEEE 802.15.4": 1.8,
	}
	for name, want := range milliseconds {
		p, ok := radio.Find(name)
		if !ok {
			t.Fatalf("there is no preset %q", name)
		}
		if got := 1000 * p.Modulation.Airtime(int(p.PacketBytes.Value)); math.Abs(got-want) > 0.051 {
			t.Errorf("%s takes %g ms, want %g", name, got, want)
		}
	}
	if len(milliseconds) != len(radio.Presets()) {
		t.Errorf("%d of the %d presets were checked", len(milliseconds), len(radio.Presets()))
	}
	for _, name := range []string{"", "lora", "sf6"} {
		if p, ok := radio.Find(name); ok {
			t.Errorf("%q names %s", name, p.Name)
		}
	}
}
