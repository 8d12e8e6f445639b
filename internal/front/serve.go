package front

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/signal"
	"strings"

	"desc/internal/base/fault"
	"desc/lang"
	"desc/runtime"
)

// An answer is what Serve writes for one piece of code: its value and its text, or else an error.
type answer struct {
	Value  json.RawMessage `json:"value,omitempty"`
	Text   string          `json:"text,omitempty"`
	Output string          `json:"output"` // what it printed
	Error  string          `json:"error,omitempty"`
	Kind   runtime.Kind    `json:"kind,omitempty"`
	Report string          `json:"report,omitempty"` // the error with its place
}

// Serve answers each JSON string of code with one line of JSON, until the input ends. The variables last, and neither
// an error nor Ctrl-C ends the session. The limits hold for each piece of code.
func Serve(in io.Reader, out io.Writer, newSession func(stdout io.Writer) *runtime.Session, limits Limits) error {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt) // one that comes between two requests is ignored
	var printed strings.Builder
	session, requests, answers := newSession(&printed), json.NewDecoder(in), json.NewEncoder(out)
	for {
		var code string
		if err := requests.Decode(&code); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fault.New(fault.Syntax, "a request must be a JSON string of code: %v", err)
		}
		printed.Reset()
		a, err := answerTo(session, code, limits)
		if err != nil {
			a = answer{Error: err.Error(), Kind: fault.KindOf(err), Report: runtime.Report(err)}
			if e, ok := errors.AsType[*runtime.Error](err); ok {
				a.Error = e.Message
			}
		}
		a.Output = printed.String()
		if err := answers.Encode(a); err != nil {
			return fault.New(fault.IO, "cannot answer: %v", err)
		}
	}
}

func answerTo(session *runtime.Session, code string, limits Limits) (a answer, err error) {
	ctx, release := limits.Context()
	defer release()
	v, err := session.Run(ctx, &lang.Source{Name: "<code>", Text: code})
	if err != nil {
		return a, err
	}
	data, dataErr := runtime.ExactJSON(session.Context(ctx), v)
	a.Value = json.RawMessage(data)
	a.Text, err = runtime.Text(session.Context(ctx), v)
	return a, cmp.Or(dataErr, err)
}
