package exchange

import (
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/relayplan/relayplan/formats/lp"
	"github.com/relayplan/relayplan/formats/mps"
	"github.com/relayplan/relayplan/formats/solution"
	"github.com/relayplan/relayplan/internal/modelfile"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
)

type writer func(io.Writer, *mip.Program) error

var writers = map[string]writer{"mps": mps.Write, "fixed-mps": mps.WriteFixed, "lp": lp.Write, "lp-solve": lp.WriteLPSolve}

func writerOf(format string) (writer, error) {
	if writers[format] == nil {
		return nil, &model.InputError{Place: "format", Cause: fmt.Sprintf("%q is not one of %v", format, modelfile.Formats)}
	}
	return writers[format], nil
}

// readSolution reads a solution of program from a file, compressed or not.
func readSolution(file io.Reader, program *mip.Program) (*solution.Solution, error) {
	var read *solution.Solution
	text, err := modelfile.Unpacked(file)
	if err == nil {
		read, err = solution.Read(text, program)
	}
	var corrupt flate.CorruptInputError
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrHeader) || errors.Is(err, gzip.ErrChecksum) || errors.As(err, &corrupt) {
		return nil, &model.InputError{Cause: "the file is cut short or damaged: " + err.Error()}
	}
	return read, err
}
