package exchange

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/lp"
	"github.com/relayplan/relayplan/formats/mps"
	"github.com/relayplan/relayplan/formats/solution"
	"github.com/relayplan/relayplan/internal/atomicfile"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
)

const (
	sideSuffix = ".map.json"
	gzipSuffix = ".gz"
)

type writer func(io.Writer, *mip.Program) error

var writers = map[string]writer{"mps": mps.Write, "fixed-mps": mps.WriteFixed, "lp": lp.Write, "lp-solve": lp.WriteLPSolve}

// Formats lists the formats of a model file.
func Formats() []string { return slices.Sorted(maps.Keys(writers)) }

func writerOf(format string) (writer, error) {
	if writers[format] == nil {
		return nil, &model.InputError{Place: "format", Cause: fmt.Sprintf("%q is not one of %v", format, Formats())}
	}
	return writers[format], nil
}

// FormatOf is the format that a file's name implies, or "".
func FormatOf(path string) string {
	return map[string]string{".mps": "mps", ".lp": "lp"}[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), gzipSuffix))]
}

func gzipped(path string) bool { return strings.EqualFold(filepath.Ext(path), gzipSuffix) }

// SidePaths lists where a model's side file may be: where WriteFiles puts it, then
// where it is if the model has since been compressed or unpacked.
func SidePaths(modelPath string) []string {
	other := modelPath + gzipSuffix
	if gzipped(modelPath) {
		other = modelPath[:len(modelPath)-len(gzipSuffix)]
	}
	return []string{modelPath + sideSuffix, other + sideSuffix}
}

// WriteFiles writes the model to path, compressed if that ends in .gz, and the
// side file next to it. Neither is replaced until both have been written.
func (e *Export) WriteFiles(path, format string) error {
	return atomicfile.Write(path, func(modelFile io.Writer) error {
		return atomicfile.Write(SidePaths(path)[0], func(sideFile io.Writer) error {
			if !gzipped(path) {
				return e.Write(modelFile, sideFile, format)
			}
			packed, err := gzip.NewWriterLevel(modelFile, gzip.BestSpeed)
			if err != nil {
				return err
			}
			if err := e.Write(packed, sideFile, format); err != nil {
				return err
			}
			return packed.Close()
		})
	})
}

// unpacked reads the text of a file, compressed or not.
func unpacked(file io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(file)
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		return gzip.NewReader(buffered)
	}
	return buffered, nil
}

// Checksum is the SHA-256 of a model file's text, compressed or not.
func Checksum(modelFile io.Reader) (string, error) {
	sum := sha256.New()
	text, err := unpacked(modelFile)
	if err == nil {
		_, err = io.Copy(sum, text)
	}
	if err != nil {
		return "", &model.InputError{Cause: "the model cannot be read: " + err.Error()}
	}
	return hex.EncodeToString(sum.Sum(nil)), nil
}

// readSolution reads a solution of program from a file, compressed or not.
func readSolution(file io.Reader, program *mip.Program) (*solution.Solution, error) {
	var read *solution.Solution
	text, err := unpacked(file)
	if err == nil {
		read, err = solution.Read(text, program)
	}
	var corrupt flate.CorruptInputError
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrHeader) || errors.Is(err, gzip.ErrChecksum) || errors.As(err, &corrupt) {
		return nil, &model.InputError{Cause: "the file is cut short or damaged: " + err.Error()}
	}
	return read, err
}
