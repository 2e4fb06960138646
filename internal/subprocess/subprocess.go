// Package subprocess runs other programs, without a shell, and ends them with their children.
package subprocess

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"
)

// pipeDelay is how long output is awaited from children that outlive the program.
const pipeDelay = time.Second

// Command is exec.CommandContext for a program in a process group of its own, all of which ends with ctx.
// A Ctrl-C at the terminal does not reach it.
func Command(ctx context.Context, words []string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.SysProcAttr = ownGroup()
	cmd.Cancel = func() error { return killGroup(cmd.Process) }
	cmd.WaitDelay = pipeDelay
	return cmd
}

// Output runs a program with more variables in its environment, and returns up to most bytes of its
// standard output. When it returns, the program and its children have been ended. The error is
// ctx's cause if ctx ended it, and otherwise quotes the end of its standard error.
func Output(ctx context.Context, words, env []string, input io.Reader, most int) ([]byte, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	out := &limitedBuffer{most: most, full: cancel}
	var messages Messages
	cmd := Command(ctx, words)
	cmd.Env = append(os.Environ(), env...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = input, out, &messages
	if err := cmd.Start(); err != nil {
		return nil, fmt.Errorf("could not be started: %w", err)
	}
	err := cmd.Wait()
	killOrphans(cmd.Process)
	switch {
	case out.overflowed:
		return nil, context.Cause(ctx)
	case cmd.ProcessState != nil && cmd.ProcessState.Success():
		return out.data.Bytes(), nil
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	}
	if last := messages.Last(); last != "" {
		return nil, fmt.Errorf("ended with %w: %s", err, last)
	}
	return nil, fmt.Errorf("ended with %w", err)
}

type limitedBuffer struct {
	data       bytes.Buffer
	most       int
	full       context.CancelCauseFunc
	overflowed bool
}

func (b *limitedBuffer) Write(p []byte) (int, error) {
	if b.data.Len()+len(p) > b.most {
		b.overflowed = true
		b.full(fmt.Errorf("printed over %d MB, and was ended", b.most>>20))
		return 0, errors.New("too much output")
	}
	return b.data.Write(p)
}

// kept is how much Messages holds of each end.
const kept = 4096

// Messages keeps the start and the end of what is written to it.
type Messages struct{ head, tail []byte }

func (m *Messages) Write(p []byte) (int, error) {
	m.head = append(m.head, p[:min(len(p), kept-len(m.head))]...)
	m.tail = append(m.tail, p[max(0, len(p)-kept):]...)
	m.tail = m.tail[max(0, len(m.tail)-kept):]
	return len(p), nil
}

// First gives the first lines, where a Go program says why it crashed.
func (m *Messages) First() string {
	start, _, _ := strings.Cut(strings.TrimSpace(string(m.head)), "\n\n")
	return fmt.Sprintf("%.300s", oneLine(start))
}

// Last gives the last lines, where most other programs do.
func (m *Messages) Last() string {
	const most = 300
	text := []rune(oneLine(string(m.tail)))
	if len(text) > most {
		return "…" + string(text[len(text)-most:])
	}
	return string(text)
}

func oneLine(text string) string {
	return strings.Join(strings.Fields(strings.ToValidUTF8(text, "\uFFFD")), " ")
}
