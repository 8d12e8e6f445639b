// Package front holds what the prompt and the notebook share: taking one input after another, completion,
// help, the display of values and errors, and the limits on time and memory.
package front

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"time"

	"desc/builtins"
	"desc/lang"
	"desc/runtime"
	"desc/stdlib"
)

// NewSession returns a session with the builtins and the standard modules, whose scripts see args.
func NewSession(config runtime.Config, args []string) *runtime.Session {
	list := runtime.NewList()
	for _, arg := range args {
		list.Items = append(list.Items, runtime.Str(arg))
	}
	config.Predeclared, config.Library = builtins.Predeclared(), stdlib.Library()
	config.Predeclared["args"] = list
	return runtime.NewSession(config)
}

// Console is a session in which a person gives one input after another.
type Console struct {
	Session *runtime.Session
	Keys    string // the front end's own part of the help
	Inputs  int    // how many have been run, to name them in messages
	timing  bool
}

// Reply is the answer to one input. Its parts are shown in this order, and any may be empty.
type Reply struct {
	Value  runtime.Value // nil if there is none to show
	Text   string        // the value as text, or else help; it ends in a newline
	Err    error
	Timing string // a line that says how long the input took, if that was asked for
}

// Incomplete reports whether an input needs more lines: a bracket is open, or it ends in an operator.
func Incomplete(input string) bool {
	_, err := lang.Parse(&lang.Source{Text: strings.TrimPrefix(input, ":time")})
	e, ok := errors.AsType[*lang.Error](err)
	return ok && e.Incomplete
}

// Valid reports whether an input is complete and free of syntax errors.
func Valid(input string) bool {
	_, err := lang.Parse(&lang.Source{Text: strings.TrimPrefix(input, ":time")})
	return err == nil || question.MatchString(strings.TrimSpace(input))
}

// question is ?NAME, or NAME? as in Sage.
var question = regexp.MustCompile(`^\?.*$|^[\pL\w.]+\?+$`)

// Respond answers an input, which is code, ?NAME or :time.
func (c *Console) Respond(ctx context.Context, written string) (reply Reply) {
	switch input := strings.TrimSpace(written); {
	case input == "":
	case input == "help" && c.Session.Get(input) == nil:
		reply.Text, reply.Err = c.Help("")
	case input == "??":
		reply.Text, reply.Err = Help("")
	case question.MatchString(input):
		reply.Text, reply.Err = c.Help(strings.TrimSpace(strings.Trim(input, "?")))
	case input == ":time":
		c.timing = !c.timing
		reply.Text = map[bool]string{true: "timing on\n", false: "timing off\n"}[c.timing]
	default:
		code, timeOnce := strings.CutPrefix(input, ":time ")
		if above := written[:strings.Index(written, input)]; strings.Contains(above, "\n") {
			code = above + code // so that messages count the blank lines
		}
		start := time.Now()
		if reply = c.evaluate(ctx, code); c.timing || timeOnce {
			reply.Timing = fmt.Sprintf("time: %.3f s\n", time.Since(start).Seconds())
		}
	}
	return reply
}

func (c *Console) evaluate(ctx context.Context, code string) Reply {
	c.Inputs++
	v, err := c.Session.Run(ctx, &lang.Source{Name: fmt.Sprintf("<input %d>", c.Inputs), Text: code})
	if e, ok := errors.AsType[*runtime.Error](err); ok && e.HasResults() {
		c.Session.Set("_", e)
		return Reply{Text: "pmap has stopped; what it had computed is in _.results\n", Err: err}
	}
	if err != nil || v == runtime.Nil {
		return Reply{Err: err}
	}
	c.Session.Set("_", v)
	if strings.HasSuffix(code, ";") {
		return Reply{}
	}
	text, err := runtime.Repr(ctx, v)
	if err != nil {
		return Reply{Err: cmp.Or(context.Cause(ctx), err)}
	}
	return Reply{Value: v, Text: text + "\n"}
}

// Report writes an error, after its place in a script or else after the program's name.
func Report(w io.Writer, err error) {
	_, whileRunning := errors.AsType[*runtime.Error](err)
	_, whileParsing := errors.AsType[*lang.Error](err)
	text := runtime.Report(err)
	if !whileRunning && !whileParsing {
		text = "desc: " + text
	}
	_, _ = io.WriteString(w, text) // there is nowhere left to report a failure
}
