// Package report writes a plan as one HTML page that works offline: a map, the
// plan and its bound in words, and the table of relays to install.
package report

import (
	"bufio"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/internal/planstats"
	"github.com/relayplan/relayplan/model"
)

//go:embed assets
var assets embed.FS

// scripts are joined in this order into one module.
var scripts = []string{"view.js", "shapes.js", "labels.js", "ground.js", "failures.js", "layers.js", "profile.js", "items.js", "details.js", "map.js", "input.js", "table.js"}

// page is what page.html shows. The template escapes all of it but Style and
// Script, which hold nothing from the plan.
type page struct {
	Headline, Verdict, Lifetime string
	Candidates, Caveat, Footer  string
	Warnings                    []string
	Weak                        *weakPoints
	Bases                       []baseRow
	// Relief is a data URL, or empty.
	Relief   template.URL
	Figures  []fact
	Notes    []string
	Methods  []method
	Shopping []purchase
	Inputs   []fact
	Legend   legend
	Tables   []table
	Data     mapData

	Policy string
	Style  template.CSS
	Script template.JS
}

// Write writes the report of p. The page loads nothing and sends nothing, and
// the same plan always gives the same bytes.
func Write(w io.Writer, p *model.Plan) error {
	m, err := planmap.New(p)
	if err != nil {
		return err
	}
	layout, err := template.ParseFS(assets, "assets/page.html")
	if err != nil {
		return err
	}
	style, err := join("screen.css", "map.css", "print.css")
	if err != nil {
		return err
	}
	script, err := join(scripts...)
	if err != nil {
		return err
	}
	style = palette() + style
	content, err := newPage(m)
	if err != nil {
		return err
	}
	content.Policy = fmt.Sprintf("default-src 'none'; img-src data:; style-src %s; script-src %s", digest(style), digest(script))
	content.Style = template.CSS(style)
	content.Script = template.JS(script)
	out := bufio.NewWriter(w)
	if err := layout.Execute(out, content); err != nil {
		return err
	}
	return out.Flush()
}

func newPage(m *planmap.Map) (*page, error) {
	p := m.Plan
	failures, err := m.Failures()
	if err != nil && !errors.Is(err, planstats.ErrTooLarge) {
		return nil, err
	}
	// The relief fills the first view of a wide screen, and reaches a little past that of a tall one.
	const pixels = 2e6
	right, top := 1.25*max(m.Width/2, m.Height), 0.65*max(m.Height, m.Width/2)
	relief := m.Relief(orb.Bound{Min: orb.Point{-right, -top}, Max: orb.Point{right, top}}, pixels)
	content := &page{
		Headline: planmap.Headline(p), Verdict: planmap.Verdict(p), Candidates: planmap.Candidates(p), Lifetime: planmap.Lifetime(p),
		Caveat: planmap.Caveat(p.Scenario), Footer: footer(p.Scenario), Warnings: p.Warnings,
		Figures: figures(m), Notes: notes(p), Methods: methods(m), Shopping: shopping(m), Inputs: inputs(m),
		Weak: newWeakPoints(m, failures), Bases: baseRows(m),
		Legend: newLegend(m, relief), Tables: tables(m, failures), Data: newMapData(m, failures, relief),
	}
	if relief != nil {
		content.Relief = template.URL(relief.DataURL())
	}
	return content, nil
}

// join concatenates assets, with the line ends that a browser will hash.
func join(names ...string) (string, error) {
	var all strings.Builder
	for _, name := range names {
		text, err := assets.ReadFile("assets/" + name)
		if err != nil {
			return "", err
		}
		all.Write(text)
	}
	return strings.ReplaceAll(all.String(), "\r\n", "\n"), nil
}

// digest is how a content security policy allows one inline script or style sheet.
func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// palette hands the map's colours to the style sheets and the script.
func palette() string {
	css := fmt.Sprintf(":root { --ink: %s; --muted: %s; --rule: %s; --paper: %s; --ground: %s; --sensor: %s; --link: %s; }\n",
		planmap.Ink, planmap.Muted, planmap.Rule, planmap.Paper, planmap.Ground, planmap.SensorColour, planmap.LinkColour)
	css += fmt.Sprintf(":root { --keep-out: %s; --keep-out-edge: %s; --site: %s; }\n", planmap.KeepOutColour, planmap.KeepOutEdge, planmap.SiteColour)
	css += fmt.Sprintf(":root { --obstacle: %s; --obstacle-edge: %s; --wall: %s; --low-ground: %s; --high-ground: %s; }\n",
		planmap.ObstacleColour, planmap.ObstacleEdge, planmap.WallColour, planmap.LowGround, planmap.HighGround)
	for class, colour := range planmap.MarginColours {
		css += fmt.Sprintf(".margin%d { --margin: %s; }\n", class, colour)
	}
	for rim, colour := range planmap.TypeColours {
		css += fmt.Sprintf(".rim%d { --rim: %s; }\n", rim, colour)
	}
	for class, colour := range planmap.Fills {
		css += fmt.Sprintf(".load%d { --load: %s; }\n", class, colour)
	}
	return css
}
