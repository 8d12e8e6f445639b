// Package lang reads the text of desc scripts: it scans, parses and formats them. It knows no values.
package lang

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"desc/internal/base/fault"
)

// Source is the text of a script, with the name that messages give it. Lines end in "\n".
type Source struct {
	Name string
	Text string
	// LinesBefore counts the lines above Text, if that is a later part of a script.
	LinesBefore int
}

// Pos is a place in a source. The zero Pos is nowhere.
type Pos struct {
	Source *Source
	Offset int // in bytes
}

// Position returns p, so that a node of the tree has a position by embedding one.
func (p Pos) Position() Pos { return p }

// LineColumn returns the line and the column in characters, both counted from 1.
func (p Pos) LineColumn() (line, column int) {
	before := p.Source.Text[:p.Offset]
	start := strings.LastIndexByte(before, '\n') + 1
	return p.Source.LinesBefore + strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[start:]) + 1
}

// String returns "file:line:column".
func (p Pos) String() string {
	line, column := p.LineColumn()
	return fmt.Sprintf("%s:%d:%d", p.Source.Name, line, column)
}

// Excerpt returns two indented lines: the line that holds p, and a caret under p.
func (p Pos) Excerpt() string {
	const reach = 70 // coefficients of record curves make lines far wider than a terminal
	text := strings.NewReplacer("\t", "    ")
	head := p.Source.Text[:p.Offset]
	head = strings.TrimLeft(head[strings.LastIndexByte(head, '\n')+1:], " \t")
	tail, _, _ := strings.Cut(p.Source.Text[p.Offset:], "\n")
	before, after := []rune(text.Replace(head)), []rune(text.Replace(tail))
	if len(before) > reach {
		before = append([]rune("..."), before[len(before)-reach:]...)
	}
	if len(after) > reach {
		after = append(after[:reach], []rune("...")...)
	}
	return fmt.Sprintf("    %s%s\n    %s^\n", string(before), string(after), strings.Repeat(" ", len(before)))
}

// Error is a fault in the text of a script.
type Error struct {
	Pos        Pos
	Kind       fault.Kind // Syntax, or Limit
	Message    string
	Incomplete bool // the text ended early, so more lines could mend it
}

func (e *Error) Error() string { return e.Pos.String() + ": " + e.Message }

// Unwrap lets fault.KindOf find the kind.
func (e *Error) Unwrap() error { return fault.New(e.Kind, "%s", e.Message) }

func syntaxError(pos Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Kind: fault.Syntax, Message: fmt.Sprintf(format, args...)}
}

// bail abandons scanning or parsing; catch turns it back into an error at the package's edge.
func bail(pos Pos, format string, args ...any) { panic(syntaxError(pos, format, args...)) }

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Error:
		*err = r
	default:
		panic(r)
	}
}
