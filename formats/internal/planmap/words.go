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
	if p.Cost > 0 {
		headline += ", at a cost of " + Money(p.Cost)
	}
	return headline
}

// Proved says whether the plan is both marked optimal and meets its bound,
// which is that on its cost if it has one.
func Proved(p *model.Plan) bool {
	if p.Cost > 0 {
		return p.Status == model.Optimal && p.Cost == p.CostBound
	}
	return p.Status == model.Optimal && p.Added == p.LowerBound
}

// Verdict says how far from the best the plan can be, and no more than is proved.
func Verdict(p *model.Plan) string {
	switch {
	case p.Added == 0:
		return "The network works as it stands."
	case p.Cost > 0 && Proved(p):
		return "This plan is optimal: no plan can cost less."
	case p.Cost > 0 && p.CostBound == 0:
		return "No lower bound on the cost is known, so a cheaper plan may exist."
	case p.Cost > 0:
		return fmt.Sprintf("Every plan costs at least %s, so a cheaper one, if there is one, saves at most %s.",
			Money(p.CostBound), Money(p.Cost-p.CostBound))
	case Proved(p):
		return "This plan is optimal: no plan can add fewer than " + Count(p.LowerBound, "relay") + "."
	case p.LowerBound == 0:
		return "No lower bound is known, so a smaller plan may exist."
	}
	return fmt.Sprintf("Every plan needs at least %s, so a better one, if there is one, saves at most %s.",
		Count(p.LowerBound, "relay"), Amount(float64(p.Added-p.LowerBound)))
}

// Lifetime says how long the plan lasts and what limits that. It is empty if no
// lifetime is required.
func Lifetime(p *model.Plan) string {
	life, required := p.Lifetime, p.Scenario.LifetimeDays
	switch {
	case required == 0:
		return ""
	case life == nil:
		return "The plan names no battery or capacity that limits its lifetime."
	}
	text := fmt.Sprintf("It lasts %s (required: %s), until ", Days(life.Days), Days(required))
	relay := Shorten(Visible(life.Relay), 24)
	if life.Sensor == "" {
		return text + "relay " + relay + " runs out."
	}
	text += "sensor " + Shorten(Visible(life.Sensor), 24) + " runs out."
	if relay != "" {
		text += " The first relay to run out is " + relay + ", after " + Days(life.RelayDays) + "."
	}
	return text
}

// WholeDays rounds a lifetime down to whole days, or a short one to hundredths.
func WholeDays(days float64) float64 {
	if days *= 1 + 1e-6; days >= 100 {
		return math.Floor(days)
	}
	return math.Floor(100*days) / 100
}

// Days gives a lifetime, rounded down, with its unit.
func Days(days float64) string {
	if days = WholeDays(days); days == 1 {
		return "1 day"
	}
	return Amount(days) + " days"
}

// Money is like Amount, but gives a sum with cents to two decimals.
func Money(v float64) string {
	if v < 1000 && math.Abs(100*v-math.Round(100*v)) > 1e-6*v {
		return Amount(v)
	}
	cents := math.Round(100 * v)
	return Amount(math.Floor(cents/100)) + strings.TrimSuffix(fmt.Sprintf(".%02.0f", math.Mod(cents, 100)), ".00")
}

// Shorten cuts text to at most so many letters.
func Shorten(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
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
