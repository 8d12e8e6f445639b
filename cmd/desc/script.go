package main

import (
	"context"
	"fmt"
	"os"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/base/spell"
	"desc/internal/base/textfile"
	"desc/internal/front"
	"desc/lang"
	"desc/runtime"
)

const stdinName = "<stdin>"

// readSource reads the file at path, or standard input for "-".
func readSource(path string) (*lang.Source, error) {
	if path != "-" {
		return runtime.ReadSource(path)
	}
	text, err := textfile.ReadFrom(os.Stdin, "standard input")
	return &lang.Source{Name: stdinName, Text: text}, err
}

// checkScriptName catches a word that is neither a file nor a command.
func checkScriptName(word string) error {
	if _, err := os.Stat(word); err == nil || word == "-" || strings.ContainsAny(word, "./") {
		return nil
	}
	if strings.ContainsAny(word, "[=") {
		return usagef("there is no command or file %.60s; for a curve write desc rank CURVE, and for code desc -e CODE", word)
	}
	known := []string{"help"}
	for _, c := range commands {
		known = append(known, c.name)
	}
	if _, err := os.Stat(word + ".desc"); err == nil {
		return usagef("there is no command or file %s; did you mean %[1]s.desc?", word)
	}
	return usagef("there is no command or file %s%s", word, spell.Hint(word, known))
}

func fileAction(path string) action {
	return func(ctx context.Context, opts *options, args []string) error {
		stream, err := textfile.Open(ctx, path)
		if err != nil {
			return err
		}
		name := path
		if path == "-" {
			name = stdinName
		}
		return front.RunStream(ctx, opts.newSession(os.Stdout, args), stream, name)
	}
}

func codeAction(code string) action {
	return func(ctx context.Context, opts *options, args []string) error {
		v, err := opts.newSession(os.Stdout, args).Run(ctx, &lang.Source{Name: "<-e>", Text: code})
		if err != nil || v == runtime.Nil {
			return err
		}
		text, err := runtime.Text(ctx, v)
		if err != nil {
			return err
		}
		return output(text + "\n")
	}
}

// output writes a result, and notices if it cannot.
func output(text string) error {
	if _, err := fmt.Print(text); err != nil {
		return fault.New(fault.IO, "cannot print: %v", err)
	}
	return nil
}
