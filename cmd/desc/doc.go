package main

import (
	"context"
	"flag"
	"runtime/debug"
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

var versionCommand = command{
	name: "version", summary: "Show the version",
	setup: func(*flag.FlagSet) action {
		return func(_ context.Context, _ *options, operands []string) error {
			if len(operands) > 0 {
				return usagef("version takes no arguments")
			}
			return output("desc " + version() + "\n")
		}
	},
}

// version is the one that the Go tool derives from the repository's tag or commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
