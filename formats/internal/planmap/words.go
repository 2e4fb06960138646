package planmap

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/model"
)

// Headline says what the plan asks for.
func Headline(p *model.Plan) string {
	headline := Count(p.Added, "relay") + " to install"
	if p.Added == 0 {
		headline = "No relays to install"
	}
	if n := len(p.Scenario.Sensors); n > 0 {
		headline += " for " + Count(n, "sensor")
	}
	return headline
}

// Proved says whether the plan is both marked optimal and meets its bound.
func Proved(p *model.Plan) bool { return p.Status == model.Optimal && p.Added == p.LowerBound }

// Verdict says how far from the best the plan can be, and no more than is proved.
func Verdict(p *model.Plan) string {
	switch {
	case p.Added == 0:
		return "The network works as it stands."
	case Proved(p):
		return "This plan is optimal: no plan can add fewer than " + Count(p.LowerBound, "relay") + "."
	case p.LowerBound == 0:
		return "No lower bound is known, so a smaller plan may exist."
	}
	return fmt.Sprintf("Every plan needs at least %s, so a better one, if there is one, saves at most %s.",
		Count(p.LowerBound, "relay"), Amount(float64(p.Added-p.LowerBound)))
}

// Count gives a number with its noun, such as "1 relay" or "1,200 relays".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Amount(float64(n)) + " " + noun
}

// Amount gives v to six digits, and a large v to the unit, with commas between thousands.
func Amount(v float64) string {
	size := math.Abs(v)
	text := strconv.FormatFloat(v, 'g', 6, 64)
	if size >= 1e5 && size < 1e15 {
		text = strconv.FormatFloat(v, 'f', 0, 64)
	}
	end := strings.IndexAny(text+".", ".e")
	for i := end - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Length gives a distance, with its unit if the scenario has one.
func (m *Map) Length(v float64) string {
	switch {
	case !m.Plan.Scenario.Geographic:
		return Amount(v)
	case v >= 1000:
		return Amount(v/1000) + " km"
	}
	return Amount(v) + " m"
}

// Visible spells out the characters of an id that have no shape, or that would
// reorder the text around it.
func Visible(id string) string {
	var out strings.Builder
	for _, r := range id {
		if strconv.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}
