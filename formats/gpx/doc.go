// Package gpx reads sensor positions from GPX and writes plans to it. To
// read, most programs should call formats.Read, which also decodes the text.
package gpx
