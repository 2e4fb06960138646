package model

// Measurements are the results of a link survey. A pair counts in both directions, at the
// worse of those listed. If the scenario has no ranges and no Propagation, only listed pairs link.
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
