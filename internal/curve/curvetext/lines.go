package curvetext

import (
	"context"
	"errors"
	"io"
	"strings"

	"desc/internal/base/textfile"
)

// window holds the lines of a stream from the current one on. It reads no further than it is asked to,
// so that a program at the other end of a pipe gets its answer before it sends the next curve.
type window struct {
	ctx    context.Context
	stream *textfile.Stream
	lines  []string
	first  int   // the index of lines[0] in the file
	err    error // what ended the stream, which may be io.EOF
}

// has waits for the line with index i, and reports whether there is one.
func (w *window) has(i int) bool {
	for i >= w.first+len(w.lines) && w.err == nil {
		w.fetch()
	}
	return i < w.first+len(w.lines)
}

func (w *window) fetch() {
	var text string
	if text, w.err = w.stream.Next(w.ctx); text != "" {
		w.lines = append(w.lines, strings.Split(strings.TrimSuffix(text, "\n"), "\n")...)
	}
}

// line waits for a line. Past the end it returns "".
func (w *window) line(i int) string {
	if !w.has(i) {
		return ""
	}
	return w.lines[i-w.first]
}

// glimpse returns a line if it comes soon, and otherwise "". It is for looking past what already makes sense.
func (w *window) glimpse(i int) string {
	for i == w.first+len(w.lines) && w.err == nil && w.stream.Soon() {
		w.fetch()
	}
	if i >= w.first+len(w.lines) {
		return ""
	}
	return w.line(i)
}

// text joins the lines from start up to end, which have been read.
func (w *window) text(start, end int) string {
	return strings.Join(w.lines[start-w.first:end-w.first], "\n")
}

// forget drops the lines before i.
func (w *window) forget(i int) { w.lines, w.first = w.lines[i-w.first:], i }

// failure returns the error that cut the stream short, or nil.
func (w *window) failure() error {
	if errors.Is(w.err, io.EOF) {
		return nil
	}
	return w.err
}
