package routing

import (
	"cmp"
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// diveSteps is how many relaxations a dive may solve, however little effort is allowed.
const diveSteps = 12

// dive looks for a layout by making many choices at once, and half as many where they fail.
// It leaves the choices as it found them.
func (s *search) dive(ctx context.Context, x *relaxation) {
	choice, seats, highest := slices.Clone(s.choice), slices.Clone(s.seats), slices.Clone(s.highest)
	defer func() { s.choice, s.seats, s.highest = choice, seats, highest }()
	floor := s.effort / 2
	for step := 0; x != nil && ctx.Err() == nil && (step < diveSteps || s.effort > floor); step++ {
		assign, split := x.round()
		if len(split) > 0 {
			x = s.fixSensors(ctx, x, assign, split)
			continue
		}
		l, _ := s.carry(ctx, x, assign)
		if l == nil {
			return
		}
		tight := s.tooLong(l)
		if len(tight) == 0 {
			s.keep(l)
			return
		}
		x = s.fixLevels(ctx, tight)
	}
}

// fixSensors gives some of the split sensors a relay each, and returns the next relaxation or nil.
func (s *search) fixSensors(ctx context.Context, x *relaxation, assign, split []int) *relaxation {
	for n := len(split); n > 1; n /= 2 {
		for _, sensor := range split[:n] {
			if assign[sensor] >= 0 {
				s.choose(sensor, assign[sensor])
			}
		}
		if next, fits := s.relax(ctx, x.counting); fits && assign[split[0]] >= 0 {
			return next
		}
		for _, sensor := range split[:n] {
			s.choose(sensor, free)
		}
	}
	sensor := split[0]
	options := []int{assign[sensor]}
	for _, i := range x.options[sensor] {
		if int(i) != assign[sensor] {
			options = append(options, int(i))
		}
	}
	for _, relay := range append(options, network.Unserved) {
		s.choose(sensor, relay)
		if next, fits := s.relax(ctx, x.counting); fits {
			return next
		}
	}
	return nil
}

// fixLevels lowers some of the levels that routes overstep, and returns the next relaxation or nil.
func (s *search) fixLevels(ctx context.Context, tight []ceiling) *relaxation {
	before := slices.Clone(s.highest)
	for n := len(tight); n > 0; n /= 2 {
		for _, c := range tight[:n] {
			s.highest[c.relay] = c.level
		}
		if s.findLevels() {
			if next, fits := s.relax(ctx, !s.loaded); fits {
				return next
			}
		}
		copy(s.highest, before)
	}
	return nil
}

// shed finds some layout under a budget, by leaving out more and more of the sensors that are worth least.
func (s *search) shed(ctx context.Context, root *relaxation) {
	order := slices.Clone(s.heaviest)
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(s.p.Weights[a]*root.amount(b), s.p.Weights[b]*root.amount(a))
	})
	ctx = context.WithoutCancel(ctx)
	s.effort = 0
	for n := 1 + len(order)/16; s.best == nil && n < 2*len(order); n *= 2 {
		for _, sensor := range order[:min(n, len(order))] {
			s.choose(sensor, network.Unserved)
		}
		s.findLevels()
		if x, fits := s.relax(ctx, !s.loaded); fits {
			s.dive(ctx, x)
		}
	}
}
