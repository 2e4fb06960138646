package geojson

import (
	"github.com/relayplan/relayplan/formats/internal/geojsondoc"
	"github.com/relayplan/relayplan/formats/table"
	"github.com/relayplan/relayplan/model"
)

// Read builds a scenario from the points in UTF-8 text, and warns of other
// shapes. The text is a collection, a feature, a geometry, or a list or sequence of
// them. Properties are its columns. Errors are *model.InputError.
func Read(text string, opt table.Options) (*table.Result, error) {
	c, err := geojsondoc.Read(text)
	if err != nil {
		return nil, err
	}
	return c.Scenario(opt)
}

// ReadKeepOut returns a scenario that holds only the polygons in UTF-8 text, and
// warns of other shapes. They are meant for field: see formats.ReadKeepOut.
// Errors are *model.InputError.
func ReadKeepOut(text string, field *model.Scenario) (*table.Result, error) {
	c, err := geojsondoc.ReadFor(text, field)
	if err != nil {
		return nil, err
	}
	return c.KeepOut()
}
