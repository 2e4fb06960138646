package report

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"strings"

	"github.com/relayplan/relayplan/internal/csvtext"
)

// columns are the JSON fields of a result, in the order of the CSV file.
var columns = strings.Fields(`case group method solver outcome relays bound proven best_relays best_bound gap gap_to
	shell_bound shell_gap seconds sprns energy first_utilisation second_utilisation first_cv second_cv error
	case_seed case_digest seed time_limit threads jobs started relayplan solver_version go platform cpu cores memory_mb version
	cost cost_bound best_cost best_cost_bound served served_bound best_served best_served_bound`)

func (r *Report) writeJSONLines(w io.Writer) error {
	encoder := json.NewEncoder(w)
	for _, run := range r.results {
		if err := encoder.Encode(run); err != nil {
			return err
		}
	}
	return nil
}

func (r *Report) writeCSV(w io.Writer) error {
	records := [][]string{columns}
	for _, run := range r.results {
		record, err := run.cells()
		if err != nil {
			return err
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}

// cells goes by way of JSON, so that the two files cannot disagree.
func (run result) cells() ([]string, error) {
	var fields map[string]json.RawMessage
	data, err := json.Marshal(run)
	if err == nil {
		err = json.Unmarshal(data, &fields)
	}
	cells := make([]string, len(columns))
	for i, name := range columns {
		var text string
		cells[i] = string(fields[name])
		if json.Unmarshal(fields[name], &text) == nil {
			cells[i] = csvtext.Cell(text)
		}
	}
	return cells, err
}
