package raster_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"

	"github.com/relayplan/relayplan/internal/raster"
)

// The hills are 53 by 37 cells of 30 m, in UTM zone 32 at about 48° N, 9° E.
const left, bottom, cell, cols, rows = 500000, 5316000, 30, 53, 37

// hills has whole heights from 0 to 126, which every sample type holds, and a void.
func hills(x, y float64) float64 {
	col, row := int((x-left)/cell), int((y-bottom)/cell)
	switch {
	case col == 20 && row == 20:
		return math.NaN()
	case col >= 48:
		return 7 // A level stretch gives runs to pack.
	}
	return float64((col*col + 31*row + col*row) % 127)
}

func hillsFile(t testing.TB) string {
	t.Helper()
	return write(t, t.TempDir(), "hills.asc", raster.ASCII(left, bottom, cell, cols, rows, hills))
}

func level(z float64) func(x, y float64) float64 { return func(_, _ float64) float64 { return z } }

// tags are those of a TIFF. A value is a []uint16, []uint32, []float64 or string.
type tags map[uint16]any

// tiffOf returns 4 by 2 cells of int16 in UTM zone 32, in one strip, with changes to its tags.
func tiffOf(strip []byte, changes tags) []byte {
	all := tags{
		256: []uint32{4}, 257: []uint32{2}, 258: []uint16{16}, 262: []uint16{1}, 273: []uint32{8}, 279: []uint32{uint32(len(strip))}, 339: []uint16{2},
		33550: []float64{cell, cell, 0}, 33922: []float64{0, 0, 0, left, bottom, 0}, 34735: geoKeys(1024, 1, 3072, 32632),
	}
	maps.Copy(all, changes)
	maps.DeleteFunc(all, func(_ uint16, v any) bool { return v == nil })
	order := binary.LittleEndian
	file := append([]byte("II*\x00????"), strip...)
	directory := order.AppendUint16(nil, uint16(len(all)))
	for _, tag := range slices.Sorted(maps.Keys(all)) {
		value := all[tag]
		kind, size := 12, 8
		switch v := value.(type) {
		case string:
			kind, size = 2, 1
			value = []byte(v + "\x00")
		case []uint16:
			kind, size = 3, 2
		case []uint32:
			kind, size = 4, 4
		}
		data := little(value)
		directory = append(directory, little([]uint16{tag, uint16(kind)})...)
		directory = order.AppendUint32(directory, uint32(len(data)/size))
		if len(data) > 4 {
			directory = order.AppendUint32(directory, uint32(len(file)))
			file = append(file, data...)
		} else {
			directory = append(directory, append(data, 0, 0, 0, 0)[:4]...)
		}
	}
	order.PutUint32(file[4:], uint32(len(file)))
	return append(append(file, directory...), 0, 0, 0, 0)
}

func little(values any) []byte {
	data, err := binary.Append(nil, binary.LittleEndian, values)
	if err != nil {
		panic(err)
	}
	return data
}

func eightCells() []byte { return little([]int16{1, 2, 3, 4, 5, 6, 7, 8}) }

// geoKeys takes keys and values in turn.
func geoKeys(pairs ...uint16) []uint16 {
	keys := []uint16{1, 1, 0, uint16(len(pairs) / 2)}
	for pair := range slices.Chunk(pairs, 2) {
		keys = append(keys, pair[0], 0, 1, pair[1])
	}
	return keys
}

// hgtOf returns a tile of 3" with heights that go on across its edges.
func hgtOf(south, west int) []byte {
	tile := make([]byte, 2*1201*1201)
	for row := range 1201 {
		for col := range 1201 {
			binary.BigEndian.PutUint16(tile[2*(row*1201+col):], uint16(hgtHeight((west+360)%360*1200+col, (south+91)*1200-row)))
		}
	}
	return tile
}

func hgtHeight(east, north int) int { return east%1000 + 2*(north%1000) - 100 }

// Writing to memory cannot fail, so these three drop the errors.

func gzipOf(content []byte) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = w.Write(content)
	_ = w.Close()
	return packed.Bytes()
}

func deflated(content []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(content)
	_ = w.Close()
	return packed.Bytes()
}

func zipOf(members map[string][]byte) []byte {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for name, content := range members {
		member, _ := w.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		_, _ = member.Write(content)
	}
	_ = w.Close()
	return packed.Bytes()
}
