package sheet

import (
	"fmt"
	"slices"
	"strings"
)

// batteryScales turn the units of a catalogue's batteries into joules and mAh, and of its currents into mA.
var batteryScales = map[string]map[string]float64{
	"battery":     {"kj": 1e3, "mwh": 3.6, "wh": 3600, "kwh": 3.6e6},
	"battery_mah": {"ah": 1000},
	"idle_ma":     {"ma": 1, "ua": 1e-3, "\u00b5a": 1e-3, "\u03bca": 1e-3},
}

// batteryUnit returns the heading's last word, with a prefix that its letter case split off, as in kWh.
func (h heading) batteryUnit() string {
	n := len(h.all)
	if n > 1 && slices.Contains([]string{"k", "m", "u", "\u00b5", "\u03bc"}, h.all[n-2]) {
		return h.all[n-2] + h.all[n-1]
	}
	return strings.Join(h.all[max(0, n-1):], "")
}

var unitLabels = words("unit units einheit einheiten unité unités unidad unidades unità eenheid text string")

func (c *catalogue) findKeys() {
	c.keys = c.keys[:0]
	for _, h := range c.headings {
		c.keys = append(c.keys, h.typeKey())
	}
}

// isUnits reports whether a row gives the columns' units, as in ",EUR,m".
func (c *catalogue) isUnits(row Row) bool {
	if row.width() > c.width || slices.ContainsFunc(row.Cells, hasDigit) {
		return false
	}
	name := fold(row.at(slices.Index(c.keys, "name")))
	return name == "" || unitLabels[name]
}

// chooseColumns leaves each key one column, by the values where the headings
// tie. It lists those in use and warns of the rest.
func (c *catalogue) chooseColumns(rows []Row) (used []string, err error) {
	var doubts, unused []string
	for i := range c.keys {
		if c.keys[i] != "" && slices.Index(c.keys, c.keys[i]) == i {
			doubts = append(doubts, c.narrow(rows, c.keys[i])...)
		}
		switch {
		case c.keys[i] != "":
			used = append(used, c.keys[i]+"="+c.columnName(i))
		case c.header[i] != "" || hasValues(rows, i):
			unused = append(unused, c.columnName(i))
		}
	}
	if doubts != nil {
		return nil, errorf(c.noun.place(c.headerLine), "%s; rename one", strings.Join(doubts, "; "))
	}
	if unused != nil {
		c.warnf("%s; the columns of a catalogue are %s", notRead(unused), typeColumns)
	}
	return used, nil
}

// narrow takes a key from the columns whose values do not suit it, and describes a tie that remains.
func (c *catalogue) narrow(rows []Row, key string) (doubts []string) {
	var all []int
	for i, k := range c.keys {
		if k == key {
			all = append(all, i)
		}
	}
	kept := prefer(all, func(i int) bool { return sometimes(rows, i, hasDigit) })
	if key == "name" {
		kept = prefer(all, func(i int) bool { return isDistinct(rows, i) })
		kept = prefer(kept, func(i int) bool { return c.headings[i].has(labels) })[:1]
	}
	for _, i := range all {
		if !slices.Contains(kept, i) {
			c.keys[i] = ""
		}
	}
	if len(kept) > 1 {
		return []string{fmt.Sprintf("%s be %s", c.couldBe(kept), key)}
	}
	return nil
}
