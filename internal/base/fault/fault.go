// Package fault defines the kinds of failure that every layer reports, so that a script can tell
// "there is none" from "not found" from "not supported".
package fault

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// Kind classifies a failure. Scripts read it as e.kind.
type Kind string

// The kinds of failure.
const (
	Syntax      Kind = "syntax"      // text that does not parse
	Name        Kind = "name"        // an unknown variable, field or module
	Type        Kind = "type"        // a value of the wrong sort
	Value       Kind = "value"       // the right sort of value, outside the function's domain
	Index       Kind = "index"       // a position or key that is not there
	Assertion   Kind = "assertion"   // a failed assert
	User        Kind = "error"       // raised by error("text")
	IO          Kind = "io"          // a file that cannot be read or written
	Insoluble   Kind = "insoluble"   // proved to have no solution
	Undecided   Kind = "undecided"   // a search ended without an answer either way
	Unsupported Kind = "unsupported" // meaningful, but not implemented
	Limit       Kind = "limit"       // past a stated limit on size, depth or memory
	Timeout     Kind = "timeout"     // the time allowed ran out
	Interrupt   Kind = "interrupt"   // stopped by the user
	Internal    Kind = "internal"    // a result failed its own check: a fault in desc
)

// ErrSingular marks the refusal of a singular curve or genus one model. Its text fits "%s is %w".
var ErrSingular = errors.New("singular")

// Error is a failure with its kind.
type Error struct {
	Kind  Kind
	Cause error // gives the message
}

func (e *Error) Error() string { return e.Cause.Error() }
func (e *Error) Unwrap() error { return e.Cause }

// New returns an error of the given kind with a formatted message. As in fmt.Errorf, %w wraps an error,
// so that callers can recognise it with errors.Is.
func New(kind Kind, format string, args ...any) error {
	return &Error{kind, fmt.Errorf(format, args...)}
}

// KindOf returns the kind of err. An error that names no kind is Internal.
func KindOf(err error) Kind {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Kind
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return Timeout
	case errors.Is(err, context.Canceled):
		return Interrupt
	}
	return Internal
}

// Is reports whether err is a failure of the given kind.
func Is(err error, kind Kind) bool { return err != nil && KindOf(err) == kind }

// File describes a failure to do something with a file, naming it once. It returns nil for nil.
func File(action, path string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return New(IO, "cannot %s %s: %w", action, path, err)
}

// Guard, when deferred, turns a panic into an internal error.
func Guard(err *error) {
	if r := recover(); r != nil {
		*err = New(Internal, "%v (this is a fault in desc: please report it with the input)", r)
	}
}
