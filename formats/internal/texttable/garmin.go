package texttable

import (
	"fmt"
	"strings"
)

// waypointsOnly blanks all but the waypoints and their header in the text that
// Garmin's MapSource and BaseCamp export. Its routes and tracks are tables of other
// columns. Any other text is returned as it is.
func waypointsOnly(text string) (rest string, warnings []string) {
	if !strings.HasPrefix(text, "Grid\t") || !strings.Contains(head(text), "\nWaypoint\t") {
		return text, nil
	}
	var kept strings.Builder
	number, hasHeader, hasOthers := 0, false, false
	for line := range strings.Lines(text) {
		number++
		kind, value, _ := strings.Cut(strings.TrimSpace(line), "\t")
		switch {
		case kind == "Waypoint", kind == "Header" && !hasHeader:
			hasHeader = true
			kept.WriteString(line)
			continue
		case kind == "Datum" && strings.ReplaceAll(value, " ", "") != "WGS84":
			warnings = append(warnings, fmt.Sprintf("line %d: the datum is %.40q, but its degrees were taken for WGS 84, with no shift", number, value))
		case kind != "" && kind != "Grid" && kind != "Datum" && kind != "Header" && !hasOthers:
			hasOthers = true
			warnings = append(warnings, fmt.Sprintf("line %d: only waypoints are read, so this and all other routes and tracks were skipped", number))
		}
		kept.WriteByte('\n')
	}
	return kept.String(), warnings
}
