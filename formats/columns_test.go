package formats_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/model"
)

// reading is a file, its devices as devicesOf lists them, and a part of each warning that it must give.
type reading struct {
	text, devices string
	warnings      []string
}

func reads(text, devices string, warnings ...string) reading { return reading{text, devices, warnings} }

func readText(text string) (*formats.Input, error) {
	return formats.Read("-", strings.NewReader(text), formats.Options{SensorRange: new(5.0)})
}

// devicesOf gives latitude before longitude, and x before y.
func devicesOf(s *model.Scenario) string {
	var parts []string
	add := func(name string, p model.Point) {
		if s.Geographic {
			p.X, p.Y = p.Y, p.X
		}
		parts = append(parts, fmt.Sprintf("%s %.8g %.8g", name, p.X, p.Y))
	}
	for _, d := range s.Sensors {
		add(d.ID, d.At)
	}
	for _, d := range s.Relays {
		add("relay "+d.ID, d.At)
	}
	for _, d := range s.Sites {
		add("site "+d.ID, d.At)
	}
	if s.Base != nil {
		add("base", *s.Base)
	}
	return strings.Join(parts, "; ")
}

func checkReadings(t *testing.T, read func(string) (*formats.Input, error), cases ...reading) {
	t.Helper()
	for _, c := range cases {
		in, err := read(c.text)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		ok := devicesOf(in.Scenario) == c.devices && len(in.Warnings) == len(c.warnings)
		for i := 0; ok && i < len(c.warnings); i++ {
			ok = strings.Contains(in.Warnings[i], c.warnings[i])
		}
		if !ok {
			t.Errorf("%q:\n got %s %q\nwant %s %q", c.text, devicesOf(in.Scenario), in.Warnings, c.devices, c.warnings)
		}
	}
}

func TestQualifiedPositions(t *testing.T) {
	const lima = "a -12.51 -76.255"
	checkReadings(t, readText,
		reads("id,lon_sec,lon_min,lon_deg,lat_sec,lat_min,lat_deg\na,18,15,-76,36,30,-12", lima),
		reads("id,lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\na,12,30,36,76,15,18", "a 12.51 76.255"),
		reads("id,lat,min,sec,lon,min,sec\na,-12.0,-30,-36,-76,15.0,18", lima),
		reads("id,lat_deg,lat_min,lon_deg,lon_min\na,-0,30,0,-15", "a -0.5 -0.25"),
		reads("id,lat °,lat ',lat '',lon °,lon ',lon ''\na,-12°,30',36\",-76°,15',18\"", lima),
		reads("id;Breitengrad;Breitenminute;Längengrad;Längenminute\na;12;30,6;76;15,3", "a 12.51 76.255"),
		reads("id,szélesség fok,szélesség perc,hosszúság fok,hosszúság perc\na,-12,30.6,-76,15.3", lima, "taken for their minutes"),
		reads("id,lat,lat,lat,lon,lon,lon\na,-12,30,36,-76,15,18", lima, "taken for their minutes"),
		reads("id,lat_deg,lat_min,lon_deg,lon_min,lat_dd,lon_dd\na,-12,30.6,-76,15.3,-12.51,-76.255", lima),
		reads("id,lat,lon,count,age\na,12,76,3,4", "a 12 76"),
		reads("id,Latitud sur,Longitud oeste\na,12.51,76.255", lima),
		reads("id,Latitud (S),Longitud (O)\na,12.51,76.255", lima),
		reads("id,Breite (N),Länge (O)\na,12.51,76.255", "a 12.51 76.255"),
		reads("id,lat (°S),lon (°W)\na,-12.51,-76.255", lima, "negative too", "negative too"),
		reads("id,lat (N/S),lon (W negative)\na,12.51,76.255", "a 12.51 76.255"),
		reads("id,lat,lon (°W)\na,12.51,76.255E", "a 12.51 76.255"),
		reads("id,lat,lon,hemisphere\na,12.51,76.255,SW", lima),
		reads("id,lat,dir,lon,dir\na,12.51,South,76.255,West", lima),
		reads("a,76.255,W,12.51,S", lima),
		reads("id,lat,lon,facing\na,12.51,76.255,W", "a 12.51 76.255", `column "facing" was not read`),
		reads("id,x,y\n,°W,°S\na,76.255,12.51", lima),
		reads("id,lat,ns,lon\na,12.51,S,76.255", "a -12.51 76.255", "east was assumed"),
		reads("id,lat,min,sec,lon,min,sec\na,12,30 min,,76,15,18", "a 12.5 76.255", "seconds are missing"),
		reads("id,lat (deg-S),lon (+W/-E)\na,12.51,76.255", lima),
		reads("id,lat (+N/-S),lon (east positive)\na,12.51,76.255", "a 12.51 76.255"),
		reads("id,lat,lon,h1,h2\na,12.51,76.255,S,W", lima),
		reads("id,lat (rad),lon (rad)\na,0.5,-1", "a 28.64789 -57.29578"),
		reads("id,latitudeE7,longitudeE7\na,-125100000,-762550000", lima),
		reads(`<kml><Placemark><ExtendedData><Data name="lon (°W)"><value>76.255</value></Data></ExtendedData><Point><coordinates>-76.255,-12.51</coordinates></Point></Placemark></kml>`,
			"s1 -12.51 -76.255"),
	)
}

