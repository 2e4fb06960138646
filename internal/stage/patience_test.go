package stage

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/relayplan/relayplan/internal/network"
)

func TestPatienceGrowsWithTimeGapAndPlan(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, c := range []struct {
			relays, bound int
			brief         bool
			limit, want   time.Duration
		}{
			{100, 80, false, 30 * time.Second, 30 * time.Second},
			{100, 80, false, time.Minute, time.Minute},
			{100, 99, false, time.Minute, 12 * time.Second},
			{16, 12, false, 80 * time.Second, 10 * time.Second},
			{4, 3, false, time.Minute, time.Second},
			{100, 80, true, time.Minute, time.Second},
		} {
			s := NewProblemState(&network.Problem{}, Settings{})
			s.Best = line(c.relays)
			s.Proof.Total = c.bound
			ctx, cancel := context.WithTimeout(t.Context(), c.limit)
			got := patience(ctx, s, Step{Grace: time.Second, Brief: c.brief})
			cancel()
			if got.Round(time.Millisecond) != c.want {
				t.Errorf("%+v: got %v", c, got)
			}
		}
	})
}
