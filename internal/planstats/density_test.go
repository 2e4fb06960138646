package planstats

import (
	"iter"
	"testing"

	"github.com/relayplan/relayplan/internal/survival"
	"github.com/relayplan/relayplan/model"
)

// Each relay of these parallel chains reaches 1,500 others.
func TestADenseNetworkIsAskedForFewOfItsLinks(t *testing.T) {
	const chains, length = 500, 10
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 1.5}}
	var ends []model.End
	var routes []int32
	for c := range chains {
		next := chains * length
		for k := range length {
			routes = append(routes, int32(next))
			next = len(ends)
			ends = append(ends, model.End{At: model.Point{X: float64(k + 1), Y: 0.001 * float64(c)}, Range: 1.5, Kind: model.RelayEnd})
		}
	}
	receivers := must(s.LinkRule()).Receivers(ends)
	asked := 0
	net := survival.New(routes, func(i int) iter.Seq[int] {
		return func(yield func(int) bool) {
			receivers(ends[i])(func(to int) bool {
				asked++
				return yield(to)
			})
		}
	})
	if last := len(ends) - 1; asked > 20*len(ends) || net.Dominators.Parent(last) != len(ends) {
		t.Errorf("%d links were asked of %d relays, and the last hangs on %d", asked, len(ends), net.Dominators.Parent(last))
	}
}
