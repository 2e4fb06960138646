package sheet

// role is what a column holds.
type role int

const (
	roleID role = iota
	roleLat
	roleLatMinutes
	roleLatSeconds
	roleNorthSouth
	roleLon
	roleLonMinutes
	roleLonSeconds
	roleEastWest
	roleX
	roleY
	rolePosition
	roleLonLat
	roleZone
	roleBand
	roleRange
	roleTraffic
	roleKind
	roleLoad
	roleRate
	roleBattery
	roleVolts
	roleLimit
	roleCapacity
	rolePrice
	roleWeight
	roleHeight
	roleCount
)

// tables is a set of the kinds of table.
type tables int

const (
	ofDevices tables = 1 << iota
	ofSites
)

// roleSpec describes a role.
type roleSpec struct {
	// name stands for the role in --columns.
	name string
	// words are the headings that name it.
	words vocabulary
	// amountIn has the tables in which such a column is read as numbers. In the
	// others it is named as unused. Ids, kinds and positions have rules of their own.
	amountIn tables
}

// roles describes every role. A new column of numbers takes a line here, and
// reader.amount or reader.length then gives its value in a row.
var roles = [roleCount]roleSpec{
	roleID:         {name: "id"},
	roleLat:        {name: "lat", words: words(latitudes)},
	roleLatMinutes: {name: "lat_min"},
	roleLatSeconds: {name: "lat_sec"},
	roleNorthSouth: {name: "ns"},
	roleLon:        {name: "lon", words: words(longitudes)},
	roleLonMinutes: {name: "lon_min"},
	roleLonSeconds: {name: "lon_sec"},
	roleEastWest:   {name: "ew"},
	roleX:          {name: "x", words: words("x easting eastings east rechtswert ostwert ost este est oost abscisse xcoord xpos xloc coordx posx utmx")},
	roleY:          {name: "y", words: words("y northing northings north hochwert nordwert nord norte noord ordonnée ycoord ypos yloc coordy posy utmy")},
	rolePosition: {name: "position", words: words(`position location coordinates coordinate coords geometry geom thegeom wkt point
		geopoint geopoint2d geolocation gps latlon latlng latlong lonlat lnglat longlat xy koordinaten standort coordonnées
		coordenadas ubicación posición posizione posição locatie`)},
	roleLonLat:   {name: "lonlat"},
	roleZone:     {name: "zone", words: words("zone zona zon sone huso fuso fuseau strefa vyöhyke зона utmzone gridzone gzd epsg srid crs srs")},
	roleBand:     {name: "band", words: words("band banda bande letter letra zoneletter zonenfeld latband")},
	roleRange:    {"range", words("range radius reach reichweite portée rayon alcance portata raggio bereik zasięg räckvidd"), ofDevices | ofSites},
	roleTraffic:  {"traffic", words("traffic demand datarate trafic tráfico traffico tráfego verkehr datenmenge verkeer ruch trafik"), ofDevices},
	roleKind:     {name: "role", words: words("role rolle rol ruolo papel rola")},
	roleLoad:     {"load", words("load last charge carga carico belasting obciążenie"), ofDevices},
	roleRate:     {"rate", nil, ofDevices},
	roleBattery:  {"mah", nil, ofDevices},
	roleVolts:    {"volts", words("volts volt voltage v batteryvolts batteryvoltage spannung tension"), ofDevices},
	roleLimit:    {"limit", words("limit relaylimit sitelimit maxrelays slots limite"), ofSites},
	roleCapacity: {"capacity", words("capacity kapazität kapazitaet capacité capacidad capacidade capacità capaciteit pojemność"), ofDevices | ofSites},
	rolePrice:    {"price", words("price cost costs preis kosten prix coût precio coste costo custo preço prezzo prijs cena koszt pris kostnad цена"), ofSites},
	roleWeight:   {"weight", words("weight importance gewicht gewichtung poids peso waga"), ofDevices},
	roleHeight:   {"height", words("height agl hag antennaheight mastheight poleheight towerheight höhe hoehe antennenhöhe masthöhe antennenhoehe masthoehe hauteur altura altezza hoogte wysokość höjd высота"), ofDevices | ofSites},
}

func (r role) String() string { return roles[r].name }

// isAmount reports whether the role is a quantity, as against an id, a kind or a part of the position.
func (r role) isAmount() bool { return r >= roleRange && r != roleKind }

const (
	// The letter O is east beside the first names and west beside the second.
	germanicLongitudes = "länge laenge längengrad laengengrad lengte lengtegraad längd længde lengde lengdegrad længdegrad"
	romanceLongitudes  = "longitud longitudine"

	latitudes = `lat latitude latitud latitudine breite breitengrad breedte breedtegraad bredd bredde breddegrad
		szerokość šířka leveysaste szélesség enlem широта πλάτος`
	longitudes = "lon lng long longitude długość délka pituusaste hosszúság boylam долгота довгота μήκος " +
		germanicLongitudes + " " + romanceLongitudes
)
