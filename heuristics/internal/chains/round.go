package chains

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

const (
	// leastArea is the fewest nodes worth an area of their own.
	leastArea = 50
	// A large mesh is cut into areas of mostArea nodes, which keeps each move's searches short.
	mostArea = 300
	// With manyNodes or more, one slow cooling does better than many quick ones, and
	// after a share followChance of the rounds all walks go on from the leading one.
	manyNodes    = 60
	followChance = 0.15
	// roundMoves is the length of a round that has many areas.
	roundMoves = 20_000
)

// shareOut settles the numbers of walks and areas. With a budget of iterations
// they must not depend on the threads.
func (s *search) shareOut() {
	workers := s.Threads
	if s.Iterations > 0 {
		workers = 2
	}
	s.areas = max(1, min(workers, s.nodes/leastArea), s.nodes/mostArea)
	for range max(1, workers/s.areas) {
		s.walks = append(s.walks, s.best)
	}
}

// A job is one round's work on one area.
type job struct {
	seed       uint64
	moves      int
	last, best part
	// gain is the relays that best has fewer than the area had.
	gain int
}

// round cuts each walk's mesh into areas, works on all at once, and joins them again.
func (s *search) round(ctx context.Context, temperature float64) {
	size, workers := s.nodes/s.areas, s.areas*len(s.walks)
	moves := max(200, min(3*size, roundMoves/workers))
	if s.Iterations > 0 {
		moves = min(moves, (s.Iterations-s.moves+workers-1)/workers)
	}
	// Against the clock no thread waits: the first to finish ends the round.
	var over atomic.Bool
	racing := s.Patient && s.Iterations == 0 && workers <= s.Threads
	going := func() bool { return ctx.Err() == nil && (!racing || !over.Load()) }

	var group errgroup.Group
	group.SetLimit(s.Threads)
	divisions, jobs := make([]*division, len(s.walks)), make([][]job, len(s.walks))
	for k, m := range s.walks {
		d := divide(m, s.areas, s.rng)
		divisions[k], jobs[k] = d, make([]job, len(d.areas))
		for a := range d.areas {
			t := &jobs[k][a]
			t.seed = s.rng.Uint64()
			group.Go(func() error {
				t.work(d.extract(a), moves, temperature, going)
				over.Store(true)
				return nil
			})
		}
	}
	_ = group.Wait() // no job fails
	for k, d := range divisions {
		s.walks[k] = s.collect(d, jobs[k])
	}
	if s.nodes >= manyNodes && s.rng.Float64() < followChance {
		s.follow(slices.MinFunc(s.walks, func(a, b *mesh) int { return a.relays - b.relays }))
	}
}

// follow sets all walks to go on from m.
func (s *search) follow(m *mesh) {
	for k := range s.walks {
		s.walks[k] = m
	}
}

func (t *job) work(p part, moves int, temperature float64, going func() bool) {
	t.last, t.best = p, p
	if !going() {
		return
	}
	w, before := newAnnealer(p.mesh, rand.New(rand.NewPCG(t.seed, 0))), p.relays
	for t.best = p.snapshot(); t.moves < moves && going(); t.moves++ {
		w.step(temperature)
		if before-p.relays > t.gain {
			t.best, t.gain = p.snapshot(), before-p.relays
		}
	}
}

// collect returns the mesh that the jobs end with, and notes any record.
func (s *search) collect(d *division, jobs []job) *mesh {
	var last, best []part
	record := d.whole.relays
	for _, t := range jobs {
		last, best = append(last, t.last), append(best, t.best)
		s.moves, record = s.moves+t.moves, record-t.gain
	}
	m := d.merge(last)
	if m.relays <= s.best.relays {
		s.best = m
	}
	if record < s.best.relays {
		if b := d.merge(best); b.relays < s.best.relays {
			s.best = b
		}
	}
	return m
}
