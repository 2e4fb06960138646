package gis

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/model"
)

// Number gives v in full and without an exponent, which GPX does not allow.
func Number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// String gives one of a feature's Values as text, and nil as none.
func String(value any) string {
	switch v := value.(type) {
	case string:
		return v
	case int:
		return strconv.Itoa(v)
	case float64:
		return Number(v)
	}
	return ""
}

// Describe gives each property that f has as "name: value".
func (l Layer) Describe(f Feature) []string {
	lines := make([]string, 0, len(f.Values))
	for i, v := range f.Values {
		if v != nil {
			lines = append(lines, l.Fields[i].Name+": "+String(v))
		}
	}
	return lines
}

// XML escapes text for an element or an attribute. A character that XML cannot
// hold becomes U+FFFD.
func XML(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // A Builder does not fail.
	return out.String()
}

// Look names the style of a feature: "unserved", a relay's role, or else its kind.
func (l Layer) Look(f Feature) string {
	if f.Unserved {
		return Unserved
	}
	return cmp.Or(string(f.Role), string(l.Kind))
}

// Unserved is the Look of a sensor that is left out.
const Unserved = "unserved"

// Title says in a line what a plan adds and what is proved. It holds no text of the user's.
func Title(p *model.Plan) string {
	title, bound := "Relay plan: "+strconv.Itoa(p.Added)+" to add", strconv.Itoa(p.LowerBound)
	if p.Cost > 0 {
		// Sums of prices are rounded to the digits that mean something.
		title, bound = title+fmt.Sprintf(" at a cost of %.10g", p.Cost), fmt.Sprintf("%.10g", p.CostBound)
	}
	bound = "lower bound " + bound
	if p.CandidateBound > 0 {
		bound += fmt.Sprintf("; %.10g on the candidate sites only", p.CandidateBound)
	}
	if p.Scenario.Budget > 0 {
		title += fmt.Sprintf(", serving %d of %d sensors, a weight of %.10g", len(p.Assignments), len(p.Scenario.Sensors), p.Served)
		bound = fmt.Sprintf("upper bound %.10g", p.ServedBound)
	}
	if p.Status == model.Optimal {
		bound = "optimal"
	}
	title += " (" + bound + ")"
	if p.Lifetime != nil {
		title += ", lasting " + Number(sixDigits(p.Lifetime.Days)) + " days"
	}
	return title
}
