package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/formats"
)

// readInTime calls read so that ogr2ogr, if it is run, is ended when it has had
// the whole of the command's time limit.
func readInTime(cmd *cobra.Command, r io.Reader, read func(io.Reader) (*formats.Input, error)) (*formats.Input, error) {
	ctx, limit := cmd.Context(), defaultTimeLimit
	if flag := cmd.Flags().Lookup("time-limit"); flag != nil {
		// The flag has been checked already.
		limit, _ = orUnlimited(parseDuration, 0)(flag.Value.String())
	}
	if limit > 0 {
		limited, stop := context.WithTimeout(ctx, limit)
		defer stop()
		ctx = limited
	}
	return read(formats.WithContext(ctx, r))
}
