// Package journal keeps a study on disk: its design in study.json, and a line
// for each finished run in the files under runs/.
package journal

import "time"

// Version is that of the design and of the rows.
const Version = 1

// Outcome says how a run ended.
type Outcome string

// The outcomes. Only Finished and TimedOut runs have a plan.
const (
	Finished   Outcome = "finished"
	TimedOut   Outcome = "timeout"
	Infeasible Outcome = "infeasible"
	BadInput   Outcome = "bad_input"
	Failed     Outcome = "failed"
)

// Key names a run within its study.
type Key struct {
	Case   string `json:"case"`
	Method string `json:"method"`
	Solver string `json:"solver"`
}

// Row records one run. Readers ignore unknown fields, and any field but the
// version, the key and the outcome may be absent.
type Row struct {
	Version int `json:"version"`
	Key
	Group   string  `json:"group,omitempty"`
	Outcome Outcome `json:"outcome"`
	Error   string  `json:"error,omitempty"`
	// Plan is nil if the run gave none.
	*Plan
	Seconds       float64   `json:"seconds"`
	TimeLimit     float64   `json:"time_limit,omitempty"`
	CaseSeed      *uint64   `json:"case_seed,omitempty"`
	CaseDigest    string    `json:"case_digest,omitempty"`
	Seed          uint64    `json:"seed"`
	Threads       int       `json:"threads,omitempty"`
	Jobs          int       `json:"jobs,omitempty"`
	Started       time.Time `json:"started,omitzero"`
	SolverVersion string    `json:"solver_version,omitempty"`
	Relayplan     string    `json:"relayplan,omitempty"`
	Machine
}

// Plan holds the figures of a checked plan.
type Plan struct {
	Relays int  `json:"relays"`
	Bound  int  `json:"bound"`
	Proven bool `json:"proven"`
	// Cost and CostBound are given where there are prices. Proven then speaks of them.
	Cost      *float64 `json:"cost,omitempty"`
	CostBound *float64 `json:"cost_bound,omitempty"`
	// Served and ServedBound are given with a budget. Proven then speaks of them alone.
	Served      *float64 `json:"served,omitempty"`
	ServedBound *float64 `json:"served_bound,omitempty"`
	// ShellBound is given only where it bounds every plan of the case: when
	// there are no sensors, and so no first phase.
	ShellBound        *int     `json:"shell_bound,omitempty"`
	SPRNs             int      `json:"sprns"`
	Energy            *float64 `json:"energy,omitempty"`
	FirstUtilisation  *float64 `json:"first_utilisation,omitempty"`
	SecondUtilisation *float64 `json:"second_utilisation,omitempty"`
	FirstCV           *float64 `json:"first_cv,omitempty"`
	SecondCV          *float64 `json:"second_cv,omitempty"`
}

// Objective is what the run minimised, with its bound: the cost, or else the relays.
func (p *Plan) Objective() (value, bound float64) {
	if p.Cost != nil && p.CostBound != nil {
		return *p.Cost, *p.CostBound
	}
	return float64(p.Relays), float64(p.Bound)
}

// Machine says where a run took place.
type Machine struct {
	Go       string `json:"go,omitempty"`
	Platform string `json:"platform,omitempty"`
	CPU      string `json:"cpu,omitempty"`
	Cores    int    `json:"cores,omitempty"`
	MemoryMB int    `json:"memory_mb,omitempty"`
}
