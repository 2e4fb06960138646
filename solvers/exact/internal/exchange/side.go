package exchange

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
)

// sideVersion is the version that is written. Every earlier one must stay readable.
const sideVersion = 1

// Side is a side file: all that it takes to read a solution of one model file.
// Columns, sensors and existing relays are numbered from zero.
type Side struct {
	header
	// FirstPhase is the cover on which a second phase is built.
	FirstPhase []place  `json:"first_phase"`
	Sites      []place  `json:"sites"`
	Hosts      []place  `json:"existing_hosts"`
	Regions    []place  `json:"regions"`
	Cells      []sector `json:"cells"`
	Columns    []column `json:"columns"`
	Rows       []string `json:"rows"`

	frame *network.Frame
}

type header struct {
	Version int    `json:"version"`
	Model   string `json:"model"`
	Optimum string `json:"optimum"`
	// Bound says that the optimum is a lower bound for every plan.
	Bound bool `json:"optimum_is_bound"`
	// WeightPrice is the objective's price for a unit of weight that a budget leaves out.
	WeightPrice float64 `json:"weight_price,omitempty"`
	Format      string  `json:"format"`
	SHA256      string  `json:"model_sha256"`
}

// place is where relays stand or may stand, and whom they serve or may serve.
type place struct {
	// Column counts the relays here.
	Column *int `json:"column,omitempty"`
	// Existing is the scenario's relay that stands here.
	Existing *int `json:"existing,omitempty"`
	// Site numbers the scenario's usable sites, in the model on the link graph.
	Site *int `json:"site,omitempty"`
	// Type is the index among relay_types of the relays that Column counts.
	Type *int `json:"type,omitempty"`
	// At is x and y, or longitude and latitude.
	At      [2]float64 `json:"at"`
	Sensors []int32    `json:"sensors,omitempty"`
	// Serves has the column that assigns each of Sensors, if they are a choice.
	Serves []int `json:"serves,omitempty"`
}

// column is a mip.Column that starts at zero. An Upper of zero means none.
type column struct {
	Name    string  `json:"name"`
	Integer bool    `json:"integer,omitempty"`
	Cost    float64 `json:"cost,omitempty"`
	Upper   float64 `json:"upper,omitempty"`
}

// Frame holds the scenario that was exported.
func (s *Side) Frame() *network.Frame { return s.frame }

func (s *Side) placeAt(at geom.Point) place {
	ground := s.frame.FromPlane(at)
	return place{At: [2]float64{ground.X, ground.Y}}
}

func (s *Side) pointOf(p place) geom.Point {
	return s.frame.ToPlane(model.Point{X: p.At[0], Y: p.At[1]})
}

// write streams the side file of program, one list item a line.
func (s *Side) write(w io.Writer, program *mip.Program) error {
	head, err := json.MarshalIndent(s.header, "", "")
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s,\n\"scenario\": ", bytes.TrimSuffix(head, []byte("\n}")))
	itself := func(p *place) any { return s.inScenario(*p) }
	var c column
	err = errors.Join(
		relayjson.WriteScenario(out, s.frame.Scenario),
		writeList(out, "first_phase", s.FirstPhase, itself),
		writeList(out, "sites", s.Sites, itself),
		writeList(out, "existing_hosts", s.Hosts, itself),
		writeList(out, "regions", s.Regions, itself),
		writeList(out, "cells", s.Cells, func(c *sector) any { return c }),
		writeList(out, "columns", program.Columns, func(from *mip.Column) any {
			c = (column{from.Name, from.Integer, from.Cost, from.Upper})
			if math.IsInf(c.Upper, 1) {
				c.Upper = 0
			}
			return &c
		}),
		writeList(out, "rows", program.Rows, func(r *mip.Row) any { return &r.Name }),
	)
	fmt.Fprintln(out, "}")
	return errors.Join(err, out.Flush())
}

// writeList adds a list to an open object. Errors of writing stay in out.
func writeList[T any](out *bufio.Writer, key string, items []T, show func(*T) any) error {
	if len(items) == 0 {
		return nil
	}
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	fmt.Fprintf(&line, ",%q: [\n", key)
	for i := range items {
		if err := encoder.Encode(show(&items[i])); err != nil {
			return err
		}
		_, _ = out.Write(line.Bytes()[:line.Len()-1])
		line.Reset()
		line.WriteString(",\n")
	}
	fmt.Fprint(out, "\n]\n")
	return nil
}

// program is the model as far as the side file knows it: its rows bind nothing.
func (s *Side) program() *mip.Program {
	p := &mip.Program{Columns: make([]mip.Column, len(s.Columns)), Rows: make([]mip.Row, len(s.Rows))}
	for j, c := range s.Columns {
		p.Columns[j] = (mip.Column{Name: c.Name, Integer: c.Integer, Cost: c.Cost, Upper: c.Upper})
		if c.Upper == 0 {
			p.Columns[j].Upper = math.Inf(1)
		}
	}
	for i, name := range s.Rows {
		p.Rows[i] = mip.AtLeast(name, nil, 0)
	}
	return p
}
