package study

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/subprocess"
	"github.com/relayplan/relayplan/model"
)

const (
	// mostOutput is more than a plan of a million relays takes.
	mostOutput = 256 << 20
	// functionGrace is how long a function may take to return once its context has ended.
	functionGrace = time.Second
)

// Outside is a method that is not relayplan's own. It has either a Command or a Place.
// relayplan.Evaluate judges its relays.
type Outside struct {
	// Command is a program and its arguments. It gets the scenario as JSON on standard input, and
	// prints what formats.ReadRelays reads. It and its children are ended at the time limit.
	Command []string
	// Place gets a resolved scenario of its own, and needs to fill in only the positions of the
	// plan's Relays. Calls may be concurrent. One that outlasts ctx by a second is abandoned.
	Place func(ctx context.Context, s *model.Scenario) (*model.Plan, error)
}

var outsideName = regexp.MustCompile(`^[\pL\pN][\pL\pN_.+-]*$`)

func (o Outside) check(name relayplan.Method) error {
	var cause string
	switch {
	case slices.Contains(relayplan.Methods(), name) || name == "shell_bound":
		cause = "this name is taken; choose another"
	case !outsideName.MatchString(string(name)):
		cause = "a name starts with a letter or digit, and may go on with those and _ . + -"
	case (len(o.Command) == 0) == (o.Place == nil):
		cause = "it needs either a command or a function"
	default:
		return nil
	}
	return &model.InputError{Place: fmt.Sprintf("method %q", name), Cause: cause}
}

// placeOutside runs an outside method on a resolved scenario, which it cannot change.
func (j *job) placeOutside(ctx context.Context, resolved *model.Scenario) (*model.Plan, error) {
	var text bytes.Buffer
	if err := relayjson.WriteScenario(&text, withAbsolutePaths(resolved)); err != nil {
		return nil, err
	}
	if j.place != nil {
		own, err := relayjson.ReadScenario(&text, relayjson.Defaults{})
		if err != nil {
			return nil, err
		}
		return j.call(ctx, own)
	}
	env := []string{
		fmt.Sprint("RELAYPLAN_TIME_LIMIT=", j.TimeLimit.Seconds()), fmt.Sprint("RELAYPLAN_SEED=", j.Seed), fmt.Sprint("RELAYPLAN_THREADS=", j.Threads),
	}
	out, err := subprocess.Output(ctx, j.Command, env, &text, mostOutput)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("the program was still running at the time limit of %v, and was ended", j.TimeLimit)
	} else if err != nil {
		return nil, fmt.Errorf("the program %w", err)
	}
	if len(bytes.TrimSpace(out)) == 0 {
		return &model.Plan{}, nil
	}
	plan, input, err := formats.ReadRelays("-", bytes.NewReader(out), formats.Options{}, resolved)
	if err != nil {
		return nil, fmt.Errorf("the program's output is neither positions nor a plan: %w", err)
	}
	if len(input.LeftOut) > 0 {
		return nil, fmt.Errorf("the program's output has a row without a position: %s", input.LeftOut[0])
	}
	return plan, nil
}

func (j *job) call(ctx context.Context, s *model.Scenario) (*model.Plan, error) {
	var (
		plan *model.Plan
		err  error
	)
	returned := make(chan struct{})
	go func() {
		defer close(returned)
		defer catchPanic(&err)
		plan, err = j.place(ctx, s)
	}()
	select {
	case <-returned:
	case <-ctx.Done():
		select {
		case <-returned:
		case <-time.After(functionGrace):
			return nil, fmt.Errorf("the function was still running after the time limit of %v, and was abandoned", j.TimeLimit)
		}
	}
	if plan == nil && err == nil {
		return nil, errors.New("the function returned no plan")
	}
	return plan, err
}

// withAbsolutePaths lets a program find the rasters from any folder.
func withAbsolutePaths(s *model.Scenario) *model.Scenario {
	if s.Propagation == nil {
		return s
	}
	moved := *s
	moved.Propagation = new(*s.Propagation)
	moved.Propagation.Terrain = slices.Clone(s.Propagation.Terrain)
	for i, raster := range s.Propagation.Terrain {
		if path, err := filepath.Abs(raster.Path); err == nil {
			moved.Propagation.Terrain[i].Path = filepath.ToSlash(path)
		}
	}
	return &moved
}

// markAdded says of the relays without a role that they are added, as a method promises, unless
// they bear the id of an existing one.
func markAdded(given *model.Plan, s *model.Scenario) *model.Plan {
	existing := map[string]bool{}
	for _, r := range s.Relays {
		existing[r.ID] = true
	}
	marked := *given
	marked.Relays = slices.Clone(given.Relays)
	for i, r := range marked.Relays {
		if r.Role == "" && !existing[r.ID] {
			marked.Relays[i].Role = model.First
		}
	}
	return &marked
}
