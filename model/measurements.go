package model

import "github.com/relayplan/relayplan/internal/terrain"

// Measurements are the results of a link survey. A pair counts in both directions, at the
// worse of those listed. Without Propagation, a device that has no range links only where listed.
type Measurements struct {
	Links []MeasuredLink
	// MinPDR is the least packet delivery ratio of a link, from 0 to 1.
	MinPDR float64
	// MinRSSI, if set, is its least signal strength in dBm.
	MinRSSI *float64
}

// MeasuredLink is one direction of a pair, by the ids of sensors, sites, existing relays or bases.
type MeasuredLink struct {
	From, To string
	// PDR and RSSI are nil if they were not measured.
	PDR, RSSI *float64
}

// survey judges each measurement by the figures that it has.
func (m *Measurements) survey() terrain.Survey {
	if m == nil {
		return nil
	}
	survey := make(terrain.Survey, len(m.Links)/2)
	for _, link := range m.Links {
		result := terrain.Result{Passed: link.PDR == nil || *link.PDR > 0 && *link.PDR >= m.MinPDR}
		if link.RSSI != nil && m.MinRSSI != nil {
			result.Rated = true
			result.Margin = *link.RSSI - *m.MinRSSI
			result.Passed = result.Passed && result.Margin >= 0
		}
		survey.Add(link.From, link.To, result)
	}
	return survey
}
