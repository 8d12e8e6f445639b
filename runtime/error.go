package runtime

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"desc/internal/base/fault"
	"desc/lang"
)

// Kind classifies a failure. Its text is what a script reads as e.kind.
type Kind = fault.Kind

// The kinds of failure.
const (
	KindSyntax      = fault.Syntax      // text that does not parse
	KindName        = fault.Name        // an unknown variable, field or module
	KindType        = fault.Type        // a value of the wrong sort
	KindValue       = fault.Value       // the right sort of value, outside the function's domain
	KindIndex       = fault.Index       // a position or key that is not there
	KindAssertion   = fault.Assertion   // a failed assert
	KindUser        = fault.User        // raised by error("text")
	KindIO          = fault.IO          // a file that cannot be read or written
	KindInsoluble   = fault.Insoluble   // proved to have no solution
	KindUndecided   = fault.Undecided   // a search ended without an answer either way
	KindUnsupported = fault.Unsupported // meaningful, but not implemented
	KindLimit       = fault.Limit       // past a stated limit on size, depth or memory
	KindTimeout     = fault.Timeout     // the time allowed ran out
	KindInterrupt   = fault.Interrupt   // stopped by the user
	KindInternal    = fault.Internal    // a fault in desc
)

// KindOf returns the kind of any error from desc's packages. One that names no kind is KindInternal.
func KindOf(err error) Kind { return fault.KindOf(err) }

// Error is a failure at a place in a script. It is also the value that catch receives.
type Error struct {
	Kind    Kind
	Message string
	Pos     lang.Pos
	trace   []callSite // innermost first
	cause   error      // the failure that was given this place, or nil
	results []Value    // if it stopped a parallel map, those of the calls before it
}

type callSite struct {
	callee string
	pos    lang.Pos
}

func (e *Error) Error() string { return e.Pos.String() + ": " + e.Message }

// Unwrap lets KindOf find the kind, and errors.Is the cause.
func (e *Error) Unwrap() error {
	return &fault.Error{Kind: e.Kind, Cause: cmp.Or(e.cause, errors.New(e.Message))}
}

// Again returns a copy of e to raise, whose backtrace can grow without changing e.
func (e *Error) Again() *Error {
	return &Error{e.Kind, e.Message, e.Pos, slices.Clip(e.trace), e.cause, e.results}
}

// Type returns "error".
func (*Error) Type() string     { return "error" }
func (e *Error) String() string { return e.Message }

// FieldNames implements HasFields.
func (*Error) FieldNames() []string { return []string{"message", "kind", "line", "column", "results"} }

// HasResults reports whether e stopped a parallel map, some of whose calls had succeeded.
func (e *Error) HasResults() bool { return len(e.results) > 0 }

// Field implements HasFields.
func (e *Error) Field(_ context.Context, name string) (Value, error) {
	switch name {
	case "message":
		return Str(e.Message), nil
	case "kind":
		return Str(e.Kind), nil
	case "line":
		line, _ := e.Pos.LineColumn()
		return Int(line), nil
	case "column":
		_, column := e.Pos.LineColumn()
		return Int(column), nil
	case "results":
		return NewList(slices.Clone(e.results)...), nil
	}
	return nil, nil
}

// Report returns err as a user should see it, ending in a newline. An error from a script comes
// with its place, the line under a caret, and the calls that led there.
func Report(err error) string {
	e, ok := errors.AsType[*Error](err)
	if !ok {
		if syntax, ok := errors.AsType[*lang.Error](err); ok {
			return Report(fromSyntax(syntax))
		}
		return err.Error() + "\n"
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%s: %s%s\n%s", e.Pos, label(e.Kind), e.Message, e.Pos.Excerpt())
	const shown = 5 // at each end of a long backtrace
	for i, site := range e.trace {
		if hidden := len(e.trace) - 2*shown; hidden > 1 && shown <= i && i < shown+hidden {
			if i == shown {
				fmt.Fprintf(&b, "  ... %d more calls\n", hidden)
			}
			continue
		}
		fmt.Fprintf(&b, "  in %s, from %s\n", site.callee, site.pos)
	}
	return b.String()
}

func label(kind fault.Kind) string {
	switch kind {
	case fault.Interrupt, fault.Timeout, fault.Assertion:
		return "" // the message says it
	case fault.Syntax, fault.Name, fault.Type, fault.Value, fault.Index, fault.IO, fault.Limit, fault.Internal:
		return string(kind) + " error: "
	}
	return string(kind) + ": "
}

func fromSyntax(e *lang.Error) *Error { return &Error{Kind: e.Kind, Message: e.Message, Pos: e.Pos} }

// locate gives err the position pos, unless it has one.
func locate(ctx context.Context, pos lang.Pos, err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		if e.Pos.Source == nil { // a builtin failed inside a parallel map
			e.Pos = pos
		}
		return e
	}
	if e, ok := errors.AsType[*lang.Error](err); ok {
		return fromSyntax(e)
	}
	if ctx.Err() != nil && !errors.Is(err, context.Cause(ctx)) {
		err = context.Cause(ctx) // whatever the work reported, this is why it stopped
	}
	e := &Error{Kind: fault.KindOf(err), Message: err.Error(), Pos: pos, cause: err}
	switch {
	case errors.Is(err, context.Canceled):
		e.Message = "interrupted"
	case errors.Is(err, context.DeadlineExceeded):
		e.Message = "the time allowed ran out"
	}
	return e
}

// through records that err came out of a call at pos. An error without a position is placed there.
func through(ctx context.Context, pos lang.Pos, callee string, err error) *Error {
	e := locate(ctx, pos, err)
	if e.Pos != pos || len(e.trace) > 0 {
		e.trace = append(e.trace, callSite{callee, pos})
	}
	return e
}

// Exit is the cause of the error with which a script ends itself. It holds the status for the process.
type Exit int

func (e Exit) Error() string { return fmt.Sprintf("the script has called exit(%d)", int(e)) }

// errStop ends an Each early. It never reaches a script.
var errStop = errors.New("stop")
