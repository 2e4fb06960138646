package study

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"

	"github.com/relayplan/relayplan/benchmarks/internal/journal"
	"github.com/relayplan/relayplan/internal/subprocess"
	"github.com/relayplan/relayplan/solvers"
)

const (
	// resultMark starts the line of a result, since a solver's library may print too.
	resultMark = "relayplan-result "
	// A worker has stopDelay to end an outside program before it is killed.
	stopDelay = 2 * time.Second
	// signalDelay is how much later a signal to all of a job's processes may reach this one.
	signalDelay = 250 * time.Millisecond
)

// Serve is the work of the program that Study.Worker names: it makes the runs that come on in,
// and reports each on out. It returns as soon as in or ctx ends, and the program should then exit.
// load gives the solver of a name.
func Serve(ctx context.Context, in io.Reader, out io.Writer, load func(name string) (solvers.Solver, error)) error {
	preferForOOMKill()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	jobs := make(chan *job)
	go func() {
		defer cancel()
		for decoder := json.NewDecoder(in); ; {
			j := new(job)
			if decoder.Decode(j) != nil {
				return
			}
			select {
			case jobs <- j:
			case <-ctx.Done():
				return
			}
		}
	}()
	loaded := map[string]solvers.Solver{noSolver: nil}
	for {
		select {
		case <-ctx.Done():
			return nil
		case j := <-jobs:
			if _, known := loaded[j.Solver]; !known {
				solver, err := load(j.Solver)
				if err != nil {
					return err
				}
				loaded[j.Solver] = solver
			}
			j.solver = loaded[j.Solver]
			if err := serveOne(ctx, j, out); err != nil {
				return err
			}
		}
	}
}

// serveOne reports nothing of a run that ctx cuts short.
func serveOne(ctx context.Context, j *job, out io.Writer) error {
	done := make(chan result, 1)
	go func() { done <- j.run(ctx) }()
	select {
	case r := <-done:
		line, err := json.Marshal(r)
		if err == nil && ctx.Err() == nil {
			_, err = fmt.Fprintf(out, "\n%s%s\n", resultMark, line)
		}
		return err
	case <-ctx.Done():
		if j.Command != nil {
			select {
			case <-done:
			case <-time.After(stopDelay / 2):
			}
		}
		return nil
	}
}

// worker is a process that makes one run after another. The zero value starts one when it is needed.
type worker struct {
	cmd      *exec.Cmd
	in       io.WriteCloser
	messages *subprocess.Messages
	// results is closed when the process has ended.
	results chan result
	kill    context.CancelFunc
}

func (w *worker) start(command []string) error {
	ctx, kill := context.WithCancel(context.Background())
	cmd, messages, results := subprocess.Command(ctx, command), new(subprocess.Messages), make(chan result)
	out, printed := io.Pipe()
	cmd.Stdout, cmd.Stderr = printed, messages
	in, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		kill()
		return fmt.Errorf("starting a worker process: %w", err)
	}
	*w = worker{cmd: cmd, in: in, messages: messages, results: results, kill: kill}
	go func() { printed.CloseWithError(cmd.Wait()) }()
	go func() {
		defer close(results)
		for lines := bufio.NewReader(out); ; {
			line, err := lines.ReadString('\n')
			if err != nil {
				return
			}
			var r result
			if text, marked := strings.CutPrefix(line, resultMark); marked && json.Unmarshal([]byte(text), &r) == nil {
				results <- r
			}
		}
	}()
	return nil
}

// stop ends the process, if there is one.
func (w *worker) stop() {
	if w.cmd == nil {
		return
	}
	defer w.kill()
	defer time.AfterFunc(stopDelay, w.kill).Stop()
	// The end of its input tells it to go; the pipe is closed already if it has.
	_ = w.in.Close()
	for range w.results {
		continue
	}
	w.cmd = nil
}

// run makes a run in the process. Its death is the run's failure, and the next run gets a new one.
func (w *worker) run(ctx context.Context, command []string, j *job) (result, error) {
	request, err := json.Marshal(j)
	if err != nil {
		return result{}, err
	}
	select {
	case <-w.results: // it died while idle
		w.stop()
	default:
	}
	if w.cmd == nil {
		if err := w.start(command); err != nil {
			return result{}, err
		}
	}
	start := time.Now()
	// If this fails the process has died, which results shows.
	go func(in io.Writer) { _, _ = in.Write(request) }(w.in)
	select {
	case r, alive := <-w.results:
		if alive {
			return r, nil
		}
	case <-ctx.Done():
		return result{}, ctx.Err()
	}
	r := failure(journal.Failed, w.causeOfDeath(), time.Since(start))
	w.stop()
	select {
	case <-ctx.Done():
		return r, ctx.Err()
	case <-time.After(signalDelay):
		return r, nil
	}
}

func (w *worker) causeOfDeath() error {
	state := w.cmd.ProcessState.String()
	if said := w.messages.First(); said != "" {
		return fmt.Errorf("the run's process crashed (%s): %s", state, said)
	}
	if strings.Contains(state, "killed") {
		return fmt.Errorf("the run's process was ended (%s), as the system does when memory runs out", state)
	}
	return fmt.Errorf("the run's process ended early (%s)", state)
}
