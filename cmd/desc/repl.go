package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"desc/builtins"
	"desc/lang"
	"desc/runtime"
)

const promptHelp = `?NAME     help on a builtin, a type or a variable
_         the last value shown
;         after an expression, hides its value
:time     turns timing on or off; :time CODE times one input
Tab       completes names and fields
Ctrl-C    stops a computation, and keeps the variables
Ctrl-D    leaves, as does quit

`

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// prompt is an interactive session.
type prompt struct {
	opts    *options
	session *runtime.Session
	editor  *liner.State
	inputs  int // how many have been run, to name them in messages
	timing  bool
}

func repl(opts *options) error {
	opts.applyToProcess()
	// Between a computation and the next prompt, Ctrl-C must not end the process.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)

	p := &prompt{opts: opts, session: opts.newSession(os.Stdout, nil), editor: liner.NewLiner()}
	p.editor.SetCtrlCAborts(true)
	p.editor.SetMultiLineMode(true)
	p.editor.SetTabCompletionStyle(liner.TabPrints)
	p.editor.SetWordCompleter(func(line string, pos int) (string, []string, string) { return complete(p.session, line, pos) })
	loadHistory(p.editor)
	if !opts.quiet {
		fmt.Printf("desc %s. Type ? for help, Ctrl-D to leave.\n", version())
	}
	return errors.Join(p.loop(), p.editor.Close())
}

func (p *prompt) loop() error {
	for {
		input, err := p.read()
		word := strings.TrimRight(strings.TrimSpace(input), "();")
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
		case errors.Is(err, io.EOF):
			fmt.Println()
			return nil
		case err != nil:
			return err
		case slices.Contains([]string{"quit", "exit", `\q`, ":q"}, word) && p.session.Get(word) == nil:
			return nil
		default:
			p.respond(strings.TrimSpace(input))
		}
	}
}

// read returns one input, which goes on while a bracket is open or a line ends in an operator.
func (p *prompt) read() (string, error) {
	var lines []string
	for mark := "> "; ; mark = "... " {
		line, err := p.editor.Prompt(mark)
		if err != nil {
			return "", err
		}
		remember(p.editor, line)
		lines = append(lines, line)
		input := strings.Join(lines, "\n")
		_, err = lang.Parse(&lang.Source{Text: strings.TrimPrefix(input, ":time")})
		if e, ok := errors.AsType[*lang.Error](err); !ok || !e.Incomplete {
			return input, nil
		}
	}
}

func (p *prompt) respond(input string) {
	switch {
	case input == "":
	case input == "help" && p.session.Get(input) == nil:
		p.help("")
	case input[0] == '?':
		p.help(strings.TrimSpace(strings.TrimLeft(input, "?")))
	case input == ":time":
		p.timing = !p.timing
		fmt.Println(map[bool]string{true: "timing on", false: "timing off"}[p.timing])
	default:
		code, timeOnce := strings.CutPrefix(input, ":time ")
		start := time.Now()
		if err := p.evaluate(code); err != nil {
			report(err)
		}
		if p.timing || timeOnce {
			fmt.Printf("time: %.3f s\n", time.Since(start).Seconds())
		}
	}
}

func (p *prompt) evaluate(code string) error {
	ctx, release := p.opts.limited()
	defer release()
	p.inputs++
	v, err := p.session.Run(ctx, &lang.Source{Name: fmt.Sprintf("<input %d>", p.inputs), Text: code})
	if err != nil || v == runtime.Nil {
		return err
	}
	p.session.Set("_", v)
	if strings.HasSuffix(code, ";") {
		return nil
	}
	text, err := runtime.Repr(ctx, v)
	if err == nil {
		return output(text + "\n")
	}
	return cmp.Or(context.Cause(ctx), err)
}

func (p *prompt) help(name string) {
	if name == "" {
		fmt.Print(promptHelp)
	}
	text, err := builtins.Help(name)
	if v := p.session.Get(name); err != nil && v != nil {
		text, err = describeVariable(name, v), nil
	}
	if err != nil {
		report(err)
	}
	fmt.Print(text)
}

func describeVariable(name string, v runtime.Value) string {
	text := fmt.Sprintf("%s is %s\n", name, runtime.Describe(v))
	if v.Type() == "function" {
		return text + "    " + v.String() + "\n"
	}
	if v, ok := v.(runtime.HasFields); ok {
		text += "    with the fields " + strings.Join(v.FieldNames(), ", ") + "\n"
	}
	return text
}
