package main

import (
	"context"
	"flag"
	"strings"

	"desc/internal/front"
)

// writeManPage is set at start-up, because the page is made from the table of commands.
var writeManPage func() string

func init() { writeManPage = manPage }

var docCommand = command{
	name: "doc", operands: "[NAME]", summary: "Explain a builtin, a type or a standard module, or list them all",
	setup: func(flags *flag.FlagSet) action {
		man := flags.Bool("man", false, "print the manual page of the command")
		return func(_ context.Context, _ *options, words []string) error {
			if *man {
				return output(writeManPage())
			}
			text, err := front.Help(strings.Join(words, " ")) // the name of a type may be several words
			if err != nil {
				return err
			}
			return output(text)
		}
	},
}
