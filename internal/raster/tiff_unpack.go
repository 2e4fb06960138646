package raster

import (
	"bufio"
	"io"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"
)

// Values of the tag Compression.
const (
	compressNone       = 1
	compressLZW        = 5
	compressDeflate    = 8
	compressPackBits   = 32773
	compressOldDeflate = 32946
	compressZstd       = 50000
)

var compressions = []int{compressNone, compressLZW, compressDeflate, compressPackBits, compressOldDeflate, compressZstd}

// unpacker keeps a decompressor's memory from one block to the next.
type unpacker struct {
	input *bufio.Reader
	zlib  io.Reader
	zstd  *zstd.Decoder
}

func (u *unpacker) unpack(compression int, stored io.Reader) (io.Reader, error) {
	const largestWindow = 1 << 27 // That of zstd's highest level.
	u.input.Reset(stored)
	var err error
	switch compression {
	case compressLZW:
		return lzw.NewReader(u.input, lzw.MSB, 8), nil
	case compressPackBits:
		return &packBits{from: u.input}, nil
	case compressZstd:
		if u.zstd != nil {
			return u.zstd, u.zstd.Reset(u.input)
		}
		u.zstd, err = zstd.NewReader(u.input, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestWindow))
		return u.zstd, err
	}
	if used, ok := u.zlib.(zlib.Resetter); ok {
		return u.zlib, used.Reset(u.input, nil)
	}
	u.zlib, err = zlib.NewReader(u.input)
	return u.zlib, err
}

func (u *unpacker) close() {
	if u.zstd != nil {
		u.zstd.Close()
	}
}

// packBits undoes the run-length coding of TIFF 6.0, section 9.
type packBits struct {
	from    *bufio.Reader
	run     [128]byte
	pending []byte
}

func (p *packBits) Read(to []byte) (int, error) {
	for len(p.pending) == 0 {
		if err := p.nextRun(); err != nil {
			return 0, err
		}
	}
	n := copy(to, p.pending)
	p.pending = p.pending[n:]
	return n, nil
}

func (p *packBits) nextRun() error {
	code, err := p.from.ReadByte()
	switch {
	case err != nil:
	case code < 128:
		p.pending = p.run[:code+1]
		_, err = io.ReadFull(p.from, p.pending)
	case code > 128:
		p.pending = p.run[:257-int(code)]
		p.run[0], err = p.from.ReadByte()
		for i := range p.pending {
			p.pending[i] = p.run[0]
		}
	}
	return err
}
