package kml

import (
	"github.com/relayplan/relayplan/formats/internal/kmldoc"
	"github.com/relayplan/relayplan/formats/table"
)

// Read builds a scenario from the placemarks in UTF-8 text that are points, and
// warns of the others. A placemark's name, description and extended data are
// its columns. Errors are *model.InputError.
func Read(text string, opt table.Options) (*table.Result, error) {
	c, err := kmldoc.Read(text)
	if err != nil {
		return nil, err
	}
	return c.Scenario(opt)
}

// ReadKeepOut returns a scenario that holds only the polygons in UTF-8 text, and
// warns of other shapes. Errors are *model.InputError.
func ReadKeepOut(text string) (*table.Result, error) {
	c, err := kmldoc.Read(text)
	if err != nil {
		return nil, err
	}
	return c.KeepOut()
}
