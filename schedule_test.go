package relayplan

import (
	"maps"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

func namesIn(steps table) (names []string) {
	for _, step := range steps {
		if step.Steps == nil {
			names = append(names, step.Stage)
		}
		names = append(names, namesIn(slices.Concat(step.Steps, step.Else))...)
	}
	return names
}

func TestTablesAndStagesMatch(t *testing.T) {
	named := namesIn(closing)
	for _, method := range Methods() {
		named = append(named, namesIn(slices.Concat(schedules[method].firstPhase, schedules[method].rest, finishing[method]))...)
	}
	slices.Sort(named)
	if got, want := slices.Compact(named), slices.Sorted(maps.Keys(stages)); !slices.Equal(got, want) {
		t.Errorf("the tables name %q, and the stages are %q", got, want)
	}
}

func TestAnUnknownFeatureGetsNoPlanAndNoBound(t *testing.T) {
	frame := scenarios.Frame(t, scenarios.SensorField(scenarios.Rand(1), 8, 4))
	for _, method := range Methods() {
		state := stage.NewState(frame, stage.Settings{Threads: 1})
		state.Features |= 1 << 60
		err := schedules[method].follow(t.Context(), state)
		if err != nil || state.Best != nil || state.Proof != (network.Proof{}) {
			t.Errorf("%s: plan %v, proof %+v, error %v", method, state.Best, state.Proof, err)
		}
	}
}