func TestOrderWithinACell(t *testing.T) {
	const porto = "a 41.1512 -8.6101"
	checkReadings(t, readText,
		reads("id;place\na;41.1512, -8.6101", porto, "assumed to be latitude first, as nothing shows it"),
		reads("id;position\na;41.1512°, -8.6101°", porto, "assumed to be latitude first"),
		reads("id;position\na;[-8.6101, 41.1512]", porto, "longitude first, as the pairs are in square brackets"),
		reads("id;position\na;[-8.6101,41.1512,80]", porto, "longitude first"),
		reads("id;position\na;(-8.6101 41.1512)", porto, "longitude first"),
		reads("unit;position;;lng/lat\na;-8.6101, 41.1512;;", porto, `the file says "lng/lat"`),
		reads("Given as longitude and latitude\nid;position\na;-8.6101, 41.1512", porto, "the file says"),
		reads("id;Koordinaten (Länge, Breite)\na;-8.6101, 41.1512", porto),
		reads("id;position\n;lon, lat\na;-8.6101, 41.1512", porto),
		reads("id;position (°W, °N)\na;8.6101, 41.1512", porto),
		reads("id;position\na;[35.6812, 139.7671]", "a 35.6812 139.7671"),
		reads("id;position\na;90.0012, 23.7001\nb;89.9912, 23.7001", "a 23.7001 90.0012; b 23.7001 89.9912", "too large for a latitude"),
		reads("id;position (northing, easting)\na;5320500, 723000", "a 723000 5320500"),
	)
}

func TestOneZoneStaysPlanar(t *testing.T) {
	checkReadings(t, readText,
		reads("id,zone,x,y\na,30T,440000,4470000\nb,30T,440100,4470000", "a 440000 4470000; b 440100 4470000"),
		reads("id,position\na,30T 440000 4470000", "a 440000 4470000"),
		reads("id,zone,x,y\na,1,440000,4470000\nb,2,440100,4470000", "a 440000 4470000; b 440100 4470000", `column "zone" was not read`),
		reads("id,zone,x,y\na,1,4,4\nb,2,5,5", "a 4 4; b 5 5"),
	)
}

func TestColumnsAreChosenByTheirValues(t *testing.T) {
	checkReadings(t, readText,
		reads("code,name,x,y\nK,a,1,2\nK,b,3,4", "a 1 2; b 3 4", `ids come from "name"`),
		reads("id,name,x,y,role\n,gate,0,1,base\n7,a,1,2,\n7,b,3,4,relay", "7 1 2; relay 7 3 4; base 0 1"),
		reads("id,x,y\na,1,2\na,3,4\n,5,6\na-2,7,8", "a 1 2; a-3 3 4; s3 5 6; a-2 7 8", `line 3 is now "a-3", line 4 is now "s3"`),
		reads("id,lat,lon,lat (dd),lon (dd)\na,101500000,203000000,10.25,20.5", "a 10.25 20.5"),
		reads("id,lat,lon,lat,lon\na,10.25,20.5,10°15'N,20°30'E", "a 10.25 20.5"),
		reads("id,x,y,site type,node type\na,1,2,roof,tall", "a 1 2"),
		reads("id,x,y,site type,node type\na,1,2,roof,soil\nb,3,4,roof,repeater", "a 1 2; relay b 3 4"),
		reads("id,x,y,Kategorie\na,1,2,Sensor\nb,3,4,Gateway", "a 1 2; base 3 4"),
		reads("id,x,y,role\na,1,2,CLIENT_BASE\nb,3,4,ROUTER_LATE\nc,5,6,Room Server\nd,7,8,Repeater\ne,9,9,N/A", "a 1 2; c 5 6; e 9 9; relay b 3 4; relay d 7 8"),
		reads("id,x,y,role\n!0000abcd,1,2,0\n!0000abce,3,4,11", "!0000abcd 1 2; relay !0000abce 3 4", "Meshtastic's roles"),
		reads("name,type,adv_lat,adv_lon\na,1,1,2\nb,2,1,2.001", "a 1 2; relay b 1 2.001", "MeshCore's node types"),
		reads(`<gpx><wpt lat="1" lon="2"><name>pin</name></wpt><wpt lat="1" lon="2.001"><name>pin</name></wpt></gpx>`, "pin 1 2; pin-2 1 2.001", "made unique"),
	)
}

