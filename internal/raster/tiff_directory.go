package raster

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

// The tags of TIFF 6.0, GeoTIFF and GDAL that are read.
const (
	tagWidth          = 256
	tagLength         = 257
	tagBits           = 258
	tagCompression    = 259
	tagPhotometric    = 262
	tagStripOffsets   = 273
	tagBands          = 277
	tagRowsPerStrip   = 278
	tagStripSizes     = 279
	tagPlanar         = 284
	tagPredictor      = 317
	tagTileWidth      = 322
	tagTileLength     = 323
	tagTileOffsets    = 324
	tagTileSizes      = 325
	tagSampleFormat   = 339
	tagPixelScale     = 33550
	tagTiePoint       = 33922
	tagTransformation = 34264
	tagGeoKeys        = 34735
	tagGeoDoubles     = 34736
	tagGeoText        = 34737
	tagGDALMetadata   = 42112
	tagGDALNoData     = 42113
)

const (
	largestTag = 64 << 20 // bytes
	mostTags   = 4096
)

// fieldSizes has the bytes in a value of each field type that is read.
var fieldSizes = map[uint16]uint64{1: 1, 2: 1, 3: 2, 4: 4, 8: 2, 9: 4, 11: 4, 12: 8, 16: 8, 17: 8}

// directory is the first image file directory of a TIFF. After an error, which
// stays in err, every further tag seems absent.
type directory struct {
	file    io.ReaderAt
	size    uint64
	order   binary.ByteOrder
	word    int // the bytes in an offset
	entries map[uint16][]byte
	err     error
}

func isTIFF(head []byte) bool {
	start := string(head[:min(4, len(head))])
	return start == "II*\x00" || start == "MM\x00*" || start == "II+\x00" || start == "MM\x00+"
}

func readDirectory(file io.ReaderAt, size int64) (*directory, error) {
	d := &directory{file: file, size: uint64(size), order: binary.LittleEndian, word: 4, entries: map[uint16][]byte{}}
	head := d.bytes(0, 16)
	if d.err != nil {
		return nil, d.err
	}
	if head[0] == 'M' {
		d.order = binary.BigEndian
	}
	countSize := uint64(2)
	if d.order.Uint16(head[2:]) == 43 { // BigTIFF
		d.word = 8
		countSize = 8
	}
	start := unsigned(d.order, head[d.word:2*d.word])
	count := unsigned(d.order, d.bytes(start, countSize))
	if count > mostTags {
		return nil, errors.New("its TIFF directory is damaged")
	}
	entrySize := 4 + 2*d.word
	for rest := d.bytes(start+countSize, count*uint64(entrySize)); len(rest) > 0; rest = rest[entrySize:] {
		d.entries[d.order.Uint16(rest)] = rest[:entrySize]
	}
	return d, d.err
}

func (d *directory) bytes(offset, length uint64) []byte {
	if d.err == nil && (offset > d.size || length > d.size-offset) {
		d.err = errTruncated
	}
	if d.err != nil || length == 0 {
		return nil
	}
	data := make([]byte, length)
	_, d.err = d.file.ReadAt(data, int64(offset))
	return data
}

// unsigned reads an integer of 1, 2, 4 or 8 bytes.
func unsigned(order binary.ByteOrder, b []byte) uint64 {
	switch len(b) {
	case 1:
		return uint64(b[0])
	case 2:
		return uint64(order.Uint16(b))
	case 4:
		return uint64(order.Uint32(b))
	case 8:
		return order.Uint64(b)
	}
	return 0
}

// field returns a tag's type and the bytes of its values.
func (d *directory) field(tag uint16) (uint16, []byte) {
	entry := d.entries[tag]
	if entry == nil || d.err != nil {
		return 0, nil
	}
	kind := d.order.Uint16(entry[2:])
	count := unsigned(d.order, entry[4:4+d.word])
	value := entry[4+d.word:]
	size := fieldSizes[kind]
	if size == 0 || count > largestTag/size {
		d.err = fmt.Errorf("its TIFF tag %d is damaged, or past the limit of %d MB", tag, largestTag>>20)
		return 0, nil
	}
	if count*size <= uint64(d.word) {
		return kind, value[:count*size]
	}
	return kind, d.bytes(unsigned(d.order, value), count*size)
}

// integers is a tag's values, left as they are stored since there may be millions.
type integers struct {
	order binary.ByteOrder
	size  int
	data  []byte
}

func (d *directory) integers(tag uint16) integers {
	kind, data := d.field(tag)
	return integers{d.order, int(max(fieldSizes[kind], 1)), data}
}

func (v integers) count() int { return len(v.data) / v.size }

func (v integers) at(i int) uint64 { return unsigned(v.order, v.data[i*v.size:][:v.size]) }

// integer returns a tag's first value, or else the default.
func (d *directory) integer(tag uint16, otherwise int) int {
	v := d.integers(tag)
	if v.count() == 0 {
		return otherwise
	}
	return int(min(v.at(0), math.MaxInt32))
}

func (d *directory) doubles(tag uint16) []float64 {
	const double = 12
	kind, data := d.field(tag)
	if kind != double {
		return nil
	}
	values := make([]float64, len(data)/8)
	for i := range values {
		values[i] = math.Float64frombits(d.order.Uint64(data[8*i:]))
	}
	return values
}

func (d *directory) text(tag uint16) string {
	_, data := d.field(tag)
	return strings.TrimRight(string(data), "\x00")
}
