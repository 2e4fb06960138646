package geojsondoc

import (
	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/model"
)

// ReadFor is as Read, for shapes that are meant for field and may share its x and y.
func ReadFor(text string, field *model.Scenario) (*shapes.Collection, error) {
	c, err := Read(text)
	if err != nil {
		return nil, err
	}
	if !field.Geographic && !c.Declared && c.SuitPlane(field) {
		c.Planar = true
		c.Warnings = append(c.Warnings, "the file names no crs; its coordinates were read as x and y, like those of the sensors")
	}
	return c, nil
}
