package setcover

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/relayplan/relayplan/internal/cover"
)

// fewMembers is the most members of a set cover that is branched on before a solver has seen it.
const fewMembers = 100

// task is the search for the best cover of one piece. A solver and the local
// search may work on it at once.
type task struct {
	*system
	// stages is how many stages have been run on it.
	stages int
	// solved says that the solver has nothing more to give.
	solved  bool
	packing int // see packingBound
	// passWork is the work of the next pass of the local search, for each member of a region.
	passWork        int
	duals           dualPoint
	countModel      *countModel
	columnGenerator *columnGenerator
	// raised is told of each rise in bound.
	raised func(by int)

	mu      sync.Mutex
	groups  []group
	bound   int
	waiting []func()
}

// best is the incumbent. It is never changed in place.
func (t *task) best() []group {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.groups
}

func (t *task) lower() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.bound
}

func (t *task) upper() int { return cover.Added(t.best()) }

func (t *task) closed() bool { return t.best() != nil && t.upper() <= t.lower() }

func (t *task) open() bool { return !t.solved && !t.closed() }

// onClose has stop called when the cover comes to meet the bound.
func (t *task) onClose(stop func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.waiting = append(t.waiting, stop)
}

// unlock ends a change to the cover or the bound.
func (t *task) unlock() {
	if len(t.waiting) > 0 && cover.Added(t.groups) <= t.bound {
		for _, stop := range t.waiting {
			stop()
		}
	}
	t.mu.Unlock()
}

func (t *task) raise(bound int) {
	t.mu.Lock()
	defer t.unlock()
	if by := bound - t.bound; by > 0 {
		t.bound = bound
		if t.raised != nil {
			t.raised(by)
		}
	}
}

func (t *task) offer(groups []group) {
	t.mu.Lock()
	defer t.unlock()
	if groups != nil && (t.groups == nil || cover.Added(groups) < cover.Added(t.groups)) {
		t.groups = groups
	}
}

// start finds a first cover and bound.
func (t *task) start(ctx context.Context) {
	holders := transpose(len(t.Traffic), t.Sets)
	t.packing = t.packingBound(holders)
	t.raise(max(t.packing, t.volumeBound()))
	// Only the last of these three is much good on a large field of even traffic.
	varied := !t.large() || !t.even()
	if varied {
		if groups := t.greedy(ctx); ctx.Err() == nil {
			t.offer(groups)
		}
	}
	if varied && !t.closed() && ctx.Err() == nil {
		t.offer(t.fillInOrder(ctx, holders, t.heaviestFirst(holders)))
	}
	if !t.closed() && ctx.Err() == nil {
		t.offer(t.fillInOrder(ctx, holders, t.outward(holders)))
	}
}

// boundLarge is the first work on the bound of a large task.
func (t *task) boundLarge(ctx context.Context, upper int) {
	if len(t.Hosts) == 0 && (t.plain() || 2*t.volumeBound() < 3*t.packing) {
		at := t.dualAscent(ctx, transpose(len(t.Traffic), t.Sets))
		t.raise(roundUp(at.value))
		if t.plain() {
			t.duals = at
		}
	}
	t.raise(t.lagrangianBound(ctx, &t.duals, upper, 100))
}

// improve works on both ends without a solver, for a time in proportion to effort.
func (t *task) improve(ctx context.Context, effort int, seed uint64) {
	random, size := rand.New(rand.NewPCG(seed, uint64(effort))), t.size()
	work := effort * min(1000*size, 4_000_000+10*size)
	steps := min(1500, effort*(30+10_000_000/size))
	t.offer(t.localSearch(ctx, t.groups, t.bound, work/4, random))
	if !t.closed() {
		t.raise(t.lagrangianBound(ctx, &t.duals, cover.Added(t.groups), steps))
	}
	if !t.closed() && t.Limit > 0 {
		t.raise(t.counted(0).lagrangianBound(ctx, &dualPoint{}, cover.Added(t.groups), steps))
	}
	if !t.closed() && t.plain() && len(t.Traffic) <= fewMembers {
		t.branchAndBound(ctx, work)
	}
	if !t.closed() && !t.plain() && len(t.Hosts) == 0 {
		t.solveUncapacitated(ctx, steps, work/2, random)
	}
	if !t.closed() {
		t.offer(t.localSearch(ctx, t.groups, t.bound, work, random))
	}
}

// solveUncapacitated solves the piece as if it had no capacity. That gives a bound and, if
// few relays are then overfull, a good start.
func (t *task) solveUncapacitated(ctx context.Context, steps, work int, random *rand.Rand) {
	if ctx.Err() != nil {
		return
	}
	free := plainSystem(t.Spots, t.Sets)
	chosen := free.swapSearch(ctx, t.groups, 0, work, random)
	if 10*len(chosen) < 9*t.bound {
		return
	}
	t.raise(free.lagrangianBound(ctx, &dualPoint{}, len(chosen), steps))
	t.offer(t.ejectionChains(ctx, t.packAll(chosen), t.bound, work, random))
}

// packAll splits each group into as many as its traffic needs.
func (s *system) packAll(groups []group) []group {
	var packed []group
	for _, g := range groups {
		for _, bin := range s.pack(g.Members) {
			packed = append(packed, group{Relay: cover.NewRelay, Members: bin})
		}
	}
	return packed
}

// restartSearch runs ever longer passes of the local search until ctx ends. Each starts
// from the best cover, which the solver may have bettered.
func (t *task) restartSearch(ctx context.Context, threads int, seed uint64) {
	random := rand.New(rand.NewPCG(seed, math.MaxUint64))
	t.passWork = max(t.passWork, 100+4_000_000/t.size())
	for ctx.Err() == nil {
		t.pass(ctx, t.lower(), t.passWork, threads, random)
		if ctx.Err() == nil {
			t.passWork += t.passWork / 4
		}
	}
}

// pass runs the local search once, with work for each member of a region. A cover of
// many relays is searched in windows.
func (t *task) pass(ctx context.Context, bound, work, threads int, random *rand.Rand) {
	best := t.best()
	if len(best) <= 2*windowRelays {
		t.offer(t.localSearch(ctx, best, bound, work*t.size(), random))
		return
	}
	windows := t.tile(best, windowRelays, random)
	t.offer(windows.search(ctx, t.restrictions(windows), work, threads, random.Uint64()))
}

// localSearch returns a cover that is no larger than start. It stops at bound, or
// after about the given work.
func (s *system) localSearch(ctx context.Context, start []group, bound, work int, random *rand.Rand) []group {
	if ctx.Err() != nil {
		return start
	}
	if s.plain() {
		return s.swapSearch(ctx, start, bound, work, random)
	}
	return s.ejectionChains(ctx, start, bound, work, random)
}
