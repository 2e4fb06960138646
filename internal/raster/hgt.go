package raster

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"
)

var hgtName = regexp.MustCompile(`([NS])(\d\d)([EW])(\d\d\d)`)

// hgtSizes has the columns and rows of tiles of 3", of 1", of 1" far from the equator, and of 0.5".
var hgtSizes = []image.Point{{1201, 1201}, {3601, 3601}, {1801, 3601}, {7201, 7201}}

// openHGT places an SRTM tile by its name, which gives the centre of its south-west cell.
func (s *source) openHGT() error {
	name := hgtName.FindStringSubmatch(strings.ToUpper(path.Base(s.member)))
	if name == nil {
		return errors.New("only its name says where an SRTM tile lies, so it must keep one such as N44W072.hgt")
	}
	south, _ := strconv.ParseFloat(name[2], 64) // The pattern has checked both.
	west, _ := strconv.ParseFloat(name[4], 64)
	if name[1] == "S" {
		south = -south
	}
	if name[3] == "W" {
		west = -west
	}
	if south < -90 || south >= 90 || west < -180 || west >= 180 {
		return fmt.Errorf("%s is no place on the earth", name[0])
	}
	for _, size := range hgtSizes {
		if s.size == int64(2*size.X*size.Y) {
			s.cols, s.rows = size.X, size.Y
		}
	}
	if s.cols == 0 {
		return errors.New("the file is truncated, or no SRTM tile: it does not hold 1201 or 3601 cells a side")
	}
	width, height := 1/float64(s.cols-1), 1/float64(s.rows-1)
	s.transform = northUp(west-width/2, south+1+height/2, width, height)
	s.system = fromEPSG(epsgWGS84, geographic)
	s.decode = func(ctx context.Context, area image.Rectangle, put putRow) error {
		return plainly(s.stream(func(r io.Reader) error { return s.decodeHGT(ctx, r, area, put) }))
	}
	return nil
}

func (s *source) decodeHGT(ctx context.Context, r io.Reader, area image.Rectangle, put putRow) error {
	line := make([]byte, 2*s.cols)
	// A packed tile is read to its end, where its checksum is.
	first, end := 0, s.rows
	seeker, plain := r.(io.Seeker)
	if plain {
		first, end = area.Min.Y, area.Max.Y
		if _, err := seeker.Seek(int64(first*len(line)), io.SeekStart); err != nil {
			return err
		}
	}
	buffered := bufio.NewReaderSize(contextReader{ctx.Err, r}, 1<<16)
	heights := make([]float32, area.Dx())
	for row := first; row < end; row++ {
		if _, err := io.ReadFull(buffered, line); err != nil {
			return err
		}
		if row < area.Min.Y || row >= area.Max.Y {
			continue
		}
		for i := range heights {
			heights[i] = s.height(float64(int16(binary.BigEndian.Uint16(line[2*(area.Min.X+i):]))))
		}
		put(area.Min.X, row, heights)
	}
	if plain {
		return nil
	}
	_, err := buffered.ReadByte()
	switch {
	case err == nil:
		return errors.New("it unpacks to more than an SRTM tile")
	case errors.Is(err, io.EOF):
		return nil
	}
	return err
}
