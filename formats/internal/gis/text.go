package gis

import (
	"encoding/xml"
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

// Title says in a line what a plan adds and what is proved.
func Title(p *model.Plan) string {
	title := "Relay plan: " + strconv.Itoa(p.Added) + " to add"
	if p.Status == model.Optimal {
		return title + " (optimal)"
	}
	return title + " (lower bound " + strconv.Itoa(p.LowerBound) + ")"
}
