// Package exact holds the proofs: lower bounds, exact methods, proofs that no plan exists,
// and the integer programs that can be exported.
//
// Its functions hand that work to package relayplan, through which other programs reach it.
package exact

import (
	"context"
	"io"
	"slices"

	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/exchange"
)

// Stages lists the bounds and the exact methods.
func Stages() []stage.Stage {
	return slices.Concat(infeasibilityStages(), budgetStages(), coverStages(), boundStages(), planeStages(), mastStages(), mipStages(),
		steinerStages(), requirementStages(), routingStages())
}

// Export builds the named integer program of s.
func Export(ctx context.Context, s *model.Scenario, name string, fineness float64, reference stage.Reference) (*exchange.Export, error) {
	return exchange.Build(ctx, s, exchange.Options{Model: name, Fineness: fineness, Reference: reference})
}

// ReadSide reads the side file of the model file that has the given checksum.
func ReadSide(side io.Reader, checksum string) (*exchange.Side, error) {
	return exchange.ReadSide(side, checksum)
}
