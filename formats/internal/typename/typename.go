// Package typename names the relay types that a file leaves unnamed.
package typename

import (
	"strconv"

	"github.com/relayplan/relayplan/model"
)

// Fill names each such type for its place in the list, as in type2, and adds
// underscores while another type has that name.
func Fill(types []model.RelayType) {
	taken := map[string]bool{}
	for _, t := range types {
		taken[t.Name] = true
	}
	for i := range types {
		for name := "type" + strconv.Itoa(i+1); types[i].Name == ""; name += "_" {
			if !taken[name] {
				types[i].Name = name
			}
		}
	}
}