func TestUnusedColumnsAreNamed(t *testing.T) {
	checkReadings(t, readText,
		reads("id,x,y,Gewicht,note,mast height (m),capacity,last seen,cost centre,z\na,1,2,3,dry,4,5,6,North,7", "a 1 2",
			`columns "Gewicht", "mast height (m)", "capacity" were not read`),
		reads("id,x,y,bytes_per_hour,price\na,1,2,3,4", "a 1 2", `rates need --lifetime; column "price" was not read`),
		reads("id,x,y,status,x unit,what\na,1,2,removed,ft,gateway", "a 1 2", `columns "status", "x unit", "what" were not read`),
		reads("id,x,y,is_gateway,tx_power,lat sign\na,1,2,yes,14,-", "a 1 2", `columns "is_gateway", "tx_power", "lat sign" were not read`),
		reads("id,lat,lon,new lat,Datum\na,1.5,2.5,1.6,NAD27", "a 1.5 2.5", `columns "new lat", "Datum" were not read`),
		reads("id,lat,lon,new lat,Datum,price\na,1.5,2.5,1.5,24.12.2020,", "a 1.5 2.5"),
	)
}

func TestRolesOfSites(t *testing.T) {
	checkReadings(t, func(text string) (*formats.Input, error) {
		return formats.ReadSites("-", strings.NewReader(text), formats.Options{})
	},
		reads("id,x,y,rent,radius,capacity\na,1,2,3,4,5", "site a 1 2", `columns "rent", "radius", "capacity" were not read`),
		reads("id,x,y,role\na,1,2,pole\nb,3,4,relay", "relay b 3 4; site a 1 2; site b 3 4", "line 3: read as an existing relay"),
		reads("id,x,y,role\na,1,2,relay\nb,3,4,relay", "site a 1 2; site b 3 4", "a place for one"),
	)
}

func TestRowsWithoutAPosition(t *testing.T) {
	for _, none := range []string{",", "NULL,NULL", "N/A,n/a", "1.5,", "NaN,NaN", "no fix,no fix", "-,-"} {
		in, err := readText("id,lat,lon\nfirst," + none + "\na,1.5,2.5\nthe spare unit\nb,1.5,2.501\nlast," + none)
		if err != nil {
			t.Fatalf("%s: %v", none, err)
		}
		want := []string{`"first" (line 2)`, `"the spare unit" (line 4)`, `"last" (line 6)`}
		if len(in.Scenario.Sensors) != 2 || !reflect.DeepEqual(in.LeftOut, want) || !strings.Contains(in.Warnings[0], strings.Join(want, ", ")) {
			t.Errorf("%s: left out %q, with warnings %q", none, in.LeftOut, in.Warnings)
		}
	}
}

func TestWhatTheValuesLeaveOpen(t *testing.T) {
	for _, c := range [][2]string{
		{"lat,lon,lat,lon,range,radius\n1.5,2.5,3.5,4.5,6,7", "--columns lat=1,lon=2,range=5 or --columns lat=3,lon=4,range=6"},
		{"id,lat,lon\na,,\n", "no row has a position"},
		{"id,lat,lon\na,1,2\nb;3;4\nc,5,6", "line 3"},
		{"id,lat,lon\na,1,2\nid,lon,lat\nc,5,6", "line 3"},
		{"id,lat,lon\na,1,2\nb,3,four", `"four" is not an angle`},
		{"lat,ns,lon,ew\n-1.5,N,2.5,E", "contradicts"},
		{"lat,ns,lon,ew\n1.5,N,2.5,E\n1.5,N,2.5,Q", "neither east nor west"},
		{"lat,lon (°O)\n1.5,2.5", "write E or W"},
		{"lat,lat_min,lon,lon_min\n1,75,2,5", `column "lat_min": "75" is not a number from 0 to 60`},
		{"lat,lat_min,lon,lon_min\n1,5,2,5\n1,,2,5", "minutes are missing"},
		{"utm zone,x,y\n30T,750000,4470000\n31T,250000,4470000\n,250000,4470000", "line 4: has no UTM zone"},
	} {
		_, err := readText(c[0])
		if !errors.As(err, new(*model.InputError)) || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%q: got %v, want an input error with %q", c[0], err, c[1])
		}
	}
}

func TestUnitsOfACatalogue(t *testing.T) {
	const text = "type,name,price,range,battery,gain,colour\n-,,CHF,km,Wh,dBi,\nLoRa,a,20,1.5,2,3,red\nLoRa,b,30,2,4,3,red\n"
	in, err := formats.ReadRelayTypes("-", strings.NewReader(text), formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := model.RelayType{Name: "a", Price: 20, RelaySpec: model.RelaySpec{Range: 1500, Battery: 7200}}
	if got := in.Scenario.RelayTypes[0]; got != want || len(in.Warnings) != 1 || !strings.Contains(in.Warnings[0], `"type", "gain", "colour" were not read`) {
		t.Errorf("got %+v, %q", got, in.Warnings)
	}
}
