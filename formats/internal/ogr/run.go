package ogr

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/relayplan/relayplan/model"
)

const (
	// maxBytes bounds each file that goes in, and all that comes out.
	maxBytes = 1 << 30
	// maxMessages bounds what is kept of the program's messages.
	maxMessages = 16 << 10
	// defaultTime is the limit for a caller that sets none.
	defaultTime = 2 * time.Minute
)

// environment keeps GDAL from plug-ins, the network and files other than ours.
var environment = []string{
	"GDAL_DRIVER_PATH=disable", "GDAL_PYTHON_DRIVER_PATH=disable", "PROJ_NETWORK=OFF",
	"OGR_SQLITE_ALLOW_EXTERNAL_ACCESS=NO", "OGR_SQLITE_LOAD_EXTENSIONS=", "CPL_DEBUG=OFF",
	// The index of a Shapefile can be rebuilt, and this is our copy.
	"SHAPE_RESTORE_SHX=YES",
}

// runner runs ogr2ogr in a temporary folder.
type runner struct {
	ctx             context.Context
	program, folder string
	// room is how many more bytes of output are allowed.
	room int
}

func findProgram(d *Driver) (string, error) {
	program, err := exec.LookPath("ogr2ogr")
	if err != nil {
		return "", &model.InputError{Cause: "this is a " + d.title + ", which is read with GDAL's ogr2ogr, and that is not on the PATH. " +
			"Install GDAL (apt install gdal-bin, brew install gdal, conda install gdal, or OSGeo4W on Windows), " +
			"or export the layer as GeoJSON in WGS 84 (EPSG:4326), for example from QGIS"}
	}
	return program, nil
}

// failure is an error that ogr2ogr itself reported.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// run converts a file to the given format, and returns the output and the messages.
// It unloads all other drivers, since older versions of ogr2ogr have no option -if.
func (r *runner) run(d *Driver, file, format string, args ...string) (output, messages string, err error) {
	all, err := r.drivers(d)
	if err != nil {
		return "", "", err
	}
	skipped := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return name == d.name || name == format })
	// The last comma shows that commas, not spaces, part the names.
	return r.start(d, strings.Join(skipped, ",")+",", slices.Concat([]string{"-f", format}, args, []string{"/vsistdout/", file})...)
}

var (
	driverLine = regexp.MustCompile(`(?m)^ +(\S.*?) -[a-z, ]*vector[a-z, ]*- `)
	// driversOf remembers those of each program, by its path.
	driversOf sync.Map
)

// drivers lists all that the program has, among which d must be.
func (r *runner) drivers(d *Driver) ([]string, error) {
	known, _ := driversOf.Load(r.program)
	names, _ := known.([]string)
	if names == nil {
		text, _, err := r.start(d, "", "--formats")
		if err != nil {
			return nil, err
		}
		for _, m := range driverLine.FindAllStringSubmatch(text, -1) {
			names = append(names, m[1])
		}
		driversOf.Store(r.program, names)
	}
	if !slices.Contains(names, d.name) {
		return nil, &model.InputError{Cause: fmt.Sprintf("this is a %s, and \"ogr2ogr --formats\" does not list the driver %s; install GDAL 3.1 or later, or export the layer as GeoJSON", d.title, d.name)}
	}
	return names, nil
}

// start runs the program without the skipped drivers, and waits for it.
func (r *runner) start(d *Driver, skipped string, args ...string) (output, messages string, err error) {
	ctx, stop := context.WithCancel(r.ctx)
	defer stop()
	stdout, stderr := &capped{room: r.room, full: stop}, &capped{room: maxMessages, full: func() {}}
	cmd := exec.CommandContext(ctx, r.program, args...)
	cmd.Dir, cmd.Env = r.folder, slices.Concat(os.Environ(), environment, []string{"GDAL_SKIP=" + skipped})
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = stdout, stderr, 200*time.Millisecond
	err = cmd.Run()
	r.room = stdout.room
	messages = stderr.kept.String()
	switch {
	case stdout.room < 0:
		return "", "", &model.InputError{Cause: "as GeoJSON, the " + d.title + " is larger than the limit of 1 GiB; export only the part that you need"}
	case err != nil && errors.Is(r.ctx.Err(), context.DeadlineExceeded):
		return "", "", &model.InputError{Cause: "GDAL's ogr2ogr had not read the " + d.title + " by the time limit; raise --time-limit, or export the layer as GeoJSON"}
	case err != nil && r.ctx.Err() != nil:
		return "", "", fmt.Errorf("reading the %s: %w", d.title, r.ctx.Err())
	case err != nil || strings.Contains(messages, "ERROR "):
		// After some errors, such as a record cut short, the program carries on without the feature.
		return "", messages, failure{&model.InputError{Cause: fmt.Sprintf("GDAL's ogr2ogr cannot read this %s: %s", d.title, reason(messages, err))}}
	}
	return stdout.kept.String(), messages, nil
}

// reason quotes the program's first error, or else the start of its messages.
func reason(messages string, err error) string {
	if i := strings.Index(messages, "ERROR "); i >= 0 {
		messages, _, _ = strings.Cut(messages[i:], "\n")
	}
	messages, _, _ = strings.Cut(messages, " with the following drivers")
	if strings.TrimSpace(messages) == "" {
		return fmt.Sprint(err)
	}
	return fmt.Sprintf("%.200q", strings.Join(strings.Fields(messages), " "))
}

// capped keeps what is written while there is room, and then calls full.
type capped struct {
	kept bytes.Buffer
	room int
	full func()
}

func (c *capped) Write(p []byte) (int, error) {
	c.kept.Write(p[:max(0, min(len(p), c.room))])
	c.room = max(-1, c.room-len(p))
	if c.room < 0 {
		c.full()
	}
	return len(p), nil
}
