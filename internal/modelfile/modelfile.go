// Package modelfile names, compresses and checksums the files of an exported program.
package modelfile

import (
	"bufio"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"path/filepath"
	"strings"

	"github.com/relayplan/relayplan/internal/atomicfile"
	"github.com/relayplan/relayplan/model"
)

// DefaultFineness is the number of sites along one hop, unless another is asked for.
const DefaultFineness = 2

const (
	sideSuffix = ".map.json"
	gzipSuffix = ".gz"
)

// Models names the programs that can be exported, and Formats the formats of their files.
var (
	Models  = []string{"cover", "flow", "cells", "joint", "reduced"}
	Formats = []string{"fixed-mps", "lp", "lp-solve", "mps"}
)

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
func WriteFiles(path string, write func(modelFile, sideFile io.Writer) error) error {
	return atomicfile.Write(path, func(modelFile io.Writer) error {
		return atomicfile.Write(SidePaths(path)[0], func(sideFile io.Writer) error {
			if !gzipped(path) {
				return write(modelFile, sideFile)
			}
			packed, err := gzip.NewWriterLevel(modelFile, gzip.BestSpeed)
			if err != nil {
				return err
			}
			if err := write(packed, sideFile); err != nil {
				return err
			}
			return packed.Close()
		})
	})
}

// Unpacked reads the text of a file, compressed or not.
func Unpacked(file io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(file)
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		return gzip.NewReader(buffered)
	}
	return buffered, nil
}

// Checksum is the SHA-256 of a model file's text, compressed or not.
func Checksum(modelFile io.Reader) (string, error) {
	sum := sha256.New()
	text, err := Unpacked(modelFile)
	if err == nil {
		_, err = io.Copy(sum, text)
	}
	if err != nil {
		return "", &model.InputError{Cause: "the model cannot be read: " + err.Error()}
	}
	return hex.EncodeToString(sum.Sum(nil)), nil
}
