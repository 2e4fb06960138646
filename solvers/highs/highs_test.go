package highs

import (
	"testing"

	"github.com/relayplan/relayplan/solvers/internal/solvertest"
)

func TestConformance(t *testing.T) { solvertest.Run(t, Load, "RELAYPLAN_HIGHS") }

func BenchmarkResolve(b *testing.B) { solvertest.BenchmarkResolve(b, Load) }
