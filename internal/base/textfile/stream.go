package textfile

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"time"

	"desc/internal/base/fault"
)

// Stream gives the text of a pipe piece by piece, so that each line can be answered before the next
// is written. A piece is one or more whole lines. A regular file is one piece.
type Stream struct {
	Name   string
	Whole  bool // whether all the text is in the first piece
	pieces chan piece
	held   *piece // received by Soon, and not yet given out
}

type piece struct {
	text string
	err  error
}

// Open returns the stream of a file, or of standard input for "-". Reading stops when ctx ends.
func Open(ctx context.Context, path string) (*Stream, error) {
	file, name := os.Stdin, "standard input"
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, fault.File("read", path, err)
		}
		name = path
		context.AfterFunc(ctx, func() { _ = file.Close() }) // nothing was written, so nothing can be lost
	}
	if info, err := file.Stat(); err == nil && info.Mode()&(os.ModeNamedPipe|os.ModeSocket|os.ModeCharDevice) != 0 {
		return NewStream(ctx, file, name), nil
	}
	text, err := ReadFrom(file, name)
	if err != nil {
		return nil, err
	}
	if path != "-" {
		_ = file.Close()
	}
	return StreamOf(text, name), nil
}

// StreamOf returns the stream whose one piece is a text that has been decoded.
func StreamOf(text, name string) *Stream {
	s := &Stream{Name: name, Whole: true, pieces: make(chan piece), held: &piece{text: text}}
	close(s.pieces)
	return s
}

// NewStream starts to read r, which messages call name.
func NewStream(ctx context.Context, r io.Reader, name string) *Stream {
	s := &Stream{Name: name, pieces: make(chan piece)}
	go func() {
		defer close(s.pieces)
		s.read(decoded(r), func(p piece) bool {
			select {
			case s.pieces <- p:
				return p.err == nil
			case <-ctx.Done():
				return false
			}
		})
	}()
	return s
}

// read cuts the decoded text after line feeds.
func (s *Stream) read(r io.Reader, send func(piece) bool) {
	var data []byte
	buffer, lines := make([]byte, 1<<16), 0
	for {
		n, err := r.Read(buffer)
		data = append(data, buffer[:n]...)
		if last := bytes.LastIndexByte(buffer[:n], '\n'); last >= 0 {
			end := len(data) - n + last + 1
			text, failure := finish(data[:end], nil, s.Name, lines)
			if data, lines = data[end:], lines+strings.Count(text, "\n"); !send(piece{text, failure}) {
				return
			}
		}
		if err == nil && len(data) <= maxSize {
			continue
		}
		if errors.Is(err, io.EOF) {
			err = nil
		}
		if text, failure := finish(data, err, s.Name, lines); text != "" || failure != nil {
			send(piece{text, failure})
		}
		return
	}
}

// Next waits for the next piece. At the end it returns io.EOF.
func (s *Stream) Next(ctx context.Context) (string, error) {
	if p := s.held; p != nil {
		s.held = nil
		return p.text, p.err
	}
	select {
	case p, ok := <-s.pieces:
		if ok {
			return p.text, p.err
		}
		if ctx.Err() == nil {
			return "", io.EOF
		}
	case <-ctx.Done():
	}
	return "", context.Cause(ctx)
}

// moment is long beside the gaps within one writer's output, and short for a person to wait.
const moment = 200 * time.Millisecond

// Soon reports whether another piece comes within a moment. A reader asks when the text so far makes
// sense but could go on: if nothing comes, the writer is taken to be waiting for an answer.
func (s *Stream) Soon() bool {
	if s.held == nil {
		select {
		case p, ok := <-s.pieces:
			if ok {
				s.held = &p
			}
		case <-time.After(moment):
		}
	}
	return s.held != nil
}
