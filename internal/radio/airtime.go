// Package radio has the figures of well-known radios, and the time that their packets take.
package radio

import "math"

// Modulation gives the seconds on the air of a packet of so many bytes.
type Modulation interface {
	Airtime(bytes int) float64
	// MostBytes is the size of the largest packet.
	MostBytes() int
}

// LoRa is sent with an explicit header and a CRC.
type LoRa struct {
	SpreadingFactor int
	// Bandwidth is in hertz.
	Bandwidth float64
	// CodingRate is the denominator of 4/5 to 4/8, and Preamble counts symbols.
	CodingRate, Preamble int
}

// Airtime follows the formula of Semtech's SX126x driver.
func (m LoRa) Airtime(bytes int) float64 {
	symbol := math.Exp2(float64(m.SpreadingFactor)) / m.Bandwidth
	bitsPerBlock := 4 * m.SpreadingFactor
	if symbol >= 0.016 { // low-data-rate optimisation
		bitsPerBlock -= 8
	}
	blocks := max(0, math.Ceil(float64(8*bytes-4*m.SpreadingFactor+44)/float64(bitsPerBlock)))
	return symbol * (float64(m.Preamble) + 12.25 + float64(m.CodingRate)*blocks)
}

// MostBytes is the size of the largest packet.
func (LoRa) MostBytes() int { return 255 }

// OQPSK is the 250 kbit/s of IEEE 802.15.4 at 2.4 GHz.
type OQPSK struct{}

// Airtime counts the six bytes that precede a frame.
func (OQPSK) Airtime(bytes int) float64 { return 32e-6 * float64(bytes+6) }

// MostBytes is the size of the largest frame.
func (OQPSK) MostBytes() int { return 127 }
