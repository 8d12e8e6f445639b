package kernel

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode/utf8"

	"desc/builtins"
	"desc/internal/base/fault"
	"desc/internal/front"
	"desc/runtime"
)

const keys = `Tab        completes names, fields, arguments and modules
Shift-Tab  shows the help on the name at the cursor
`

func (k *kernel) startSession() {
	k.page = &page{publish: k.publish}
	config := k.Config
	config.Stdout, config.Picture, config.Progress, config.Status = k.page.writer("stdout"), k.page.picture, io.Discard, nil
	config.Stderr = k.page.writer("stderr")
	if !k.Quiet {
		config.Progress, config.Status = k.page.writer("stderr"), k.page.status
	}
	k.console = &front.Console{Session: front.NewSession(config, nil), Keys: keys}
}

func (k *kernel) answerShell(r *request) fields {
	code := r.content.Code
	cursor := min(max(r.content.Cursor, 0), utf8.RuneCountInString(code))
	switch r.kind {
	case "execute_request":
		return k.execute(r)
	case "complete_request":
		head, words, _ := k.console.Complete(code, cursor)
		return fields{"matches": append([]string{}, words...), "cursor_start": utf8.RuneCountInString(head), "cursor_end": cursor, "metadata": fields{}}
	case "inspect_request":
		if text, found := k.console.HelpAt(code, cursor); found {
			return fields{"found": true, "data": fields{"text/plain": text}, "metadata": fields{}}
		}
		return fields{"found": false, "data": fields{}, "metadata": fields{}}
	case "is_complete_request":
		if front.Incomplete(code) {
			return fields{"status": "incomplete", "indent": "    "}
		} else if !front.Valid(code) {
			return fields{"status": "invalid"}
		}
		return fields{"status": "complete"}
	case "history_request": // the notebook is the history
		return fields{"history": []string{}}
	case "comm_info_request":
		return fields{"comms": fields{}}
	}
	return k.answerControl(r)
}

func trueIfAbsent(flag *bool) bool { return flag == nil || *flag }

func (k *kernel) execute(r *request) fields {
	if r.number <= k.abortUpTo {
		return fields{"status": "aborted"}
	}
	silent := r.content.Silent
	if !silent && trueIfAbsent(r.content.StoreHistory) {
		k.count++
	}
	if !silent {
		k.page.open(r)
		defer k.page.close()
	}
	ctx, release := k.Limits.Context()
	defer release()
	ctx, cancel := context.WithCancelCause(ctx)
	interrupt := context.CancelFunc(func() { cancel(fault.New(fault.Interrupt, "interrupted")) })
	defer interrupt()
	k.interrupt.Store(&interrupt)

	k.page.show("execute_input", fields{"code": r.content.Code, "execution_count": k.count})
	k.console.Inputs = k.count - 1 // so that a message names a cell by the number beside it
	reply := k.console.Respond(ctx, r.content.Code)
	if reply.Value != nil {
		reply.Text = k.page.fit(reply.Text)
		k.page.show("execute_result", fields{"execution_count": k.count, "data": display(ctx, reply), "metadata": fields{}})
	} else {
		k.page.write("stdout", reply.Text)
	}
	content := fields{"execution_count": k.count, "user_expressions": fields{}, "payload": []fields{}}
	if reply.Err != nil {
		failure := k.describe(reply.Err)
		k.page.show("error", failure)
		content = fields{"status": "error", "execution_count": k.count, "ename": failure["ename"], "evalue": failure["evalue"], "traceback": failure["traceback"]}
		if !silent && trueIfAbsent(r.content.StopOnError) {
			k.abortWaiting()
		}
	}
	k.page.write("stdout", reply.Timing)
	return content
}

// abortWaiting marks the cells that were sent together with one that failed, since they may rely on it.
func (k *kernel) abortWaiting() {
	time.Sleep(50 * time.Millisecond) // for the rest of a "Run all" to arrive
	k.abortUpTo = k.arrived.Load()
}

func (k *kernel) describe(err error) fields {
	report := k.page.fit(strings.TrimSuffix(runtime.Report(err), "\n"))
	return fields{"ename": string(runtime.KindOf(err)), "evalue": fmt.Sprintf("%.4096s", err), "traceback": strings.Split(report, "\n")}
}

// maxFormula is the length of LaTeX past which a value is shown as text, since a formula does not wrap.
const maxFormula = 400

// A list whose text is longer than a line has a formula for each item, so that it can wrap between them.
const lineWidth = 60

// display returns the forms of a value, among which the client chooses.
func display(ctx context.Context, reply front.Reply) fields {
	data := fields{"text/plain": strings.TrimSuffix(reply.Text, "\n")}
	if len(reply.Text) > maxFormula || !isMathematics(reply.Value) {
		return data
	}
	items, before, after := []runtime.Value{reply.Value}, "", ""
	if list, ok := reply.Value.(*runtime.List); ok && len(reply.Text) > lineWidth {
		items, before, after = list.Items, "[", "]"
	}
	formulas := make([]string, len(items))
	for i, item := range items {
		formula, err := builtins.LaTeX(ctx, item)
		if err != nil || len(formula) > maxFormula {
			return data
		}
		formulas[i] = formula
	}
	data["text/latex"] = `$\displaystyle ` + before + strings.Join(formulas, `,$ $\displaystyle `) + after + "$"
	return data
}

// isMathematics is false for a value that holds a string, which no renderer of formulas may interpret.
func isMathematics(v runtime.Value) bool {
	switch v := v.(type) {
	case runtime.Str, *runtime.Record, *runtime.Map:
		return false
	case runtime.Sequence:
		for i := range min(v.Len(), maxFormula) {
			if !isMathematics(v.At(i)) {
				return false
			}
		}
		return v.Len() <= maxFormula
	}
	return true
}
