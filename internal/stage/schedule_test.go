package stage

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

func line(relays int) *network.Layout { return &network.Layout{Relays: make([]geom.Point, relays)} }

func TestOnlyStagesThatCoverTheFeaturesRun(t *testing.T) {
	const madeUp network.Features = 1 << 50
	var ran []string
	note := func(_ context.Context, t *Turn) error {
		ran = append(ran, t.Stage)
		return nil
	}
	set := NewSet([]Stage{
		{Name: "plain", Run: note},
		{Name: "honours", Honours: network.Sites, Run: note},
		{Name: "ignores", Ignores: network.Harder, Essential: true, Run: note},
		{Name: "new", Honours: network.Sites | madeUp, Run: note},
	})
	for features, want := range map[network.Features]string{
		0: "plain honours ignores new", network.Sites: "honours ignores new", network.HopLimit: "ignores", network.Sites | madeUp: "new", network.Bases: "",
	} {
		s := NewProblemState(&network.Problem{}, Settings{})
		s.Features, ran = features, nil
		err := set.Run(t.Context(), s, Step{Stage: "plain"}, Step{Steps: []Step{{Stage: "honours"}, {Stage: "ignores"}}}, Step{Stage: "new"})
		if got := strings.Join(ran, " "); err != nil || got != want {
			t.Errorf("%v: ran %q, want %q; %v", features.Names(), got, want, err)
		}
	}
}

func TestAClosedGapStopsAllButEssentialStages(t *testing.T) {
	closing := false
	set := NewSet([]Stage{
		{Name: "prove", Run: func(ctx context.Context, turn *Turn) error {
			turn.Offer(line(5))
			turn.RaiseCount(4)
			if turn.Offer(line(6)) || ctx.Err() != nil {
				t.Error("a worse plan was taken, or the stage was stopped with a gap")
			}
			turn.Offer(line(4))
			if ctx.Err() == nil {
				t.Error("the stage goes on")
			}
			return nil
		}},
		{Name: "search", Run: func(context.Context, *Turn) error { return errors.New("it ran after the proof") }},
		{Name: "close", Essential: true, Run: func(context.Context, *Turn) error {
			closing = true
			return nil
		}},
	})
	s := NewProblemState(&network.Problem{}, Settings{})
	err := set.Run(t.Context(), s, Step{Stage: "prove"}, Step{Stage: "search"}, Step{Stage: "close"})
	if err != nil || !closing || s.Added() != 4 {
		t.Errorf("%v; closed %v with %d relays", err, closing, s.Added())
	}
}

func TestSharesAndGraces(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var took []time.Duration
		set := NewSet([]Stage{{Name: "wait", Run: func(ctx context.Context, turn *Turn) error {
			start := time.Now()
			time.Sleep(time.Second)
			turn.RaiseCount(turn.Proof.Total + 1)
			<-ctx.Done()
			took = append(took, time.Since(start))
			return nil
		}}})
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Second)
		defer cancel()
		err := set.Run(ctx, NewProblemState(&network.Problem{}, Settings{}),
			Step{Stage: "wait", Share: 0.2}, Step{Stage: "wait", Grace: 8 * time.Second}, Step{Stage: "wait"})
		if want := []time.Duration{20 * time.Second, 10 * time.Second, 70 * time.Second}; err != nil || !slices.Equal(took, want) {
			t.Errorf("took %v, want %v; %v", took, want, err)
		}
	})
}

func TestElseFollowsOnlyASearchThatFoundNoPlan(t *testing.T) {
	broken, proved := errors.New("broken"), errors.New("proved")
	ending := func(name string, err error) Stage {
		return Stage{Name: name, Run: func(context.Context, *Turn) error { return err }}
	}
	set := NewSet([]Stage{
		ending("quiet", nil), ending("fails", ErrNoPlanFound), ending("breaks", broken), ending("proves", proved),
		{Name: "plans", Run: func(_ context.Context, turn *Turn) error {
			turn.Offer(line(1))
			return nil
		}},
	})
	for names, want := range map[[2]string]error{
		{"quiet", "proves"}: nil, {"breaks", "plans"}: broken, {"fails", "quiet"}: ErrNoPlanFound, {"fails", "proves"}: proved, {"fails", "plans"}: nil,
	} {
		s := NewProblemState(&network.Problem{}, Settings{})
		if err := set.Run(t.Context(), s, Step{Stage: names[0], Else: []Step{{Stage: names[1]}}}); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", names, err, want)
		}
	}
}
