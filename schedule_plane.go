package relayplan

import (
	"time"

	"github.com/relayplan/relayplan/internal/stage"
)

// The tables for open ground, with one base and links that are discs.

// planeStart sets the bounds that need no search, and turns the cover into a plan.
var planeStart = table{
	{Steps: openStart},
	{Stage: "best construction"},
	{Stage: "repair cover"},
	{Stage: "spanning tree"},
	{Stage: "repair drafts", Share: 0.5},
}

// branching holds where the lattice bound applies: the plan is a tree more than a bundle of chains.
func branching(s *stage.State) bool { return stages["lattice bound"].Applies(s) }

// narrowGap holds where a proof is worth a wait.
func narrowGap(s *stage.State) bool { return s.Gap() <= 3 }

// quickProof settles the easy cases before any search.
var quickProof = stage.Step{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond, Brief: true}

// latticeBound gains a whole relay only now and then, and stops by itself once it cannot. So
// only small plans, which other proofs settle sooner, give it a grace.
var latticeBound = table{
	{Stage: "lattice bound", Grace: 50 * time.Millisecond, When: relaysUpTo(15)},
	{Stage: "lattice bound", When: not(relaysUpTo(15))},
}

// large holds for trees of some hundreds of relays, where annealing the whole plan falls short.
var large = all(limited, not(relaysUpTo(100)), relaysUpTo(2000), branching)

// windows search a large plan part by part.
var windows = table{{When: large, Steps: table{
	{Stage: "chain annealing", Share: 0.3, Patient: true},
	{Stage: "large neighbourhoods", Share: 0.7, Patient: true},
	{Stage: "candidate search", Patient: true},
}}}

var planeSearch = table{
	{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond, Brief: true, BoundOnly: true},
	{Stage: "cost bound"},
	{Stage: "chain annealing", Patient: true},
	{Stage: "large neighbourhoods", Patient: true},
}

var planeAuto = table{
	quickProof,
	{Stage: "cost bound"},
	{Stage: "chain annealing", Share: 0.12, When: branching},
	{Stage: "chain annealing", Share: 0.6, When: all(not(branching), closeGap)},
	{Stage: "chain annealing", When: all(not(branching), not(closeGap))},
	{Stage: "large neighbourhoods", Share: 0.1, When: branching},
	{Stage: "large neighbourhoods", Share: 0.85, When: not(branching)},
	{Stage: "site MIP", Share: 0.5, Grace: time.Second},
	{Stage: "ring MIP", Share: 0.05, Grace: time.Second, Brief: true},
	{Stage: "cell proof", Share: 0.15, Grace: 600 * time.Millisecond, Brief: true, When: all(counted, closeGap, branching)},
	{Stage: "mast bound", Share: 0.4},
	{Steps: latticeBound, Share: 0.35, When: not(large)},
	{Steps: latticeBound, Share: 0.2, When: large},
	{Steps: latticeBound, Share: 0.7, When: narrowGap},
	{Stage: "cell proof", Share: 0.5, Grace: 600 * time.Millisecond, Brief: true, When: all(counted, closeGap, not(narrowGap), not(branching))},
	{Stage: "cell proof", Share: 0.6, Grace: 600 * time.Millisecond, When: all(counted, narrowGap)},
	{Stage: "cost bound"},
	{Stage: "cell MIP", Share: 0.5, Grace: time.Second, When: all(not(uniform), relaysUpTo(12))},
	{Steps: windows},
	{Stage: "chain annealing", Grace: 50 * time.Millisecond, Patient: true},
	{Stage: "large neighbourhoods", Grace: 50 * time.Millisecond, Patient: true},
}

// planeExact look harder for a plan between two proofs, since no proof can succeed while a
// better plan exists.
var planeExact = table{
	quickProof,
	{Stage: "cost bound"},
	{Stage: "chain annealing", Share: 0.12, When: branching},
	{Stage: "chain annealing", Share: 0.6, When: not(branching)},
	{Stage: "large neighbourhoods", Share: 0.3},
	{Stage: "site MIP", Share: 0.5, Grace: time.Second, Thorough: true},
	{Stage: "ring MIP", Share: 0.2, Grace: time.Second, Brief: true, Thorough: true},
	{Stage: "cell proof", Share: 0.1, Grace: 5 * time.Second, When: plain},
	{Stage: "cell proof", Share: 0.1, Grace: 2 * time.Second, When: not(plain)},
	{Stage: "mast bound", Share: 0.4},
	{Steps: latticeBound, Share: 0.4},
	{Steps: latticeBound, Share: 0.6, When: narrowGap},
	{Steps: windows, Share: 0.7},
	{Stage: "cost bound"},
	{Stage: "chain annealing", Share: 0.1, Grace: 5 * time.Second, Patient: true},
	{Stage: "large neighbourhoods", Share: 0.1, Grace: 2 * time.Second, Patient: true},
	{Stage: "candidate MIP", Share: 0.05, Grace: 5 * time.Second},
	{Stage: "typed candidate MIP", Share: 0.1, Grace: 3 * time.Second, Thorough: true},
	{Stage: "cell proof", Share: 0.7, When: all(plain, hasSensors)},
	{Stage: "second-phase proof"},
	{Stage: "cell proof", When: all(uniform, not(all(plain, hasSensors)))},
	{Stage: "cell proof", Share: 0.4, When: all(counted, not(uniform))},
	{Stage: "cost bound"},
	{Stage: "site MIP", Share: 0.85, Thorough: true},
	{Stage: "cell MIP", Share: 0.9, When: relaysUpTo(12), Thorough: true},
	{Stage: "cell MIP", Share: 0.5, When: all(not(relaysUpTo(12)), relaysUpTo(60)), Thorough: true},
	{Stage: "chain annealing", When: limited, Patient: true},
	{Stage: "large neighbourhoods", When: limited, Patient: true},
}

// openStart and openBounds are for open ground with several bases, requirements, terrain or
// measured links. openStart needs no plan, and openBounds is best run once there is one.
var openStart = table{
	{Stage: "open feasibility"},
	{Stage: "band bound"},
	{Stage: "tree bound"},
	{Stage: "cost bound"},
}

var openBounds = table{
	{Stage: "coverage bound", Share: 0.3},
	quickProof,
	{Steps: latticeBound, Share: 0.8, When: not(surviving)},
	{Steps: latticeBound, Share: 0.4, When: surviving},
	{Stage: "cell proof", Grace: 100 * time.Millisecond, When: all(counted, narrowGap, not(surviving))},
	{Stage: "cell proof", Grace: 100 * time.Millisecond, When: surviving},
	{Stage: "cost bound"},
}

func surviving(s *stage.State) bool { return s.Problem.Survive }
