package schemas_test

import "testing"

func TestPairsArePlanar(t *testing.T) {
	const planar, geographic = `{"sensors": [{"id": 1, "x": 1, "y": 2}], `, `{"sensors": [{"id": 1, "lat": 1, "lon": 2}], `
	for text, valid := range map[string]bool{
		planar + `"base": [0, 0], "sites": [[1, 2]], "keep_out": [[[0, 0]], {"outer": [[0, 0]], "holes": [[[1, 1]]]}]}`: true,
		planar + `"base": [0]}`:              false,
		planar + `"sites": [[0, 1, 2]]}`:     false,
		planar + `"keep_out": [[[0, "1"]]]}`: false,
		planar + `"relays": [[0, 1]]}`:       false,
		geographic + `"base": [0, 0]}`:       false,
		geographic + `"sites": [[0, 0]]}`:    false,
	} {
		schemaErr, readErr := scenario.schema.Validate(parse([]byte(text))), scenario.read([]byte(text))
		if (schemaErr == nil) != valid || (readErr == nil) != valid {
			t.Errorf("%s:\nschema: %v\nreader: %v", text, schemaErr, readErr)
		}
	}
}
