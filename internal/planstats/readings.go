package planstats

import "github.com/relayplan/relayplan/model"

// Reading has the worst figures that were measured for a pair, in either direction. Each may be nil.
type Reading struct{ PDR, RSSI *float64 }

type readings map[[2]string]*Reading

func pairOf(a, b string) [2]string { return [2]string{min(a, b), max(a, b)} }

func readingsOf(m *model.Measurements) readings {
	if m == nil {
		return nil
	}
	all := make(readings, len(m.Links)/2)
	for _, link := range m.Links {
		pair := pairOf(link.From, link.To)
		if all[pair] == nil {
			all[pair] = &Reading{}
		}
		r := all[pair]
		r.PDR = lesser(r.PDR, link.PDR)
		r.RSSI = lesser(r.RSSI, link.RSSI)
	}
	return all
}

func lesser(a, b *float64) *float64 {
	if a == nil || b != nil && *b < *a {
		return b
	}
	return a
}
