package formats

import (
	"reflect"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/model"
)

func TestReadRelaysFollowsTheScenario(t *testing.T) {
	at := model.Point{X: 11.57123, Y: 48.13712}
	for _, geographic := range []bool{false, true} {
		field := &model.Scenario{Geographic: geographic, Sensors: []model.Sensor{{At: at}}, RelayTypes: []model.RelayType{{Name: "big"}}}
		texts := map[string]model.Relay{
			"11.57123,48.13712\n":                               {At: at},
			"11.57123 48.13712 big\n":                           {At: at, Type: "big"},
			"[[11.57123, 48.13712]]":                            {At: at},
			`{"relays": [[11.57123, 48.13712]]}`:                {At: at},
			`[{"x": 11.57123, "y": 48.13712, "type": "big"}]`:   {At: at, Type: "big"},
			"x,y,type\n11.57123,48.13712,relay\n11,48,sensor\n": {At: at},
			"id,x,y,role\nold,11.57123,48.13712,existing\n":     {ID: "old", At: at, Role: model.Existing},
		}
		if geographic {
			texts["48.13712,11.57123\n"] = model.Relay{At: at}
			texts["[[48.13712, 11.57123]]"] = model.Relay{At: at}
		}
		for text, want := range texts {
			plan, _, err := ReadRelays("-", strings.NewReader(text), Options{}, field)
			if err != nil || !reflect.DeepEqual(plan.Relays, []model.Relay{want}) {
				t.Errorf("geographic %v, %q: got %+v, %v", geographic, text, plan, err)
			}
		}
	}
}
