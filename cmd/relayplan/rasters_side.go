package main

import (
	"bytes"
	"encoding/json"
	"io"

	"github.com/relayplan/relayplan/formats/relayjson"
)

// withRastersFound returns the side file that r holds, with the paths at which its scenario's
// rasters now are. A damaged file comes back as it is, for its reader to say what is wrong.
func withRastersFound(r io.Reader, file string, hints []string) (io.Reader, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	var members map[string]json.RawMessage
	if hints == nil && !bytes.Contains(data, []byte(`"terrain"`)) || json.Unmarshal(data, &members) != nil {
		return bytes.NewReader(data), nil
	}
	s, damage := relayjson.ReadScenario(bytes.NewReader(members["scenario"]), relayjson.Defaults{})
	if damage != nil {
		return bytes.NewReader(data), nil //nolint:nilerr // the side file's reader reports it
	}
	if err := findRasters(s, file, hints); err != nil {
		return nil, err
	}
	var scenario bytes.Buffer
	if err := relayjson.WriteScenario(&scenario, s); err != nil {
		return nil, err
	}
	members["scenario"] = scenario.Bytes()
	data, err = json.Marshal(members)
	return bytes.NewReader(data), err
}
