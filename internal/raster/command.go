package raster

import (
	"fmt"
	"image"
	"math"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/internal/geom"
)

// Cells outside the input must be voids in the output, and not heights of zero.
var warpOptions = []string{"-r", "bilinear", "-ot", "Float32", "-dstnodata", "-32768", "-co", "COMPRESS=DEFLATE", "-co", "TILED=YES"}

// warpFor is the command that makes one raster that suits the positions.
func (m *mosaic) warpFor(w Window) string {
	switch {
	case w.Degrees && m.system.kind == unnamed && len(w.Points) > 0:
		zone := epsg(utmCode(w.Points[0]))
		return m.warp("-s_srs", zone, "-t_srs", zone)
	case w.Degrees && !m.system.takesDegrees && len(w.Points) > 0:
		return m.warp("-t_srs", epsg(utmCode(w.Points[0])))
	case w.Degrees && !m.system.takesDegrees:
		return m.warp("-t_srs", epsg(epsgWGS84))
	case !w.Degrees && m.system.kind == geographic:
		return m.warp("-t_srs", epsg(utmCode(m.tiles[0].centre())))
	case m.system.code != 0:
		return m.warp("-t_srs", epsg(m.system.code))
	}
	return m.warp()
}

// coarsen is the command that cuts out cells, and makes them larger by a factor.
func (m *mosaic) coarsen(cells image.Rectangle, factor float64) string {
	b := geom.BoxOf(m.lattice.corners(cells)...)
	return m.warp("-te", number(b.Low.X), number(b.Low.Y), number(b.High.X), number(b.High.Y),
		"-ts", number(math.Ceil(float64(cells.Dx())/factor)), number(math.Ceil(float64(cells.Dy())/factor)))
}

func (m *mosaic) warp(options ...string) string {
	words := append([]string{"gdalwarp"}, options...)
	words = append(words, warpOptions...)
	for _, t := range m.tiles {
		words = append(words, t.gdalName())
	}
	return command(append(words, m.tiles[0].sibling("warped"))...)
}

// rescale is the command that converts heights in a unit of so many metres.
func (s *source) rescale(metres float64) string {
	words := []string{"gdal_translate", "-ot", "Float32", "-scale", "0", "1", number(s.offset * metres), number((s.offset + s.scale) * metres), "-a_scale", "1", "-a_offset", "0"}
	// Each of these drops a vertical system, which would still say feet.
	switch {
	case s.system.code != 0:
		words = append(words, "-a_srs", epsg(s.system.code))
	case s.system.wkt != "":
		words = append(words, "-a_srs", s.system.wkt)
	default:
		words = append(words, "--config", "GTIFF_REPORT_COMPD_CS", "NO")
	}
	return command(append(words, s.gdalName(), s.sibling("metres"))...)
}

// gdalName is the file's name for GDAL.
func (s *source) gdalName() string {
	switch s.packing {
	case zipped:
		return "/vsizip/{" + s.path + "}/" + s.member
	case gzipped:
		return "/vsigzip/" + s.path
	default:
		return notAnOption(s.path)
	}
}

// sibling names a new GeoTIFF beside the file.
func (s *source) sibling(suffix string) string {
	return notAnOption(strings.TrimSuffix(s.path, filepath.Ext(s.path)) + "-" + suffix + ".tif")
}

func notAnOption(path string) string {
	if strings.HasPrefix(path, "-") {
		return "." + string(filepath.Separator) + path
	}
	return path
}

func epsg(code int) string { return fmt.Sprintf("EPSG:%d", code) }

func number(v float64) string { return strconv.FormatFloat(math.Round(v*1e9)/1e9, 'f', -1, 64) }

var plainWord = regexp.MustCompile(`^[\w./:-][\w./:=-]*$`)

// command quotes words for a POSIX shell, or on Windows for PowerShell.
func command(words ...string) string {
	escape := strings.NewReplacer("'", `'\''`)
	if runtime.GOOS == "windows" {
		escape = strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛")
	}
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if !plainWord.MatchString(word) {
			quoted[i] = "'" + escape.Replace(word) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
