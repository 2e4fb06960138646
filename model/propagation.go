package model

// Propagation links two devices if the median path loss between them is within a budget.
// The loss is that of free space plus the delta-Bullington diffraction of ITU-R P.1812.
// A range is then optional, and one that is given still limits.
type Propagation struct {
	// Terrain has the rasters of ground heights in metres. Without any, the ground is flat.
	// Planar positions are in the rasters' own coordinates.
	Terrain []Raster
	// Frequency is in hertz.
	Frequency float64
	// MaxLoss is the budget of a relay's hop in dB, and SensorMaxLoss that of a sensor's. Zero means MaxLoss.
	MaxLoss, SensorMaxLoss float64
	// FadeMargin, in dB, comes off both budgets.
	FadeMargin float64
	// The antennas' heights above the ground, in metres, unless a device has its own.
	// Zero means 2 for sensors, 3 for relays, and the relays' height for bases.
	SensorHeight, RelayHeight, BaseHeight float64
}

const defaultSensorHeight, defaultRelayHeight = 2, 3

// Raster names a GeoTIFF, SRTM or ESRI ASCII file.
type Raster struct {
	Path string
	// SHA256 is the file's checksum in hexadecimal. It may be empty, and is filled in by Resolve.
	SHA256 string
}

// Obstacle is a building, a wood or a wall.
type Obstacle struct {
	Polygon
	// Height is above the ground, in metres, and needs Propagation. It is ignored within 20 m of
	// a link's ends. Zero means a wall that no link crosses.
	Height float64
}
