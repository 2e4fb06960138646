// Package kml reads sensor positions from KML and writes plans to it. To
// read, most programs should call formats.Read, which also decodes the text.
package kml
