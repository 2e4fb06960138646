package geojsondoc

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb/project"

	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/model"
)

const exportAsWGS84 = "export the file as WGS 84 (EPSG:4326)"

// noteCRS takes the crs member that GIS programs write, though RFC 7946 dropped
// it. PostGIS puts one in every geometry.
func (r *reader) noteCRS(raw json.RawMessage) error {
	if len(raw) == 0 || string(raw) == "null" {
		return nil
	}
	var crs struct {
		Properties struct {
			Name string
			Code json.Number
		}
		// WKID is the code in ArcGIS.
		WKID json.Number
	}
	name := readText(raw)
	if json.Unmarshal(raw, &crs) == nil {
		name = crs.Properties.Name
	}
	if code := cmp.Or(crs.Properties.Code, crs.WKID); code != "" {
		name = "EPSG:" + string(code)
	}
	switch {
	case name == "" || name[0] == '{':
		return &model.InputError{Place: "crs", Cause: "it names no coordinate system; " + exportAsWGS84 + ", or remove the member"}
	case r.crs != "" && r.crs != name && (codeOf(name) == 0 || codeOf(name) != codeOf(r.crs)):
		return &model.InputError{Place: "crs", Cause: fmt.Sprintf("the file names both %.60q and %.60q; %s", r.crs, name, exportAsWGS84)}
	}
	r.crs = name
	return nil
}

// firstCode finds the horizontal part of a compound system, which comes first.
var firstCode = regexp.MustCompile(`(?i)(?:EPSG|ESRI)(?:\.xml#|(?:[:/]+[\d.]*)?[:/]+)(\d+)(?:$|[,+&\s])`)

// codeOf is the EPSG or Esri code in a system's name, or zero.
func codeOf(name string) int {
	if strings.Contains(strings.ToUpper(name), "CRS84") {
		return 4326
	}
	m := firstCode.FindStringSubmatch(name)
	if m == nil {
		return 0
	}
	code, _ := strconv.Atoi(m[1])
	return code
}

// applyCRS gives the coordinates the meaning that they have in the named system.
func applyCRS(name string, c *shapes.Collection) error {
	if name == "" {
		return nil
	}
	c.Declared = true
	warn := func(what string) { c.Warnings = append(c.Warnings, fmt.Sprintf("the crs is %.60q, %s", name, what)) }
	refuse := func(why string) error {
		return &model.InputError{Place: "crs", Cause: fmt.Sprintf("%.60q %s; %s", name, why, exportAsWGS84)}
	}
	isGeographic := strings.HasSuffix(name, "CRS83") || strings.HasSuffix(name, "CRS27")
	switch code := codeOf(name); {
	case code == 4326, code == 4979:
	case otherAngles.has(code):
		return refuse("does not count degrees from Greenwich")
	case geocentric.has(code):
		return refuse("measures from the Earth's centre")
	case (isGeographic || geographic.has(code)) && c.MayBeDegrees():
		warn("so its degrees were taken for WGS 84, with no shift of datum")
	case c.LooksLikeDegrees():
		warn("but the coordinates look like degrees and were taken for WGS 84; if they are lengths, give --columns x=1,y=2")
	case slices.Contains([]int{3857, 3785, 900913, 102100, 102113}, code):
		for i, f := range c.Features {
			c.Features[i].Geometry = project.Geometry(f.Geometry, project.Mercator.ToWGS84)
		}
		warn("so positions were converted to degrees, as Web Mercator stretches lengths; give --base as LAT,LON")
	case code == 3395:
		return refuse("is World Mercator, which stretches lengths")
	case slices.Contains([]int{3832, 4087, 4088, 6933, 8857, 32662, 32663}, code):
		return refuse("is a map of the world, which stretches lengths")
	default:
		c.Planar = true
		warn("so positions were read as x and y; give --base and the ranges in its unit")
	}
	return nil
}
