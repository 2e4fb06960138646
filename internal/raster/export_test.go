package raster

import "image"

// Work is the number of cells that reading all of a file holds or unpacks, or 0 if its header is refused.
func Work(path string) float64 {
	s, err := open(path)
	if err != nil {
		return 0
	}
	return max(s.cost(image.Rect(0, 0, s.cols, s.rows)), float64(s.cols)*float64(s.rows))
}
