package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/relayplan/relayplan"
)

const (
	redrawEvery = 200 * time.Millisecond
	clearLine   = "\r\x1b[K"
)

// progressLine keeps one line of a terminal up to date with a running plan.
type progressLine struct {
	latest  atomic.Pointer[relayplan.Progress]
	done    chan struct{}
	drawing sync.WaitGroup
}

// startProgress draws on w until stop is called, if w is a terminal.
func startProgress(w io.Writer) *progressLine {
	p := &progressLine{done: make(chan struct{})}
	p.update(relayplan.Progress{Stage: "starting", Added: -1})
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		p.drawing.Go(func() { p.draw(file) })
	}
	return p
}

func (p *progressLine) update(state relayplan.Progress) { p.latest.Store(&state) }

// stop erases the line.
func (p *progressLine) stop() {
	close(p.done)
	p.drawing.Wait()
}

func (p *progressLine) draw(terminal *os.File) {
	tick := time.NewTicker(redrawEvery)
	defer tick.Stop()
	for {
		select {
		case <-p.done:
			fmt.Fprint(terminal, clearLine)
			return
		case <-tick.C:
			// A line that wrapped could not be erased.
			width, _, err := term.GetSize(int(terminal.Fd()))
			if err != nil || width < 1 {
				width = 80
			}
			fmt.Fprintf(terminal, "%s%.*s", clearLine, width-1, progressText(*p.latest.Load(), time.Since(processStart)))
		}
	}
}

func progressText(state relayplan.Progress, elapsed time.Duration) string {
	best := "no plan yet"
	if state.Added >= 0 {
		best = "best " + count(state.Added, "relay")
	}
	return fmt.Sprintf("%5.1f s  %s, bound %d  (%s)", elapsed.Seconds(), best, state.LowerBound, state.Stage)
}
