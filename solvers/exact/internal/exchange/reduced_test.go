package exchange_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func TestReducedHasTheOptimumOfBruteForce(t *testing.T) {
	const mask = scenarios.MixAll &^ (scenarios.MixHops | scenarios.MixSurvive | scenarios.MixBudget)
	checkAgainstBruteForce(t, "reduced", mask)
}

func TestReducedRefusesOpenGroundAndTheRequirements(t *testing.T) {
	limited := onALine()
	limited.MaxHops = 5
	for cause, s := range map[string]*model.Scenario{"needs sites": onALine(), "max_hops": limited} {
		_, err := relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: "reduced"})
		if _, bad := errors.AsType[*model.InputError](err); !bad || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want a refusal with %q", err, cause)
		}
	}
}
