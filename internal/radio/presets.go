package radio

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Figure is a number with its origin.
type Figure struct {
	Value  float64 `json:"value"`
	Source string  `json:"source"`
}

// Preset describes a radio chip alone, with antennas of no gain and no cable.
type Preset struct {
	Name, Summary string
	// Frequency is in hertz, Power and Sensitivity in dBm, and FadeMargin in dB.
	Frequency, Power, Sensitivity, FadeMargin Figure
	// The currents are in mA.
	Transmit, Listen, Sleep Figure
	// PacketBytes is the size of a usual packet, headers included.
	PacketBytes Figure
	Modulation  Modulation
	// AirtimeSource says where the modulation's settings and formula come from.
	AirtimeSource string
}

// MaxLoss is the link budget in dB, before the fade margin.
func (p Preset) MaxLoss() float64 { return p.Power.Value - p.Sensitivity.Value }

const (
	semtech    = "SX1262, from Semtech's SWL2001 library"
	ourChoice  = "our choice"
	secondHand = "nRF52840 in its 1 Mbit/s mode; second-hand, not read from the data sheet"
)

var (
	fadeMargin = Figure{10, ourChoice + ", a rule of thumb; the model gives only the median loss"}
	loRaListen = Figure{4.6, semtech}
	loRaSleep  = Figure{0.0006, "SX1262, warm start; second-hand, from the notes of Mbed OS's driver"}
)

// Presets lists every preset.
func Presets() []Preset {
	return []Preset{
		loRa(7, -124), loRa(8, -127), loRa(9, -130), loRa(10, -133), loRa(11, -135), loRa(12, -137),
		meshtastic("short-turbo", 7, 500, 5, -118),
		meshtastic("short-fast", 7, 250, 5, -121),
		meshtastic("short-slow", 8, 250, 5, -123.5),
		meshtastic("medium-fast", 9, 250, 5, -126),
		meshtastic("medium-slow", 10, 250, 5, -128.5),
		meshtastic("long-turbo", 11, 500, 8, -128),
		meshtastic("long-fast", 11, 250, 5, -131),
		meshtastic("long-moderate", 11, 125, 8, -134),
		meshtasticLongSlow(),
		{
			Name: "802.15.4", Summary: "IEEE 802.15.4 at 250 kbit/s, as in Zigbee and Thread",
			Frequency:   Figure{2440e6, "near the middle of the 16 channels, 2405 to 2480 MHz"},
			Power:       Figure{0, ourChoice + ": the power for which the current is known"},
			Sensitivity: Figure{-100, "nRF52840; second-hand, from Nordic's forum"},
			FadeMargin:  fadeMargin,
			Transmit:    Figure{4.8, secondHand},
			Listen:      Figure{4.6, secondHand},
			Sleep:       Figure{0.0015, "nRF52840; second-hand, not read from the data sheet"},
			PacketBytes: Figure{50, ourChoice},
			Modulation:  OQPSK{}, AirtimeSource: "32 µs a byte, and 6 bytes before each frame; the 6 were not checked against the standard",
		},
	}
}

func loRa(spreadingFactor int, sensitivity float64) Preset {
	return Preset{
		Name: fmt.Sprintf("lora-sf%d", spreadingFactor), Summary: fmt.Sprintf("LoRa, SF%d, 125 kHz, coding rate 4/5", spreadingFactor),
		Frequency:   Figure{868e6, "the European band; give your region's"},
		Power:       Figure{14, ourChoice + ", under LoRaWAN's European default of 16 dBm EIRP"},
		Sensitivity: Figure{sensitivity, "a node's, from ns-3's lorawan module; second-hand, not read from a data sheet"},
		FadeMargin:  fadeMargin,
		Transmit:    Figure{89.3, semtech + "; about half with an amplifier tuned for this power"},
		Listen:      loRaListen,
		Sleep:       loRaSleep,
		PacketBytes: Figure{23, ourChoice},
		Modulation:  LoRa{SpreadingFactor: spreadingFactor, Bandwidth: 125e3, CodingRate: 5, Preamble: 8}, AirtimeSource: "the formula of Semtech's SX126x driver, with a preamble of 8",
	}
}

func meshtastic(name string, spreadingFactor, kilohertz, codingRate int, sensitivity float64) Preset {
	frequency := Figure{869.525e6, "the middle of Meshtastic's EU_868 region; give your region's"}
	if kilohertz > 250 {
		frequency = Figure{915e6, "the middle of Meshtastic's US region, as EU_868 is too narrow for this preset"}
	}
	return Preset{
		Name: "meshtastic-" + name, Summary: fmt.Sprintf("Meshtastic, SF%d, %d kHz, coding rate 4/%d", spreadingFactor, kilohertz, codingRate),
		Frequency:     frequency,
		Power:         Figure{22, "as in the link budgets on Meshtastic's Radio Settings page"},
		Sensitivity:   Figure{sensitivity, "22 dBm less the link budget on that page; not read from a data sheet"},
		FadeMargin:    fadeMargin,
		Transmit:      Figure{117.9, semtech},
		Listen:        loRaListen,
		Sleep:         loRaSleep,
		PacketBytes:   Figure{50, ourChoice + "; Meshtastic's header takes 16 of them"},
		Modulation:    LoRa{SpreadingFactor: spreadingFactor, Bandwidth: 1e3 * float64(kilohertz), CodingRate: codingRate, Preamble: 16},
		AirtimeSource: "the formula of Semtech's SX126x driver, with the settings of Meshtastic's firmware",
	}
}

func meshtasticLongSlow() Preset {
	p := meshtastic("long-slow", 12, 125, 8, -136.5)
	p.Sensitivity.Source = "our estimate, as that page lists none: long-moderate's, less the 2.5 dB of one more spreading factor"
	return p
}

// Find returns the preset of a name, whatever its case and punctuation. The family may be left out, as in SF7 or LongFast.
func Find(name string) (Preset, bool) {
	name = strings.TrimPrefix(plain(name), "ieee")
	all := Presets()
	i := slices.IndexFunc(all, func(p Preset) bool {
		_, short, _ := strings.Cut(p.Name, "-")
		return plain(p.Name) == name || short != "" && plain(short) == name
	})
	if i < 0 {
		return Preset{}, false
	}
	return all[i], true
}

func plain(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
