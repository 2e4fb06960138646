// Package exchange writes a scenario's integer programs for outside solvers, and
// turns their solutions into checked plans.
//
// A model file goes with a side file, which says what its columns stand for. A
// solution is read through the side file alone, never by building the model again.
package exchange

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/internal/limits"
	"github.com/relayplan/relayplan/internal/modelfile"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers/exact/internal/infeasible"
)

// kind is one of the programs that can be exported.
type kind struct {
	name string
	// optimum says what the optimum means.
	optimum string
	// build sets the export's Program and Form, and its side file's own lists. It
	// may depend on no clock, thread count or solver. Columns start at zero, and a
	// row is one equation or one inequality, as the side file assumes.
	build func(context.Context, *Export, Options) error
	// decode says what a solution places and proves.
	decode func(*Side, answer) (stage.Outside, error)
}

var kinds = []kind{
	{"cover", "the fewest added relays that serve every sensor", buildCover, decodeCover},
	{"flow", "the fewest forwarding relays on these sites: a plan, but no bound for the plane", buildFlow, decodeFlow},
	{"cells", "a lower bound on the relays that any plan adds, anywhere in the plane", buildCells, decodeCells},
	{"joint", "the fewest relays on these sites for both phases: a plan, but no bound for the plane", buildJoint, decodeJoint},
	{reducedModel, "the fewest relays of any plan on the scenario's sites: a plan, and a bound", buildReduced, decodeOnGraph},
}

func kindNamed(name string) (kind, error) {
	i := slices.IndexFunc(kinds, func(k kind) bool { return k.name == name })
	if i < 0 {
		return kind{}, &model.InputError{Place: "model", Cause: fmt.Sprintf("%q is not one of %v", name, modelfile.Models)}
	}
	return kinds[i], nil
}

// Options choose a program.
type Options struct {
	// Model is one of modelfile.Models.
	Model string
	// Fineness is how many sites or first cells lie along one hop; zero means the default.
	Fineness float64
	// Reference finds the plans that a program is built round.
	Reference stage.Reference
}

// Export is a program that is ready to be written.
type Export struct {
	Program *mip.Program
	// Form says in a few words how the program is made up.
	Form string
	side Side
}

// Build makes a program of s, the same one on every call. A model that does not
// suit s, or is too large to hold, is a *model.InputError.
func Build(ctx context.Context, s *model.Scenario, opt Options) (*Export, error) {
	k, err := kindNamed(opt.Model)
	if err != nil {
		return nil, err
	}
	frame, err := limits.NewFrame(s)
	if err != nil {
		return nil, err
	}
	e := &Export{side: Side{header: header{Version: sideVersion, Model: k.name, Optimum: k.optimum}, frame: frame}}
	if err := refuseGraphOnly(k.name, frame.Problem); err != nil {
		return nil, err
	}
	if frame.Problem.Source == nil {
		if err := infeasible.CutOff(frame, stage.NewState(frame, stage.Settings{}).Survey()); err != nil {
			return nil, err
		}
	}
	if err := k.build(ctx, e, opt); err != nil {
		return nil, err
	}
	e.nameSensors()
	return e, ctx.Err()
}

// cannotHonour refuses a model for the options that it would have to ignore.
func cannotHonour(name string, options ...string) error {
	return &model.InputError{Place: "model", Cause: "the " + name + " model cannot honour " + strings.Join(options, " or ") + "; use the joint model"}
}

// refuseGraphOnly refuses a model for those features of the link graph that it does not express.
func refuseGraphOnly(name string, p *network.Problem) error {
	features := graphOnly(p)
	if name == reducedModel {
		features &= network.Requirements
	}
	if features != 0 && name != "joint" {
		return cannotHonour(name, features.Names()...)
	}
	return nil
}

// Optimum says what the program's optimum means.
func (e *Export) Optimum() string { return e.side.Optimum }

// Write writes the model in one of Formats, and then its side file.
func (e *Export) Write(modelFile, sideFile io.Writer, format string) error {
	write, err := writerOf(format)
	if err != nil {
		return err
	}
	sum := sha256.New()
	if err := write(io.MultiWriter(modelFile, sum), e.Program); err != nil {
		return err
	}
	side := e.side
	side.Format, side.SHA256 = format, hex.EncodeToString(sum.Sum(nil))
	return side.write(sideFile, e.Program)
}
