package raster

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
)

// Values of the tags SampleFormat and Predictor.
const (
	formatUnsigned, formatSigned, formatFloat       = 1, 2, 3
	predictNone, predictHorizontal, predictFloating = 1, 2, 3
)

// tiff says how the first band of a TIFF is stored. Strips and tiles are both blocks.
type tiff struct {
	*source
	order                          binary.ByteOrder
	block                          image.Point // columns and rows
	across                         int         // blocks in a row of them
	offsets, sizes                 integers
	compression, predictor, format int
	sampleSize                     int // in bytes
	stride                         int // samples from one cell to the next
}

func (s *source) openTIFF() error {
	f, size, err := openFile(s.path)
	if err != nil {
		return err
	}
	defer f.Close()
	d, err := readDirectory(f, size)
	if err != nil {
		return err
	}
	t := &tiff{source: s, order: d.order}
	for _, step := range []func(*directory) error{s.readMetadata, t.readSamples, t.readBlocks, s.readPosition} {
		err := step(d)
		if d.err != nil { // This is the cause of any other.
			return d.err
		}
		if err != nil {
			return err
		}
	}
	s.cost = t.costOf
	s.decode = t.decodeArea
	return nil
}

func (t *tiff) readSamples(d *directory) error {
	const (
		grey, palette = 1, 3
		wanted        = "terrain is an elevation model, with a height in each cell"
	)
	bits := d.integer(tagBits, 1)
	bands := d.integer(tagBands, 1)
	photometric := d.integer(tagPhotometric, grey)
	t.format = d.integer(tagSampleFormat, formatUnsigned)
	t.compression = d.integer(tagCompression, compressNone)
	t.predictor = d.integer(tagPredictor, predictNone)
	t.sampleSize = bits / 8
	t.stride = bands
	if d.integer(tagPlanar, 1) == 2 {
		t.stride = 1
	}
	if t.compression == compressNone || t.compression == compressPackBits {
		t.predictor = predictNone // libtiff ignores the tag for these.
	}
	switch {
	case photometric == palette:
		return errors.New("it is a picture with a palette, not heights; " + wanted)
	case photometric > grey || (bits == 8 && bands >= 3):
		return errors.New("it is a colour picture, not heights; " + wanted)
	case bits <= 8 && t.format == formatUnsigned && t.scale == 1 && t.offset == 0:
		return fmt.Errorf("it is a grey picture of %d bits a cell, such as a hillshade, not heights; %s. If these are heights in metres, widen them:\n  %s",
			bits, wanted, command("gdal_translate", "-ot", "Int16", t.gdalName(), t.sibling("heights")))
	case bands < 1 || bands > math.MaxUint16:
		return fmt.Errorf("it has %d bands", bands)
	case !slices.Contains([]int{8, 16, 32, 64}, bits) || t.format < formatUnsigned || t.format > formatFloat || (t.format == formatFloat && bits == 8):
		return t.unsupported(fmt.Sprintf("samples of %d bits in TIFF format %d", bits, t.format))
	case !slices.Contains(compressions, t.compression):
		return t.unsupported(fmt.Sprintf("TIFF compression %d", t.compression))
	case t.predictor < predictNone || t.predictor > predictFloating:
		return t.unsupported(fmt.Sprintf("TIFF predictor %d", t.predictor))
	}
	if bands > 1 {
		t.notes = append(t.notes, fmt.Sprintf("it has %d bands, and the first is taken for the heights", bands))
	}
	return nil
}

func (t *tiff) unsupported(what string) error {
	return fmt.Errorf("it has %s, which cannot be read; convert it:\n  %s", what,
		command("gdal_translate", "-b", "1", "-ot", "Float32", "-co", "NBITS=32", "-co", "COMPRESS=DEFLATE", t.gdalName(), t.sibling("plain")))
}

func (t *tiff) readBlocks(d *directory) error {
	const longestLine = 32 << 20 // bytes
	if err := t.setSize(float64(d.integer(tagWidth, 0)), float64(d.integer(tagLength, 0))); err != nil {
		return err
	}
	if d.entries[tagTileWidth] != nil {
		t.block = image.Pt(d.integer(tagTileWidth, 0), d.integer(tagTileLength, 0))
		t.offsets, t.sizes = d.integers(tagTileOffsets), d.integers(tagTileSizes)
	} else {
		t.block = image.Pt(t.cols, min(d.integer(tagRowsPerStrip, t.rows), t.rows))
		t.offsets, t.sizes = d.integers(tagStripOffsets), d.integers(tagStripSizes)
	}
	if t.block.X < 1 || t.block.Y < 1 || t.block.Y > maxSide || t.block.X > longestLine/(t.stride*t.sampleSize) {
		return fmt.Errorf("its blocks of %d by %d cells are damaged, or past the limit", t.block.X, t.block.Y)
	}
	t.across = (t.cols-1)/t.block.X + 1
	down := (t.rows-1)/t.block.Y + 1
	listed := min(t.offsets.count(), t.sizes.count())
	if listed/t.across < down {
		return fmt.Errorf("it is damaged: it lists %d blocks for %d by %d cells", listed, t.cols, t.rows)
	}
	for i := range listed {
		if t.sizes.at(i) > d.size || t.offsets.at(i) > d.size-t.sizes.at(i) {
			return errTruncated
		}
	}
	return nil
}
