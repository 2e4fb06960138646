package modeltext

import "io"

const blockSize = 64 << 10

// Writer gathers lines and passes them on in blocks. After an error it discards them.
type Writer struct {
	// Text is what has not been passed on. Callers append the current line to it.
	Text      []byte
	lineStart int
	w         io.Writer
	err       error
}

// NewWriter returns a Writer to w.
func NewWriter(w io.Writer) *Writer { return &Writer{w: w} }

// Add appends words to the current line.
func (w *Writer) Add(words ...string) {
	for _, word := range words {
		w.Text = append(w.Text, word...)
	}
}

// Width is the length of the current line.
func (w *Writer) Width() int { return len(w.Text) - w.lineStart }

// Line appends words and ends the current line.
func (w *Writer) Line(words ...string) {
	w.Add(words...)
	w.Text = append(w.Text, '\n')
	if len(w.Text) >= blockSize {
		w.pass()
	}
	w.lineStart = len(w.Text)
}

// Finish passes on the rest and returns the first error.
func (w *Writer) Finish() error {
	w.pass()
	return w.err
}

func (w *Writer) pass() {
	if w.err == nil {
		_, w.err = w.w.Write(w.Text)
	}
	w.Text = w.Text[:0]
}
