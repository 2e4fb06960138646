package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/internal/atomicfile"
	"github.com/relayplan/relayplan/model"
)

// outputFiles is the repeatable -o flag.
type outputFiles[T any] struct {
	writers writers[T]
	paths   []string
}

func (o *outputFiles[T]) register(cmd *cobra.Command, w writers[T]) {
	o.writers = w
	cmd.Flags().StringArrayVarP(&o.paths, "output", "o", nil, "write `FILE` in the format of its extension ("+w.extensions()+"); repeatable")
}

// check finds, before any work is done, the outputs that could not or must not be written.
func (o *outputFiles[T]) check(inputs ...string) error {
	for _, path := range o.paths {
		if err := checkOutput(path, inputs); err != nil {
			return err
		}
		if o.writers.of(path).write == nil {
			return outputError(path, "the extension chooses the format, and must be one of: "+o.writers.extensions())
		}
	}
	return nil
}

// write writes every file that it can. When ctx ends, those not yet finished
// stay as they were.
func (o *outputFiles[T]) write(ctx context.Context, v T) error {
	var errs []error
	for _, path := range o.paths {
		errs = append(errs, atomicfile.Write(path, func(w io.Writer) error {
			if ctx.Err() == nil {
				if err := o.writers.of(path).save(w, v, path); err != nil {
					return err
				}
			}
			return context.Cause(ctx)
		}))
	}
	return errors.Join(errs...)
}

// checkOutput refuses a path that is a folder, lies in none, or is one of the
// inputs under any name.
func checkOutput(path string, inputs []string) error {
	if dir, err := os.Stat(filepath.Dir(path)); err != nil || !dir.IsDir() {
		return outputError(path, "there is no folder "+filepath.Dir(path))
	}
	output, err := os.Stat(path)
	if err != nil {
		return nil
	}
	if output.IsDir() {
		return outputError(path, "this is a folder, not a file")
	}
	for _, input := range inputs {
		if info, err := statInput(input); err == nil && os.SameFile(info, output) {
			return outputError(path, "this would overwrite the input")
		}
	}
	return nil
}

func statInput(path string) (os.FileInfo, error) {
	if path == stdinPath {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}

func outputError(path, cause string) error {
	return &model.InputError{Place: "-o " + path, Cause: cause}
}

// planOutput is the flags of a command whose result is a plan.
type planOutput struct {
	outputFiles[*model.Plan]
	json bool
}

func (o *planOutput) register(cmd *cobra.Command) {
	o.outputFiles.register(cmd, planWriters)
	cmd.Flags().BoolVar(&o.json, "json", false, "print the plan as JSON in place of the summary")
}

// suit refuses the formats that cannot hold a plan of s.
func (o *planOutput) suit(s *model.Scenario) error {
	for _, path := range o.paths {
		if o.writers.of(path).geographic && !s.Geographic {
			return outputError(path, "this format holds only latitude and longitude, and the positions are x and y; .geojson and .csv take both")
		}
	}
	return nil
}

// timeToDeliver estimates how long deliver takes on a plan of s.
func (o *planOutput) timeToDeliver(s *model.Scenario) time.Duration {
	devices := expectedDevices(s)
	total := o.writers[".json"].timeFor(devices)
	if !o.json {
		total += summaryWriter.timeFor(devices)
	}
	for _, path := range o.paths {
		total += o.writers.of(path).timeFor(devices)
		if s.Propagation != nil && len(s.Propagation.Terrain) > 0 {
			total += o.writers.of(path).forRelief
		}
	}
	return total
}

// deliver writes the files and then prints the plan, even if a file failed.
func (o *planOutput) deliver(cmd *cobra.Command, plan *model.Plan) error {
	for _, warning := range plan.Warnings {
		notef(cmd, "warning: %s", printable(warning))
	}
	show := summaryWriter
	if o.json {
		show = planWriters[".json"]
	}
	return errors.Join(o.write(cmd.Context(), plan), show.save(cmd.OutOrStdout(), plan, stdinPath))
}
