package runtime

import (
	"context"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// A script indexes a string by character, and never changes one. So that a loop over a long string, or one
// that builds it, takes linear time, each thread remembers the last few that it measured or extended.
const (
	longString = 256 // bytes; a shorter one is scanned or copied every time
	remembered = 8
	markEvery  = 32 // characters
)

// characters is a string seen as a sequence.
type characters struct {
	text  string
	count int
	marks []int // the offset in bytes of every markEvery-th character; not needed if each takes one byte
}

func (*characters) Type() string     { return "string" }
func (c *characters) String() string { return c.text }
func (c *characters) Len() int       { return c.count }
func (c *characters) At(i int) Value { return c.slice(i, i+1) }

func (c *characters) slice(from, to int) Str { return Str(c.text[c.offset(from):c.offset(to)]) }

func (c *characters) offset(i int) int {
	switch c.count {
	case len(c.text):
		return i
	case i:
		return len(c.text)
	}
	at := c.marks[i/markEvery]
	for range i % markEvery {
		_, size := utf8.DecodeRuneInString(c.text[at:])
		at += size
	}
	return at
}

// extended returns the characters of a text that starts with those of c. It scans from the last mark on.
func (c characters) extended(text string) *characters {
	start, kept := 0, max(0, len(c.marks)-1)
	if kept > 0 {
		start = c.marks[kept]
	}
	c.text, c.count, c.marks = text, kept*markEvery, c.marks[:kept]
	for at := range text[start:] {
		if c.count%markEvery == 0 {
			c.marks = append(c.marks, start+at)
		}
		c.count++
	}
	return &c
}

// offsetIn returns where the bytes of part start in those of whole, which is huge if they lie before.
func offsetIn(whole, part string) uintptr {
	return uintptr(unsafe.Pointer(unsafe.StringData(part))) - uintptr(unsafe.Pointer(unsafe.StringData(whole)))
}

// measure returns the characters of a string.
func measure(ctx context.Context, s Str) *characters {
	text := string(s)
	t, ok := ctx.(*thread)
	if !ok || len(text) < longString {
		return characters{}.extended(text)
	}
	for i, c := range t.measured {
		if c == nil {
			break
		}
		switch at := offsetIn(c.text, text); {
		case at == 0 && len(text) == len(c.text):
			return promote(&t.measured, i, c)
		case at == 0 && len(text) > len(c.text): // it has grown in place
			return promote(&t.measured, i, c.extended(text))
		case c.count == len(c.text) && at < uintptr(c.count) && len(text) <= c.count-int(at): // a slice of plain text
			promote(&t.measured, i, c)
			return &characters{text: text, count: len(text)}
		}
	}
	return promote(&t.measured, remembered-1, characters{}.extended(text))
}

// join returns a + b. If a is all that a buffer of the thread holds, b is written after it. That changes
// no byte of a.
func join(ctx context.Context, a, b Str) Str {
	t, ok := ctx.(*thread)
	if !ok || len(a) < longString {
		return a + b
	}
	for i, buffer := range t.buffers {
		if buffer != nil && buffer.Len() == len(a) && offsetIn(buffer.String(), string(a)) == 0 {
			promote(&t.buffers, i, buffer).WriteString(string(b))
			return Str(buffer.String())
		}
	}
	buffer := promote(&t.buffers, remembered-1, new(strings.Builder))
	buffer.Grow(len(a) + len(b))
	buffer.WriteString(string(a))
	buffer.WriteString(string(b))
	return Str(buffer.String())
}

// promote drops the entry at i, and puts v first.
func promote[T any](recent *[remembered]T, i int, v T) T {
	copy(recent[1:i+1], recent[:i])
	recent[0] = v
	return v
}
