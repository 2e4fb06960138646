// Package report writes a plan as one HTML page that works offline.
package report

import (
	"fmt"
	"io"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

// Write writes the report of p.
func Write(w io.Writer, p *model.Plan) error {
	if _, err := planmap.New(p); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "<!DOCTYPE html>\n<h1>%s</h1>\n<p>%s</p>\n", planmap.Headline(p), planmap.Verdict(p))
	return err
}
