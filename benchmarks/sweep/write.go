package sweep

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/csvtext"
)

// record is a row as files hold it. A figure that it lacks is nil.
type record struct {
	Value          float64  `json:"value"`
	Status         string   `json:"status"`
	Added          *float64 `json:"added,omitempty"`
	LowerBound     *float64 `json:"lower_bound,omitempty"`
	Cost           *float64 `json:"cost,omitempty"`
	CostBound      *float64 `json:"cost_lower_bound,omitempty"`
	LifetimeDays   *float64 `json:"lifetime_days,omitempty"`
	Served         *float64 `json:"served,omitempty"`
	ServedBound    *float64 `json:"served_upper_bound,omitempty"`
	CandidateBound *float64 `json:"candidate_lower_bound,omitempty"`
	Reason         string   `json:"reason,omitempty"`
}

func (r *Result) records() []record {
	records := make([]record, len(r.Rows))
	for i, row := range r.Rows {
		rec := record{Value: row.Value, Status: row.Status(), Reason: row.Reason()}
		if p := row.Plan; p != nil {
			rec.Added, rec.LowerBound = new(float64(p.Added)), new(float64(p.LowerBound))
			if r.Priced {
				rec.Cost, rec.CostBound = &p.Cost, &p.CostBound
			}
			if p.Scenario.Budget > 0 {
				rec.Served, rec.ServedBound = &p.Served, &p.ServedBound
			}
			if p.CandidateBound > 0 {
				rec.CandidateBound = &p.CandidateBound
			}
			if p.Lifetime != nil {
				rec.LifetimeDays = &p.Lifetime.Days
			}
		}
		records[i] = rec
	}
	return records
}

// WriteJSON writes the rows' figures, without their plans.
func WriteJSON(w io.Writer, r *Result) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(struct {
		Version int      `json:"version"`
		Over    Quantity `json:"over"`
		Type    string   `json:"type,omitempty"`
		Rows    []record `json:"rows"`
	}{1, r.Over, r.Type, r.records()})
}

// WriteCSV writes the same as a table, whose first column is named after the quantity.
func WriteCSV(w io.Writer, r *Result) error {
	number := func(v *float64) string {
		if v == nil {
			return ""
		}
		return strconv.FormatFloat(*v, 'f', -1, 64)
	}
	table := [][]string{{string(r.Over), "status", "added", "lower_bound", "cost", "cost_lower_bound", "lifetime_days", "reason"}}
	records := r.records()
	// These columns come last, and only where they apply.
	served := r.budgeted()
	onCandidates := slices.ContainsFunc(records, func(c record) bool { return c.CandidateBound != nil })
	if served {
		table[0] = append(table[0], "served", "served_upper_bound")
	}
	if onCandidates {
		table[0] = append(table[0], "candidate_lower_bound")
	}
	for _, c := range records {
		cells := []string{
			number(&c.Value), c.Status, number(c.Added), number(c.LowerBound), number(c.Cost), number(c.CostBound), number(c.LifetimeDays), csvtext.Cell(c.Reason),
		}
		if served {
			cells = append(cells, number(c.Served), number(c.ServedBound))
		}
		if onCandidates {
			cells = append(cells, number(c.CandidateBound))
		}
		table = append(table, cells)
	}
	return csv.NewWriter(w).WriteAll(table)
}
