package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/model"
)

// account gives what was read with its warnings, or the error.
func account(in *formats.Input, err error, describe func(*model.Scenario) string) string {
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.Join(append([]string{describe(in.Scenario)}, in.Warnings...), " | ")
}

// checkAccounts wants each account to be the text given, in which "…" stands for any ending.
func checkAccounts(t *testing.T, cases [][2]string, read func(text string) string) {
	t.Helper()
	for _, c := range cases {
		start, isOpen := strings.CutSuffix(c[1], "…")
		if got := read(c[0]); got != c[1] && (!isOpen || !strings.HasPrefix(got, start)) {
			t.Errorf("%q:\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestHeightsAreToldFromElevations(t *testing.T) {
	checkAccounts(t, [][2]string{
		{"x,y,height\n1,2,4", "4"},
		{"x,y,Antenna height (ft)\n1,2,10", "3.048"},
		{"x,y,height\n1,2,10 ft", "3.048"},
		{"x,y,height above ground\n1,2,150", "150"},
		{"x;y;Höhe;Masthöhe\n1;2;512;2,5", "2.5 | column \"Höhe\" was not read…"},
		{"x,y,elevation,altitude,z,height (m asl),ground height\n1,2,4,4,4,4,4", "0…"},
		{"x,y,height\n1,2,1520", `0 | column "height" was not read, as its values look like elevations…`},
		{"x,y,height\n1,2,-3", `0 | column "height" was not read, as its values look like elevations…`},
		{"x,y,height\n1,2,45", "45 | line 2: read as an antenna over 30 m above the ground…"},
		{"x,y,height\n1,2,0", "0 | line 2: a height of 0 was taken as none…"},
		{"x,y,mast height\n1,2,-3", `error: line 2, column "mast height": "-3" is below the ground…`},
		{`{"type":"Feature","geometry":{"type":"Point","coordinates":[5,50,300]},"properties":{"height":6}}`, "6"},
	}, func(text string) string {
		in, err := formats.Read("-", strings.NewReader(text), formats.Options{Heights: true, RangeOptional: true})
		return account(in, err, func(s *model.Scenario) string { return fmt.Sprint(s.Sensors[0].Height) })
	})
}

func TestWeightsBasesAndARelaysOwnFigures(t *testing.T) {
	checkAccounts(t, [][2]string{
		{"id,x,y,weight\na,1,2,0\nb,1,2,\nc,1,2,2.5", "0 1 2.5 "},
		{"id,x,y,weight (kg),priority\na,1,2,3,4", `1  | columns "weight (kg)", "priority" were not read…`},
		{"id,x,y,role\ng,1,2,base\ng,2,2,base\nr,1,2,relay", `g g-2 r:0:0  | column "id" has repeated or missing ids…`},
		{"id,x,y,role,range,capacity\nr,1,2,relay,2km,7\na,1,2,sensor,5,", "1 r:2000:7 "},
		{"id,x,y,role,capacity\nr,1,2,relay,7\na,1,2,sensor,5", "1 r:0:7  | line 3: the capacity was ignored…"},
		{"id,x,y,role,capacity (mAh)\nr,1,2,relay,7", `r:0:0  | column "capacity (mAh)" was not read…`},
	}, func(text string) string {
		in, err := formats.Read("-", strings.NewReader(text), formats.Options{Weights: true, RangeOptional: true})
		return account(in, err, func(s *model.Scenario) (out string) {
			for _, sensor := range s.Sensors {
				out += fmt.Sprint(sensor.Worth(), " ")
			}
			for _, base := range s.Bases {
				out += base.ID + " "
			}
			for _, r := range s.Relays {
				out += fmt.Sprintf("%s:%g:%g ", r.ID, r.Range, r.Capacity)
			}
			return out
		})
	})
}

func TestPricesOfSites(t *testing.T) {
	read := func(opt formats.Options) func(string) string {
		return func(text string) string {
			in, err := formats.ReadSites("-", strings.NewReader(text), opt)
			return account(in, err, func(s *model.Scenario) string { return fmt.Sprint(s.Sites[0].Price, s.Sites[1].Price) })
		}
	}
	const partly = "x,y,price\n1,2,5\n3,4,"
	checkAccounts(t, [][2]string{
		{"x,y,Cost (EUR)\n1,2,5\n3,4,0", "5 0"},
		{"x;y;Preis\n1;2;1.200,50 €\n3;4;1.500 €", "1200.5 1500"},
		{"x,y,cost\n1,2,high\n3,4,low", `0 0 | column "cost" was not read…`},
		{"x,y,price\n1,2,5\n3,4,-1", `error: line 3, column "price": "-1" is negative…`},
		{partly, `error: line 3, column "price": the site has no price, but others do…`},
	}, read(formats.Options{}))
	checkAccounts(t, [][2]string{{partly, "5 0"}}, read(formats.Options{Catalogue: true}))
}

func TestHeightsAndIdleCurrentsOfTypes(t *testing.T) {
	checkAccounts(t, [][2]string{
		{"name,price,mast height (ft),idle_ma\na,1,10,4.6", "3.048 4.6"},
		{"name,price,height,Idle current (µA)\na,1,6,500", "6 0.5"},
		{"```\nname,price,height\na,1,6\n```", "6 0"},
		{"name,price,idle\na,1,6", `error: line 2, column "idle": "6" has no unit…`},
	}, func(text string) string {
		in, err := formats.ReadRelayTypes("-", strings.NewReader(text), formats.Options{})
		return account(in, err, func(s *model.Scenario) string {
			return fmt.Sprint(s.RelayTypes[0].Height, s.RelayTypes[0].IdleMilliamps)
		})
	})
}

func TestMeasuredLinks(t *testing.T) {
	field := &model.Scenario{Bases: []model.Base{{ID: "hq"}}, Sensors: []model.Sensor{{ID: "a"}, {ID: "#b"}}}
	checkAccounts(t, [][2]string{
		{"from,to\na,base", "a>hq"},
		{"from,to,pdr,rssi\nA,ＨＱ,0,NaN", "a>hq 0"},
		{"Survey of May\nSource;Target;PRR;Mean RSSI (dBm)\na;hq;0,125;−91,5", "a>hq 0.125 -91.5"},
		{"tx_id rx_id pdr\na hq 95\n#b a 1", "a>hq 0.95#b>a 0.01"},
		{"from,to,pdr (%)\na,hq,1", "a>hq 0.01"},
		{"from,to,pdr,rssi\na,hq,50%,-80 dBm", "a>hq 0.5 -80"},
		{`[{"from":"a","to":"hq","pdr":0.5}]`, "a>hq 0.5"},
		{`{"links":[{"source":"a","target":"hq","rssi":-70}]}`, "a>hq -70"},
		{"from,to,snr\na,hq,3", `a>hq | column "snr" was not read…`},
		{"from,to,pdr\na,hq,1\nhq,#b,", "a>hq 1 | line 3: skipped as not measured…"},
		{"from,to,pdr\na,hq,0.9\nhq,a,0.8\na,#b,1.2", `error: line 4, column "pdr": "1.2" is no delivery ratio…`},
		{"from,to,rssi\na,hq,95", `error: line 2, column "rssi": "95" is no signal strength…`},
		{"from,to\na,hq\na,c", `error: line 3: no sensor, site, relay or base has the id "c"…`},
		{"from,to\na,", "error: line 2: a link needs an id at both ends…"},
		{"id,x,y\na,1,2", "error: found no header that names both ends…"},
	}, func(text string) string {
		in, err := formats.ReadLinks("-", strings.NewReader(text), formats.Options{}, field)
		return account(in, err, func(s *model.Scenario) (out string) {
			for _, link := range s.Measurements.Links {
				out += link.From + ">" + link.To
				for _, figure := range []*float64{link.PDR, link.RSSI} {
					if figure != nil {
						out += fmt.Sprint(" ", *figure)
					}
				}
			}
			return out
		})
	})
}

func TestObstaclesTakeTheirHeights(t *testing.T) {
	read := func(otherwise float64) func(string) string {
		return func(properties string) string {
			text := `{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[5,50],[5.1,50],[5,50.1],[5,50]]]},"properties":{` + properties + `}}`
			in, err := formats.ReadObstacles("-", strings.NewReader(text), &model.Scenario{Geographic: true}, otherwise)
			return account(in, err, func(s *model.Scenario) string { return fmt.Sprint(s.Obstacles[0].Height) })
		}
	}
	checkAccounts(t, [][2]string{
		{`"height":"12.5 m"`, "12.5"},
		{`"Height_ft":10`, "3.048"},
		{`"elevation":300`, "0 | what has no height is a wall…"},
		{`"height":"tall"`, `error: line 1: its "height" is "tall"…`},
	}, read(0))
	checkAccounts(t, [][2]string{{`"building:height":9`, "9"}, {"", "7"}}, read(7))
}
