package raster

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// blocksOf returns the columns and rows of the blocks that meet an area.
func (t *tiff) blocksOf(area image.Rectangle) image.Rectangle {
	return image.Rect(area.Min.X/t.block.X, area.Min.Y/t.block.Y, (area.Max.X-1)/t.block.X+1, (area.Max.Y-1)/t.block.Y+1)
}

func (t *tiff) costOf(area image.Rectangle) float64 {
	blocks := t.blocksOf(area)
	if t.compression == compressNone {
		return float64(area.Dx()) * float64(area.Dy()) * float64(t.stride)
	}
	return float64(blocks.Dx()) * float64(t.block.X*t.stride) * float64(blocks.Dy()) * float64(t.block.Y)
}

func (t *tiff) decodeArea(ctx context.Context, area image.Rectangle, put putRow) error {
	f, _, err := openFile(t.path)
	if err != nil {
		return plainly(err)
	}
	defer f.Close()
	blocks := t.blocksOf(area)
	count := blocks.Dx() * blocks.Dy()
	var taken atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(count, runtime.GOMAXPROCS(0)) {
		group.Go(func() error {
			d := &blockDecoder{
				tiff: t, file: f, put: put,
				line:    make([]byte, t.block.X*t.stride*t.sampleSize),
				heights: make([]float32, min(t.block.X, area.Dx())),
			}
			d.input = bufio.NewReaderSize(nil, 1<<15)
			defer d.close()
			for i := int(taken.Add(1)) - 1; i < count; i = int(taken.Add(1)) - 1 {
				at := blocks.Min.Add(image.Pt(i%blocks.Dx(), i/blocks.Dx()))
				if err := d.decodeBlock(ctx, at, area); err != nil {
					return fmt.Errorf("it is damaged in the block at column %d, row %d: %w", at.X*t.block.X, at.Y*t.block.Y, err)
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// blockDecoder unpacks blocks a row at a time, so that a block's size does not matter to memory.
type blockDecoder struct {
	*tiff
	unpacker
	file        io.ReaderAt
	put         putRow
	line, spare []byte
	heights     []float32
}

func (d *blockDecoder) decodeBlock(ctx context.Context, at image.Point, area image.Rectangle) error {
	corner := image.Pt(at.X*d.block.X, at.Y*d.block.Y)
	area = area.Intersect(image.Rectangle{corner, corner.Add(d.block)})
	index := at.Y*d.across + at.X
	stored := io.NewSectionReader(d.file, int64(d.offsets.at(index)), int64(d.sizes.at(index)))
	heights := d.heights[:area.Dx()]
	if stored.Size() == 0 {
		return d.fillSparse(ctx, area, heights)
	}
	cellSize := d.stride * d.sampleSize
	from, to := (area.Min.X-corner.X)*cellSize, (area.Max.X-corner.X)*cellSize
	if d.compression == compressNone {
		for row := area.Min.Y; row < area.Max.Y && ctx.Err() == nil; row++ {
			if _, err := stored.ReadAt(d.line[from:to], int64(row-corner.Y)*int64(len(d.line))+int64(from)); err != nil {
				return short(err)
			}
			d.convert(heights, d.line[from:to], d.order)
			d.put(area.Min.X, row, heights)
		}
		return ctx.Err()
	}
	content, err := d.unpack(d.compression, contextReader{ctx.Err, stored})
	if err != nil {
		return short(err)
	}
	for row := corner.Y; row < area.Max.Y && ctx.Err() == nil; row++ {
		if _, err := io.ReadFull(content, d.line); err != nil {
			return short(err)
		}
		if row >= area.Min.Y {
			line, order := d.undoPredictor(from, to)
			d.convert(heights, line, order)
			d.put(area.Min.X, row, heights)
		}
	}
	if d.compression == compressDeflate || d.compression == compressOldDeflate {
		// Only the checksum at the end shows damage that still unpacks.
		rest := int64(corner.Y+d.block.Y-area.Max.Y)*int64(len(d.line)) + 1
		if _, err := io.CopyN(io.Discard, content, rest); err != nil && !errors.Is(err, io.EOF) {
			return short(err)
		}
	}
	return ctx.Err()
}

func short(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the block is truncated")
	}
	return err
}

// fillSparse stands in for a block that was left out. GDAL leaves out blocks of no data,
// or of zeros if no value is declared for that.
func (d *blockDecoder) fillSparse(ctx context.Context, area image.Rectangle, heights []float32) error {
	z := d.height(0)
	if d.hasNoData {
		z = void
	}
	for i := range heights {
		heights[i] = z
	}
	for row := area.Min.Y; row < area.Max.Y; row++ {
		d.put(area.Min.X, row, heights)
	}
	return ctx.Err()
}

// undoPredictor returns the bytes from and up to these places in the line, and their order.
func (d *blockDecoder) undoPredictor(from, to int) ([]byte, binary.ByteOrder) {
	line, size := d.line, d.sampleSize
	switch d.predictor {
	case predictHorizontal:
		var sum uint64
		for i := 0; i < to; i += d.stride * size {
			sum += unsigned(d.order, line[i:i+size])
			for b := range size {
				line[i+b] = byte(sum >> (8 * b))
			}
		}
		return line[from:to], binary.LittleEndian
	case predictFloating:
		// The line has every sample's most significant byte, then every next byte, all as differences.
		for i := d.stride; i < len(line); i++ {
			line[i] += line[i-d.stride]
		}
		if d.spare == nil {
			d.spare = make([]byte, len(line))
		}
		samples := len(line) / size
		for b := range size {
			for i, value := range line[b*samples:][from/size : to/size] {
				d.spare[i*size+b] = value
			}
		}
		return d.spare[:to-from], binary.BigEndian
	}
	return line[from:to], d.order
}

// convert turns the first sample of each cell into a height.
func (t *tiff) convert(heights []float32, line []byte, order binary.ByteOrder) {
	size := t.sampleSize
	spareBits := 64 - 8*size
	for i := range heights {
		bits := unsigned(order, line[i*t.stride*size:][:size])
		var v float64
		switch {
		case t.format == formatUnsigned:
			v = float64(bits)
		case t.format == formatSigned:
			v = float64(int64(bits<<spareBits) >> spareBits)
		case size == 4:
			v = float64(math.Float32frombits(uint32(bits)))
		case size == 8:
			v = math.Float64frombits(bits)
		default:
			v = halfFloat(bits)
		}
		heights[i] = t.height(v)
	}
}

// halfFloat reads IEEE 754's binary16. An infinity becomes NaN.
func halfFloat(bits uint64) float64 {
	sign := 1 - 2*float64(bits>>15)
	exponent := int(bits >> 10 & 31)
	fraction := float64(bits & 1023)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 31:
		return math.NaN()
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}
