package formats

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/geojsondoc"
	"github.com/relayplan/relayplan/formats/internal/jsonlist"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

// ReadRelays reads relays that were placed for field, which is not changed, as relayplan.Evaluate
// takes them. It reads all that Read does, and plans: of those it keeps the relays, assignments and links.
// A table may have the columns type, site, role and count. The Input's scenario is empty.
func ReadRelays(name string, r io.Reader, opt Options, field *model.Scenario) (*model.Plan, *Input, error) {
	plan := &model.Plan{}
	input, err := readWith(name, r, opt, func(src *source) (*sheet.Result, error) {
		res, err := src.relays(opt, field, plan)
		if err != nil || len(plan.Relays) == 0 {
			return res, err
		}
		if res.Scenario.Geographic == field.Geographic || field.Geographic && asDegrees(plan.Relays, field, res) {
			return res, nil
		}
		frames := map[bool]string{true: "latitude and longitude", false: "x and y"}
		return nil, &model.InputError{Cause: "the relays' positions are " + frames[res.Scenario.Geographic] +
			", but the scenario's are " + frames[field.Geographic] + "; give both in the same way"}
	})
	if err != nil {
		return nil, nil, err
	}
	return plan, input, nil
}

func (src *source) relays(opt Options, field *model.Scenario, plan *model.Plan) (*sheet.Result, error) {
	placed := &sheet.Placed{Geographic: field.Geographic}
	for _, t := range field.RelayTypes {
		placed.Types = append(placed.Types, t.Name)
	}
	columns := placed.Options(opt.Columns, opt.Decimal)
	text := strings.TrimSpace(src.content)
	var whole struct{ Relays json.RawMessage }
	if src.format != formatGeoJSON && strings.HasPrefix(text, "{") && json.Unmarshal([]byte(text), &whole) == nil && whole.Relays != nil {
		if res := readWholePlan(text, plan); res != nil && len(opt.Columns) == 0 {
			return res, nil
		}
		*plan = model.Plan{}
		src.format, src.content = formatList, string(whole.Relays)
		text = src.content
	}
	var (
		res *sheet.Result
		err error
	)
	switch {
	case text == "":
		return nil, &model.InputError{Cause: "the file is empty; for no relays at all, give just a header"}
	case strings.Join(strings.Fields(text), "") == "[]":
		return &sheet.Result{Scenario: &model.Scenario{}}, nil
	case src.format == formatGeoJSON:
		res, err = readRelayFeatures(src.content, field, columns)
	case src.format == formatScenario:
		res, err = jsonlist.Read(src.content, opt.Sheet, columns)
	default:
		res, err = src.read(opt, columns)
	}
	plan.Relays = placed.Relays
	if err == nil {
		// Whether x and y are degrees is for the field to say.
		res.Warnings = slices.DeleteFunc(res.Warnings, func(w string) bool { return strings.HasPrefix(w, "x and y look like degrees") })
		// A written plan has links, areas and sites beside its relays.
		res.Warnings = slices.DeleteFunc(res.Warnings, func(w string) bool {
			return strings.HasPrefix(w, "the candidate sites ") || strings.HasPrefix(w, "skipped what is not a point") && !strings.Contains(w, "no position")
		})
	}
	return res, err
}

// readRelayFeatures takes GeoJSON without a crs to be in the field's own coordinates.
func readRelayFeatures(text string, field *model.Scenario, columns sheet.Options) (*sheet.Result, error) {
	c, err := geojsondoc.Read(text)
	if err != nil {
		return nil, err
	}
	if !field.Geographic && !c.Declared && !c.LooksLikeDegrees() {
		c.Planar = true
	}
	return c.Scenario(columns)
}

// readWholePlan reads the relays, assignments and links of a plan, and overlooks all else in it.
// It returns nil unless every relay has its position under the keys that we write.
func readWholePlan(text string, plan *model.Plan) *sheet.Result {
	var whole struct {
		Relays []struct {
			ID, Type, Site string
			Role           model.Role
			X, Y, Lat, Lon *float64
		}
		Assignments, Links json.RawMessage
	}
	if json.Unmarshal([]byte(text), &whole) != nil {
		return nil
	}
	geographic := len(whole.Relays) > 0 && whole.Relays[0].Lat != nil
	for _, r := range whole.Relays {
		if geographic {
			r.X, r.Y = r.Lon, r.Lat
		}
		if r.X == nil || r.Y == nil {
			return nil
		}
		plan.Relays = append(plan.Relays, model.Relay{ID: r.ID, At: model.Point{X: *r.X, Y: *r.Y}, Role: r.Role, Type: r.Type, Site: r.Site})
	}
	// Routes that cannot be read are found afresh.
	_ = json.Unmarshal(whole.Assignments, &plan.Assignments)
	_ = json.Unmarshal(whole.Links, &plan.Links)
	return &sheet.Result{Scenario: &model.Scenario{Geographic: geographic}}
}

// asDegrees takes unlabelled pairs for degrees, in the order that puts the first within a few of the
// field. It reports whether one does.
func asDegrees(relays []model.Relay, field *model.Scenario, res *sheet.Result) bool {
	const mostDegrees = 10
	var devices []model.Point
	for _, sensor := range field.Sensors {
		devices = append(devices, sensor.At)
	}
	for _, relay := range field.Relays {
		devices = append(devices, relay.At)
	}
	offset := func(lon, lat float64) float64 {
		least := math.Inf(1)
		for _, at := range devices {
			least = min(least, math.Hypot(math.Remainder(lon-at.X, 360), lat-at.Y))
		}
		return least
	}
	first := relays[0].At
	lonFirst, latFirst := offset(first.X, first.Y), offset(first.Y, first.X)
	if min(lonFirst, latFirst) > mostDegrees || math.Abs(first.X) > 360 || math.Abs(first.Y) > 360 {
		return false
	}
	order := "longitude and latitude"
	if latFirst < lonFirst {
		order = "latitude and longitude"
		for i, r := range relays {
			relays[i].At = model.Point{X: r.At.Y, Y: r.At.X}
		}
	}
	res.Warnings = append(res.Warnings, "the pairs were taken for "+order+", as that puts the relays near the sensors")
	return true
}
