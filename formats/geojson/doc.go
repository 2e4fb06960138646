// Package geojson reads sensor positions from GeoJSON and writes plans to it. To
// read, most programs should call formats.Read, which also decodes the text.
package geojson
