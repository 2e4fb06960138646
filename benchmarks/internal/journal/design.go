package journal

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/lockedfile"

	"github.com/relayplan/relayplan/internal/atomicfile"
	"github.com/relayplan/relayplan/model"
)

const designFile = "study.json"

// Design is all that must stay the same for runs to belong to one study.
type Design struct {
	Version   int       `json:"version"`
	Relayplan string    `json:"relayplan"`
	Methods   []string  `json:"methods"`
	Commands  []Command `json:"commands,omitempty"`
	Solvers   []Solver  `json:"solvers"`
	// TimeLimit is in seconds a run, and zero for none.
	TimeLimit float64 `json:"time_limit"`
	Threads   int     `json:"threads"`
	Seed      uint64  `json:"seed"`
	Cases     []Case  `json:"cases"`
}

// Command is the program behind an outside method.
type Command struct {
	Method string   `json:"method"`
	Words  []string `json:"words"`
}

// Solver identifies a back end.
type Solver struct {
	Name    string `json:"name"`
	Version string `json:"version,omitempty"`
}

// Case identifies a scenario. Digest is empty if it could not be read.
type Case struct {
	Name   string `json:"name"`
	Digest string `json:"digest,omitempty"`
}

// Keys lists the study's runs by case, then method, then solver.
func (d *Design) Keys() []Key {
	var keys []Key
	for _, c := range d.Cases {
		for _, method := range d.Methods {
			for _, solver := range d.Solvers {
				keys = append(keys, Key{c.Name, method, solver.Name})
			}
		}
	}
	return keys
}

// ReadDesign reads the design of the study in dir.
func ReadDesign(dir string) (*Design, error) {
	path := filepath.Join(dir, designFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &model.InputError{Place: dir, Cause: "there is no study here: " + designFile + " is missing"}
	} else if err != nil {
		return nil, err
	}
	var d Design
	if err := decode(data, &d, &d.Version); err != nil {
		return nil, &model.InputError{Place: path, Cause: err.Error()}
	}
	return &d, nil
}

// decode fills v, whose version field is given, from JSON.
func decode(data []byte, v any, version *int) error {
	if err := json.Unmarshal(data, v); err != nil {
		return err
	}
	if *version != Version {
		return fmt.Errorf("this is version %d, and only version %d can be read", *version, Version)
	}
	return nil
}

// Claim makes dir the home of this study. It fails if dir holds another.
func (d *Design) Claim(dir string) error {
	if err := os.MkdirAll(filepath.Join(dir, runsDir), 0o777); err != nil {
		return err
	}
	path := filepath.Join(dir, designFile)
	unlock, err := lockedfile.MutexAt(filepath.Join(dir, runsDir, "study.lock")).Lock()
	if err != nil {
		return err
	}
	defer unlock()
	files, err := rowFiles(dir)
	if err != nil {
		return err
	}
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) || len(files) > 0 {
		return d.Match(dir)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", " ")
		return encoder.Encode(d)
	})
}

// Match fails, naming a difference, unless dir holds this study.
func (d *Design) Match(dir string) error {
	held, err := ReadDesign(dir)
	if err != nil {
		return err
	}
	if difference := held.difference(d); difference != "" {
		return &model.InputError{Place: dir, Cause: "this folder holds another study (" + difference +
			"); keep to the same settings and cases, or choose another folder"}
	}
	return nil
}

func (d *Design) difference(other *Design) string {
	for _, setting := range []struct {
		name       string
		was, given any
	}{
		{"relayplan version", d.Relayplan, other.Relayplan},
		{"methods", d.Methods, other.Methods},
		{"commands", fmt.Sprintf("%q", d.Commands), fmt.Sprintf("%q", other.Commands)},
		{"solvers", d.Solvers, other.Solvers},
		{"time limit in seconds", d.TimeLimit, other.TimeLimit},
		{"threads", d.Threads, other.Threads},
		{"seed", d.Seed, other.Seed},
		{"number of cases", len(d.Cases), len(other.Cases)},
	} {
		if fmt.Sprint(setting.was) != fmt.Sprint(setting.given) {
			return fmt.Sprintf("%s: %v, not %v", setting.name, setting.was, setting.given)
		}
	}
	if slices.Equal(d.Cases, other.Cases) {
		return ""
	}
	i := 0
	for d.Cases[i] == other.Cases[i] {
		i++
	}
	if was, given := d.Cases[i].Name, other.Cases[i].Name; was != given {
		return fmt.Sprintf("case %d: %q, not %q", i+1, was, given)
	}
	return fmt.Sprintf("case %q has changed", d.Cases[i].Name)
}
