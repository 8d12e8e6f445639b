// Package prompt is the front end for a terminal: a line editor with completion and history.
package prompt

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"

	"github.com/peterh/liner"

	"desc/internal/front"
	"desc/runtime"
)

const keys = `Tab        completes names, fields, arguments and modules
Ctrl-C     stops a computation, and keeps the variables
Ctrl-D     leaves, as does quit
`

// Run reads and answers inputs until the user leaves. The limits hold for each input.
func Run(session *runtime.Session, limits front.Limits) (err error) {
	// Between a computation and the next prompt, Ctrl-C must not end the process.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)

	console, editor := &front.Console{Session: session, Keys: keys}, liner.NewLiner()
	defer func() { err = errors.Join(err, editor.Close()) }()
	editor.SetCtrlCAborts(true)
	editor.SetMultiLineMode(true)
	editor.SetTabCompletionStyle(liner.TabPrints)
	editor.SetWordCompleter(func(line string, pos int) (head string, words []string, tail string) {
		if head, tail = string([]rune(line)[:pos]), string([]rune(line)[pos:]); strings.TrimSpace(head) == "" {
			return head, []string{"    "}, tail // a tab that indents, typed or pasted
		}
		return console.Complete(line, pos)
	})
	loadHistory(editor)
	for {
		input, err := read(editor)
		word := strings.TrimRight(strings.TrimSpace(input), "();")
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
		case errors.Is(err, io.EOF):
			fmt.Println()
			return nil
		case err != nil:
			return err
		case slices.Contains([]string{"quit", "exit", `\q`, ":q"}, word) && !session.IsVariable(word):
			return nil
		default:
			if err := respond(console, limits, input); err != nil {
				return err
			}
		}
	}
}

// read returns one input, which may take several lines.
func read(editor *liner.State) (string, error) {
	var lines []string
	defer func() { remember(editor, strings.Join(lines, "\n")) }() // even if it is given up
	for mark := "> "; ; mark = "... " {
		line, err := editor.Prompt(mark)
		if err != nil {
			return "", err
		}
		lines = append(lines, strings.ReplaceAll(line, lineBreak, "\n"))
		if input := strings.Join(lines, "\n"); !front.Incomplete(input) {
			return input, nil
		}
	}
}

// respond returns an error only if the input has called exit.
func respond(console *front.Console, limits front.Limits, input string) error {
	ctx, release := limits.Context()
	defer release()
	reply := console.Respond(ctx, input)
	fmt.Print(reply.Text)
	if status, ok := errors.AsType[runtime.Exit](reply.Err); ok {
		return status
	} else if reply.Err != nil {
		front.Report(os.Stderr, reply.Err)
	}
	fmt.Print(reply.Timing)
	return nil
}
