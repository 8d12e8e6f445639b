package main

import (
	"context"
	"flag"
	"strings"

	"desc/internal/front"
)

var docCommand = command{
	name: "doc", operands: "[NAME]", summary: "Explain a builtin, a type or a standard module, or list them all",
	setup: func(*flag.FlagSet) action {
		return func(_ context.Context, _ *options, words []string) error {
			text, err := front.Help(strings.Join(words, " ")) // the name of a type may be several words
			if err != nil {
				return err
			}
			return output(text)
		}
	},
}
