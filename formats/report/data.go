package report

import (
	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

// mapData is what the script draws. Devices are in columns, which are smaller
// and quicker to read than a list of objects; an empty column is left out.
type mapData struct {
	Metres  bool    `json:"metres"`
	North   bool    `json:"north"`
	Width   float64 `json:"width"`
	Height  float64 `json:"height"`
	Spacing float64 `json:"spacing"`
	// RelayRange is zero unless all relays have that range.
	RelayRange    float64       `json:"relayRange"`
	MaxFlow       float64       `json:"maxFlow"`
	LoadColours   []string      `json:"loadColours"`
	MarginColours []string      `json:"marginColours"`
	Bases         []baseData    `json:"bases,omitempty"`
	Sensors       sensorData    `json:"sensors"`
	Relays        relayData     `json:"relays"`
	Links         linkData      `json:"links"`
	Margins       []marginData  `json:"margins,omitempty"`
	Profiles      *profileData  `json:"profiles,omitempty"`
	Spots         [][]int       `json:"spots,omitempty"`
	Types         []typeData    `json:"types,omitempty"`
	Sites         siteData      `json:"sites,omitzero"`
	KeepOut       []orb.Polygon `json:"keepOut,omitempty"`
	Obstacles     []orb.Polygon `json:"obstacles,omitempty"`
	Walls         []orb.Polygon `json:"walls,omitempty"`
	// Relief has the left, bottom, right and top of the page's picture of the ground.
	Relief []float64 `json:"relief,omitempty"`
}

type typeData struct {
	Tag    string `json:"tag"`
	Colour string `json:"colour"`
}

// marginData is shared by the hops whose margins read the same.
type marginData struct {
	Text  string `json:"text"`
	Class int    `json:"class"`
}

type siteData struct {
	ID       []string  `json:"id"`
	X        []float64 `json:"x"`
	Y        []float64 `json:"y"`
	Position []string  `json:"position"`
	Limit    []int     `json:"limit"`
	Price    []string  `json:"price,omitempty"`
}

type baseData struct {
	Name  string      `json:"name"`
	X     float64     `json:"x"`
	Y     float64     `json:"y"`
	Facts [][2]string `json:"facts"`
}

// hopData has, for each hop, its index in Margins and with Propagation its loss.
type hopData struct {
	Margin []int     `json:"margin,omitempty"`
	Loss   []float64 `json:"loss,omitempty"`
}

// deviceData is what sensors and relays have in common.
type deviceData struct {
	ID    []string  `json:"id,omitempty"`
	X     []float64 `json:"x,omitempty"`
	Y     []float64 `json:"y,omitempty"`
	Range []float64 `json:"range,omitempty"`
	// HangsOn is the nearest relay whose failure cuts it off, or -1.
	HangsOn  []int              `json:"hangsOn,omitempty"`
	Fallback []planmap.Receiver `json:"fallback,omitempty"`
}

type sensorData struct {
	deviceData
	hopData
	Position []string           `json:"position,omitempty"`
	Traffic  []float64          `json:"traffic,omitempty"`
	Weight   []float64          `json:"weight,omitempty"`
	Relay    []planmap.Receiver `json:"relay,omitempty"`
	Hops     []int              `json:"hops,omitempty"`
}

type relayData struct {
	deviceData
	Role  []model.Role `json:"role,omitempty"`
	Class []int        `json:"class,omitempty"`
	Type  []int        `json:"type,omitempty"`
	// Critical lists the single points of failure.
	Critical []int `json:"critical,omitempty"`
}

type linkData struct {
	hopData
	From []int              `json:"from,omitempty"`
	To   []planmap.Receiver `json:"to,omitempty"`
	Flow []float64          `json:"flow,omitempty"`
}
